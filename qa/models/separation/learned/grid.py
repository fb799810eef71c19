"""Hourly means with a row for each day, and statistics over the days around."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from qa.core.arrays import Floats, Ints, Mask, or_zero, ratio
from qa.core.calendar import DAY, HOUR
from qa.models.separation.sky import Sky

SEASON = 10  # days on each side


class HourGrid:
    """Hourly means of an index, with a row for each day.

    Parameters
    ----------
    sky : Sky
    k : ndarray
        A unitless index for each record, NaN where unknown.
    records : ndarray
        Indices of the records whose cells are needed.

    Attributes
    ----------
    k, cos_zenith : ndarray
        Hourly means, of shape (days, 24). The mean of `k` is weighted by cos z.
    cell, day : ndarray
        For each of `records`, its index in the flattened grid, and its row.
    """

    def __init__(self, sky: Sky, k: Floats, records: Ints) -> None:
        # Days begin at solar midnight, so that daylight is never split between rows in any zone.
        solar = sky.calendar.timeline + round(sky.site.longitude / 15 - sky.site.utc_offset) * HOUR
        cell = (solar - solar.min() // DAY * DAY) // HOUR
        size = (int(cell.max()) // 24 + 1) * 24
        known = ~np.isnan(k)

        def summed(weights: Floats | Mask) -> Floats:
            return np.bincount(cell[known], weights[known], size).astype(np.float64).reshape(-1, 24)

        weight = summed(sky.sun.cos_zenith)
        self.cos_zenith = ratio(weight, summed(known))
        self.k = ratio(summed(k * sky.sun.cos_zenith), weight)
        self.cell = cell[records]
        self.day = self.cell // 24

    def season_quantiles(self, *shares: float) -> list[Floats]:
        """Quantiles of `k` at the same hour, over the `SEASON` days on each side and the day.

        Parameters
        ----------
        *shares : float
            The quantiles, from 0 to 1.

        Returns
        -------
        list of ndarray
            Shape (days, 24) for each quantile. Days without any of `records` are NaN.
        """
        hours = np.flatnonzero(~np.isnan(self.k).all(axis=0))
        days = np.unique(self.day)
        found = np.full((len(shares), *self.k.shape), np.nan)
        found[:, days[:, None], hours] = quantiles(window(self.k[:, hours])[days], *shares)
        return list(found)

    def above(self, cos_zenith: float) -> Floats:
        """`k` in the hours whose mean cos z is above `cos_zenith`, and NaN in the others."""
        return np.where(self.cos_zenith > cos_zenith, self.k, np.nan)


def window(by_day: Floats, days: int = SEASON) -> Floats:
    """A sliding window over days.

    Parameters
    ----------
    by_day : ndarray
        The first axis is the day.
    days : int
        The number of days on each side.

    Returns
    -------
    ndarray
        A view with a new last axis of length 2·days + 1. It is NaN beyond the ends of the series.
    """
    padded = np.full((len(by_day) + 2 * days, *by_day.shape[1:]), np.nan)
    padded[days:-days] = by_day
    return sliding_window_view(padded, 2 * days + 1, axis=0)


def quantiles(values: Floats, *shares: float) -> list[Floats]:
    """Quantiles along the last axis, skipping NaN. np.nanquantile would loop in Python.

    Parameters
    ----------
    values : ndarray
    *shares : float
        The quantiles, from 0 to 1.

    Returns
    -------
    list of ndarray
        One for each quantile, in the unit of `values`.
    """
    ranked = np.sort(values, axis=-1).reshape(-1, values.shape[-1])
    last = np.maximum(_sum(~np.isnan(ranked)) - 1, 0)
    row_starts = np.arange(0, ranked.size, values.shape[-1])
    found = []
    for rank in (share * last for share in shares):
        whole = np.floor(rank)
        below, above = (
            ranked.take(row_starts + each.astype(np.int64)) for each in (whole, np.ceil(rank))
        )
        found.append((below + (above - below) * (rank - whole)).reshape(values.shape[:-1]))
    return found


def mean(values: Floats, weights: Floats | Mask | float = 1.0) -> Floats:
    """The weighted mean along the last axis, skipping NaN.

    Parameters
    ----------
    values : ndarray
    weights : ndarray or float

    Returns
    -------
    ndarray
        In the unit of `values`. It is NaN where no known value has weight.
    """
    weights = or_zero(~np.isnan(values) * weights)
    return ratio(_sum(or_zero(values) * weights), _sum(weights))


def window_mean(by_day: Floats) -> Floats:
    """As `mean(window(by_day))`, by running sums, which take a tenth of the time.

    Parameters
    ----------
    by_day : ndarray
        The first axis is the day.

    Returns
    -------
    ndarray
        With the shape and the unit of `by_day`.
    """

    def summed(values: Floats | Mask) -> Floats:
        running = np.zeros((len(values) + 1, *values.shape[1:]))
        np.cumsum(values, axis=0, out=running[1:])
        days = np.arange(len(values))
        ends, starts = (running.take(days + by, 0, mode="clip") for by in (SEASON + 1, -SEASON))
        return np.asarray(ends - starts)

    return ratio(summed(or_zero(by_day)), summed(~np.isnan(by_day)))


def _sum(values: Floats | Mask) -> Floats:
    """The sum along the last axis. NumPy's own sum is slow along a short axis."""
    return np.asarray(values @ np.ones(values.shape[-1]))


def known_or(values: Floats, fallback: Floats | float) -> Floats:
    """`values`, with `fallback` in place of NaN."""
    return np.where(np.isnan(values), fallback, values)
