"""Weighing a change of values: what the evidence said before it, and what it says after."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import IRRADIANCE_OF, in_words, triad_of
from qa.evidence.evidence import Evidence, MeasureScores
from qa.evidence.measure import Measure
from qa.evidence.scales import fitted_scales

# Converters compute these from other columns, so they may repeat a fault and not show it.
DEPENDENTS = (*IRRADIANCE_OF, "ghi_infrared")

STILL_OFF = 5.0  # standard deviations, from which a measure shows that a fault is left

_CURED = 1 / 3  # a measure that falls to this share of its score is cured, but for rounding
_BEYOND_HABITS = 1.5  # times the reach; the months of a typical year differ in their instruments
_FREEDOM = 4  # degrees of freedom of Student's t, whose tails are as heavy as those of the measures
# Log odds that these give against a change if they fit the stated values. Most would fit any.
_MOST_FROM_DEPENDENTS = 2.0


def cost(score: float) -> float:
    """Log odds against sound weather, of a measure that is so many standard deviations off."""
    return float((_FREEDOM + 1) / 2 * np.log1p(score**2 / _FREEDOM))


class BeforeAndAfter(NamedTuple):
    """One measure over a stretch, before and after a change."""

    measure: Measure
    before: MeasureScores
    after: MeasureScores

    @property
    def gain(self) -> float:
        """Log odds in favour of the change."""
        return cost(self.before.score) - cost(self.after.score)

    @property
    def is_of_dependent(self) -> bool:
        return self.measure.source == "physics" and self.measure.columns[0] in DEPENDENTS

    @property
    def was_off(self) -> bool:
        return self.measure.gives_findings and abs(self.before.score) > STILL_OFF

    @property
    def was_a_finding(self) -> bool:
        """Whether it was clearly unnatural before the change."""
        return self.was_off and self.before.is_unnatural

    @property
    def becomes_unnatural(self) -> bool:
        return self.after.is_unnatural and not self.before.is_unnatural

    @property
    def is_of_the_stretch(self) -> bool:
        """Whether what is left sets the stretch apart from the rest of the series."""
        return self.after.own.of_reach > 1 and self.after.general.of_reach > 1 / 2

    @property
    def stays_a_finding(self) -> bool:
        margin = fitted_scales().margins.get(self.measure.source, np.inf)
        return self.measure.gives_findings and self.after.general.of_reach > margin

    @property
    def stays_unnatural(self) -> bool:
        least = max(STILL_OFF, _CURED * abs(self.before.score))
        return self.after.is_unnatural and abs(self.after.score) > least

    @property
    def words(self) -> str:
        """What is odd after the change, as in `DNI is capped`."""
        return f"{in_words(self.measure.columns[0])} {self.measure.words(self.after.score)}"


@dataclass(frozen=True)
class Weighing:
    """The comparisons of some columns, and of those that they must agree with.

    Attributes
    ----------
    used : list of BeforeAndAfter
        Of the relation that gives these columns from others. A repair can always make it hold.
    independent : list of BeforeAndAfter
    doubted : list of BeforeAndAfter
        Of illuminance or infrared that fit the stated values, and may be computed from them.
    """

    used: list[BeforeAndAfter]
    independent: list[BeforeAndAfter]
    doubted: list[BeforeAndAfter]
    days: Mask

    @classmethod
    def of(
        cls,
        before: Evidence,
        after: Evidence,
        columns: Collection[str],
        days: Mask,
        is_between_columns: bool = True,
    ) -> "Weighing":
        """Weigh a change of these columns on these days.

        If it decides `is_between_columns` of a triad, one dependent that does not fit shows that
        none was computed from the stated values. Otherwise each is judged alone.
        """
        family = {name for column in columns for name in triad_of(column) or (column,)}
        old, new = before.scores(family, days), after.scores(family, days)
        used, others, of_dependents = (list[BeforeAndAfter]() for _ in range(3))
        for measure in (each for each in old if each in new):
            comparison = BeforeAndAfter(measure, old[measure], new[measure])
            is_triad = measure.columns == triad_of(*measure.columns)
            if is_triad or (comparison.is_of_dependent and measure.columns[0] in columns):
                used.append(comparison)
            else:
                (of_dependents if comparison.is_of_dependent else others).append(comparison)
        misfits = {each.measure.columns for each in of_dependents if each.was_a_finding}
        doubted = [each for each in of_dependents if each.measure.columns not in misfits]
        if is_between_columns and any(each.was_off for each in of_dependents):
            doubted = []
        return cls(used, others + [r for r in of_dependents if r not in doubted], doubted, days)

    @property
    def comparisons(self) -> list[BeforeAndAfter]:
        return self.used + self.independent + self.doubted

    @property
    def unmended(self) -> list[BeforeAndAfter]:
        """The measures of the relation that stay unnatural."""
        return [each for each in self.used if each.stays_unnatural]

    def support(self, column: str | None = None) -> float:
        """Log odds in favour of the change, from what it did not use: in all, or for one column."""

        def total(comparisons: list[BeforeAndAfter]) -> float:
            return sum(each.gain for each in comparisons if column in (None, *each.measure.columns))

        return total(self.independent) + max(total(self.doubted), -_MOST_FROM_DEPENDENTS)

    def further_faults(
        self, rivals: Collection[Evidence], with_dependents: bool = True
    ) -> list[BeforeAndAfter]:
        """What stays unnatural and is no mere habit of the source, as smooth values may be.

        `rivals` is the evidence had another column of the triad been derived.
        """

        def is_fault(comparison: BeforeAndAfter) -> bool:
            measure, _, after = comparison
            is_habit = max(after.own.of_reach, after.general.of_reach) < _BEYOND_HABITS
            if measure.source == "natural" and is_habit:
                return False
            if comparison.is_of_dependent and not (measure.gives_findings and with_dependents):
                return False
            if comparison.is_of_the_stretch:
                return True
            if comparison.is_of_dependent:
                return comparison.stays_a_finding
            # If deriving another column cures it, then that column is wrong as well.
            others = (each.scores(measure.columns, self.days)[measure] for each in rivals)
            return any(abs(each.score) < _CURED * abs(after.score) for each in others)

        return [each for each in self.independent if each.stays_unnatural and is_fault(each)]
