"""Estimating the sunlight of a missing day from its weather and from the days around it."""

from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.calendar import DAY, Calendar
from qa.physics.sun import Sun

_SEASONS = (15.0, 35.0)  # days; how fast a day's weight falls with its distance
_RIDGES = (4.0, 25.0)  # ridge penalties, each equal to this many days in which no predictor matters
_DARKEST = 0.05  # clearness of the darkest measured days
_MOST_OF_DAY = 0.6  # fraction of a day's clear-sky energy that must be known to use the day
_ENOUGH_DAYS = 60  # with this many days without a gap, only such days are used in the fit
_OTHER_YEAR = 0.5  # weight of the same season in another year
_YEAR = 365.25
_MOST_TRIALS = 730


class DailyClearness(NamedTuple):
    """Estimates of daily GHI divided by `clear_shape`. None is fitted to the GHI of its own day.

    Attributes
    ----------
    best : ndarray
        For each day, by the method with the smallest error on the known days.
    seasonal : ndarray
        For each day, by the best of the methods that use no weather.
    """

    best: Floats
    seasonal: Floats


def clear_shape(sun: Sun) -> Floats:
    """A curve that is proportional to GHI under a cloudless sky.

    Parameters
    ----------
    sun : Sun

    Returns
    -------
    ndarray
        In W/m². Cloudless GHI is about 0.8 times this.
    """
    height = np.nan_to_num(ratio(sun.cos_zenith, sun.sunlit))
    return np.asarray(sun.ghi_extra * height**0.15)


def daily_clearness(
    ghi: Floats, clear: Floats, weather: list[Floats], wanted: Ints, calendar: Calendar
) -> DailyClearness:
    """Estimate the clearness of whole days.

    The methods are the monthly mean, weighted means over the surrounding season, and ridge
    regressions on the days of that season. They are compared on known days. The predictors are the
    daylight mean of each weather series, the daily range of the first series, and the clearness of
    the day before and the day after.

    Parameters
    ----------
    ghi, clear : ndarray
        GHI (NaN where unknown) and `clear_shape`, in W/m².
    weather : list of ndarray
        Series that correlate with cloud, such as humidity.
    wanted : ndarray
        Indices of the days to estimate.
    calendar : Calendar

    Returns
    -------
    DailyClearness
        Unitless. It covers the `wanted` days and the known days that were tried; others are NaN.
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

    def most_accurate(estimates: list[Floats]) -> Floats:
        filled = [np.where(np.isnan(each), of_means[1], each) for each in estimates]
        held = np.clip(filled, _DARKEST, max(clearness[seen].max(), _DARKEST))
        errors = np.nansum(((held - clearness[days]) * weight_of_error) ** 2, axis=1)
        return np.asarray(held[np.argmin(errors)])

    best[days], seasonal[days] = most_accurate(of_means + of_weather), most_accurate(of_means)
    return DailyClearness(best, seasonal)


def _in_season(days_apart: Floats, season: float) -> Floats:
    years = np.round(days_apart / _YEAR)
    distance = (days_apart - years * _YEAR) / season
    weight = np.exp(-(distance**2) / 2) * np.where(years == 0, 1, _OTHER_YEAR)
    return np.where(np.abs(distance) < 3, weight, 0.0)


def _regressions(weights: Floats, clearness: Floats, seen: Floats, own: Floats) -> list[Floats]:
    """For each ridge penalty, the estimates of one weighted regression per row of `weights`.

    `seen` holds the predictors of the known days, and `own` those of the days to estimate.
    """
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
