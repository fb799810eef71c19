"""Estimating short gaps in a series from the hours and days around them."""

from collections.abc import Callable

import numpy as np

from qa.core.arrays import Floats, Mask, ratio
from qa.core.calendar import DAY, HOUR, Calendar

_DAYS_AROUND = 5

Fill = Callable[[Floats, Calendar], Floats]


def gap_hours(unknown: Mask, calendar: Calendar) -> Floats:
    """For each unknown record, the hours without a known one that it lies in."""
    time, step = calendar.timeline, calendar.step
    known = np.concatenate([[time.min() - step], np.sort(time[~unknown]), [time.max() + step]])
    after = np.searchsorted(known, time)
    return np.where(unknown, (known[after] - known[after - 1] - step) / HOUR, 0.0)


def hours_from_known(unknown: Mask, calendar: Calendar) -> Floats:
    """For each record, the time to the nearest known one."""
    time = calendar.timeline
    known = np.concatenate([[-np.inf], np.sort(time[~unknown]), [np.inf]])
    after = np.searchsorted(known, time)
    return np.asarray(np.minimum(known[after] - time, time - known[after - 1]) / HOUR)


def trial_gaps(hours: float, calendar: Calendar) -> Mask:
    """Gaps of this length over up to a quarter of a series, at all times of the day."""
    length = max(round(hours * HOUR / calendar.step), 1)
    return np.asarray(np.arange(len(calendar.start)) % (4 * length + 3) < length)


def in_trial_gaps(fill: Fill, values: Floats, hours: float, calendar: Calendar) -> Floats:
    """What `fill` gives for known values when they are hidden; NaN at the other records."""
    hidden = trial_gaps(hours, calendar)
    return np.where(hidden, fill(np.where(hidden, np.nan, values), calendar), np.nan)


def bridged(values: Floats, calendar: Calendar) -> Floats:
    """Straight lines across gaps, and the nearest value at either end."""
    known = np.flatnonzero(~np.isnan(values))
    if not len(known):
        return values
    known = known[np.argsort(calendar.timeline[known], kind="stable")]
    return np.asarray(np.interp(calendar.timeline, calendar.timeline[known], values[known]))


def bridged_with_daily_cycle(values: Floats, calendar: Calendar) -> Floats:
    """The usual course of the days around, shifted to meet both ends of the gap."""
    usual = bridged(same_hour_mean(values, calendar), calendar)
    return np.where(
        np.isnan(usual), bridged(values, calendar), usual + bridged(values - usual, calendar)
    )


def bridged_angle(degrees: Floats, calendar: Calendar) -> Floats:
    """By the shorter way round."""
    east, north = (bridged(part(np.radians(degrees)), calendar) for part in (np.sin, np.cos))
    return np.asarray(np.degrees(np.arctan2(east, north)) % 360)


def same_hour_mean(values: Floats, calendar: Calendar) -> Floats:
    """The mean of the known values at the same time on the days around, without the day itself."""
    lags = [lag for lag in range(-_DAYS_AROUND, _DAYS_AROUND + 1) if lag]
    around = np.array([calendar.shifted(values, lag * DAY) for lag in lags])
    return ratio(np.nansum(around, axis=0), (~np.isnan(around)).sum(axis=0))
