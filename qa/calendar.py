"""Where records lie in time: their order, their neighbours, and their days and months.

A typical year takes each month from another year, so the years in a file say where the sun
stood but not which record follows which. `Calendar.timeline` answers that.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from qa.arrays import Floats, Ints, Mask, ratio

Period = Literal["record", "day", "month", "file"]

HOUR = 3600
DAY = 24 * HOUR
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAYS_BEFORE_MONTH = np.array([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334])


def day_in_leap_year(month: Ints, day: Ints) -> Ints:
    """1 to 366, so that a date has one number whether or not its year is a leap year."""
    return np.asarray(_DAYS_BEFORE_MONTH[month - 1] + day + (month > 2))


@dataclass(frozen=True, eq=False)
class Groups:
    """Records sorted into days, months or one whole file, numbered in time order."""

    ids: Ints  # the group of each record
    first: Ints  # the first record of each group

    @classmethod
    def by(cls, keys: Ints) -> "Groups":
        _, first, ids = np.unique(keys, return_index=True, return_inverse=True)
        return cls(ids, first)

    def __len__(self) -> int:
        return len(self.first)

    def sum(self, values: Floats | Mask) -> Floats:
        """Add up each group. One NaN makes its group's sum NaN."""
        return np.asarray(np.bincount(self.ids, values, len(self)), dtype=np.float64)

    def mean(self, values: Floats) -> Floats:
        """The mean of each group's known values."""
        known = ~np.isnan(values)
        return ratio(self.sum(np.where(known, values, 0.0)), self.sum(known))

    def reduce(self, pick: np.ufunc, values: Floats) -> Floats:
        """Fold each group with a function such as `np.fmax`."""
        order, starts = self._sorted
        return np.asarray(pick.reduceat(values[order], starts))

    def quantile(self, values: Floats, share: float) -> Floats:
        """A quantile of each group's known values, interpolated as NumPy does."""
        # NaN sorts last in its group.
        ranked = np.sort(values) if len(self) == 1 else values[np.lexsort((values, self.ids))]
        rank = share * np.maximum(self.sum(~np.isnan(values)) - 1, 0)
        below = ranked[self._sorted[1] + np.floor(rank).astype(np.int64)]
        above = ranked[self._sorted[1] + np.ceil(rank).astype(np.int64)]
        return np.asarray(below + (above - below) * (rank % 1))

    def spread(self, per_group: Floats) -> Floats:
        """Give each record its group's value."""
        return per_group[self.ids]

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        """The records in order of their groups, and where each group starts in that order."""
        order = np.argsort(self.ids, kind="stable")
        return order, np.searchsorted(self.ids[order], np.arange(len(self)))


@dataclass(frozen=True, eq=False)
class Calendar:
    """The intervals of a series of records. A record belongs to the date of its middle."""

    start: Ints  # seconds since 1970 in local standard time
    step: int  # seconds

    @cached_property
    def year(self) -> Ints:
        return self._months_since_1970 // 12 + 1970

    @cached_property
    def month(self) -> Ints:
        return self._months_since_1970 % 12 + 1

    @cached_property
    def day(self) -> Ints:
        firsts = self._months_since_1970.astype("M8[M]").astype("M8[D]").astype(np.int64)
        return self._middle // DAY - firsts + 1

    @cached_property
    def end_minute(self) -> Ints:
        """Minutes from the date's midnight to the end of the interval, so 24:00 is 1440."""
        return (self._middle % DAY + self.step - self.step // 2) // 60

    @cached_property
    def hour(self) -> Ints:
        """The EPW hour: 1 for the hour that ends at 01:00, up to 24."""
        return self._middle % DAY // HOUR + 1

    @cached_property
    def day_of_year(self) -> Ints:
        """1 to 365, or to 366 in a series that holds a 29 February."""
        after_leap_day = self.has_leap_day & (self.month > 2)
        return np.asarray(_DAYS_BEFORE_MONTH[self.month - 1] + self.day + after_leap_day)

    @cached_property
    def has_leap_day(self) -> bool:
        return bool(np.any((self.month == 2) & (self.day == 29)))

    @cached_property
    def timeline(self) -> Ints:
        """The middle of each record in seconds, on an axis that runs on where years are mixed."""
        if self.has_leap_day and self._spans_years:
            return self._middle
        return self._cycle * (365 + self.has_leap_day) * DAY + self._time_of_year

    def groups(self, period: Period) -> Groups:
        return self._groups[period]

    def shifted(self, values: Floats, seconds: int) -> Floats:
        """For each record, the value `seconds` later, or NaN where no record is there."""
        other = self.record_at(seconds)
        return np.where(other >= 0, values[other], np.nan)

    def record_at(self, seconds: int | Ints) -> Ints:
        """For each record, the one that lies `seconds` later, or -1."""
        if self.is_regular and not np.any(seconds % self.step):
            other = np.arange(len(self.start)) + seconds // self.step
            return np.where((other >= 0) & (other < len(other)), other, -1)
        order = np.argsort(self.timeline, kind="stable")
        wanted = self.timeline + seconds
        half = self.step // 2  # stamps in solar time drift a little off the grid
        other = order.take(np.searchsorted(self.timeline[order], wanted - half), mode="clip")
        return np.where(np.abs(self.timeline[other] - wanted) < half, other, -1)

    @cached_property
    def is_regular(self) -> bool:
        """Whether each record starts exactly where the one before it ends."""
        return bool(np.all(np.diff(self.timeline) == self.step))

    def label(self, record: int, period: Period = "record") -> str:
        """Name a record by its end, as EPW does (`12 Mar 13:00`), or its day or month."""
        month = MONTH_NAMES[self.month[record] - 1]
        if self._spans_years:
            month += f" {self.year[record]}"
        if period == "record":
            hours, minutes = divmod(int(self.end_minute[record]), 60)
            return f"{self.day[record]} {month} {hours:02}:{minutes:02}"
        return {"day": f"{self.day[record]} {month}", "month": month, "file": "whole file"}[period]

    def stamps(self) -> list[str]:
        """The end of each record as `2005-03-12 24:00`, which is how EPW dates it."""
        parts = (self.year, self.month, self.day, *np.divmod(self.end_minute, 60))
        return [
            f"{year}-{month:02}-{day:02} {hour:02}:{minute:02}"
            for year, month, day, hour, minute in zip(*(p.tolist() for p in parts), strict=True)
        ]

    @cached_property
    def _groups(self) -> dict[Period, Groups]:
        every = np.arange(len(self.start))
        return {
            "record": Groups(every, every),
            "day": Groups.by(self.timeline // DAY),
            "month": Groups.by(self._cycle * 12 + self.month),
            "file": Groups(np.zeros_like(every), every[:1]),
        }

    @cached_property
    def _middle(self) -> Ints:
        return self.start + self.step // 2

    @cached_property
    def _months_since_1970(self) -> Ints:
        return (self._middle // DAY).astype("M8[D]").astype("M8[M]").astype(np.int64)

    @cached_property
    def _time_of_year(self) -> Ints:
        return (self.day_of_year - 1) * DAY + self._middle % DAY

    @cached_property
    def _spans_years(self) -> bool:
        """Whether the series is longer than a year, so that its years tell records apart."""
        if np.all(np.diff(self._time_of_year) > 0):
            return False
        repeats = len(np.unique(self._middle)) - len(np.unique(self._time_of_year))
        chronological = bool(np.all(np.diff(self._middle) >= 0))
        # A few stray rows under another year do not make a typical year a long series.
        return repeats > (0 if chronological else len(self.start) // 20)

    @cached_property
    def _cycle(self) -> Ints:
        """Which pass through the calendar each record belongs to."""
        if self._spans_years:
            return self.year
        time = self._time_of_year
        is_earlier = time < time[0]
        past_new_year = np.cumsum((np.diff(time, prepend=time[0]) < -183 * DAY) & is_earlier) > 0
        return np.where(past_new_year & is_earlier, 1, 0)
