"""Running a recipe: check, let a step propose, round, log, and check again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from qa.core.arrays import Mask
from qa.core.version import __version__
from qa.engine.assessment import Assessment
from qa.formats.tidy import to_tidy_csv
from qa.repairs.accusations import Accusations
from qa.repairs.changes import ChangeLog, Ledger
from qa.repairs.permissions import estimates, permitted
from qa.repairs.recipe import Recipe, Step
from qa.repairs.revision import Revision
from qa.repairs.step import Proposal, Rewrite, Row
from qa.repairs.suspicion import Suspicion
from qa.repairs.task import Task
from qa.repairs.time_guard import refuse_doubtful_times

NOTE = r"Repaired by weather-qa \S+ with recipe (?:(?! -- Repaired).)*? from sha256 (\w{16})"
_MOST_PASSES = 8


@dataclass
class StepReport:
    """What one step did, over all passes."""

    name: str
    summary: str
    changed: int = 0  # values written; a later step may write the same cell again
    rules: list[str] = field(default_factory=list)  # those whose findings it acted on
    estimate: bool = False
    notes: list[str] = field(default_factory=list)
    table: list[Row] = field(default_factory=list)

    def add(self, changed: int, rules: Sequence[str], notes: Sequence[str]) -> None:
        self.changed += changed
        self.rules += [rule for rule in rules if changed and rule not in self.rules]
        self.notes += [note for note in notes if note not in self.notes]


@dataclass(frozen=True, eq=False)
class Repair:
    recipe: Recipe
    before: Assessment
    after: Assessment
    steps: list[StepReport]
    changes: ChangeLog
    own_format: bytes | None  # the repaired file, if the input's format can be written
    estimated_shares: Mapping[str, float]  # of each column's values
    uncertainty: Mapping[str, float]  # that estimates add to totals: half of a 90% interval
    declined: Mapping[str, list[str]]  # the columns that were left as they are, by rule

    @property
    def is_tidy(self) -> bool:
        return self.own_format is None

    @cached_property
    def content(self) -> bytes:
        return self.own_format or to_tidy_csv(self.after.weather)


def run_recipe(before: Assessment, recipe: Recipe) -> Repair:
    if not before.acted_on(recipe.hold):
        refuse_doubtful_times(before)
    reports = {step.name: StepReport(step.name, step.kind.summary) for step in recipe.steps}
    revision, current = Revision(before.weather), before
    for _ in range(2 if recipe.repeat else 1):  # a mended header can show that rows are absent
        for step in (each for each in recipe.steps if each.kind.role == "rewrite"):
            current = _rewrite(step, current, recipe.trust, revision, reports[step.name])

    mending = _Mending(current, recipe, reports)
    mending.run()
    current, ledger = mending.current, mending.ledger
    weather, edits = current.weather, ledger.edits(current.weather)
    intervals = ledger.intervals(weather)
    log = ChangeLog.of(revision.changes()) + ledger.log(edits, revision.sources, intervals)
    shares = ledger.estimated_shares(weather, current.quantities.sun.cos_zenith > 0)
    declined = mending.declined()
    content = before.weather.content if ledger.origin else None
    if ledger.origin and weather.reread and len(log):
        note = f"Repaired by weather-qa {__version__} with recipe {recipe.name}"
        content = ledger.origin.with_texts(
            edits, f"{note} from sha256 {before.weather.sha256[:16]}"
        )
        # Read the output again, and check that.
        current = current.of_reread(weather.reread(content))
    steps, uncertainty = list(reports.values()), intervals.of_totals()
    return Repair(recipe, before, current, steps, log, content, shares, uncertainty, declined)


def _rewrite(
    step: Step, current: Assessment, trusted: Sequence[str], revision: Revision, report: StepReport
) -> Assessment:
    accusations = Accusations(current, trusted, {}, {})
    task = Task(current, step.options, current.weather, accusations, trusted=trusted)
    if not task.has_work:
        return current
    rewrite = step.kind.propose(task, step.options)
    assert isinstance(rewrite, Rewrite)
    weather, changed = revision.apply(rewrite, step.name, task.rules)
    report.add(changed, task.rules, rewrite.notes)
    return Assessment(weather, current.rules) if changed else current


class _Mending:
    """The steps that change values, pass after pass."""

    def __init__(self, start: Assessment, recipe: Recipe, reports: dict[str, StepReport]) -> None:
        self.current = start
        self.ledger = Ledger(start.weather)
        self._recipe, self._reports = recipe, reports
        self._suspicion = Suspicion()
        self._unmended: dict[str, Mask] = {}
        self._views: dict[tuple[object, ...], tuple[Assessment, Accusations]] = {}

    def run(self) -> None:
        steps = [each for each in self._recipe.steps if each.kind.role != "rewrite"]
        for _ in range(_MOST_PASSES if self._recipe.repeat else 1):
            at_start = self.current
            self._diagnose()
            for step in steps:
                self._apply(step)
            if self.current is at_start:
                break
            # What was done to every record is done once. Further passes mend only findings.
            steps = [step.for_findings_only() for step in steps]

    def declined(self) -> Mapping[str, list[str]]:
        """Also notes each cause at the step that would have mended most of its symptoms."""
        self._diagnose()
        if not self._suspicion.doubts:
            return {}
        causes = self.current.causes
        columns = self._suspicion.columns_by_rule(self.current.weather)
        menders = [step for step in self._recipe.steps if step.kind.role == "mend"]
        for rule in columns:
            symptoms = {symptom for symptom, cause in causes.items() if cause == rule}
            counts = {step.name: len(symptoms.intersection(step.options.rules)) for step in menders}
            if any(counts.values()):
                name = max(counts, key=counts.__getitem__)
                self._reports[name].add(0, (), [f"Not done while {rule} fails."])
        return {rule: names for rule, names in columns.items() if rule not in causes}

    def _diagnose(self) -> None:
        """This is slow, so it follows only the steps that restore or move a column."""
        self._suspicion = Suspicion.of(self.current, self._recipe.hold, self._recipe.trust)

    def _task(self, step: Step) -> Task:
        suspicion = self._suspicion.without(step.options.rules)
        if step.kind.role == "restore":
            # The diagnosis has put its own findings in order; only other holds count.
            held = (each for each in suspicion.doubts if each.explanation is None)
            suspicion = Suspicion(
                tuple(each for each in held if each.rule not in self.current.causes)
            )
        hides = Suspicion() if step.kind.role == "restore" else suspicion
        if hides.doubts not in self._views:
            hidden = hides.hidden(self.current.weather)
            view = self.current.after_change(hidden) if hidden else self.current
            accusations = Accusations(
                view, self._recipe.trust, self.ledger.estimates, self._unmended
            )
            self._views[hides.doubts] = view, accusations
        view, accusations = self._views[hides.doubts]
        original, trusted = self.ledger.original, self._recipe.trust
        return Task(
            view, step.options, original, accusations, self.ledger.estimates, suspicion, trusted
        )

    def _remember_unmended(
        self, task: Task, proposal: Proposal, written: Mapping[str, Mask]
    ) -> None:
        """A rule about a whole column passes once most of it is mended. The rest is still wrong."""
        if proposal.is_inverse:  # the diagnosis has said exactly which cells are wrong
            return
        of_files = (each.rule.text for each in task.findings if each.rule.text.per == "file")
        accused = [text.columns[0] for text in of_files if len(text.columns) == 1]
        for name in written.keys() & {*accused, *proposal.discredits}:
            self._unmended[name] = ~written[name]

    def _apply(self, step: Step) -> None:
        task, report = self._task(step), self._reports[step.name]
        if not task.has_work:
            return
        proposal = step.kind.propose(task, step.options)
        assert isinstance(proposal, Proposal)
        written = permitted(task, proposal)
        guessed = {name: estimates(task, proposal, name) for name in written}
        columns, count = {}, 0
        for name, (values, records) in written.items():
            columns[name] = np.where(records, values, self.current.weather.column(name))
            count += int(records.sum())
            report.estimate |= bool(guessed[name][records].any())
            self.ledger.record(
                name, records, guessed[name], step.name, task.findings, proposal.follows
            )
            self.ledger.record_margin(name, records & guessed[name], proposal.margins.get(name))
        self._remember_unmended(task, proposal, {name: each[1] for name, each in written.items()})
        if written or not proposal.columns:
            report.add(count, task.rules, proposal.notes)
        if written:
            report.table += proposal.table
            self.current, self._views = self.current.after_change(columns), {}
            if proposal.is_inverse or proposal.is_move:
                self._diagnose()
