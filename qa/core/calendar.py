"""Where records lie in time: their order, their neighbours, and their days and months.

A typical year takes each month from a different year. So the years in a file give the solar
position, but not the order of the records. `Calendar.timeline` gives that order.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats, Ints, Mask, Texts, format_values, or_zero, ratio, taken

Period = Literal["record", "day", "month", "file"]
ScalarT = TypeVar("ScalarT", bound=np.generic)

HOUR = 3600
DAY = 24 * HOUR
NOMINAL_YEAR = 2001  # for the solar position if a file has no year, or only a placeholder
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAYS_BEFORE_MONTH = np.array([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334])


def full_year(year: NDArray[ScalarT]) -> NDArray[ScalarT]:
    """Expand two-digit years to the range 1950 to 2049."""
    short = np.asarray(year, dtype=np.float64)
    return np.where(short < 100, short + np.where(short < 50, 2000, 1900), short).astype(year.dtype)


def means_by_month(values: Floats, month: Ints, fewest: float = 1) -> Floats:
    """The means of January to December; NaN for a month with fewer known values than `fewest`."""
    sums = np.bincount(month - 1, or_zero(values), 12).astype(np.float64)
    counts = np.bincount(month - 1, ~np.isnan(values), 12).astype(np.float64)
    return np.where(counts >= fewest, ratio(sums, counts), np.nan)


def hours_from_own_zone(utc_offset: float, longitude: float) -> float:
    """How far a time zone is from the mean solar time of a longitude."""
    return abs((utc_offset - longitude / 15 + 12) % 24 - 12)


def date_label(date: Mapping[str, int], with_year: bool) -> str:
    """Format `date` as `12 Mar 2005 13:00`, without the parts it lacks. Hours count as in EPW."""
    if "month" not in date:
        return "whole file"
    parts = [date.get("day"), MONTH_NAMES[date["month"] - 1], with_year and date["year"]]
    if "hour" in date:
        parts.append("{:02}:{:02}".format(*divmod(60 * (date["hour"] - 1) + date["minute"], 60)))
    return " ".join(str(part) for part in parts if part)


def first_day(months: Ints) -> Ints:
    """The first day of each month, in days since 1970. `months` count from 1970 too."""
    return months.astype("M8[M]").astype("M8[D]").astype(np.int64)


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
        if len(keys) and (keys[1:] >= keys[:-1]).all():  # the usual case, which needs no sorting
            is_first = np.append(True, keys[1:] != keys[:-1])
            return cls(np.cumsum(is_first) - 1, np.flatnonzero(is_first))
        _, first, ids = np.unique(keys, return_index=True, return_inverse=True)
        return cls(ids, first)

    def __len__(self) -> int:
        return len(self.first)

    def sum(self, values: Floats | Ints | Mask) -> Floats:
        """Add up each group. One NaN makes its group's sum NaN."""
        return self.reduce(np.add, values.astype(np.float64, copy=False))

    def mean(self, values: Floats) -> Floats:
        """The mean of each group's known values."""
        missing = np.isnan(values)
        if not missing.any():
            return self.sum(values) / self.sizes
        return ratio(self.sum(np.where(missing, 0.0, values)), self.sum(~missing))

    def reduce(self, pick: np.ufunc, values: Floats) -> Floats:
        """Reduce each group to one value with a function such as `np.fmax`."""
        order, starts = self._sorted
        return np.asarray(pick.reduceat(values[order], starts))

    def quantile(self, values: Floats, share: float) -> Floats:
        """A quantile of each group's known values, interpolated as NumPy does."""
        order, starts = self._sorted
        ranked = np.array(values[order])
        for start, stop in pairwise([*starts.tolist(), len(ranked)]):
            ranked[start:stop].sort()
        rank = share * np.maximum(self.sum(~np.isnan(values)) - 1, 0)  # NaN sorts last
        below = ranked[starts + np.floor(rank).astype(np.int64)]
        above = ranked[starts + np.ceil(rank).astype(np.int64)]
        return np.asarray(below + (above - below) * (rank % 1))

    def spread(self, per_group: NDArray[ScalarT]) -> NDArray[ScalarT]:
        """Give each record its group's value."""
        is_sorted = isinstance(self._sorted[0], slice)
        return per_group.repeat(self.sizes) if is_sorted else per_group[self.ids]

    @cached_property
    def sizes(self) -> Ints:
        """How many records each group has."""
        return np.diff(self._sorted[1], append=len(self.ids))

    @cached_property
    def _sorted(self) -> tuple[Ints | slice, Ints]:
        """The records in order of their groups, and where each group starts in that order."""
        if (self.ids[1:] >= self.ids[:-1]).all():
            return slice(None), self.first
        order = np.argsort(self.ids, kind="stable")
        return order, np.searchsorted(self.ids[order], np.arange(len(self)))


@dataclass(frozen=True, eq=False)
class Calendar:
    """The intervals of a series of records. A record belongs to the date of its middle.

    Only the arrays that are used often are kept, since years of minutes make each one large.
    """

    start: Ints  # seconds since 1970 in local standard time
    step: int  # seconds

    @property
    def year(self) -> Ints:
        return self._dates.spread(self._months_since_1970 // 12 + 1970)

    @property
    def month(self) -> Ints:
        return self._dates.spread(self._month_of_dates)

    @property
    def day(self) -> Ints:
        return self._dates.spread(self._day_of_dates)

    @property
    def end_minute(self) -> Ints:
        """Minutes from the date's midnight to the end of the interval, so 24:00 is 1440."""
        return (self._time_of_day + self.step - self.step // 2) // 60

    @property
    def hour(self) -> Ints:
        """The EPW hour: 1 for the hour that ends at 01:00, up to 24."""
        return self._time_of_day // HOUR + 1

    @property
    def minute(self) -> Ints:
        """The EPW minute: where in that hour the interval ends, up to 60."""
        return self.end_minute - 60 * (self.hour - 1)

    @property
    def day_of_year(self) -> Ints:
        """1 to 365, or to 366 in a series that holds a 29 February."""
        month = self._month_of_dates
        before = _DAYS_BEFORE_MONTH[month - 1] + (self.has_leap_day & (month > 2))
        return self._dates.spread(before + self._day_of_dates)

    @cached_property
    def has_leap_day(self) -> bool:
        return bool(np.any((self._month_of_dates == 2) & (self._day_of_dates == 29)))

    @cached_property
    def timeline(self) -> Ints:
        """The middle of each record in seconds, on an axis that is continuous in a typical year."""
        if self.has_leap_day and self.spans_years:
            return self._middle
        return self._cycle * (365 + self.has_leap_day) * DAY + self._time_of_year

    def groups(self, period: Period) -> Groups:
        match period:
            case "record":
                every = np.arange(len(self.start))
                return Groups(every, every)
            case "day":
                return self._days
            case "month":
                return self._months
        return self._whole

    def at(self, records: Ints | slice) -> "Calendar":
        return Calendar(self.start[records], self.step)

    def shifted(self, values: Floats, seconds: int) -> Floats:
        """For each record, the value `seconds` later, or NaN where no record is there."""
        records, odd = divmod(seconds, self.step)
        if self.is_regular and not odd and 0 < abs(records) < len(values):  # the usual, quick case
            moved = np.empty(len(values))
            if records > 0:
                moved[:-records], moved[-records:] = values[records:], np.nan
            else:
                moved[-records:], moved[:-records] = values[:records], np.nan
            return moved
        return taken(values, self.record_at(seconds))

    def record_at(self, seconds: int | Ints, records: Ints | None = None) -> Ints:
        """For each of `records` (by default all), the one that lies `seconds` later, or -1."""
        records = np.arange(len(self.start)) if records is None else records
        if self.is_regular and not np.any(seconds % self.step):
            other = records + seconds // self.step
            return np.where((other >= 0) & (other < len(self.start)), other, -1)
        order, times = self._in_time_order
        wanted = self.timeline[records] + seconds
        half = self.step // 2  # stamps in solar time drift a little off the grid
        other = order.take(np.searchsorted(times, wanted - half), mode="clip")
        return np.where(np.abs(self.timeline[other] - wanted) < half, other, -1)

    @property
    def hours_per_record(self) -> float:
        return self.step / HOUR

    @cached_property
    def is_on_clock_hours(self) -> bool:
        return self.step == HOUR and not np.any(self.start % HOUR)

    @property
    def usual_air_time(self) -> float:
        """The default `Weather.air_time`: the end of a clock hour, as in EPW, else the middle."""
        return 1.0 if self.is_on_clock_hours else 0.5

    @cached_property
    def _in_time_order(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.timeline, kind="stable")
        is_sorted = (self.timeline[1:] >= self.timeline[:-1]).all()
        return order, self.timeline if is_sorted else self.timeline[order]

    @cached_property
    def is_regular(self) -> bool:
        """Whether each record starts exactly where the one before it ends."""
        return bool(np.all(np.diff(self.timeline) == self.step))

    def label(self, record: int, period: Literal["record", "day"] = "record") -> str:
        """Name a record by its end, as EPW does (`12 Mar 13:00`), or its day."""
        one = self.at(np.array([record]))
        keys = (
            ("year", "month", "day", "hour", "minute")
            if period == "record"
            else ("year", "month", "day")
        )
        return date_label({key: getattr(one, key)[0] for key in keys}, self.spans_years)

    def stamps(self) -> Texts:
        """The end of each record as `2005-03-12 24:00`, which is how EPW dates it."""
        dates = format_values(self._middle // DAY, lambda day: f"{np.datetime64(int(day), 'D')} ")
        times = format_values(
            self.end_minute, lambda minute: "{:02}:{:02}".format(*divmod(int(minute), 60))
        )
        return np.asarray(dates + times)

    @cached_property
    def _days(self) -> Groups:
        days = Groups.by(self.timeline // DAY)
        return self._dates if np.array_equal(days.ids, self._dates.ids) else days

    @cached_property
    def _months(self) -> Groups:
        return Groups.by(self._cycle * 12 + self.month)

    @cached_property
    def _whole(self) -> Groups:
        return Groups(np.broadcast_to(np.int64(0), len(self.start)), np.zeros(1, np.int64))

    @property
    def _middle(self) -> Ints:
        return self.start + self.step // 2

    @property
    def _time_of_day(self) -> Ints:
        middle = self._middle
        return middle - middle // DAY * DAY

    @cached_property
    def _dates(self) -> Groups:
        """Each run of records with one date."""
        days = self._middle // DAY
        is_first = np.append(True, days[1:] != days[:-1])[: len(days)]
        return Groups(np.cumsum(is_first) - 1, np.flatnonzero(is_first))

    @cached_property
    def _days_since_1970(self) -> Ints:
        """The day number of each group in `_dates`."""
        return (self.start[self._dates.first] + self.step // 2) // DAY

    @cached_property
    def _months_since_1970(self) -> Ints:
        return self._days_since_1970.astype("M8[D]").astype("M8[M]").astype(np.int64)

    @cached_property
    def _month_of_dates(self) -> Ints:
        return self._months_since_1970 % 12 + 1

    @cached_property
    def _day_of_dates(self) -> Ints:
        return self._days_since_1970 - first_day(self._months_since_1970) + 1

    @property
    def _time_of_year(self) -> Ints:
        return (self.day_of_year - 1) * DAY + self._time_of_day

    @cached_property
    def spans_years(self) -> bool:
        """Whether the series is longer than a year, so that its years tell records apart."""
        time_of_year = self._time_of_year
        if (time_of_year[1:] > time_of_year[:-1]).all():
            return False
        repeats = _count_distinct(self.start) - _count_distinct(time_of_year)
        steps = np.diff(self.start)  # a logger's clock may jump back; some files run backwards
        chronological = steps.min() > -7 * DAY or steps.max() < 7 * DAY
        # A few stray rows under another year do not make a typical year a long series.
        return repeats > (0 if chronological else len(self.start) // 20)

    @property
    def _cycle(self) -> Ints:
        """A year number for each record, which grows each time the series starts a new year."""
        if self.spans_years:
            return self.year
        time = self._time_of_year
        is_earlier = time < time[0]
        if not is_earlier.any():
            return np.zeros_like(time)
        past_new_year = np.cumsum((np.diff(time, prepend=time[0]) < -183 * DAY) & is_earlier) > 0
        return np.where(past_new_year & is_earlier, 1, 0)


def _count_distinct(values: Ints) -> int:
    """Count the distinct values. np.unique takes ten times as long for millions of times."""
    return 1 + int(np.count_nonzero(np.diff(np.sort(values, kind="stable"))))
