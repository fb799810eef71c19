"""Steps that mend the form of a file and the order of its records."""

import numpy as np
from pydantic import Field

from qa.core.arrays import Ints
from qa.core.calendar import DAY, HOUR, Calendar
from qa.core.weather import Weather
from qa.repairs.options import Options
from qa.repairs.step import Rewrite, step
from qa.repairs.task import Task


@step("format", role="rewrite")
def format_(task: Task, _: Options) -> Rewrite:
    """Put the header and the form of the rows right. No value changes."""
    origin = task.weather.origin
    facts = {name for finding in task.findings for name in finding.rule.form}
    return Rewrite(origin.mended(task.weather, facts) if origin else None)


class CalendarOptions(Options):
    longest_hours: float = Field(72, ge=0)


@step("calendar", CalendarOptions, role="rewrite")
def calendar(task: Task, options: CalendarOptions) -> Rewrite:
    """Correct stray dates, sort the rows, drop duplicates, and add empty rows for short gaps."""
    weather, step = task.weather, task.weather.calendar.step
    start = _without_strays(weather.calendar)
    timeline = Calendar(start, step).timeline
    order = _fullest_of_each_time(weather, timeline)

    # How many records are absent before each kept one, and after the last.
    absent = np.round(np.diff(timeline[order]) / step).astype(np.int64) - 1
    before_first, after_last = _absent_at_ends(weather, start[order[[0, -1]]])
    absent = np.concatenate([[before_first], absent, [after_last]])
    too_long = absent * step > options.longest_hours * HOUR
    absent[too_long] = 0

    records = np.insert(order, np.repeat(np.arange(len(absent)), absent), -1)
    starts = _with_empty_records(start[order], absent, step, weather.calendar.has_leap_day)
    times = Calendar(starts, step)
    notes = (
        (f"A gap of more than {options.longest_hours:g} hours stays.",) if too_long.any() else ()
    )
    return Rewrite.of_rows(weather, records, times, notes)


def _fullest_of_each_time(weather: Weather, timeline: Ints) -> Ints:
    """For each time, in order, the record with the most values; the first one in a tie."""
    order, step = np.argsort(timeline, kind="stable"), weather.calendar.step
    place = np.cumsum(np.diff(timeline[order], prepend=timeline.min() - step) >= step / 2)
    gaps = np.zeros(len(order), np.int64)
    for values in weather.columns.values():
        gaps += np.isnan(values[order])
    ranked = np.lexsort((gaps, place))
    return order[ranked[np.diff(place[ranked], prepend=0) > 0]]


def _without_strays(times: Calendar) -> Ints:
    """The start times, with stray dates corrected.

    A row whose neighbours leave exactly one empty place between them belongs in that place.
    """
    line, step = times.timeline, times.step
    start = times.start.copy()
    follows = np.diff(line) == step
    ends_open_day = (line[-1:] < line[-2:-1]) & ((start[-2:-1] + step) % DAY != 0)
    is_framed = np.append(line[2:] - line[:-2] == 2 * step, ends_open_day)
    for row in 1 + np.flatnonzero(~follows & is_framed[: len(follows)]):
        if line[row - 1] + step not in line:
            start[row] = _skipping_leap_day(start[row - 1 : row] + step, times.has_leap_day, DAY)[0]
    return start


def _absent_at_ends(weather: Weather, ends: Ints) -> list[int]:
    """How many records of the header's period are absent before the first and after the last."""
    times = weather.calendar
    hours = [weather.facts.get(f"absent_hours_at_{end}", 0.0) for end in ("start", "end")]
    # A stray date that was just corrected may already have filled the place.
    gained = (
        times.start[times.timeline.argmin()] - ends[0],
        ends[1] - times.start[times.timeline.argmax()],
    )
    return [
        max(round((float(h) * HOUR - max(int(g), 0)) / times.step), 0)
        for h, g in zip(hours, gained, strict=True)
    ]


def _with_empty_records(start: Ints, absent: Ints, step: int, has_leap_day: bool) -> Ints:
    runs = [start[0] - step * np.arange(absent[0], 0, -1)]
    runs[0] = _skipping_leap_day(runs[0], has_leap_day, -DAY)
    for gap in np.flatnonzero(absent[1:]):
        run = start[gap] + step * np.arange(1, absent[gap + 1] + 1)
        runs.append(_skipping_leap_day(run, has_leap_day, DAY))
    return np.insert(start, np.repeat(np.arange(len(absent)), absent), np.concatenate(runs))


def _skipping_leap_day(run: Ints, has_leap_day: bool, by: int) -> Ints:
    """Shift times past 29 February if the series has none, as in a typical year."""
    dates = Calendar(run, 1)
    on_it = (dates.month == 2) & (dates.day == 29)
    if has_leap_day or not on_it.any():
        return run
    beyond = run >= run[on_it].min() if by > 0 else run <= run[on_it].max()
    return np.where(beyond, run + by, run)
