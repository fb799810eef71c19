"""Running a recipe: check, let a step propose, round, log, and check again."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from qa.arrays import differs
from qa.engine.assessment import Assessment
from qa.repairs.changes import Change, Ledger
from qa.repairs.recipe import Recipe, Step
from qa.repairs.step import Row, Task
from qa.version import __version__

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


@dataclass(frozen=True, eq=False)
class Repair:
    recipe: Recipe
    before: Assessment
    after: Assessment
    steps: list[StepReport]
    content: bytes | None  # the repaired file; None for weather that came from no file
    ledger: Ledger

    @cached_property
    def changes(self) -> list[Change]:
        return self.ledger.changes(self.after.weather)


def run_recipe(before: Assessment, recipe: Recipe) -> Repair:
    ledger = Ledger(before.weather)
    reports = [StepReport(step.name, step.kind.summary) for step in recipe.steps]
    current = before
    for _ in range(_MOST_PASSES if recipe.repeat else 1):
        at_start = current
        for step, report in zip(recipe.steps, reports, strict=True):
            current = _run_step(step, current, ledger, report)
        if current is at_start:
            break

    weather, content = current.weather, None
    if weather.origin and weather.reread:
        note = f"Repaired by weather-qa {__version__} with recipe {recipe.name}"
        content = weather.origin.render(weather, note)
        if current is not before:  # judge the bytes that the user gets, not our idea of them
            current = Assessment(weather.reread(content), before.rules)
    return Repair(recipe, before, current, reports, content, ledger)


def _run_step(step: Step, current: Assessment, ledger: Ledger, report: StepReport) -> Assessment:
    """Returns `current` itself if the step changes nothing."""
    task = Task(current, step.options)
    if step.options.needs_findings and not task.selected.any():
        return current
    proposal = step.kind.propose(task, step.options)
    weather, columns = current.weather, {}
    for name, proposed in proposal.columns.items():
        old = weather.column(name)
        new = np.where(differs(proposed, old), weather.rounded(name, proposed), old)
        if (changed := differs(new, old)).any():
            columns[name] = new
            ledger.record(name, changed, step.name, task.findings, proposal.estimate)
            report.changed += int(changed.sum())
    if not columns:
        return current
    report.estimate |= proposal.estimate
    report.rules += [each.rule.id for each in task.findings if each.rule.id not in report.rules]
    report.notes += [note for note in proposal.notes if note not in report.notes]
    report.table += proposal.table
    return Assessment(weather.with_columns(columns), current.rules)
