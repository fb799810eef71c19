"""Sorting changed cells into causes, so that the gate can judge each cause's changes together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from qa.core.arrays import Ints, Mask, runs, taken
from qa.core.columns import IRRADIANCE, IRRADIANCE_OF, OF_THE_SUN, triad_of
from qa.diagnosis.blame.rivals import with_each_derived
from qa.diagnosis.clock.rows import source_records
from qa.diagnosis.explanation import Explanation, undone
from qa.diagnosis.impossible import impossible_cells
from qa.engine.assessment import Assessment
from qa.engine.outcome import Outcome
from qa.evidence.evidence import Evidence
from qa.evidence.hours import highest_around
from qa.evidence.stretches import Transitions, faulty_stretches

# Failures count as one fault where they come this often, for long enough.
_HOURS_A_DAY = 0.25
_MOST_HOURS_A_DAY = 3  # that count, so that one bad day is not a stretch
_FEWEST_HOURS = 8
# Fewer changes hardly move the measures of whole days, so they cannot be proved column by column.
_DENSE_HOURS_A_DAY = 1
_DENSE_HOURS = 24  # of one column
_WEEK = 7  # days
_FEW_LEFT = 0.1  # of the records of a stretch
_MOST_CODES = 10  # distinct impossible values that may all stand for missing
_OWN_STRETCH_DAYS = 10  # so long a part of an explanation must also pass by itself

# How the new values come about:
# converted   from the column itself, by a factor or an exchange that leaves no choice
# moved       from the column itself, by a change that could fit by chance or suit another column
# rows        from the column itself, in rows that move with the sunlight
# derived     from the other two columns of a triad
# mended      by the steps that mend single records
# retimed     by those steps, after sunlight was moved to fit the sun
Method = Literal["converted", "moved", "rows", "derived", "mended", "retimed"]
_WITH_A_CHOICE = ("air_offset", "column_offset", "wet_bulb", "running_total")  # kinds


class Written(NamedTuple):
    """What one step wrote."""

    cells: Mapping[str, Mask]
    findings: Sequence[Outcome]  # those that it acted on
    is_verified: bool  # false if the user chose the step
    is_move: bool
    explanations: Sequence[Explanation] = ()  # the faults that it undid, in that order


@dataclass(frozen=True, eq=False)
class CauseChange:
    """The changes that one cause leads to."""

    method: Method
    columns: tuple[str, ...]  # those that are overwritten
    days: Mask  # rows of the evidence's grid
    before: Evidence
    after: Evidence
    written: Sequence[Written] = ()
    explanation: Explanation | None = None
    # For each column that is mended in many records, the evidence had it alone been left as it is.
    without_one: Mapping[str, Evidence] = field(default_factory=dict)
    impossible: Mask | None = None  # records with a value that no weather has, if they are few
    is_often_impossible: bool = False  # in many of its records, and not by one code
    rivals: Mapping[str, Evidence] = field(default_factory=dict)  # had that column been derived


def changes_between(
    before: Assessment, after: Assessment, written: Sequence[Written]
) -> Iterator[CauseChange]:
    """The changes of these steps, by cause. Scattered cells and filled gaps are left out."""
    if any(each.explanations for each in written):
        yield from _by_explanation(before, written)
        return
    names = [name for each in written for name in each.cells]
    for family in dict.fromkeys(triad_of(name) or (name,) for name in names):
        yield from _by_stretch(before, after, family, written)


def changes_of_rows(assessment: Assessment, hours_late: Ints) -> Iterator[CauseChange]:
    """The move of illuminance, and then of the air. That of the sunlight is proved by the sun."""
    weather, evidence = assessment.weather, assessment.quantities.evidence
    source, days = (
        source_records(weather.calendar, hours_late),
        evidence.grid.count_by_day(hours_late != 0) > 0,
    )
    measured = {name for each in evidence.measures for name in each.columns}
    names = [name for name in weather.columns if name in measured and weather.has(name)]

    def moved(before: Evidence, columns: Iterable[str]) -> Evidence:
        values = {name: taken(weather.column(name), source) for name in columns}
        return before.of_changed(before.weather.with_columns(values))

    with_sunlight = moved(evidence, IRRADIANCE)
    light = tuple(name for name in names if name in IRRADIANCE_OF)
    with_light = moved(with_sunlight, light)
    yield CauseChange("converted", light, days, with_sunlight, with_light)
    air = tuple(name for name in names if name not in OF_THE_SUN)
    yield CauseChange("rows", air, days, with_light, moved(with_light, air))


def _by_explanation(start: Assessment, written: Sequence[Written]) -> Iterator[CauseChange]:
    evidence = start.quantities.evidence
    for step in written:
        for each in step.explanations:
            before = evidence.of_changed(evidence.weather.as_written())
            evidence = evidence.of_changed(undone(evidence.weather, [each]))
            method: Method = "moved" if each.kind in _WITH_A_CHOICE else "converted"
            method = "derived" if each.sources else method
            whole = evidence.grid.count_by_day(each.records) > 0
            for days in [whole] if method == "converted" else [whole, *_parts(whole)]:
                rivals = with_each_derived(before, start.corrected.sun, each.sources, days)
                columns = tuple(each.restored)
                yield CauseChange(
                    method, columns, days, before, evidence, [step], each, rivals=rivals
                )


def _parts(days: Mask) -> list[Mask]:
    """Two faults that are apart may have been taken for one."""
    near = highest_around(days.astype(np.float64), _OWN_STRETCH_DAYS // 2) > 0
    parts = [days & _only(run, len(days)) for run in runs(near)]
    return [each for each in parts if len(parts) > 1 and each.sum() >= _OWN_STRETCH_DAYS]


def _only(run: slice, size: int) -> Mask:
    chosen = np.zeros(size, dtype=bool)
    chosen[run] = True
    return chosen


def _by_stretch(
    before: Assessment, after: Assessment, family: tuple[str, ...], written: Sequence[Written]
) -> Iterator[CauseChange]:
    old, new = before.quantities.evidence, after.quantities.evidence
    impossible = impossible_cells(before.weather, before.corrected.sun, family)
    overwritten = {}
    for name in family:
        cells = np.any([each.cells[name] for each in written if name in each.cells], axis=0)
        overwritten[name] = cells & ~np.isnan(before.weather.column(name)) & ~impossible[name]
        if len(family) == 1 or name == "temp_air":  # sound sensors pass the limits of the others
            replaced = cells & impossible[name] & ~np.isnan(after.weather.column(name))
            yield from _often_impossible(name, replaced, old, new, written)
    hours = old.grid.count_by_day(np.any(list(overwritten.values()), axis=0))
    for days in _stretches(hours):
        records = old.grid.records_on(days)
        columns = tuple(name for name in family if overwritten[name][records].any())
        steps = [
            each
            for each in written
            if any(each.cells[name][records].any() for name in each.cells.keys() & columns)
        ]
        if any(each.is_move for each in steps):
            yield CauseChange("retimed", columns, days, old, new, steps)
            continue
        few = np.any(list(impossible.values()), axis=0) & records
        few &= old.grid.count_by_day(few)[days].mean() < _HOURS_A_DAY
        without_one = {
            name: new.of_changed(new.weather.with_columns({name: old.weather.column(name)}))
            for name in columns
            if hours[days].mean() >= _DENSE_HOURS_A_DAY
            and old.grid.count_by_day(overwritten[name])[days].sum() >= _DENSE_HOURS
        }
        yield CauseChange(
            "mended", columns, days, old, new, steps, without_one=without_one, impossible=few
        )


def _often_impossible(
    column: str, replaced: Mask, old: Evidence, new: Evidence, written: Sequence[Written]
) -> Iterator[CauseChange]:
    """Stretches of a week or more in which impossible values of many sizes lie among others."""
    hours = old.grid.count_by_day(replaced)
    for days in _stretches(hours):
        stated, records = old.weather.column(column), old.grid.records_on(days)
        is_any_left = np.mean(stated[records] == new.weather.column(column)[records]) > _FEW_LEFT
        is_often = np.count_nonzero(hours[days]) >= max(_WEEK, days.sum() / 2)
        if is_often and is_any_left and len(np.unique(stated[replaced & records])) > _MOST_CODES:
            steps = [each for each in written if column in each.cells]
            yield CauseChange("mended", (column,), days, old, new, steps, is_often_impossible=True)


def _stretches(hours: Ints) -> list[Mask]:
    """The days of each stretch in which changes come often enough to be of one fault."""
    gain = np.minimum(hours, _MOST_HOURS_A_DAY) - _HOURS_A_DAY
    edges = Transitions.at_edges(np.full(len(gain), _FEWEST_HOURS / 2))
    found = runs(faulty_stretches(gain, edges))
    return [_only(run, len(gain)) for run in found if gain[run].sum() >= _FEWEST_HOURS]
