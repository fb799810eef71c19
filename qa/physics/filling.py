"""Estimating short gaps in a series from the hours and days around them."""

from collections.abc import Callable

import numpy as np

from qa.core.arrays import Floats, Mask, ratio
from qa.core.calendar import DAY, HOUR, Calendar

_DAYS_AROUND = 5

Fill = Callable[[Floats, Calendar], Floats]


def gap_hours(unknown: Mask, calendar: Calendar) -> Floats:
    """The length of the gap that each record is in.

    Parameters
    ----------
    unknown : ndarray of bool
    calendar : Calendar

    Returns
    -------
    ndarray
        In hours; 0 at known records.
    """
    time, step = calendar.timeline, calendar.step
    known = np.concatenate([[time.min() - step], np.sort(time[~unknown]), [time.max() + step]])
    after = np.searchsorted(known, time)
    return np.where(unknown, (known[after] - known[after - 1] - step) / HOUR, 0.0)


def hours_from_known(unknown: Mask, calendar: Calendar) -> Floats:
    """The time from each record to the nearest known record.

    Parameters
    ----------
    unknown : ndarray of bool
    calendar : Calendar

    Returns
    -------
    ndarray
        In hours; 0 at known records, and infinite if no record is known.
    """
    time = calendar.timeline
    known = np.concatenate([[-np.inf], np.sort(time[~unknown]), [np.inf]])
    after = np.searchsorted(known, time)
    return np.asarray(np.minimum(known[after] - time, time - known[after - 1]) / HOUR)


def trial_gaps(hours: float, calendar: Calendar) -> Mask:
    """Artificial gaps for testing a method of filling.

    Parameters
    ----------
    hours : float
        The length of each gap. It is rounded to whole records, at least one.
    calendar : Calendar

    Returns
    -------
    ndarray of bool
        True in the gaps. They cover up to about a quarter of the series, at all times of the day.
    """
    length = max(round(hours * HOUR / calendar.step), 1)
    return np.asarray(np.arange(len(calendar.start)) % (4 * length + 3) < length)


def in_trial_gaps(fill: Fill, values: Floats, hours: float, calendar: Calendar) -> Floats:
    """Hide the values in `trial_gaps`, and estimate them with `fill`.

    Parameters
    ----------
    fill : callable
        Takes values and a calendar, and returns the values with their gaps filled.
    values : ndarray
    hours : float
        The length of each gap.
    calendar : Calendar

    Returns
    -------
    ndarray
        The estimates, in the unit of `values`; NaN outside the trial gaps.
    """
    hidden = trial_gaps(hours, calendar)
    return np.where(hidden, fill(np.where(hidden, np.nan, values), calendar), np.nan)


def bridged(values: Floats, calendar: Calendar) -> Floats:
    """Fill gaps by linear interpolation in time.

    Parameters
    ----------
    values : ndarray
        NaN in the gaps.
    calendar : Calendar

    Returns
    -------
    ndarray
        In the unit of `values`. A gap at either end of the series gets the nearest known value.
    """
    known = np.flatnonzero(~np.isnan(values))
    if not len(known):
        return values
    known = known[np.argsort(calendar.timeline[known], kind="stable")]
    return np.asarray(np.interp(calendar.timeline, calendar.timeline[known], values[known]))


def bridged_with_daily_cycle(values: Floats, calendar: Calendar) -> Floats:
    """Fill gaps with the daily cycle of the surrounding days, shifted to match both ends.

    Parameters
    ----------
    values : ndarray
        NaN in the gaps.
    calendar : Calendar

    Returns
    -------
    ndarray
        In the unit of `values`. If no daily cycle is known, the interpolation is linear.
    """
    usual = bridged(same_hour_mean(values, calendar), calendar)
    return np.where(
        np.isnan(usual), bridged(values, calendar), usual + bridged(values - usual, calendar)
    )


def bridged_angle(degrees: Floats, calendar: Calendar) -> Floats:
    """Fill gaps in a direction by interpolation along the shorter arc.

    Parameters
    ----------
    degrees : ndarray
        NaN in the gaps.
    calendar : Calendar

    Returns
    -------
    ndarray
        In degrees, from 0 to 360.
    """
    east, north = (bridged(part(np.radians(degrees)), calendar) for part in (np.sin, np.cos))
    return np.asarray(np.degrees(np.arctan2(east, north)) % 360)


def same_hour_mean(values: Floats, calendar: Calendar) -> Floats:
    """The mean at the same time of day, over the five days before and the five days after.

    Parameters
    ----------
    values : ndarray
        Missing values are skipped.
    calendar : Calendar

    Returns
    -------
    ndarray
        In the unit of `values`. The record's own day is not included.
    """
    lags = [lag for lag in range(-_DAYS_AROUND, _DAYS_AROUND + 1) if lag]
    around = np.array([calendar.shifted(values, lag * DAY) for lag in lags])
    return ratio(np.nansum(around, axis=0), (~np.isnan(around)).sum(axis=0))
