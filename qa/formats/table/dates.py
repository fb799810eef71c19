"""From the parts of dates to days, and the order in which a table writes those parts."""

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import NOMINAL_YEAR, first_day, full_year
from qa.core.table_options import DateOrder

Parts = dict[str, Floats]  # year, month, day, hour and so on; NaN where a cell does not give it

_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
_PART_NAMES = {"d": "day", "m": "month", "y": "year"}


def possible_orders(parts: Parts) -> list[DateOrder]:
    """The orders in which all dates exist and days change at least as often as years.

    If there is no such order, return the one with the fewest faults.
    """
    faults = {}
    for order in _ORDERS if "c" in parts else _ORDERS[:2]:
        dated = in_order(parts, order)
        years, days = (np.count_nonzero(np.diff(dated.get(key, [0]))) for key in ("year", "day"))
        faults[order] = (years > days, int(np.isnan(days_since_1970(dated)).sum()))
    return [order for order in faults if not any(faults[order])] or [
        min(faults, key=faults.__getitem__)
    ]


def shortest_orders(parts: Parts, orders: list[DateOrder]) -> list[DateOrder]:
    """The orders with the shortest span of dates; only the first, if all give the same days."""
    days = {order: days_since_1970(in_order(parts, order)) for order in orders}
    least = min(np.ptp(each) for each in days.values())
    shortest = [order for order in orders if np.ptp(days[order]) == least]
    is_same = all(np.array_equal(days[order], days[shortest[0]]) for order in shortest)
    return shortest[:1] if is_same else shortest


def in_order(parts: Parts, order: DateOrder) -> Parts:
    """Set day, month and year from the groups a, b and c, in the records that have those."""
    dated, letters = dict(parts), order if "c" in parts else order.replace("y", "")
    for group, letter in zip("abc", letters, strict=False):
        name = _PART_NAMES[letter]
        values = full_year(parts[group]) if letter == "y" else parts[group]
        dated[name] = np.where(np.isnan(values), parts.get(name, np.nan), values)
    return dated


def days_since_1970(parts: Parts) -> Floats:
    """Each date as days since 1970; NaN for a date that does not exist."""
    month, day = parts["month"], parts["day"]
    is_leap = np.any((month == 2) & (day == 29) | (day == 366))
    year = parts.get("year", np.full(len(day), NOMINAL_YEAR - float(is_leap)))
    months = np.nan_to_num((year - 1970) * 12 + month - 1).astype(np.int64)
    first = first_day(months)
    following = first_day(months + (12 if "day_of_year" in parts else 1))
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(exists & (np.abs(year - 2000) <= 200), first + day - 1, np.nan)
