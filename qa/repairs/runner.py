"""Running a recipe: rewrite the form, mend the values, write, and check again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from qa.core.parts import is_long, parts_of
from qa.core.version import __version__
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.formats.tidy import to_tidy_csv
from qa.repairs.accusations import Accusations
from qa.repairs.causes import changes_of_rows
from qa.repairs.changes import ChangeLog
from qa.repairs.gate import refusal_of
from qa.repairs.mended import Mended
from qa.repairs.mending import Mending, StepReport
from qa.repairs.recipe import Recipe, Step
from qa.repairs.revision import Revision
from qa.repairs.step import Rewrite
from qa.repairs.task import Task
from qa.repairs.time_guard import refuse_doubtful_times

NOTE = r"Repaired by weather-qa \S+ with recipe (?:(?! -- Repaired).)*? from sha256 (\w{16})"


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
    objections: Sequence[Mapping[str, Any]]  # of the gate, as `Objection.as_dict` gives them

    @property
    def is_tidy(self) -> bool:
        return self.own_format is None

    def free_memory(self) -> None:
        for version in (self.before, self.after):
            version.free_memory()

    @cached_property
    def content(self) -> bytes:
        return self.own_format or to_tidy_csv(self.after.weather)


def note_of_repair(recipe: str, original: Weather) -> str:
    """The note on a repair, for a format that has room for it. The pattern `NOTE` matches it."""
    made_by = f"Repaired by weather-qa {__version__} with recipe {recipe}"
    return f"{made_by} from sha256 {original.sha256[:16]}"


def run_recipe(before: Assessment, recipe: Recipe) -> Repair:
    if not before.acted_on(recipe.hold):
        refuse_doubtful_times(before)
    before.settle()
    repair = _written(before, recipe)
    if not (repair.own_format and before.weather.reread and len(repair.changes)):
        return repair
    before.free_memory()
    # Read the output again, and check that.
    return replace(repair, after=repair.after.of_reread(before.weather.reread(repair.own_format)))


def _written(before: Assessment, recipe: Recipe) -> Repair:
    reports = {step.name: StepReport(step.name, step.kind.summary) for step in recipe.steps}
    revision, current = Revision(before.weather), before
    for _ in range(2 if recipe.repeat else 1):  # a mended header can show that rows are absent
        for step in (each for each in recipe.steps if each.kind.role == "rewrite"):
            current = _rewrite(step, current, recipe.trust, revision, reports[step.name])
    current.free_memory()

    weather = current.weather
    mended, after = _mend(current, recipe, reports)
    if mended.columns:
        after.settle()  # now, since the log and the new file will need the memory
    origin, cells = mended.origin, mended.changed_cells()
    nowhere = np.zeros(len(weather), np.int64)
    lines = nowhere if weather.lines is None else weather.lines
    log = ChangeLog(
        revision.changes(),
        cells,
        mended.reasons,
        weather.calendar,
        revision.in_input(lines),
        lines if origin else nowhere,
    )
    content = before.weather.content if origin else None
    if origin and len(log):
        content = origin.with_texts(
            {each.column: (each.records, each.new) for each in cells},
            note_of_repair(recipe.name, before.weather),
        )
    return Repair(
        recipe,
        before,
        after if len(log) else before,
        list(reports.values()),
        log,
        content,
        mended.estimated_shares,
        mended.uncertainty,
        mended.declined,
        mended.objections,
    )


def _mend(
    start: Assessment, recipe: Recipe, reports: dict[str, StepReport]
) -> tuple[Mended, Assessment]:
    mended, weather = Mended(start.weather), start.weather
    for part in parts_of(weather):
        own = Assessment(part.weather, start.rules) if is_long(weather) else start
        mending = Mending(own, recipe, reports, part.is_own)
        mending.run()
        mended.add(part, mending)
        if own is start:
            return mended, mending.current
        del own, mending  # before the next part is made
    # The file's own text is large, and no longer holds these values.
    result = replace(
        weather.with_columns(mended.columns), origin=None, origin_on_request=None, content=b""
    )
    return mended, Assessment(result, start.rules)


def _rewrite(
    step: Step, current: Assessment, trusted: Sequence[str], revision: Revision, report: StepReport
) -> Assessment:
    accusations = Accusations(current, {}, {}, {})
    task = Task(current, step.options, current.weather, accusations, trusted=trusted)
    if not task.has_work:
        return current
    rewrite = step.kind.propose(task, step.options)
    assert isinstance(rewrite, Rewrite)
    moves = () if rewrite.hours_late is None else changes_of_rows(current, rewrite.hours_late)
    if refusal := next(filter(None, map(refusal_of, moves)), None):
        said = "Rows were not moved" if step.options.verify else "Rows were moved as asked"
        report.add(0, (), [f"{said}. {refusal.reason}"])
        if step.options.verify:
            return current
    weather, changed = revision.apply(rewrite, step.name, task.rules)
    report.add(changed, task.rules, rewrite.notes)
    if not changed:
        return current
    current.free_memory()
    return Assessment(weather, current.rules)
