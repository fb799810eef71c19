"""A sudden, lasting step in a column, followed later by an opposite step of the same size."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import Calendar
from qa.core.columns import COLUMNS, in_words
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.diagnosis.series.plateaus import is_daily

_LEAST_STEP = {"temp_air": 8.0, "pressure": 1500.0}  # K and Pa
_AT_JOINS = 1.4  # times as much, where both steps lie between months
_SUDDEN = 2.5  # times the change in each record beside it
_MISMATCH = 0.45  # share of the step by which the step back may differ
_SHORTEST_HOURS, _LONGEST_HOURS = 30, 120 * 24
_AROUND_HOURS = 10 * 24
_LEAST_KEPT = 0.6  # share of the step by which the stretch differs from the days around it


def steps(weather: Weather, plateaus: Sequence[Explanation]) -> Iterator[Explanation]:
    """Find pairs of opposite steps. The ends of `plateaus` are skipped: they have their finding."""
    calendar = weather.calendar
    for column, least in _LEAST_STEP.items():
        values = weather.column(column)
        change = values - calendar.shifted(values, -calendar.step)
        if not np.any(np.abs(change) >= least) or is_daily(values):
            continue
        before, after = (calendar.shifted(change, lag * calendar.step) for lag in (-1, 1))
        step = change - (before + after) / 2
        is_sudden = np.abs(step) > _SUDDEN * np.maximum(np.abs(before), np.abs(after))
        edges = np.flatnonzero(is_sudden & (np.minimum(np.abs(step), np.abs(change)) >= least))
        last_stop = None
        for start, stop in pairwise(edges.tolist()):
            if start == last_stop:  # this step has already ended an offset
                continue
            is_plateau = any(each.records[start:stop].all() for each in plateaus)
            if not is_plateau and _is_offset(values, step, start, stop, least, calendar):
                records = np.zeros(len(values), dtype=bool)
                records[start:stop] = True
                unit = COLUMNS[column].unit.replace("°C", "K")
                columns = _stepping_together(weather, column, start, step[start])
                verb = "steps" if len(columns) == 1 else "step"
                story = sentence(
                    f"{in_words(*columns)} {verb} by {step[start]:+,.0f} {unit} and back "
                    f"{when(records, calendar)}"
                )
                hours = (stop - start) * calendar.hours_per_record
                yield Explanation("step", columns, records, story, hours)
                last_stop = stop


def _stepping_together(weather: Weather, column: str, start: int, step: float) -> tuple[str, ...]:
    dew = weather.column("temp_dew")
    has_dew = column == "temp_air" and (dew[start] - dew[start - 1]) / step > 1 - _MISMATCH
    return (column, "temp_dew") if has_dew else (column,)


def _is_offset(
    values: Floats, step: Floats, start: int, stop: int, least: float, calendar: Calendar
) -> bool:
    """Whether the values between two opposite steps are offset from the days around them.

    Two weather fronts also make opposite steps, but the difference does not last between them.
    """
    hours = (stop - start) * calendar.hours_per_record
    is_taken_back = abs(step[start] + step[stop]) < _MISMATCH * abs(step[start])
    if not (is_taken_back and _SHORTEST_HOURS <= hours <= _LONGEST_HOURS):
        return False
    # A typical year joins months of different years, which makes a step of its own.
    edges = np.array([start, stop])
    before, after = (calendar.month.take(edges + by, mode="clip") for by in (-2, 1))
    joins = np.count_nonzero(before != after)
    if joins == 1 or (joins == 2 and abs(step[start]) < _AT_JOINS * least):
        return False
    around = round(_AROUND_HOURS / calendar.hours_per_record)
    outside = np.concatenate([values[max(start - around, 0) : start], values[stop : stop + around]])
    return bool((np.nanmean(values[start:stop]) - np.nanmean(outside)) / step[start] > _LEAST_KEPT)
