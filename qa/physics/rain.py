"""Rain that is reported for a period longer than its record."""

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import Calendar

_LONGEST_PERIOD = 48  # hours; a longer one is a missing-value code


def spread_over_periods(
    depth: Floats, period_hours: Floats, calendar: Calendar, decimals: int
) -> tuple[Floats, Floats]:
    """Divide each rain amount equally among the records of its period, keeping the total.

    Parameters
    ----------
    depth : ndarray
        In mm.
    period_hours : ndarray
        The period of each amount, which ends with its record. Only periods from 1.5 records to 48
        hours are divided.
    calendar : Calendar
    decimals : int
        The number of decimals to which the divided amounts are rounded.

    Returns
    -------
    depth, period_hours : ndarray
        The new depths in mm, and their periods in hours.
    """
    hours = calendar.hours_per_record
    is_long = (period_hours >= 1.5 * hours) & (period_hours <= _LONGEST_PERIOD) & (depth >= 0)
    reports = np.flatnonzero(is_long)
    counts = np.round(period_hours[reports] / hours).astype(np.int64)
    # Divide in whole units of the last decimal, so that rounding loses no light rain.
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
