"""From the options of `check` and `repair`, and the project's settings, to a run."""

from pathlib import Path

from qa.batch.baseline import Baseline
from qa.batch.executors import Cluster
from qa.batch.jobs import Job
from qa.batch.run import Run
from qa.batch.search import find_sources
from qa.batch.settings import load_project
from qa.cli.groups import Gate, Table
from qa.cli.inputs import hints_from
from qa.cli.options import words_in
from qa.engine.ruleset import load_rules


class Plan:
    """An option wins over the project's setting."""

    def __init__(
        self, paths: list[Path], gate: Gate, table: Table, output: Path | None = None
    ) -> None:
        self._gate = gate
        self.project = load_project(gate.config)
        settings = self.project.settings
        rules = load_rules(gate.rules or settings.rules or "default")
        self.project.refuse_unknown_rules(rules)
        ignored = words_in(gate.ignore) or (() if gate.select else settings.ignore)
        self.rules = rules.narrowed(
            words_in(gate.select) if gate.select else settings.select, ignored
        )
        self.fail_on = str(gate.fail_on or settings.fail_on or "error")
        self.sources = find_sources(paths, hints_from(table, settings.mapping), leave_out=output)
        self.file_page = gate.report if len(self.sources) == 1 else None

    def run(self, job: Job) -> Run:
        gate = self._gate
        baseline = None if gate.write_baseline else gate.baseline or self.project.settings.baseline
        return Run(
            job,
            self.sources,
            gate.jobs,
            Cluster(gate.scheduler, gate.worker_wait) if gate.scheduler else None,
            self.project.waivers,
            baseline=Baseline.load(Path(baseline)) if baseline else None,
            new_baseline=Baseline(gate.write_baseline) if gate.write_baseline else None,
            page=None if self.file_page else gate.report,
        )
