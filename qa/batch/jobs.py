"""One file's journey for each command. A job and its task can be sent to another machine."""

import pickle
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from qa.batch.baseline import Accepted, without_accepted
from qa.batch.budget import Budget
from qa.batch.executors import WORKER_DIED
from qa.batch.folder import draft_owner
from qa.batch.manifest import CHANGES, Entry, configuration_hash, output_names
from qa.batch.sources import Source
from qa.core.errors import OUT_OF_MEMORY, ConfigError, ReadError, WxqaError, is_out_of_memory
from qa.core.plugins import load_plugins
from qa.core.table_options import TableOptions
from qa.engine.assessment import Assessment
from qa.engine.data_set.profile import Profile
from qa.engine.ruleset import RuleSet
from qa.formats.drafts import Content, Draft, file_sha256, write_draft
from qa.formats.files import read_bytes
from qa.formats.registry import parse
from qa.formats.table.mapping import as_mapping
from qa.repairs.mending import StepReport
from qa.repairs.recipe import Recipe
from qa.repairs.runner import Repair, run_recipe
from qa.reporting.as_csv import change_log
from qa.reporting.impact import Impact
from qa.reporting.summary import CheckSummary, RepairSummary, Summary, Unreadable
from qa.simulation.simulator import Simulator

ResultT = TypeVar("ResultT")


@dataclass(frozen=True)
class FileTask:
    source: Source
    waived: Mapping[str, str] = field(default_factory=dict)  # reasons, by rule
    accepted: Accepted = field(default_factory=dict)
    earlier: Entry | None = None  # from the manifest of a run into the same folder


class Done(NamedTuple):
    summary: Summary
    drafts: Sequence[Draft] = ()  # the run gives them their names
    page: bytes = b""
    profiles: Sequence[Profile] = ()  # of the input, and of the repaired file


@dataclass(frozen=True)
class Job:
    rules: RuleSet
    fail_on: str
    page: Path | None  # the report of a run over one file
    _: KW_ONLY
    makes_profiles: bool = False  # for the rules over a data set

    def __call__(self, task: FileTask) -> Done:
        name = task.source.name
        result = guarded(lambda: self.run(task, self.rules.with_waivers(task.waived)), name)
        return Done(Unreadable(name, result)) if isinstance(result, WxqaError) else result

    def run(self, task: FileTask, rules: RuleSet) -> Done:
        assessment = Assessment(task.source.read(), rules)
        summary = without_accepted(CheckSummary.of(assessment, self.fail_on), task.accepted)
        page = b""
        if self.page:
            from qa.reporting.pages.file import check_page  # slow to load

            page = check_page(assessment).encode()
        return Done(summary, page=page, profiles=self._profiles(assessment))

    def _profiles(self, *versions: Assessment) -> list[Profile]:
        return [Profile.of(each.weather) for each in versions if self.makes_profiles]


class RemoteJob:
    """A job for a cluster. Its machines may have other plugins, so each compares them first."""

    def __init__(self, job: Job) -> None:
        self._plugins = load_plugins()
        self._pickled = pickle.dumps(job)

    def __call__(self, task: FileTask) -> Done:
        if lacking := [each for each in self._plugins if each not in load_plugins()]:
            raise ConfigError(f"a worker lacks {lacking[0]}; install it on every worker")
        job: Job = pickle.loads(self._pickled)
        return job(task)


def guarded(work: Callable[[], ResultT], name: str) -> ResultT | WxqaError:
    """The result of the work on one file, or its error. No fault in it stops the other files."""
    try:
        return work()
    except WxqaError as error:
        return error.with_traceback(None)
    except Exception as error:
        if not is_out_of_memory(error):
            return WxqaError(f"wxqa failed here; please report it with this file ({error!r})", name)
    # Only here has the exception let go of the file's arrays.
    return WxqaError(OUT_OF_MEMORY, name)


def worker_died(task: FileTask) -> Done:
    return Done(Unreadable(task.source.name, ReadError(WORKER_DIED, task.source.name)))


@dataclass(frozen=True)
class RepairJob(Job):
    recipe: Recipe
    budget: Budget
    folder: Path | None  # None for a dry run
    reports: bool
    keeps_format: bool = False
    shows_effects: bool = False  # even without a page
    simulator: Simulator | None = None

    def outputs(self, source: Source, is_tidy: bool) -> dict[str, Path]:
        names = output_names(source.output, self.reports, is_tidy)
        return {kind: self.folder / name for kind, name in names.items()} if self.folder else {}

    def run(self, task: FileTask, rules: RuleSet) -> Done:
        weather = task.source.read()
        before = Assessment(weather.keeping_format() if self.keeps_format else weather, rules)
        done = self._already_done(task, before) or self._repaired(task, before)
        summary = done.summary
        assert isinstance(summary, RepairSummary)
        # An entry of the baseline that a repair mends still applies to the input.
        after = replace(without_accepted(summary.after, task.accepted), stale=())
        summary = replace(summary, after=after)
        return done._replace(summary=replace(summary, overruns=self.budget.overruns(summary)))

    def _repaired(self, task: FileTask, before: Assessment) -> Done:
        repair = run_recipe(before, self.recipe)
        summary = RepairSummary.of(repair, self.fail_on)
        repair.free_memory()
        outputs, home = self.outputs(task.source, repair.is_tidy), task.source.home
        summary = replace(summary, impact=self._impact(before, repair.after))
        page = b""
        if self.page or "report" in outputs:
            from qa.reporting.pages.file import repair_page  # slow to load

            repair.free_memory()
            page = repair_page(repair, summary).encode()
            repair.free_memory()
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
        profiles = self._profiles(before, repair.after)
        return Done(summary, list(drafts.values()), page if self.page else b"", profiles)

    def _impact(self, before: Assessment, after: Assessment) -> Impact | None:
        has_page = self.page or (self.folder and self.reports)
        if not (has_page or self.shows_effects or self.simulator):
            return None
        return Impact.of([before, after], self.simulator)

    def _already_done(self, task: FileTask, before: Assessment) -> Done | None:
        """If an earlier run left these very outputs, they are checked but not made again."""
        entry, home = task.earlier or {"hashes": {}}, task.source.home
        is_tidy = bool(entry.get("tidy"))
        outputs = self.outputs(task.source, is_tidy)
        is_page_new = self.page or (self.simulator and self.reports)
        if is_page_new or entry["hashes"].keys() != {"input", "configuration", *outputs}:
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
            CheckSummary.of(after, self.fail_on, changes["objections"]),
            steps,
            **changes,
            is_tidy=is_tidy,
            skipped=True,
            could_keep_format=before.weather.could_keep_format,
            impact=self._impact(before, after),
        )
        return Done(
            self._signed(summary, task, before, hashes), profiles=self._profiles(before, after)
        )

    def _signed(
        self, summary: RepairSummary, task: FileTask, before: Assessment, hashes: dict[str, str]
    ) -> RepairSummary:
        written = tuple(map(str, self.outputs(task.source, summary.is_tidy).values()))
        is_table = not (summary.is_tidy or before.weather.abilities.describes_itself)
        options = task.source.options or TableOptions()
        return replace(
            summary,
            written=written,
            hashes=self._identity(before) | hashes,
            mapping=as_mapping(options, before.weather.site) if is_table else None,
        )

    def _identity(self, before: Assessment) -> dict[str, str]:
        is_simulated = bool(self.simulator and self.reports)  # its page then has more
        configuration = configuration_hash(before.rules, self.recipe, before.weather, is_simulated)
        return {"input": before.weather.sha256, "configuration": configuration}


def _content(kind: str, repair: Repair, page: bytes) -> Content:
    if kind == "log":
        return change_log(repair.changes)
    return page if kind == "report" else repair.content
