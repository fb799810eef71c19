"""Hourly means with a row for each day, and statistics over the days around."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.calendar import DAY, HOUR
from qa.models.separation.sky import Sky

SEASON = 10  # days on each side


class HourGrid:
    """Hourly means of an index `k`, and the cells of the records in question."""

    def __init__(self, sky: Sky, k: Floats, records: Ints) -> None:
        # Days begin at solar midnight, so that no zone cuts a day's sunlight in two.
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

    def above(self, cos_zenith: float) -> Floats:
        return np.where(self.cos_zenith > cos_zenith, self.k, np.nan)


def window(by_day: Floats, days: int = SEASON) -> Floats:
    """For each day, so many `days` on each side of it along a new last axis."""
    padding = [(days, days)] + [(0, 0)] * (by_day.ndim - 1)
    padded = np.pad(by_day, padding, constant_values=np.nan)
    return sliding_window_view(padded, 2 * days + 1, axis=0)


def quantiles(values: Floats, *shares: float) -> list[Floats]:
    """Along the last axis, skipping NaN; np.nanquantile would loop in Python."""
    ranked = np.sort(values, axis=-1)
    last = np.maximum(np.count_nonzero(~np.isnan(values), axis=-1, keepdims=True) - 1, 0)
    found = []
    for rank in (share * last for share in shares):
        below = np.take_along_axis(ranked, np.floor(rank).astype(np.int64), -1)
        above = np.take_along_axis(ranked, np.ceil(rank).astype(np.int64), -1)
        found.append((below + (above - below) * (rank % 1))[..., 0])
    return found


def mean(values: Floats, weights: Floats | Mask | float = 1.0) -> Floats:
    """Along the last axis, skipping NaN."""
    weights = np.nan_to_num(~np.isnan(values) * weights)
    return ratio(np.nansum(values * weights, axis=-1), weights.sum(axis=-1))


def known_or(values: Floats, fallback: Floats | float) -> Floats:
    return np.where(np.isnan(values), fallback, values)
