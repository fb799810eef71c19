"""From the date, hour and minute fields of EPW rows to the intervals that they cover."""

from collections.abc import Mapping

import numpy as np

from qa.core.arrays import Floats, Ints, first_true
from qa.core.calendar import DAY, HOUR, MONTH_NAMES, NOMINAL_YEAR, Calendar, first_day, full_year
from qa.core.errors import ReadError
from qa.formats.epw.dates import LONGEST_MONTHS

_RANGES = {"year": (0, 9999), "month": (1, 12), "day": (1, 31), "hour": (0, 24)}
_LONGEST_MONTHS = np.array(LONGEST_MONTHS)
_FEWEST_DAYS_OF_YEAR = 24  # rows; fewer are typing errors


def day_of_month(month: Floats, day: Floats) -> Floats:
    """The day field, with any day of the year in it turned into the day of its month."""
    beyond = day > _LONGEST_MONTHS.max()
    if np.count_nonzero(beyond) < _FEWEST_DAYS_OF_YEAR or not np.isin(month, range(1, 13)).all():
        return day
    index = month.astype(np.int64) - 1
    for february in (28, 29):
        lengths = np.where(np.arange(12) == 1, february, _LONGEST_MONTHS)
        counted = day - (np.cumsum(lengths) - lengths)[index]
        if np.all(((counted >= 1) & (counted <= lengths[index]))[beyond]):
            return np.where(beyond, counted, day)
    return day


def read_calendar(
    fields: Mapping[str, Floats], stated_per_hour: int | None, lines: Ints, name: str
) -> Calendar:
    year, month, day, hour = (_whole(fields[key], key, lines, name) for key in _RANGES)
    if (row := first_true(day > _LONGEST_MONTHS[month - 1])) is not None:
        raise ReadError(
            f"{MONTH_NAMES[month[row] - 1]} has no day {day[row]}", name, int(lines[row])
        )
    year = np.where(year > 0, full_year(year), year)
    year = np.where((year < 1800) | (year > 2200), NOMINAL_YEAR, year)
    year = np.where((month == 2) & (day == 29), _nearest_leap_year(year), year)
    firsts = first_day((year - 1970) * 12 + month - 1)
    counts_from_zero = hour.min() == 0 and hour.max() < 24
    hour_start = (firsts + day - 1) * DAY + (hour - (not counts_from_zero)) * HOUR
    per_hour, slot = _slots(hour_start, np.nan_to_num(fields["minute"]), stated_per_hour)
    step = HOUR // per_hour
    return Calendar(hour_start + slot * step, step)


def _whole(values: Floats, field: str, lines: Ints, name: str) -> Ints:
    lowest, highest = _RANGES[field]
    row = first_true((values < lowest) | (values > highest) | (values != np.round(values)))
    if row is not None:
        cause = f"the {field} is {values[row]:g}, not a whole number from {lowest} to {highest}"
        raise ReadError(cause, name, int(lines[row]))
    return values.astype(np.int64)


def _nearest_leap_year(year: Ints) -> Ints:
    leap = (year + 2) // 4 * 4
    return np.where((leap % 100 == 0) & (leap % 400 != 0), leap + 4, leap)


def _slots(hour_start: Ints, minute: Floats, stated: int | None) -> tuple[int, Ints]:
    """Records per hour, and each record's place in its hour.

    EnergyPlus counts rows and ignores the minute, so files write it in many ways (30 and 60, 0 and
    30, always 0). If an hour lacks records, the file's usual minutes give the places of the rest.
    """
    begins = np.flatnonzero(np.diff(hour_start, prepend=hour_start[0] - 1))
    sizes = np.diff(begins, append=len(hour_start))
    per_hour = int(np.argmax(np.bincount(sizes, weights=sizes)))
    if HOUR % per_hour or per_hour > 60:
        per_hour = stated if stated and stated > 0 and HOUR % stated == 0 else 1
    position = np.arange(len(hour_start)) - np.repeat(begins, sizes)
    full = begins[sizes == per_hour]
    if per_hour == 1 or not len(full):
        return per_hour, position % per_hour
    usual = np.median(minute[full[:, None] + np.arange(per_hour)], axis=0)
    if len(np.unique(usual)) < per_hour:
        doubled = stated == 1  # the same stamp twice in an hourly file is a duplicate
        return (1, position * 0) if doubled else (per_hour, position % per_hour)
    order = np.argsort(usual)
    slot = order.take(np.searchsorted(usual[order], minute), mode="clip")
    return per_hour, np.where(usual[slot] == minute, slot, position % per_hour)
