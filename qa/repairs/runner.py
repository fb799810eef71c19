"""Running a recipe: rewrite the form, mend the values, write, and check again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qa.core.parts import parts_of
from qa.core.version import __version__
from qa.engine.assessment import Assessment
from qa.formats.tidy import to_tidy_csv
from qa.repairs.accusations import Accusations
from qa.repairs.changes import ChangeLog
from qa.repairs.mended import Mended
from qa.repairs.mending import Mending, StepReport
from qa.repairs.recipe import Recipe, Step
from qa.repairs.revision import Revision
from qa.repairs.step import Rewrite
from qa.repairs.suspicion import Suspicion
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

    weather = current.weather
    mended, last = _mend(current, recipe, reports)
    origin, (columns, cells) = mended.origin, mended.taken()
    lines = np.zeros(len(weather), np.int64) if weather.lines is None else weather.lines
    log = ChangeLog(
        revision.changes(),
        cells,
        mended.reasons,
        weather.calendar,
        revision.in_input(lines),
        lines if origin else np.zeros_like(lines),
    )
    after = last or current.after_change(columns)
    content = before.weather.content if origin else None
    if origin and weather.reread and len(log):
        note = f"Repaired by weather-qa {__version__} with recipe {recipe.name}"
        content = origin.with_texts(
            {each.column: (each.records, each.new) for each in cells},
            f"{note} from sha256 {before.weather.sha256[:16]}",
        )
        # Read the output again, and check that.
        after = after.of_reread(weather.reread(content))
    return Repair(
        recipe,
        before,
        after,
        list(reports.values()),
        log,
        content,
        mended.estimated_shares,
        mended.uncertainty,
        mended.declined,
    )


def _mend(
    start: Assessment, recipe: Recipe, reports: dict[str, StepReport]
) -> tuple[Mended, Assessment | None]:
    """Also the assessment of the result, unless the series was mended in parts."""
    mended, suspicion = Mended(start.weather), Suspicion.of(start, recipe.hold, recipe.trust)
    for part in parts_of(start.weather):
        is_whole = part.weather is start.weather
        own = start if is_whole else Assessment(part.weather, start.rules)
        doubts = [] if is_whole else suspicion.lasting_at(part.records)
        mending = Mending(own, recipe, reports, part.is_own, doubts)
        mending.run()
        mended.add(part, mending)
        if is_whole:
            return mended, mending.current
    return mended, None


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
