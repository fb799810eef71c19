"""The 90% intervals of estimates, and of sums of estimates."""

from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, Mask

COVERAGE = 0.9
NORMAL_HALF_WIDTH = 1.645  # half-width of the COVERAGE interval, in standard deviations

_TAILS = ((1 - COVERAGE) / 2, (1 + COVERAGE) / 2)
_FEWEST_ERRORS = 60  # needed for a reliable percentile
_MOST_CLASSES = 8
_DAY_TO_DAY = 0.5  # correlation of the errors that last for days, from one day to the next
_MEMORY_DAYS = 10


@dataclass(frozen=True, eq=False)
class Margin:
    """The 90% interval around the estimate of each record.

    Attributes
    ----------
    below, above : ndarray
        Distances from the estimate to the ends of the interval, in the unit of the estimate.
    daily, lasting : ndarray or float
        Fractions of the error variance that are common to the records of a few days, and to all
        records.
    """

    below: Floats
    above: Floats
    daily: Floats | float = 0.0
    lasting: Floats | float = 0.0

    @classmethod
    def around(cls, half: Floats, daily: float = 0.0, lasting: float = 0.0) -> "Margin":
        """A symmetric margin with the half-width `half`, in the unit of the estimate."""
        return cls(half, half, daily, lasting)

    @classmethod
    def unknown(cls, records: int) -> "Margin":
        """A margin of NaN for this number of records."""
        return cls.around(np.full(records, np.nan))

    @property
    def deviation(self) -> Floats:
        """Standard deviation of a normal error with an equally wide interval, in the same unit."""
        return (self.below + self.above) / (2 * NORMAL_HALF_WIDTH)

    def times(self, factor: Floats | float) -> "Margin":
        """The margin of the estimate multiplied by `factor`, which must not be negative."""
        return Margin(self.below * factor, self.above * factor, self.daily, self.lasting)

    def reversed(self) -> "Margin":
        """The margin of a value that falls as this one rises."""
        return Margin(self.above, self.below, self.daily, self.lasting)

    def where(self, records: Mask, otherwise: "Margin") -> "Margin":
        """This margin where `records` is true, and `otherwise` elsewhere."""
        return Margin(
            np.where(records, self.below, otherwise.below),
            np.where(records, self.above, otherwise.above),
            np.where(records, self.daily, otherwise.daily),
            np.where(records, self.lasting, otherwise.lasting),
        )

    def plus(self, other: "Margin") -> "Margin":
        """The margin of the sum of two estimates with independent errors."""
        variance = self.deviation**2
        share = variance / np.maximum(variance + other.deviation**2, 1e-12)
        return Margin(
            np.hypot(self.below, other.below),
            np.hypot(self.above, other.above),
            share * self.daily + (1 - share) * other.daily,
            share * self.lasting + (1 - share) * other.lasting,
        )

    def of_sum(self, records: Mask, days: Ints) -> "SumError":
        """The error of a sum of estimates.

        Parameters
        ----------
        records : ndarray of bool
            The records that are summed.
        days : ndarray
            The index of each record's day.

        Returns
        -------
        SumError
        """
        deviation = np.where(records, self.deviation, 0)
        return SumError(
            float(np.sum(deviation**2 * (1 - self.daily - self.lasting), where=records)),
            np.bincount(days[records], (deviation * np.sqrt(self.daily))[records]).astype(float),
            float(np.sum(deviation * np.sqrt(self.lasting), where=records)),
        )


@dataclass(frozen=True, eq=False)
class SumError:
    """The error of a sum of estimates, in terms that can be added over the parts of a series.

    Attributes
    ----------
    independent : float
        Variance from the errors that are independent between records, in the sum's unit squared.
    by_day : ndarray
        For each day, standard deviation from the errors that last a few days, in the sum's unit.
    lasting : float
        Standard deviation from the error that is common to the whole series, in the sum's unit.
    """

    independent: float
    by_day: Floats
    lasting: float

    def __add__(self, other: "SumError") -> "SumError":
        by_day = np.zeros(max(len(self.by_day), len(other.by_day)))
        for each in (self.by_day, other.by_day):
            by_day[: len(each)] += each
        return SumError(self.independent + other.independent, by_day, self.lasting + other.lasting)

    @property
    def half_width(self) -> float:
        """Half the width of the 90% interval, in the unit of the sum."""
        over_days = self.by_day @ self.by_day
        for lag in range(1, _MEMORY_DAYS):
            over_days += 2 * _DAY_TO_DAY**lag * (self.by_day[lag:] @ self.by_day[:-lag])
        return float(NORMAL_HALF_WIDTH * np.sqrt(self.independent + over_days + self.lasting**2))


def from_errors(errors: Floats, tried: Floats, wanted: Floats, default: float) -> Margin:
    """Margins from the errors of trials on known values.

    Parameters
    ----------
    errors : ndarray
        True value minus estimate; NaN where there was no trial.
    tried, wanted : ndarray
        A quantity that the error depends on, such as the estimate itself: its values in the trials,
        and at the estimates that need a margin.
    default : float
        The half-width to use with fewer than 60 trials, in the unit of `errors`.

    Returns
    -------
    Margin
        For each of `wanted`, in the unit of `errors`.
    """
    known = ~np.isnan(errors + tried)
    errors, tried = errors[known], tried[known]
    classes = min(len(errors) // _FEWEST_ERRORS, _MOST_CLASSES)
    if not classes:
        return Margin.around(np.full(len(wanted), default))
    members = np.array_split(np.argsort(tried, kind="stable"), classes)
    centres = [tried[each].mean() for each in members]
    # Weibull plotting positions give the right coverage of new values, even with few trials.
    low, high = np.array(
        [np.quantile(errors[each], _TAILS, method="weibull") for each in members]
    ).T
    below, above = (np.maximum(np.interp(wanted, centres, side), 0) for side in (-low, high))
    return Margin(below, above)
