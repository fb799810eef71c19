"""Telling sunlight that is only mistimed from sunlight that has another fault too.

A time offset causes small contradictions on every day. Trying each transformation on those takes
longer than all the rest of a check, so it is done only if the contradictions are larger.
"""

import numpy as np

from qa.core.arrays import Floats, Mask, taken
from qa.core.calendar import HOUR
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.clock.radiation import Clock
from qa.diagnosis.contradictions import CLOSURE, Contradiction, RecordSample, testable
from qa.diagnosis.kinds import INVERSIONS
from qa.physics.sun import Sun

_MOST_DAYS = 0.9
_HIGH_SUN = 0.25  # cos z; under it a small error of time breaks closure by any amount
_SLANTING_SUN = 0.7  # cos z; above it a DNI that is only a little low also adds up
_GROSS = 3.5  # tolerances, for the components against each other
_USUAL_HOURS = 2.0  # of gross contradiction in a day, which a wrong clock can cause
_LEAST_HOURS = 8.0  # beyond those, in one run of days
_LEAST_BEAM, _ADDS_UP_WITHIN = 30.0, 0.15  # W/m², and a share of it
_NEAR_WHOLE_HOURS = 20  # minutes
_MOST_LEFT = 0.35  # of the failures of closure, once some columns are moved


def kinds_to_try(weather: Weather, sun: Sun, seen: Sun, clock: Clock) -> set[str]:
    """The inversions that may explain contradictions of sunlight.

    `seen` is the solar position, corrected for the radiation's time offset.
    """
    if clock.main is None or clock.is_off.mean() < _MOST_DAYS:
        return set(INVERSIONS)
    tests = [each for each in testable(weather) if each.is_of_sunlight]
    stated = RecordSample.of(weather, sun)
    if _lasts(_gross(tests, stated, RecordSample.of(weather, seen)), weather, _USUAL_HOURS):
        return set(INVERSIONS)
    kinds = set()
    if CLOSURE in tests:  # these two faults are often slight
        failing = CLOSURE.excess(stated) >= 1
        if _closes_once_moved(weather, stated, failing, clock.main.offset):
            kinds.add("column_offset")
        if _lasts(failing * _signs_of_horizontal_beam(stated), weather, usual_hours=0):
            kinds.add("horizontal_beam")
    return kinds


def _gross(tests: list[Contradiction], stated: RecordSample, seen: RecordSample) -> Floats:
    """For each record, the weight of the worst contradiction that both solar positions give."""
    is_high = np.minimum(stated.cos_zenith, seen.cos_zenith) > _HIGH_SUN
    gross = np.zeros(len(is_high))
    for test in tests:
        is_between_components = test.weight == 1 and len(test.columns) > 1
        least = _GROSS if is_between_components else 1
        fails = test.excess(seen) >= least
        if is_between_components:
            fails &= is_high
        if fails.any():
            gross = np.maximum(gross, test.weight * (fails & (test.excess(stated) >= least)))
    return gross


def _lasts(weights: Floats | Mask, weather: Weather, usual_hours: float) -> bool:
    calendar = weather.calendar
    hours = calendar.groups("day").sum(weights) * calendar.hours_per_record
    running = np.append(0, np.cumsum(hours - usual_hours))
    return bool((running - np.minimum.accumulate(running)).max() >= _LEAST_HOURS)


def _signs_of_horizontal_beam(records: RecordSample) -> Floats:
    """1 where DNI + DHI equals GHI without cos z, -1 where not, and 0 where it cannot be tested."""
    ghi, dni, dhi = (records[name] for name in IRRADIANCE)
    adds_up = np.abs(ghi - dhi - dni) <= _ADDS_UP_WITHIN * dni
    is_telling = (dni > _LEAST_BEAM) & (records.cos_zenith < _SLANTING_SUN)
    return np.where(adds_up, 1.0, -1.0) * is_telling


def _closes_once_moved(
    weather: Weather, stated: RecordSample, failing: Mask, minutes: float
) -> bool:
    """Whether closure mostly holds once GHI is shifted by whole hours, alone or with DNI or DHI."""
    hours = round(minutes / 60)
    if not hours or abs(minutes - 60 * hours) > _NEAR_WHOLE_HOURS:
        return False
    source = weather.calendar.record_at(hours * HOUR)
    moved = {name: taken(stated[name], source) for name in IRRADIANCE}
    for columns in (("ghi",), ("ghi", "dhi"), ("ghi", "dni")):
        left = CLOSURE.excess(stated.changed({name: moved[name] for name in columns})) >= 1
        if left.sum() < _MOST_LEFT * failing.sum():
            return True
    return False
