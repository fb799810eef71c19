"""One file's journey for each command. A job and its task can be sent to another machine."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from qa.batch.baseline import Accepted, without_accepted
from qa.batch.budget import Budget
from qa.batch.folder import draft_owner
from qa.batch.manifest import CHANGES, Entry, configuration_hash, output_names
from qa.batch.sources import Source
from qa.core.errors import OUT_OF_MEMORY, ReadError, WxqaError, is_out_of_memory
from qa.core.hints import Hints
from qa.engine.assessment import Assessment
from qa.engine.ruleset import RuleSet
from qa.formats import parse
from qa.formats.drafts import Content, Draft, file_sha256, write_draft
from qa.formats.files import read_bytes
from qa.formats.table.mapping import as_mapping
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


class Done(NamedTuple):
    summary: Summary
    drafts: Sequence[Draft] = ()  # the run gives them their names
    page: bytes = b""


@dataclass(frozen=True)
class Job:
    rules: RuleSet
    fail_on: str
    page: Path | None  # the report of a run over one file

    def __call__(self, task: Task) -> Done:
        """A fault in one file, even one of ours, never stops the others."""
        name = task.source.name
        try:
            return self.run(task, self.rules.with_waivers(task.waived))
        except WxqaError as error:
            return Done(Unreadable(name, error.with_traceback(None)))
        except Exception as error:
            if not is_out_of_memory(error):
                cause = f"wxqa failed here; please report it with this file ({error!r})"
                return Done(Unreadable(name, WxqaError(cause, name)))
        # Only here has the exception let go of the file's arrays.
        return Done(Unreadable(name, WxqaError(OUT_OF_MEMORY, name)))

    def run(self, task: Task, rules: RuleSet) -> Done:
        assessment = Assessment(task.source.read(), rules)
        summary = without_accepted(CheckSummary.of(assessment, self.fail_on), task.accepted)
        if not self.page:
            return Done(summary)
        from qa.reporting.html import check_page  # Matplotlib is slow to load

        return Done(summary, page=check_page(assessment).encode())


def worker_died(task: Task) -> Done:
    cause = "its worker died twice; is the machine out of memory?"
    return Done(Unreadable(task.source.name, ReadError(cause, task.source.name)))


@dataclass(frozen=True)
class RepairJob(Job):
    recipe: Recipe
    budget: Budget
    folder: Path | None  # None for a dry run
    reports: bool
    keeps_format: bool = False

    def outputs(self, source: Source, is_tidy: bool) -> dict[str, Path]:
        names = output_names(source.output, self.reports, is_tidy)
        return {kind: self.folder / name for kind, name in names.items()} if self.folder else {}

    def run(self, task: Task, rules: RuleSet) -> Done:
        weather = task.source.read()
        before = Assessment(weather.keeping_format() if self.keeps_format else weather, rules)
        done = self._already_done(task, before) or self._repaired(task, before)
        summary = done.summary
        assert isinstance(summary, RepairSummary)
        # An entry of the baseline that a repair mends still applies to the input.
        after = replace(without_accepted(summary.after, task.accepted), stale=())
        summary = replace(summary, after=after)
        return done._replace(summary=replace(summary, overruns=self.budget.overruns(summary)))

    def _repaired(self, task: Task, before: Assessment) -> Done:
        repair = run_recipe(before, self.recipe)
        summary = RepairSummary.of(repair, self.fail_on)
        outputs, home = self.outputs(task.source, repair.is_tidy), task.source.home
        page = b""
        if self.page or "report" in outputs:
            from qa.reporting.html import repair_page  # Matplotlib is slow to load

            page = repair_page(repair).encode()
        drafts: dict[str, Draft] = {}
        with ExitStack() as on_error:
            for kind, path in outputs.items():
                assert self.folder
                owner = draft_owner(home / self.folder)
                drafts[kind] = write_draft(path, _content(kind, repair, page), owner, home)
                on_error.callback(drafts[kind].discard, home)
            on_error.pop_all()
        hashes = {kind: draft.sha256 for kind, draft in drafts.items()}
        summary = self._signed(summary, task, before, hashes)
        return Done(summary, list(drafts.values()), page if self.page else b"")

    def _already_done(self, task: Task, before: Assessment) -> Done | None:
        """If an earlier run left these very outputs, they are checked but not made again."""
        entry, home = task.earlier or {"hashes": {}}, task.source.home
        is_tidy = bool(entry.get("tidy"))
        outputs = self.outputs(task.source, is_tidy)
        if self.page or entry["hashes"].keys() != {"input", "configuration", *outputs}:
            return None
        hashes = {kind: file_sha256(home / path) or "" for kind, path in outputs.items()}
        if entry["hashes"] != self._identity(before) | hashes:
            return None
        try:
            steps = tuple(StepReport(**step) for step in entry["steps"])
            changes = {key: entry["changes"][key] for key in CHANGES}
        except (LookupError, TypeError):  # another release wrote it, or it was edited
            return None
        assert before.weather.reread
        reread = partial(parse, name=str(outputs["output"])) if is_tidy else before.weather.reread
        before.settle()
        after = Assessment(reread(read_bytes(outputs["output"], home)), before.rules)
        summary = RepairSummary(
            self.recipe.name,
            CheckSummary.of(before, self.fail_on),
            CheckSummary.of(after, self.fail_on),
            steps,
            **changes,
            is_tidy=is_tidy,
            skipped=True,
            could_keep_format=before.weather.could_keep_format,
        )
        return Done(self._signed(summary, task, before, hashes))

    def _signed(
        self, summary: RepairSummary, task: Task, before: Assessment, hashes: dict[str, str]
    ) -> RepairSummary:
        written = tuple(map(str, self.outputs(task.source, summary.is_tidy).values()))
        is_table = not summary.is_tidy and "is_epw" not in before.weather.facts
        hints = task.source.hints or Hints()
        return replace(
            summary,
            written=written,
            hashes=self._identity(before) | hashes,
            mapping=as_mapping(hints, before.weather.site) if is_table else None,
        )

    def _identity(self, before: Assessment) -> dict[str, str]:
        configuration = configuration_hash(before.rules, self.recipe, before.weather)
        return {"input": before.weather.sha256, "configuration": configuration}


def _content(kind: str, repair: Repair, page: bytes) -> Content:
    if kind == "log":
        return change_log(repair.changes)
    return page if kind == "report" else repair.content
