"""Inputs of the networks that indicate haze and snow, calculated from the series itself.

`k` is GHI divided by the GHI of a clean, dry sky. Haze dims the clearest hours most when the sun is
low and the path is long. Snow brightens the darkest hours, since light is reflected repeatedly
between ground and cloud.
"""

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.models.separation.learned.grid import (
    SEASON,
    HourGrid,
    known_or,
    mean,
    quantiles,
    window,
    window_mean,
)
from qa.models.separation.sky import Sky

_PERIODS = ("season", "usual", "week", "day")
NAMES = (
    "over_clean",
    "own_depth",
    "season_depth",
    "days_depth",
    *(f"{period}_{part}" for period in _PERIODS for part in ("high_sun", "low_over_high")),
    "noon",
    "day_lowest",
    "season_lowest",
)

_TWILIGHT = 3.0  # W/m²
_BRIGHTEST = 1.5
_LOW_SUN = (0.08, 0.15, 0.3, 0.42)  # cos z; the weight rises to 1, and falls again
_HIGH_SUN = 0.8  # of cos z at noon
_TYPICAL_CLEAR, _TYPICAL_DEPTH, _TYPICAL_DARK = 0.9, 0.03, 0.2
_SMOOTH = 0.03  # curvature of k over three hours, under which the sky counts as cloudless
_PRIOR_HOURS = 2.0


def haze_and_snow(sky: Sky, records: Ints) -> dict[str, Floats]:
    """Calculate the inputs that indicate haze and snow.

    Parameters
    ----------
    sky : Sky
    records : ndarray
        Indices of records that have sun and GHI.

    Returns
    -------
    dict of ndarray
        For each of `NAMES`, a unitless value for each of `records`.
    """
    sun = sky.sun
    k = np.where(sun.cos_zenith > 0, sky.ghi / (sky.clean.dry.ghi + _TWILIGHT), np.nan)
    k = np.minimum(k, _BRIGHTEST)
    grid, own = HourGrid(sky, k, records), k[records]
    lowest = np.fmin.reduce(grid.above(0.15), axis=1)
    (season_lowest,) = quantiles(window(lowest, SEASON // 2), 0.15)
    by_day = _clearest_hours(grid) | _cloudless_depths(grid)
    by_day["season_lowest"] = known_or(season_lowest, _TYPICAL_DARK)
    return {name: values[grid.day] for name, values in by_day.items()} | {
        "over_clean": own,
        "own_depth": _depth(own, sun.cos_zenith[records]),
        "noon": sun.noon_cos_zenith[records],
        "day_lowest": known_or(lowest[grid.day], own),
    }


def _clearest_hours(grid: HourGrid) -> dict[str, Floats]:
    """The level of the clearest hours at high sun, and the level at low sun relative to it."""
    height = known_or(grid.cos_zenith, window_mean(grid.cos_zenith))
    low_sun = np.interp(height, _LOW_SUN, (0, 1, 1, 0))
    high_sun = height * (height > _HIGH_SUN * np.fmax.reduce(height, axis=1, keepdims=True))
    week = np.fmax.reduce(np.moveaxis(window(grid.k, 2), -1, 0).copy())
    levels = [*grid.season_quantiles(0.9, 0.6), week, grid.k]
    found = {}
    for period, level in zip(_PERIODS, levels, strict=True):
        high = known_or(mean(level, high_sun), _TYPICAL_CLEAR)
        share = known_or(mean(level, low_sun) / np.maximum(high, 0.1), _TYPICAL_CLEAR)
        found[f"{period}_high_sun"] = high
        found[f"{period}_low_over_high"] = np.minimum(share, _BRIGHTEST)
    return found


def _cloudless_depths(grid: HourGrid) -> dict[str, Floats]:
    """The mean optical depth of the hours that are bright and smooth."""
    hours = np.pad(grid.above(0.06), ((0, 0), (1, 1)), constant_values=np.nan)
    smoothness = np.exp(-np.square(np.diff(hours, 2) / _SMOOTH))
    weight = np.nan_to_num(smoothness * (grid.k > 0.5) * (grid.cos_zenith > 0.2))
    total = np.nansum(weight * _depth(grid.k, grid.cos_zenith), axis=1)

    def around(days: int, prior: Floats | float) -> Floats:
        seen, count = (np.nansum(window(each, days), -1) for each in (total, weight.sum(axis=1)))
        return np.asarray((seen + _PRIOR_HOURS * prior) / (count + _PRIOR_HOURS))

    season = around(SEASON, _TYPICAL_DEPTH)
    return {"season_depth": season, "days_depth": around(1, season)}


def _depth(k: Floats, cos_zenith: Floats) -> Floats:
    return np.asarray(-np.log(np.clip(k, 0.3, 1.2)) * cos_zenith)
