"""Rain that is reported for a period longer than its record."""

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import Calendar

_LONGEST_PERIOD = 48  # hours; a longer one is a missing code


def spread_over_periods(
    depth: Floats, period_hours: Floats, calendar: Calendar, decimals: int
) -> tuple[Floats, Floats]:
    """Share each amount equally among the records of its period. The total stays.

    Returns the depths, and the periods that they now stand for.
    """
    hours = calendar.hours_per_record
    is_long = (period_hours >= 1.5 * hours) & (period_hours <= _LONGEST_PERIOD) & (depth >= 0)
    reports = np.flatnonzero(is_long)
    counts = np.round(period_hours[reports] / hours).astype(np.int64)
    # Whole steps of the last decimal are shared, so that rounding loses no light rain.
    scale = 10.0**decimals
    left, added = np.round(depth[reports] * scale), np.zeros(len(depth))
    is_covered = is_long.copy()
    for back in range(int(counts.max(initial=0)) - 1, -1, -1):
        earlier = calendar.record_at(-back * calendar.step, reports)
        takes = (back < counts) & (earlier >= 0)
        share = np.where(takes, left // (back + 1), 0)
        np.add.at(added, earlier[takes], share[takes] / scale)
        is_covered[earlier[takes]] = True
        left -= share
    own = np.where(is_long, 0, np.nan_to_num(depth))
    return np.where(is_covered, own + added, depth), np.where(is_covered, hours, period_hours)
