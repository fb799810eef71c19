"""The time offset of air temperature, from its daily cycle and its response to clouds.

The daily cycle peaks about three hours after solar noon. Climates differ from that by up to two
hours, so it shows only large offsets. Passing clouds are more precise: in every climate, the air
cools in the same hour in which sunlight drops.
"""

from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, Mask, Phasors, or_zero, ratio
from qa.core.calendar import HOUR, Calendar
from qa.core.weather import Weather
from qa.physics.sun import Sun

USUAL_PEAK = 3.0  # hours after solar noon
_PEAK_SPREAD = 0.7  # hours, between climates
_SEASONAL_SPREAD = 0.5  # hours, between the seasons of one site
_FULL_SUN = 0.4  # cos z at noon
_HOURS_PER_RADIAN = 12 / np.pi
_OF_ACCELERATION = 0.7  # its weight against that of warming
_FEWEST_HOURS, _LEAST_AMPLITUDE = 30 * 24, 0.5  # hours and K, to show the peak of a site


def hours_off(hours: int) -> str:
    return (
        f"{abs(hours)} {'hour' if abs(hours) == 1 else 'hours'} {'late' if hours > 0 else 'early'}"
    )


def wrapped(hours: float) -> float:
    return (hours + 12) % 24 - 12


def hourly_change(values: Floats, calendar: Calendar) -> Floats:
    return values - calendar.shifted(values, -HOUR)


def unusual(values: Floats, calendar: Calendar) -> Floats:
    """Each value's anomaly against the same time on the two days before and after.

    It is scaled to about 1, with outliers limited. Unknown values become 0, so that they add
    nothing to a sum of products.
    """
    total, count = np.zeros((2, len(values)))
    for days in (-2, -1, 1, 2):
        beside = calendar.shifted(values, days * 24 * HOUR)
        total += or_zero(beside)
        count += ~np.isnan(beside)
    anomaly = values - ratio(total, count)
    known = ~np.isnan(anomaly)
    if not np.any(anomaly[known]):
        return np.zeros(len(values))
    limited = np.tanh(np.where(known, anomaly, 0) / (2 * anomaly[known].std()))
    return np.asarray(limited / max(limited[known].std(), 1e-9))


def later(values: Floats, hours: int, calendar: Calendar) -> Floats:
    return or_zero(calendar.shifted(values, hours * HOUR)) if hours else values


class AirClock:
    def __init__(self, weather: Weather, sun: Sun) -> None:
        self._weather, self._sun, self._calendar = weather, sun, weather.calendar

    def daily_cycle(self, column: str, harmonic: int = 1) -> Phasors:
        """Each record's phasor of the daily cycle. Their mean gives the amplitude and the phase."""
        values = self._weather.column(column)
        slope = self._calendar.shifted(values, HOUR) - self._calendar.shifted(values, -HOUR)
        to_end = np.exp(0.5j * harmonic * self._sun.sweep)  # values are at the end of a record
        scale = 1j * to_end / np.sin(harmonic / _HOURS_PER_RADIAN)
        rotation = self._sun.rotation if harmonic == 1 else self._sun.rotation**harmonic
        return np.asarray(slope * rotation * scale)

    @cached_property
    def cycle(self) -> Phasors:
        return self.daily_cycle("temp_air")

    @cached_property
    def cycle_by_day(self) -> Phasors:
        """The sum of `cycle` over each day."""
        days = self._calendar.groups("day")
        return days.sum(or_zero(self.cycle.real)) + 1j * days.sum(or_zero(self.cycle.imag))

    @cached_property
    def sun_strength(self) -> Floats:
        """For each day, from 0 in polar night to 1 where the sun drives a full daily cycle."""
        highest = self._calendar.groups("day").reduce(np.fmax, self._sun.cos_zenith)
        return np.square(np.minimum(highest / _FULL_SUN, 1))

    def peak(self, records: Mask) -> tuple[float, float]:
        """Hours after solar noon at which the daily cycle peaks, and its amplitude in K."""
        known = self.cycle[records & ~np.isnan(self.cycle)]
        if not len(known):
            return np.nan, 0.0
        mean = known.mean()
        return float(np.angle(mean) * _HOURS_PER_RADIAN), float(np.abs(mean))

    def cloud_response(self, hours: int) -> tuple[Floats, Floats]:
        """For each record, how well a change of sunlight matches the air `hours` later.

        The first array compares with the air's warming, and the second with the change in its
        warming. The mean of each is similar to a correlation.
        """
        warming, acceleration = (later(each, hours, self._calendar) for each in self._air_changes)
        return self.sunlight_change * warming, self.sunlight_change * acceleration

    def cloud_evidence(self, records: Mask, hours: int, rival: int) -> tuple[float, float]:
        """In standard errors, for each response: how much better `hours` fits than `rival`."""
        pairs = zip(self.cloud_response(hours), self.cloud_response(rival), strict=True)
        first, second = (self.standard_score((ours - theirs)[records]) for ours, theirs in pairs)
        return first, second

    def evidence_of_lateness(self, records: Mask, hours: int, sunlight_late: int = 0) -> float:
        """Log odds that the air is `hours` late in these records, rather than on time."""
        clouds = self.cloud_evidence(records, hours - sunlight_late, -sunlight_late)
        # The change in warming marks the hour better, where the data is sharp enough to show it.
        score = (1 - _OF_ACCELERATION) * clouds[0] + _OF_ACCELERATION * clouds[1]
        evidence = score * abs(score) / 2
        peak, amplitude = self.peak(records)
        if amplitude > 0:
            expected, spread = self._expected_peak(records)
            misses = (wrapped(peak - expected - late) / spread for late in (0, hours))
            on_time, late = (np.square(miss) / 2 for miss in misses)
            evidence += min(amplitude, 1) * (on_time - late)
        return float(evidence)

    def standard_score(self, products: Floats) -> float:
        """The z-score of the sum of `products`, taken as independent from hour to hour."""
        spread = np.sqrt(np.sum(products**2) / self._calendar.hours_per_record)
        return float(products.sum() / spread) if spread > 0 else 0.0

    @cached_property
    def sunlight_change(self) -> Floats:
        return unusual(hourly_change(self._weather.column("ghi"), self._calendar), self._calendar)

    @cached_property
    def _air_changes(self) -> tuple[Floats, Floats]:
        warming = hourly_change(self._weather.column("temp_air"), self._calendar)
        acceleration = hourly_change(warming, self._calendar)
        return unusual(warming, self._calendar), unusual(acceleration, self._calendar)

    def _expected_peak(self, records: Mask) -> tuple[float, float]:
        """The expected peak and its spread: from the other records if they suffice, else usual."""
        if np.count_nonzero(~records) * self._calendar.hours_per_record > _FEWEST_HOURS:
            peak, amplitude = self.peak(~records)
            if amplitude > _LEAST_AMPLITUDE and abs(peak - USUAL_PEAK) < 3 * _PEAK_SPREAD:
                return peak, _SEASONAL_SPREAD
        return USUAL_PEAK, _PEAK_SPREAD
