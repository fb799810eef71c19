"""The whole days of clock hours that cover a series, as a simulation needs them."""

from typing import NamedTuple

import numpy as np

from qa.core import limits
from qa.core.arrays import Ints, Mask
from qa.core.calendar import DAY, HOUR, NOMINAL_YEAR, Calendar, first_day
from qa.core.errors import ReadError

_MOST_OVERHANG = 2 * DAY  # how far from the new year a series of whole years may begin or end


class ClockHours(NamedTuple):
    """A grid of clock hours, and the position of the source's records on it.

    Attributes
    ----------
    calendar : Calendar
        The calendar of the hours.
    starts : ndarray
        The start of each hour, in seconds on a continuous time axis.
    records : ndarray
        Indices of the source's records that are used, in the order of the hours.
    middles : ndarray
        The middle of each of those records, in seconds on the same axis.
    is_moved : ndarray of bool
        Which of those records were outside the whole years, and were moved to the other end.
    """

    calendar: Calendar
    starts: Ints
    records: Ints
    middles: Ints
    is_moved: Mask


def clock_hours(source: Calendar, name: str) -> ClockHours:
    """Build the grid of clock hours that covers a series in whole days.

    Whole years run from January to December. Records up to two days outside them are moved to the
    other end.

    Parameters
    ----------
    source : Calendar
    name : str
        The name of the series, for the error message.

    Returns
    -------
    ClockHours

    Raises
    ------
    ReadError
        If the series spans more than `limits.CONVERTED_YEARS` years.
    """
    positions, is_moved = _positions(source)
    order = np.argsort(is_moved, kind="stable")  # prefer a record that was not moved
    middles, first = np.unique(positions[order], return_index=True)
    records = order[first]
    if middles[-1] - middles[0] > limits.CONVERTED_YEARS * 366 * DAY:
        raise ReadError(f"the times span more than {limits.CONVERTED_YEARS} years", name)
    starts = np.arange(middles[0] // DAY * DAY, (middles[-1] // DAY + 1) * DAY, HOUR)
    calendar = _dated(starts, middles, source.year[records], source)
    return ClockHours(calendar, starts, records, middles, is_moved[records])


def _positions(source: Calendar) -> tuple[Ints, Mask]:
    """The middle of each record, and whether it is outside the whole years of the series."""
    timeline, year = source.timeline, (365 + source.has_leap_day) * DAY
    in_year = (source.day_of_year - 1) * DAY + timeline % DAY
    first, last = int(timeline.argmin()), int(timeline.argmax())
    begin, end = (_new_year_near(source, record) for record in (first, last))
    if begin is not None and end is not None and end > begin:
        is_moved = (timeline < begin) | (timeline >= end)
        is_one_year = end - begin <= year
        return (in_year if is_one_year else begin + (timeline - begin) % (end - begin)), is_moved
    is_one_year = year - DAY <= int(np.ptp(timeline)) <= year + HOUR
    return (in_year if is_one_year else timeline), np.zeros(len(timeline), dtype=bool)


def _new_year_near(source: Calendar, record: int) -> int | None:
    """On the timeline, the start of 1 January if the record lies close to it."""
    month, day = source.month[record], source.day[record]
    midnight = int(source.timeline[record]) // DAY * DAY
    days_ahead = {1: 1 - day, 12: 32 - day}.get(month)
    if days_ahead is None:
        return None
    new_year = midnight + int(days_ahead) * DAY
    return new_year if abs(new_year - source.timeline[record]) <= _MOST_OVERHANG else None


def _dated(hours: Ints, middles: Ints, years: Ints, source: Calendar) -> Calendar:
    """The calendar of `hours`. Each day gets the year of its records.

    A 29 February is never added to a series that has none.
    """
    year_days = 365 + source.has_leap_day
    is_long = hours[-1] - hours[0] > year_days * DAY
    if source.has_leap_day and source.spans_years and is_long:
        return Calendar(hours, HOUR)
    new_year = np.datetime64(str(NOMINAL_YEAR - source.has_leap_day), "s").astype(np.int64)
    dates = Calendar(new_year + hours % (year_days * DAY), HOUR)
    # The first and last days of whole years may hold records from the other end.
    is_whole = len(hours) >= 365 * 24
    margin = _MOST_OVERHANG if is_whole and dates.day_of_year[0] == 1 else 0
    noons = np.clip(hours // DAY * DAY + DAY // 2, hours[0] + margin, hours[-1] - margin)
    year = years[np.round(np.interp(noons, middles, np.arange(len(middles)))).astype(np.int64)]
    if is_long:
        cycles = hours // (year_days * DAY)
        year = cycles - cycles[0] + year[0]
    firsts = first_day((year - 1970) * 12 + dates.month - 1)
    return Calendar((firsts + dates.day - 1) * DAY + hours % DAY, HOUR)
