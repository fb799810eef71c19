"""Estimating the sunlight of a lost day from its own weather and from the days around it."""

from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.calendar import DAY, Calendar
from qa.physics.sun import Sun

_SEASONS = (15.0, 35.0)  # days; how fast a day's weight falls with its distance
_RIDGES = (4.0, 25.0)  # as much as this many days of evidence that a predictor does not matter
_DARKEST = 0.05  # the darkest days measured
_MOST_OF_DAY = 0.6  # of a day's clear-sky energy, that must be known for the day to count
_ENOUGH_DAYS = 60  # without any gap, for the methods to be fitted to those alone
_OTHER_YEAR = 0.5  # weight of the same season in another year
_YEAR = 365.25
_MOST_TRIALS = 730


class DailyClearness(NamedTuple):
    """For each day, GHI over the clear shape. No estimate has seen its own day."""

    best: Floats  # by the method that did best on the known days
    seasonal: Floats  # by the best of those that read no weather


def clear_shape(sun: Sun) -> Floats:
    """GHI under a cloudless sky, up to a factor near 0.8."""
    height = np.nan_to_num(ratio(sun.cos_zenith, sun.sunlit))
    return np.asarray(sun.ghi_extra * height**0.15)


def daily_clearness(
    ghi: Floats, clear: Floats, weather: list[Floats], wanted: Ints, calendar: Calendar
) -> DailyClearness:
    """Estimates for the `wanted` days and for known ones, on which the methods are compared.

    The methods are the month's mean day, the mean of the season around, and ridge regressions on
    the days of the season. `weather` holds series that go with cloud, such as humidity. Beside
    their daylight means, the predictors are the day's range of the first of them, and the clearness
    of the days on each side.
    """
    groups = calendar.groups("day")
    lit, known = clear > 0, ~np.isnan(ghi)
    energy = groups.sum(clear)
    clearness = ratio(groups.sum(np.where(known, ghi, 0)), groups.sum(clear * known))
    clearness = np.where(ratio(groups.sum(clear * known), energy) > _MOST_OF_DAY, clearness, np.nan)
    is_whole = (groups.sum(lit & ~known) == 0) & (energy > 0)
    seen = np.flatnonzero(is_whole if is_whole.sum() >= _ENOUGH_DAYS else ~np.isnan(clearness))
    best, seasonal = np.full((2, len(groups)), np.nan)
    if not len(seen):
        return DailyClearness(best, seasonal)

    beside = np.pad(clearness, 1, constant_values=np.nan)
    span = groups.reduce(np.fmax, weather[0]) - groups.reduce(np.fmin, weather[0])
    means = [groups.mean(np.where(lit, series, np.nan)) for series in weather]
    predictors = np.column_stack([beside[:-2], beside[2:], np.sqrt(span), *means])
    tried = np.flatnonzero(~np.isnan(clearness))
    days = np.union1d(wanted, tried[:: 1 + len(tried) // _MOST_TRIALS])
    weight_of_error = energy[days] * np.isin(days, seen)
    dates, months = calendar.timeline[groups.first] / DAY, calendar.month[groups.first]
    others: Mask = days[:, None] != seen
    weights = [others * _in_season(dates[days, None] - dates[seen], each) for each in _SEASONS]
    same_month = others & (months[days, None] == months[seen])
    of_means = [
        ratio(each @ clearness[seen], each.sum(axis=1)) for each in (*weights, 1.0 * same_month)
    ]
    of_weather = _regressions(weights[-1], clearness[seen], predictors[seen], predictors[days])

    def least_wrong(estimates: list[Floats]) -> Floats:
        filled = [np.where(np.isnan(each), of_means[1], each) for each in estimates]
        held = np.clip(filled, _DARKEST, max(clearness[seen].max(), _DARKEST))
        errors = np.nansum(((held - clearness[days]) * weight_of_error) ** 2, axis=1)
        return np.asarray(held[np.argmin(errors)])

    best[days], seasonal[days] = least_wrong(of_means + of_weather), least_wrong(of_means)
    return DailyClearness(best, seasonal)


def _in_season(days_apart: Floats, season: float) -> Floats:
    years = np.round(days_apart / _YEAR)
    distance = (days_apart - years * _YEAR) / season
    weight = np.exp(-(distance**2) / 2) * np.where(years == 0, 1, _OTHER_YEAR)
    return np.where(np.abs(distance) < 3, weight, 0.0)


def _regressions(weights: Floats, clearness: Floats, seen: Floats, own: Floats) -> list[Floats]:
    """One weighted regression for each row of `weights`, and of the predictors `own`."""
    is_known, values = 1.0 * ~np.isnan(seen), np.nan_to_num(seen)
    total = weights.sum(axis=1)
    mean = ratio(weights @ clearness, total)
    centre = np.nan_to_num(ratio(weights @ values, weights @ is_known))

    def products(left: Floats, right: Floats) -> Floats:
        return np.tensordot(weights, left[:, :, None] * right[:, None, :], 1)

    # Sums of products of the deviations from `centre`, over the days on which both are known.
    mixed = products(values, is_known) * centre[:, None, :]
    gram = products(values, values) - mixed - mixed.transpose(0, 2, 1)
    gram += products(is_known, is_known) * centre[:, :, None] * centre[:, None, :]
    moments = weights @ (values * clearness[:, None])
    moments -= centre * (weights @ (is_known * clearness[:, None]))
    variance = np.nan_to_num(ratio(gram.diagonal(axis1=1, axis2=2), total[:, None]))
    spread = np.sqrt(np.maximum(variance, 0)) + 1e-3
    gram /= spread[:, :, None] * spread[:, None, :]
    scaled = np.clip(np.nan_to_num(own - centre) / spread, -3, 3)
    estimates = []
    for ridge in _RIDGES:
        slopes = np.linalg.solve(gram + ridge * np.eye(own.shape[1]), (moments / spread)[..., None])
        estimates.append(mean + np.sum(scaled * slopes[..., 0], axis=1))
    return estimates
