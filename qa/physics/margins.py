"""How far the truth may lie from an estimate, and what that adds to a total."""

from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, Mask

COVERAGE = 0.9
NORMAL_HALF_WIDTH = 1.645  # standard deviations that hold COVERAGE on each side

_TAILS = ((1 - COVERAGE) / 2, (1 + COVERAGE) / 2)
_FEWEST_ERRORS = 60  # that give a percentile worth using
_DAY_TO_DAY = 0.5  # correlation of the errors that last for days, from one day to the next
_MEMORY_DAYS = 10


@dataclass(frozen=True, eq=False)
class Margin:
    """For each record, the distances from the estimate to the ends of its 90% interval."""

    below: Floats
    above: Floats
    # Shares of the error's variance that the hours of a few days have in common, and all hours.
    daily: Floats | float = 0.0
    lasting: Floats | float = 0.0

    @classmethod
    def around(cls, half: Floats, daily: float = 0.0, lasting: float = 0.0) -> "Margin":
        return cls(half, half, daily, lasting)

    @classmethod
    def unknown(cls, records: int) -> "Margin":
        return cls.around(np.full(records, np.nan))

    @property
    def deviation(self) -> Floats:
        """The standard deviation of a normal error with an interval as wide."""
        return (self.below + self.above) / (2 * NORMAL_HALF_WIDTH)

    def times(self, factor: Floats | float) -> "Margin":
        return Margin(self.below * factor, self.above * factor, self.daily, self.lasting)

    def reversed(self) -> "Margin":
        """That of a value which falls as this one rises."""
        return Margin(self.above, self.below, self.daily, self.lasting)

    def where(self, records: Mask, otherwise: "Margin") -> "Margin":
        return Margin(
            np.where(records, self.below, otherwise.below),
            np.where(records, self.above, otherwise.above),
            np.where(records, self.daily, otherwise.daily),
            np.where(records, self.lasting, otherwise.lasting),
        )

    def plus(self, other: "Margin") -> "Margin":
        """That of the sum of two independent errors."""
        variance = self.deviation**2
        share = variance / np.maximum(variance + other.deviation**2, 1e-12)
        return Margin(
            np.hypot(self.below, other.below),
            np.hypot(self.above, other.above),
            share * self.daily + (1 - share) * other.daily,
            share * self.lasting + (1 - share) * other.lasting,
        )

    def of_sum(self, records: Mask, days: Ints) -> "SumError":
        """The error of the sum over `records`, which lie on `days`."""
        deviation = np.where(records, self.deviation, 0)
        return SumError(
            float(np.sum(deviation**2 * (1 - self.daily - self.lasting), where=records)),
            np.bincount(days[records], (deviation * np.sqrt(self.daily))[records]).astype(float),
            float(np.sum(deviation * np.sqrt(self.lasting), where=records)),
        )


@dataclass(frozen=True, eq=False)
class SumError:
    """The error of a sum of estimates, in terms that add up over the parts of a series."""

    independent: float  # a variance
    by_day: Floats  # standard deviations of what lasts for days
    lasting: float  # and of what lasts for the whole series

    def __add__(self, other: "SumError") -> "SumError":
        by_day = np.zeros(max(len(self.by_day), len(other.by_day)))
        for each in (self.by_day, other.by_day):
            by_day[: len(each)] += each
        return SumError(self.independent + other.independent, by_day, self.lasting + other.lasting)

    @property
    def half_width(self) -> float:
        """Of the 90% interval."""
        over_days = self.by_day @ self.by_day
        for lag in range(1, _MEMORY_DAYS):
            over_days += 2 * _DAY_TO_DAY**lag * (self.by_day[lag:] @ self.by_day[:-lag])
        return float(NORMAL_HALF_WIDTH * np.sqrt(self.independent + over_days + self.lasting**2))


def from_errors(errors: Floats, tried: Floats, wanted: Floats, default: float) -> Margin:
    """Margins from trials on known values. `errors` are truth less estimate, NaN where untried.

    `tried` and `wanted` are what the error depends on, such as the estimate itself, in the trials
    and for the estimates in question. With too few trials the margin is `default`.
    """
    known = ~np.isnan(errors + tried)
    errors, tried = errors[known], tried[known]
    classes = min(len(errors) // _FEWEST_ERRORS, 8)
    if not classes:
        return Margin.around(np.full(len(wanted), default))
    members = np.array_split(np.argsort(tried, kind="stable"), classes)
    centres = [tried[each].mean() for each in members]
    # Weibull's ranks give the right coverage of new values also from few trials.
    low, high = np.array(
        [np.quantile(errors[each], _TAILS, method="weibull") for each in members]
    ).T
    below, above = (np.maximum(np.interp(wanted, centres, side), 0) for side in (-low, high))
    return Margin(below, above)
