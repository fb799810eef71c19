"""One file's journey for each command. A job and its task can be sent to another machine."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from qa.batch.baseline import Accepted, without_accepted
from qa.batch.budget import Budget
from qa.batch.manifest import Entry, configuration_hash, output_names
from qa.batch.sources import Source
from qa.core.errors import ReadError, WxqaError
from qa.engine.assessment import Assessment
from qa.engine.ruleset import RuleSet
from qa.formats import parse
from qa.formats.files import read_bytes, sha256, write_atomically
from qa.repairs.mending import StepReport
from qa.repairs.recipe import Recipe
from qa.repairs.runner import Repair, run_recipe
from qa.reporting.as_csv import change_log
from qa.reporting.summary import CheckSummary, RepairSummary, Summary, Unreadable


@dataclass(frozen=True)
class Task:
    source: Source
    waived: Mapping[str, str] = field(default_factory=dict)  # reasons, by rule
    accepted: Accepted = field(default_factory=dict)
    earlier: Entry | None = None  # from the manifest of a run into the same folder


@dataclass(frozen=True)
class Job:
    rules: RuleSet
    fail_on: str
    page: Path | None  # the report of a run over one file

    def __call__(self, task: Task) -> Summary:
        """A fault in one file, even one of ours, never stops the others."""
        try:
            return self.run(task, self.rules.with_waivers(task.waived))
        except WxqaError as error:
            return Unreadable(task.source.name, error)
        except Exception as error:
            cause = f"wxqa failed here; please report it with this file ({error!r})"
            return Unreadable(task.source.name, WxqaError(cause, task.source.name))

    def run(self, task: Task, rules: RuleSet) -> Summary:
        assessment = Assessment(task.source.read(), rules)
        if self.page:
            from qa.reporting.html import check_page  # Matplotlib is slow to load

            write_atomically(task.source.home / self.page, check_page(assessment).encode())
        return without_accepted(CheckSummary.of(assessment, self.fail_on), task.accepted)


def worker_died(task: Task) -> Summary:
    cause = "its worker died twice; is the machine out of memory?"
    return Unreadable(task.source.name, ReadError(cause, task.source.name))


@dataclass(frozen=True)
class RepairJob(Job):
    recipe: Recipe
    budget: Budget
    folder: Path | None  # None for a dry run
    reports: bool

    def outputs(self, source: Source, is_tidy: bool) -> dict[str, Path]:
        names = output_names(source.output, self.reports, is_tidy)
        return {kind: self.folder / name for kind, name in names.items()} if self.folder else {}

    def run(self, task: Task, rules: RuleSet) -> Summary:
        before = Assessment(task.source.read(), rules)
        summary = self._already_done(task, before) or self._repaired(task, before)
        # An entry of the baseline that a repair mends still applies to the input.
        after = replace(without_accepted(summary.after, task.accepted), stale=())
        summary = replace(summary, after=after)
        return replace(summary, overruns=self.budget.overruns(summary))

    def _repaired(self, task: Task, before: Assessment) -> RepairSummary:
        repair = run_recipe(before, self.recipe)
        outputs = self.outputs(task.source, repair.is_tidy)
        contents = {kind: _content(kind, repair) for kind in outputs}
        if self.page:
            write_atomically(task.source.home / self.page, _content("report", repair))
        # The repaired file comes last, so that it never stands without its log.
        for kind in reversed(outputs):
            write_atomically(task.source.home / outputs[kind], contents[kind])
        hashes = {kind: sha256(content) for kind, content in contents.items()}
        return self._signed(RepairSummary.of(repair, self.fail_on), task, before, hashes)

    def _already_done(self, task: Task, before: Assessment) -> RepairSummary | None:
        """If an earlier run left these very outputs, they are checked but not made again."""
        entry = task.earlier or {"hashes": {}}
        is_tidy = bool(entry.get("tidy"))
        outputs = self.outputs(task.source, is_tidy)
        if self.page or entry["hashes"].keys() != {"input", "configuration", *outputs}:
            return None
        try:
            contents = {kind: read_bytes(path, task.source.home) for kind, path in outputs.items()}
        except ReadError:
            return None
        hashes = {kind: sha256(content) for kind, content in contents.items()}
        if entry["hashes"] != self._identity(before) | hashes:
            return None
        assert before.weather.reread
        reread = partial(parse, name=str(outputs["output"])) if is_tidy else before.weather.reread
        after = Assessment(reread(contents["output"]), before.rules)
        old, new = (CheckSummary.of(each, self.fail_on) for each in (before, after))
        steps = tuple(StepReport(**step) for step in entry["steps"])
        summary = RepairSummary(
            self.recipe.name, old, new, steps, **entry["changes"], is_tidy=is_tidy, skipped=True
        )
        return self._signed(summary, task, before, hashes)

    def _signed(
        self, summary: RepairSummary, task: Task, before: Assessment, hashes: dict[str, str]
    ) -> RepairSummary:
        written = tuple(map(str, self.outputs(task.source, summary.is_tidy).values()))
        return replace(summary, written=written, hashes=self._identity(before) | hashes)

    def _identity(self, before: Assessment) -> dict[str, str]:
        configuration = configuration_hash(before.rules, self.recipe, before.weather)
        return {"input": before.weather.sha256, "configuration": configuration}


def _content(kind: str, repair: Repair) -> bytes:
    if kind == "report":
        from qa.reporting.html import repair_page  # Matplotlib is slow to load

        return repair_page(repair).encode()
    return b"".join(change_log(repair.changes)) if kind == "log" else repair.content
