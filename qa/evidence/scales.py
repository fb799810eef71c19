"""How each measure scatters in sound weather. `python -m benchmarks.fit_weather` fits it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, ratio

FITTED_FILE = Path(__file__).with_name("scales.json")
WEEKS, SEASON, YEAR = 14, 56, 365  # days
_LEAST_KNOWN = 0.5  # of a window's days
_FEWEST_OWN_DAYS = 90  # that a series needs, to show what is usual for itself
_PER_MEDIAN_CHANGE = 1.5  # in most sound series, that change is two thirds of the fitted spread
_FARTHEST_SETTING = 3.0  # standard deviations; the fit says nothing about places beyond


class Test(NamedTuple):
    """A way to judge a measure: by its mean over so many days."""

    days: int
    is_own: bool  # against the rest of the series, and not against other sound years


class Deviation(NamedTuple):
    score: float = 0.0  # in standard deviations; negative if the measure is too low
    of_reach: float = 0.0  # over 1 where no sound series goes as far


TESTS = (
    Test(WEEKS, is_own=False),
    Test(SEASON, is_own=False),
    Test(YEAR, is_own=False),
    Test(WEEKS, is_own=True),
    Test(SEASON, is_own=True),
)


@dataclass(frozen=True, eq=False)
class Scale:
    """The fit of one measure.

    Attributes
    ----------
    usual, log_spread : ndarray
        Coefficients of the setting, which give the usual value and the logarithm of its spread.
    deviations : ndarray
        For each of TESTS, the standard deviation of the residual's mean, without its tails.
    low, high : ndarray
        For each of TESTS, the *reach*: the furthest that this mean goes in the sound series of the
        fit, without the furthest of them, which may have a fault.
    """

    usual: Floats
    log_spread: Floats
    deviations: Floats
    low: Floats
    high: Floats

    def residuals(self, daily: Floats, terms: Floats, least_spread: float) -> Floats:
        """The daily values of the measure, less the usual, in units of the spread."""
        spread = np.maximum(np.exp(self.log_spread @ terms), least_spread)
        return np.asarray((daily - self.usual @ terms) / spread)

    def deviation(self, residuals: Floats, is_own: bool) -> Deviation:
        """How far the mean of these days is off. Without known days it is not off at all."""
        known = residuals[~np.isnan(residuals)]
        if not len(known):
            return Deviation()
        tests = [place for place, test in enumerate(TESTS) if test.is_own == is_own]
        lengths = np.log([TESTS[place].days for place in tests])
        mean = known.mean() * np.sqrt(min(len(known) / WEEKS, 1))
        spread, reach = (
            np.interp(np.log(len(known)), lengths, each[tests])
            for each in (self.deviations, self.high if mean > 0 else self.low)
        )
        return Deviation(float(mean / spread), float(mean / reach))


@dataclass(frozen=True, eq=False)
class Scales:
    setting_mean: Floats
    setting_spread: Floats
    by_measure: Mapping[str, Scale]
    margins: Mapping[str, float]  # for each source, the limit for a finding over the reach

    def terms(self, setting: Floats) -> Floats:
        """The terms of the regressions for each day: a row of ones, and the scaled setting."""
        scaled = np.nan_to_num((setting.T - self.setting_mean) / self.setting_spread).T
        limited = scaled.clip(-_FARTHEST_SETTING, _FARTHEST_SETTING)
        return np.vstack([np.ones(setting.shape[1]), limited])


@cache
def fitted_scales() -> Scales:
    fitted = json.loads(FITTED_FILE.read_text(encoding="utf-8"))
    by_measure = {
        key: Scale(**{name: np.array(values) for name, values in scale.items()})
        for key, scale in fitted["measures"].items()
    }
    mean, spread = np.array(fitted["setting_mean"]), np.array(fitted["setting_spread"])
    return Scales(mean, spread, by_measure, fitted["margins"])


def window_means(residuals: Floats, days: int) -> Floats:
    """The mean of the window around each day, along the last axis.

    It is reduced where days are missing, so that it scatters as that of a full window does. It is
    NaN where more than half of them are.
    """
    size = residuals.shape[-1]
    padded = np.full((*residuals.shape[:-1], size + days), np.nan)
    padded[..., days // 2 + 1 :][..., :size] = residuals
    missing = np.isnan(padded)
    total, count = (
        running[..., days:] - running[..., :size]
        for running in (np.where(missing, 0.0, padded).cumsum(-1), (~missing).cumsum(-1))
    )
    return ratio(total, np.sqrt(count * days) * (count >= _LEAST_KNOWN * days))


def against_own(residuals: Floats) -> Floats:
    """The residuals against what is usual in this series, along the last axis; NaN if it is short.

    The usual level is, of the middle half of its weeks, the one nearest to that of other years. So
    a fault may cover three quarters of the series without becoming the usual. Where the series
    varies more from week to week than others do, the residuals are reduced by as much.
    """
    means = window_means(residuals, WEEKS)
    lower, upper = _quantiles(means, 0.25, 0.75)
    (change,) = _quantiles(np.abs(means - np.roll(means, WEEKS, axis=-1)), 0.5)
    level, scatter = np.clip(0, lower, upper), np.maximum(change * _PER_MEDIAN_CHANGE, 1)
    return np.asarray((residuals - level) / scatter)


def _quantiles(values: Floats, *shares: float) -> list[Floats]:
    """Along the last axis. np.nanquantile takes twenty times as long."""
    ranked = np.sort(values, axis=-1)  # NaN sorts last
    count = (~np.isnan(values)).sum(axis=-1, keepdims=True)
    found = (np.take_along_axis(ranked, (count * each).astype(int), axis=-1) for each in shares)
    return [np.where(count >= _FEWEST_OWN_DAYS, each, np.nan) for each in found]


def means_for_tests(general: Floats, own: Floats) -> Floats:
    """For each of TESTS, the mean residual around each day. A first axis is added for the tests."""
    return np.array([window_means(own if each.is_own else general, each.days) for each in TESTS])
