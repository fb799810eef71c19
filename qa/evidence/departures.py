"""How far the months of a series are from the climate of its place."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Mask, or_zero
from qa.evidence.climate import DEGREES_OF_FREEDOM, NAMES, Climate, Normal
from qa.evidence.monthly_means import DailyMeans

LEAST_USUAL_GHI = 15.0  # W/m². In a darker month, twilight and sensor offsets decide the mean
LEAST_RATIO = 0.001  # a lower mean, such as zero, counts as this share of the usual
LEAST_MONTHS_FOR_A_RUN = 4  # a run is compared with the other months, so there must be some
_DAYS_IN_A_MONTH = 30
_ANY_LEVEL = 1e4  # a variance far above any spread

# Every run of 1 to 11 months, also across the new year: a row for each, a column for each month.
_RUNS = np.array(
    [np.roll(np.arange(12) < length, first) for length in range(1, 12) for first in range(12)]
)


class MeanDeparture(NamedTuple):
    """Of the mean of some months from the usual."""

    months: tuple[int, ...]  # 1 to 12; empty if nothing could be tested
    amount: float  # in K, or as a share of the usual: -0.24 is 24% below it
    score: float  # in units of the spread, with the same sign


UNTESTED = MeanDeparture((), np.nan, 0.0)


@dataclass(frozen=True, eq=False)
class Months:
    """One variable's months beside the climate. Several years are averaged month by month.

    Attributes
    ----------
    normal : Normal
    observed, usual : ndarray
        12 means over the same days, of the series and of the climate; NaN if not testable.
    days : ndarray
        The number of those days in each month.
    """

    normal: Normal
    observed: Floats
    usual: Floats
    days: Floats

    @classmethod
    def of(cls, name: str, means: DailyMeans, normal: Normal) -> "Months":
        values = means.values[name]
        known = np.isfinite(values)
        usual = means.by_month(np.where(known, normal.on_days(means.day_of_year), np.nan))
        if name == "ghi":
            usual[usual < LEAST_USUAL_GHI] = np.nan
        observed = means.by_month(np.where(known, values, np.nan))
        days = np.bincount(means.month - 1, known, 12).astype(np.float64)
        return cls(normal, np.where(np.isnan(usual), np.nan, observed), usual, days)

    @cached_property
    def known(self) -> Mask:
        return np.isfinite(self.observed)

    @cached_property
    def residuals(self) -> Floats:
        """Each month's departure, in K or as the logarithm of a ratio; 0 if it is not known."""
        return or_zero(self._residual(self.observed, self.usual))

    @property
    def scores(self) -> Floats:
        """Each month's departure in units of its whole spread; NaN if it is not known."""
        return np.where(self.known, self.residuals / np.sqrt(np.diag(self.covariance)), np.nan)

    def band(self, spreads: float) -> tuple[Floats, Floats]:
        """The lowest and highest mean of each month within so many spreads, for the same days."""
        normal = self.normal
        middle = np.where(self.known, self.usual, normal.mean)
        of_whole_months = np.hypot(normal.site_spread, normal.month_spread)
        width = spreads * np.where(self.known, np.sqrt(np.diag(self.covariance)), of_whole_months)
        if normal.is_ratio:
            return middle * np.exp(-width), middle * np.exp(width)
        return middle - width, middle + width

    @cached_property
    def covariance(self) -> Floats:
        """Of the 12 residuals in a sound series. The mean of a few days varies more."""
        normal = self.normal
        spread = normal.month_spread * np.sqrt(
            _DAYS_IN_A_MONTH / self.days.clip(1, _DAYS_IN_A_MONTH)
        )
        of_months = np.outer(spread, spread) * normal.month_correlation
        return np.asarray(normal.site_spread**2 + of_months)

    @cached_property
    def whole(self) -> MeanDeparture:
        """The departure of the whole series."""
        if not self.known.any():
            return UNTESTED
        weights = self.known * self.days * (or_zero(self.usual) if self.normal.is_ratio else 1)
        spread = self._spread_of(weights / weights.sum())
        return self._departure(self.known, float(self._mean_residual(self.known) / spread))

    @cached_property
    def run(self) -> MeanDeparture:
        """The run of months that differs most from the other months.

        The score is that of a step over the run, fitted by generalised least squares. So a smooth
        error in the yearly cycle, which is common in sound files, counts for little.
        """
        known = self.known
        if known.sum() < LEAST_MONTHS_FOR_A_RUN:
            return UNTESTED
        runs = _RUNS[(_RUNS & known).any(axis=1) & (~_RUNS & known).any(axis=1)]
        steps, residuals = runs[:, known].astype(np.float64), self.residuals[known]
        # Any level of the whole series is allowed here, for `whole` judges that.
        precision = np.linalg.inv(self.covariance[np.ix_(known, known)] + _ANY_LEVEL)
        scores = steps @ precision @ residuals / np.sqrt(np.sum(steps @ precision * steps, axis=1))
        # A run and the rest of the year have the same step. Name the one that is less usual.
        inside, outside = (each @ residuals / each.sum(axis=1) for each in (steps, 1 - steps))
        best = np.argmax(np.abs(scores) * (np.abs(inside) >= np.abs(outside)))
        # Where the months scatter widely even without the step, the step means less.
        left = max(residuals @ precision @ residuals - scores[best] ** 2, 0)
        scatter = np.sqrt((DEGREES_OF_FREEDOM + left) / (DEGREES_OF_FREEDOM + known.sum() - 2))
        return self._departure(runs[best] & known, float(scores[best] / scatter))

    @cached_property
    def seasons(self) -> tuple[float, float]:
        """The correlation of the months with the usual ones, and the score of their amplitude."""
        if self.known.sum() < LEAST_MONTHS_FOR_A_RUN:
            return np.nan, 0.0
        own, usual = (or_zero(each - np.nanmean(each)) for each in (self.observed, self.usual))
        if not (own.any() and usual.any()):
            return np.nan, 0.0
        correlation = own @ usual / np.hypot.reduce(own) / np.hypot.reduce(usual)
        return float(correlation), float(usual @ self.residuals / self._spread_of(usual))

    def _departure(self, months: Mask, score: float) -> MeanDeparture:
        residual = self._mean_residual(months)
        amount = np.expm1(residual) if self.normal.is_ratio else residual
        return MeanDeparture(tuple((np.flatnonzero(months) + 1).tolist()), float(amount), score)

    def _mean_residual(self, months: Mask) -> Floats:
        weights = self.days[months] / self.days[months].sum()
        return self._residual(self.observed[months] @ weights, self.usual[months] @ weights)

    def _residual(self, observed: Floats, usual: Floats) -> Floats:
        if self.normal.is_ratio:
            return np.log(np.maximum(observed / usual, LEAST_RATIO))
        return observed - usual

    def _spread_of(self, weights: Floats) -> float:
        """Of a weighted sum of the residuals."""
        return float(np.sqrt(weights @ self.covariance @ weights))


@dataclass(frozen=True, eq=False)
class Departures:
    """A series beside the climate of its place."""

    climate: Climate
    variables: Mapping[str, Months]  # for each of `NAMES`

    @property
    def distance(self) -> float:
        """The root mean square of all months' scores: about 1 if sound, NaN if none is known."""
        scores = np.concatenate([each.scores for each in self.variables.values()])
        known = scores[~np.isnan(scores)]
        return float(np.hypot.reduce(known) / np.sqrt(len(known))) if len(known) else np.nan


def departures_from(climate: Climate, means: DailyMeans) -> Departures:
    return Departures(climate, {n: Months.of(n, means, climate.normal(n)) for n in NAMES})
