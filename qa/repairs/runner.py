"""Running a recipe: check, let a step propose, round, log, and check again."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from qa.core.arrays import differs
from qa.core.version import __version__
from qa.engine.assessment import Assessment
from qa.engine.outcome import Outcome
from qa.formats.tidy import to_tidy_csv
from qa.repairs.changes import ChangeLog, Ledger
from qa.repairs.recipe import Recipe, Step
from qa.repairs.revision import Revision
from qa.repairs.step import Options, Proposal, Rewrite, Row, Task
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

    @property
    def is_tidy(self) -> bool:
        return self.own_format is None

    @cached_property
    def content(self) -> bytes:
        return self.own_format or to_tidy_csv(self.after.weather)


def run_recipe(before: Assessment, recipe: Recipe) -> Repair:
    hold = [finding.rule.id for finding in _failing(recipe.hold, before)]
    if not hold:
        refuse_doubtful_times(before)
    reports = {step.name: StepReport(step.name, step.kind.summary) for step in recipe.steps}
    revision, current = Revision(before.weather), before
    for _ in range(2 if recipe.repeat else 1):  # a mended header can show that rows are absent
        for step in (each for each in recipe.steps if each.kind.rewrites):
            current = _rewrite(step, current, revision, reports[step.name])

    ledger = Ledger(current.weather)
    for _ in range(_MOST_PASSES if recipe.repeat else 1):
        at_start = current
        for step in (each for each in recipe.steps if not each.kind.rewrites):
            current = _change_values(step, current, hold, ledger, reports[step.name])
        if current is at_start:
            break

    weather, edits = current.weather, ledger.edits(current.weather)
    log = ChangeLog.of(revision.changes()) + ledger.log(edits, revision.sources)
    content = before.weather.content if ledger.origin else None
    if ledger.origin and weather.reread and len(log):
        note = f"Repaired by weather-qa {__version__} with recipe {recipe.name}"
        content = ledger.origin.with_texts(
            edits, f"{note} from sha256 {before.weather.sha256[:16]}"
        )
        # The bytes count, not our idea of them.
        current = current.of_reread(weather.reread(content))
    return Repair(recipe, before, current, list(reports.values()), log, content)


def _failing(rules: Sequence[str], assessment: Assessment) -> list[Outcome]:
    """As a step would see them: a rule that is off, waived or only a note does not count."""
    return Task(assessment, Options(step="", rules=tuple(rules)), assessment.weather).findings


def _rewrite(step: Step, current: Assessment, revision: Revision, report: StepReport) -> Assessment:
    task = Task(current, step.options, current.weather)
    if not task.has_work:
        return current
    rewrite = step.kind.propose(task, step.options)
    assert isinstance(rewrite, Rewrite)
    weather, changed = revision.apply(rewrite, step.name, task.rules)
    report.add(changed, task.rules, rewrite.notes)
    return Assessment(weather, current.rules) if changed else current


def _change_values(
    step: Step, current: Assessment, hold: Sequence[str], ledger: Ledger, report: StepReport
) -> Assessment:
    """Returns `current` itself if the step changes nothing."""
    task = Task(current, step.options, ledger.original)
    if not task.has_work:
        return current
    proposal = step.kind.propose(task, step.options)
    assert isinstance(proposal, Proposal)
    weather, columns, count = current.weather, {}, 0
    holding = [each for each in _failing(hold, current) if each.rule.id not in step.options.rules]
    held = {column for each in holding for column in each.rule.text.columns}
    if proposal.columns and held >= proposal.columns.keys():
        report.add(0, (), [f"Not done while {holding[0].rule.id} fails."])
        return current
    for name, proposed in proposal.columns.items():
        if name in held:
            continue
        old = weather.column(name)
        new = np.where(differs(proposed, old), weather.rounded(name, proposed), old)
        if (changed := differs(new, old)).any():
            columns[name], count = new, count + int(changed.sum())
            report.estimate |= ledger.record(name, changed, step.name, task.findings, proposal)
    report.add(count, task.rules, proposal.notes)
    if not columns:
        return current
    report.table += proposal.table
    return current.after_change(columns)
