"""The versions of one series on a common grid of days, for figures and for the day explorer."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, differs, ratio
from qa.core.calendar import DAY, HOUR, MONTH_NAMES, Calendar
from qa.core.columns import COLUMNS
from qa.engine.assessment import Assessment
from qa.reporting.pictures import Key, look_of

_MOST_DAYS = 20 * 366  # beyond this, days without records get no row
_MOST_VALUES = 260_000  # a year of hours in every column; more are shown as means
_STEPS = (300, 600, 900, 1800, HOUR)  # seconds


class Version(NamedTuple):
    """One of the things that a page sets side by side."""

    label: str  # short and plain, for legends
    title: str
    assessment: Assessment


class Versions:
    """Each grid has a row for each day, and a cell for each `step` of it."""

    def __init__(self, versions: Sequence[Version]) -> None:
        self.each = versions
        self.first, self.last = versions[0], versions[-1]
        calendars = [each.assessment.weather.calendar for each in versions]
        places = [_places(each, calendars[-1]) for each in calendars]
        used = np.unique(np.concatenate(places))
        axis = np.arange(used[0], used[-1] + 1) if np.ptp(used) < _MOST_DAYS else used
        self._rows = {v: axis.searchsorted(p) for v, p in zip(versions, places, strict=True)}
        self.dates: list[date | None] = [None] * len(axis)
        for version, calendar in zip(versions, calendars, strict=True):
            for row, day in zip(self._rows[version], _dates(calendar).tolist(), strict=True):
                self.dates[row] = date(1970, 1, 1) + timedelta(days=day)
        self._has_years = calendars[-1].spans_years
        self._grids: dict[tuple[Version, str, int], Floats] = {}

    @cached_property
    def columns(self) -> list[str]:
        weathers = [each.assessment.weather for each in self.each]
        return [
            name
            for name in COLUMNS
            if any(each.has(name) or name in each.out_of_format for each in weathers)
        ]

    @cached_property
    def step(self) -> int:
        """Seconds: those of a record, unless that would make the page too large."""
        own = self.last.assessment.weather.calendar.step
        shortest = len(self.dates) * len(self.columns) * DAY / _MOST_VALUES
        return next((each for each in (own, *_STEPS) if each >= max(own, shortest)), HOUR)

    def label(self, row: int) -> str:
        day = self.dates[row]
        assert day
        return f"{day.day} {MONTH_NAMES[day.month - 1]}" + (
            f" {day.year}" if self._has_years else ""
        )

    def link(self, row: int, column: str | None = None) -> str:
        return f"#day={self.dates[row]}" + (f"&column={column}" if column else "")

    def rows(self, version: Version, records: Ints | slice = slice(None)) -> Ints:
        days = version.assessment.weather.calendar.groups("day")
        return self._rows[version][days.ids[records]]

    def cells(self, version: Version, records: Ints | slice = slice(None), step: int = 0) -> Ints:
        """Where these records lie in a grid that is laid out in one line."""
        step, timeline = step or self.step, version.assessment.weather.calendar.timeline
        return self.rows(version, records) * cells_in_a_day(step) + timeline[records] % DAY // step

    def values(self, version: Version, name: str, step: int = 0) -> Floats:
        """A column as the file states it. Where records share a cell, it holds their mean."""
        key = version, name, step or self.step
        if key not in self._grids:
            weather = version.assessment.weather
            values = weather.as_written().column(name)
            if name == "wind_direction" and key[2] != weather.calendar.step:
                turns = np.radians(values)
                east, north = (self.means(version, f(turns), step=step) for f in (np.sin, np.cos))
                self._grids[key] = np.degrees(np.arctan2(east, north)) % 360
            else:
                self._grids[key] = self.means(version, values, step=step)
        return self._grids[key]

    def means(
        self, version: Version, values: Floats, records: Ints | slice = slice(None), step: int = 0
    ) -> Floats:
        """A grid of any values, one for each of `records`."""
        width, is_known = cells_in_a_day(step or self.step), np.isfinite(values)
        cells, size = self.cells(version, records, step)[is_known], len(self.dates) * width
        sums = np.bincount(cells, values[is_known], size).astype(np.float64)
        return ratio(sums, np.bincount(cells, None, size).astype(np.float64)).reshape(-1, width)

    def marked(self, version: Version, records: Mask) -> Mask:
        """The cells that hold any of these records."""
        grid = np.zeros((len(self.dates), cells_in_a_day(self.step)), dtype=bool)
        grid.flat[self.cells(version, np.flatnonzero(records))] = True
        return grid

    def change(self, name: str) -> Floats:
        """How far each cell has moved. A value that came or went counts from the column's mean."""
        old, new = self.values(self.first, name), self.values(self.last, name)
        known = np.append(new[~np.isnan(new)], 0.0)
        moved = np.abs(np.nan_to_num(new, nan=known.mean()) - np.nan_to_num(old, nan=known.mean()))
        return np.where(differs(new, old), moved + 1e-9, 0.0)


def keys_of(versions: Sequence[Version]) -> list[Key]:
    """The look of each version in a chart, and its label. A single version needs no label."""
    count = len(versions)
    return [
        Key(each.label if count > 1 else "", look_of(place, count))
        for place, each in enumerate(versions)
    ]


def cells_in_a_day(step: int) -> int:
    return -(-DAY // step)


def _dates(calendar: Calendar) -> Ints:
    """Of each day, in days since 1970."""
    return (calendar.start[calendar.groups("day").first] + calendar.step // 2) // DAY


def _places(calendar: Calendar, reference: Calendar) -> Ints:
    """Each day's place in time. A date that the reference has too gets the reference's place."""
    own, theirs = (each.timeline[each.groups("day").first] // DAY for each in (calendar, reference))
    by_date = dict(zip(_dates(reference).tolist(), theirs.tolist(), strict=True))
    if len(by_date) < len(theirs):  # several years under the number of one
        return own
    pairs = zip(_dates(calendar).tolist(), own.tolist(), strict=True)
    return np.array([by_date.get(day, place) for day, place in pairs])
