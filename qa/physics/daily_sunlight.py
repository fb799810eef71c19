"""Estimating the sunlight of a lost day from its own weather and from the days around it."""

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.calendar import Calendar
from qa.physics.sun import Sun

_SEASON = 30.0  # days; how fast a day's weight falls with its distance
_RIDGE = 4.0  # as much as this many days of evidence that a predictor does not matter
_DARKEST = 0.04  # the darkest days measured


def clear_shape(sun: Sun) -> Floats:
    """GHI under a cloudless sky, up to a factor near 0.8."""
    height = np.nan_to_num(ratio(sun.cos_zenith, sun.sunlit))
    return np.asarray(sun.ghi_extra * height**0.15)


def daily_clearness(
    ghi: Floats, clear: Floats, weather: list[Floats], days: Ints, calendar: Calendar
) -> Floats:
    """GHI over `clear` for each of `days`, by ridge regression on the days of its season.

    `weather` holds series that go with cloud, such as humidity. Beside their daylight means, the
    predictors are the day's range of the first of them, and the clearness of the days on each side.
    """
    groups = calendar.groups("day")
    lit, known = clear > 0, ~np.isnan(ghi)
    covered = ratio(groups.sum(clear * known), groups.sum(clear))
    clearness = ratio(groups.sum(np.where(known, ghi, 0)), groups.sum(clear * known))
    clearness = np.where(covered > 0.8, clearness, np.nan)
    beside = np.pad(clearness, 1, constant_values=np.nan)
    span = groups.reduce(np.fmax, weather[0]) - groups.reduce(np.fmin, weather[0])
    means = [groups.mean(np.where(lit, series, np.nan)) for series in weather]
    predictors = np.column_stack([beside[:-2], beside[2:], np.sqrt(span), *means])
    return np.array([_predicted(day, clearness, predictors) for day in days])


def _predicted(day: int, clearness: Floats, predictors: Floats) -> float:
    seen: Mask = ~np.isnan(clearness) & (np.abs(np.arange(len(clearness)) - day) < 3 * _SEASON)
    if not seen.any():
        return np.nan
    weight = np.exp(-(((np.flatnonzero(seen) - day) / _SEASON) ** 2) / 2)
    mean = float(np.average(clearness[seen], weights=weight))
    known = ~np.isnan(predictors[seen]) * weight[:, None]
    centre = ratio(np.nansum(predictors[seen] * known, axis=0), known.sum(axis=0))
    deviations = np.nan_to_num(predictors[seen] - centre)
    spread = np.maximum(np.sqrt(np.average(deviations**2, axis=0, weights=weight)), 1e-6)
    scaled = deviations / spread
    gram = (scaled.T * weight) @ scaled + _RIDGE * np.eye(len(spread))
    slopes = np.linalg.solve(gram, (scaled.T * weight) @ (clearness[seen] - mean))
    own = np.clip(np.nan_to_num(predictors[day] - centre) / spread, -3, 3)
    return float(
        np.clip(mean + own @ slopes, _DARKEST * 1.3, max(clearness[seen].max(), _DARKEST * 1.3))
    )
