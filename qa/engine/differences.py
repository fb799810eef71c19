"""How two versions of a series differ, record by record."""

from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, differs
from qa.core.calendar import DAY, Calendar, day_in_leap_year
from qa.core.columns import COLUMNS
from qa.core.weather import Weather

_DIGITS = 4


class ColumnChange(NamedTuple):
    """In the column's unit. The sizes are None if no record has a value in both versions."""

    values: int  # that differ, or that only one version has
    mean: float | None  # new minus old, over all the records that both have
    largest: float | None


@dataclass(frozen=True)
class Difference:
    records_added: int
    records_removed: int
    columns: dict[str, ColumnChange]  # those that differ
    site: dict[str, tuple[object, object]]  # the old and the new value of what differs

    @classmethod
    def of(cls, old: Weather, new: Weather) -> "Difference":
        is_one_year = all(np.ptp(each.calendar.timeline) < 366 * DAY for each in (old, new))
        times = [_times(each.calendar, is_one_year) for each in (old, new)]
        _, in_old, in_new = np.intersect1d(times[0], times[1], return_indices=True)
        olds, news = old.as_written(), new.as_written()
        changes = {
            name: _change(name, olds.column(name)[in_old], news.column(name)[in_new])
            for name in COLUMNS
            if olds.has(name) or news.has(name)
        }
        before, after = asdict(old.site), asdict(new.site)
        return cls(
            len(new) - len(in_new),
            len(old) - len(in_old),
            {name: change for name, change in changes.items() if change.values},
            {key: (before[key], after[key]) for key in before if before[key] != after[key]},
        )

    @property
    def values(self) -> int:
        return sum(each.values for each in self.columns.values())


def _times(calendar: Calendar, is_one_year: bool) -> Ints:
    """The times by which records are matched. For single years, the year number is ignored."""
    if not is_one_year:
        return calendar.start
    return day_in_leap_year(calendar.month, calendar.day) * DAY + calendar.start % DAY


def _change(name: str, old: Floats, new: Floats) -> ColumnChange:
    count, steps = int(np.count_nonzero(differs(new, old))), new - old
    steps = steps[~np.isnan(steps)]
    if not len(steps):
        return ColumnChange(count, None, None)
    if name == "wind_direction":
        steps = (steps + 180) % 360 - 180
    mean, largest = steps.mean(), steps[np.abs(steps).argmax()]
    return ColumnChange(count, float(f"{mean:.{_DIGITS}g}"), float(f"{largest:.{_DIGITS}g}"))
