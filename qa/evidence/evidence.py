"""The one object that carries the evidence about a series to rules, diagnosis and repair."""

from collections.abc import Collection, Mapping, Sequence, Set
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.columns import OF_THE_SUN
from qa.core.weather import Weather
from qa.evidence.climate import climate_at
from qa.evidence.departures import Departures, departures_from
from qa.evidence.hours import Grid
from qa.evidence.measure import Measure, Source
from qa.evidence.measures import MEASURES, daily_values
from qa.evidence.monthly_means import daily_means
from qa.evidence.oddities import Oddity, oddities_in
from qa.evidence.place import setting
from qa.evidence.scales import WEEKS, Deviation, Scales, against_own, fitted_scales

_MOST_OF_SERIES = 0.75  # a longer stretch leaves too little else to compare it with


class Residuals(NamedTuple):
    """A measure on each day, less the usual, in units of its spread; NaN where it is unknown."""

    general: Floats  # against sound years in such a place and season
    own: Floats  # against the rest of this series


class MeasureScores(NamedTuple):
    """How far a measure is off over a stretch."""

    general: Deviation
    own: Deviation

    @property
    def score(self) -> float:
        """The larger of the two, in standard deviations."""
        return max(self.general.score, self.own.score, key=abs)

    @property
    def is_unnatural(self) -> bool:
        return max(self.general.of_reach, self.own.of_reach) > 1


class Evidence:
    """What physics, natural weather and the climate of the place say about one series.

    Each source is a set of measures, and each measure gives residuals in units of its own scatter.
    They are computed on demand, and kept when other columns change. A further source, such as a
    second series for the same hours, needs only measures of its own and their scales.
    """

    def __init__(self, weather: Weather, scales: Scales | None = None) -> None:
        """`scales` replaces the shipped fit, to validate another."""
        self.weather, self.scales = weather, scales or fitted_scales()
        self.measures: Sequence[Measure] = MEASURES
        self.grid = self._of_sunlight = Grid(weather.calendar, weather.site)
        self._residuals: dict[Measure, Residuals | None] = {}
        self._oddities: dict[Source, list[Oddity]] = {}

    @cached_property
    def climate(self) -> Departures:
        """The months of the series against those of its place."""
        return departures_from(climate_at(self.weather.site), daily_means(self.weather))

    def of_changed(self, weather: Weather) -> "Evidence":
        """The evidence on the same records with other values."""
        old = self.weather.columns
        return self._copy(weather, {name for name in old if weather.column(name) is old[name]})

    def with_sunlight_late(self, minutes: Floats) -> "Evidence":
        """The evidence if each record's sunlight is that of so many minutes before."""
        late = self._copy(self.weather, self.weather.columns.keys() - OF_THE_SUN)
        late._of_sunlight = Grid(self.weather.calendar, self.weather.site, minutes)
        return late

    def residuals(self, measures: Collection[Measure]) -> Mapping[Measure, Residuals]:
        """Those of the measures whose columns the series has."""
        if wanted := [each for each in measures if each not in self._residuals]:
            self._residuals |= dict.fromkeys(wanted) | self._computed(wanted)
        return {each: found for each in measures if (found := self._residuals[each])}

    def oddities(self, source: Source) -> list[Oddity]:
        """Where the measures of a source are beyond the limits of sound weather, worst first."""
        if source not in self._oddities:
            self._oddities[source] = oddities_in(self._for_findings(source), self.scales)
        return self._oddities[source]

    def testable_days(self, source: Source) -> Mask:
        """The days on which a measure of the source is known, if they are enough for a finding."""
        known = np.zeros(self.grid.days, dtype=bool)
        for each in self._for_findings(source).values():
            known |= ~np.isnan(each.general)
        return known & (np.count_nonzero(known) >= WEEKS / 2)

    def scores(self, columns: Collection[str], days: Mask) -> dict[Measure, MeasureScores]:
        """How far each measure of these columns is off, over these days."""
        measures = [each for each in self.measures if not set(columns).isdisjoint(each.columns)]
        own_days = days & (days.mean() < _MOST_OF_SERIES)
        found = {}
        for measure, residuals in self.residuals(measures).items():
            scale = self.scales.by_measure[measure.key]
            general = scale.deviation(residuals.general[days], is_own=False)
            own = scale.deviation(residuals.own[own_days], is_own=True)
            both = (each if measure.counts(each.score) else Deviation() for each in (general, own))
            found[measure] = MeasureScores(*both)
        return found

    def _copy(self, weather: Weather, unchanged: Set[str]) -> "Evidence":
        other = Evidence(weather, self.scales)
        other.measures, other.grid, other._of_sunlight = self.measures, self.grid, self._of_sunlight
        other._residuals = {
            each: found for each, found in self._residuals.items() if unchanged >= set(each.columns)
        }
        return other

    def _for_findings(self, source: Source) -> Mapping[Measure, Residuals]:
        own = (each for each in self.measures if each.source == source)
        return self.residuals([each for each in own if each.gives_findings])

    def _computed(self, measures: Collection[Measure]) -> dict[Measure, Residuals]:
        if not (daily := daily_values(self.weather, self.grid, self._of_sunlight, measures)):
            return {}
        scales = self.scales
        terms = scales.terms(setting(self.grid))
        general = np.array(
            [
                scales.by_measure[each.key].residuals(values, terms, each.least_spread)
                for each, values in daily.items()
            ]
        )
        return dict(zip(daily, map(Residuals, general, against_own(general)), strict=True))
