"""A series as a table of days by hours, which is how all evidence reads it."""

from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, Phasors, ratio
from qa.core.calendar import DAY, HOUR, Calendar, Groups
from qa.core.weather import Site
from qa.physics import usual_sky
from qa.physics.daily_sunlight import clear_shape
from qa.physics.sun import Sun, sun_over, sun_seen

HOURS_A_DAY = 24
_EACH_HOUR = np.ones(HOURS_A_DAY)  # a product with it sums rows in a third of the time
_LONGEST_BREAK_DAYS = 60  # a longer run of absent days takes no more rows than this


class Grid:
    """Places the records of a calendar in a table with a row for each day.

    Days without records have rows too, so that neighbouring rows are neighbouring days. Records
    shorter than an hour are averaged.
    """

    def __init__(self, calendar: Calendar, site: Site, minutes_late: Floats | None = None) -> None:
        """With `minutes_late`, the sun is that of so many minutes before each record."""
        self.calendar, self.site = calendar, site
        self._minutes_late = minutes_late

    @property
    def days(self) -> int:
        return int(self._rows[-1]) + 1

    def table(self, values: Floats, is_angle: bool = False) -> Floats:
        """The values of the records as days by hours, with NaN where there is none."""
        # The mean of 350° and 10° is not 180°, so an hour takes the angle of its first record.
        takes_first = self._is_hourly or is_angle
        return self._placed(values[self._hours.first] if takes_first else self._hours.mean(values))

    def by_day(self, values: Floats) -> Floats:
        """The value of one record of each day; NaN for a day without records."""
        daily = np.full(self.days, np.nan)
        daily[self._rows] = values[self._hours.first]
        return daily

    def of_records(self, daily: Floats) -> Floats:
        """Give each record the value of its day."""
        return self._hours.spread(daily[self._rows])

    def records_on(self, days: Mask) -> Mask:
        """Whether each record lies on one of these days."""
        return self._hours.spread(days[self._rows])

    def count_by_day(self, records: Mask) -> Ints:
        """For each day, the number of hours that hold some of these records."""
        return np.bincount(self._rows[self._hours.sum(records) > 0], minlength=self.days)

    @cached_property
    def cos_zenith(self) -> Floats:
        return self._placed(self._sun.cos_zenith)

    def wave(self, peak_hour: float, cycles_a_day: int = 1) -> Floats:
        """A cosine that peaks at this solar time, taken at the middle of each hour."""
        turn = np.exp(-2j * np.pi * (peak_hour - 12) / HOURS_A_DAY)
        return np.asarray(((self._rotation * turn) ** cycles_a_day).real)

    @cached_property
    def noon_cos_zenith(self) -> Floats:
        """For each day; 0 in polar night."""
        return daily_highest(self.cos_zenith)

    @cached_property
    def midnight_cos_zenith(self) -> Floats:
        """For each day; above 0 only in polar day."""
        return daily_lowest(self.cos_zenith)

    @cached_property
    def ghi_extra(self) -> Floats:
        return self._placed(self._sun.ghi_extra)

    @cached_property
    def clear_ghi(self) -> Floats:
        """A curve that is proportional to GHI under a cloudless sky."""
        return self._placed(clear_shape(self._sun))

    @cached_property
    def clear_dni(self) -> Floats:
        return self._placed(usual_sky.clear_dni(self._sun))

    @cached_property
    def _hours(self) -> Groups:
        return Groups.by(self.calendar.timeline // HOUR)

    @property
    def _is_hourly(self) -> bool:
        return self.calendar.step == HOUR and len(self._hours) == len(self.calendar.start)

    @cached_property
    def _rows(self) -> Ints:
        days = self.calendar.timeline[self._hours.first] // DAY
        return np.asarray(np.minimum(np.diff(days, prepend=days[0]), _LONGEST_BREAK_DAYS).cumsum())

    @cached_property
    def _cells(self) -> Ints:
        return self._rows * HOURS_A_DAY + self.calendar.timeline[self._hours.first] % DAY // HOUR

    @cached_property
    def _rotation(self) -> Phasors:
        rotation = self._sun.rotation
        return np.asarray(self._placed(rotation.real) + 1j * self._placed(rotation.imag))

    @cached_property
    def _sun(self) -> Sun:
        first, calendar = self._hours.first, self.calendar
        if not (self._is_hourly and np.array_equal(first, np.arange(len(first)))):
            start = calendar.start[first]
            past_the_hour = (start + calendar.step // 2) % HOUR - calendar.step // 2
            calendar = Calendar(start if calendar.step == HOUR else start - past_the_hour, HOUR)
        sun = sun_over(calendar, self.site)
        return sun if self._minutes_late is None else sun_seen(sun, self._minutes_late[first])

    def _placed(self, hourly: Floats) -> Floats:
        table = np.full(self.days * HOURS_A_DAY, np.nan)
        table[self._cells] = hourly
        return table.reshape(self.days, HOURS_A_DAY)


def earlier(table: Floats, hours: int = 1) -> Floats:
    """For each hour, the value so many hours before it; after it, if `hours` is negative."""
    flat, moved = table.ravel(), np.full(table.size, np.nan)
    if hours > 0:
        moved[hours:] = flat[:-hours]
    else:
        moved[:hours] = flat[-hours:]
    return moved.reshape(table.shape)


def daily_mean(table: Floats, fewest_hours: int) -> Floats:
    """The mean of each day's known hours; NaN for a day with fewer than `fewest_hours`."""
    missing = np.isnan(table)
    count = HOURS_A_DAY - missing @ _EACH_HOUR
    return ratio(np.where(missing, 0.0, table) @ _EACH_HOUR, count * (count >= fewest_hours))


def daily_highest(table: Floats) -> Floats:
    """The highest of each day's known hours."""
    return np.asarray(np.fmax.reduce(np.ascontiguousarray(table.T)))  # faster than along rows


def daily_lowest(table: Floats) -> Floats:
    return -daily_highest(-table)


def highest_around(daily: Floats, days: int) -> Floats:
    """For each day, the highest known value within so many days of it."""
    highest = daily.copy()
    for lag in range(1, days + 1):
        highest[lag:] = np.fmax(highest[lag:], daily[:-lag])
        highest[:-lag] = np.fmax(highest[:-lag], daily[lag:])
    return highest


def unlike_days_beside(table: Floats) -> Floats:
    """Each value less the mean of the same hour on the day before and the day after."""
    return table - (earlier(table, HOURS_A_DAY) + earlier(table, -HOURS_A_DAY)) / 2
