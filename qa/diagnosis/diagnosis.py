"""The diagnosis of one series: which explanations are tried, and in which order.

Each stage works on a copy in which the faults of earlier stages are undone, and runs only when a
rule asks for one of its kinds.
"""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.blame.columns import wrong_air
from qa.diagnosis.clock.air import AirClock
from qa.diagnosis.clock.air_offset import air_offsets
from qa.diagnosis.clock.radiation import Clock, clock_of
from qa.diagnosis.clock.rows import late_rows
from qa.diagnosis.explanation import Explanation, undone, without_faults
from qa.diagnosis.inversions.dates import exchanged_dates
from qa.diagnosis.inversions.mistimed import kinds_to_try
from qa.diagnosis.inversions.search import inversions
from qa.diagnosis.inversions.totals import running_totals
from qa.diagnosis.inversions.wind import direction_unit, speed_unit
from qa.diagnosis.kinds import INVERSIONS, KINDS
from qa.diagnosis.series.copies import copies
from qa.diagnosis.series.plateaus import plateaus, stuck_direction
from qa.diagnosis.series.steps import steps
from qa.diagnosis.site import other_site
from qa.diagnosis.sunlight import sunlight_faults
from qa.evidence.evidence import Evidence
from qa.physics.sun import Sun, sun_over, sun_seen


class _Inverted(NamedTuple):
    explanations: list[Explanation]
    weather: Weather  # with those undone
    clock: Clock  # of that weather


class Diagnosis:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._weather = weather = evidence.weather
        self._sun = sun_over(weather.calendar, weather.site)
        self._clock_as_written: Clock | None = None
        self._is_sunlight_as_written = False  # true once it is known to need no inversion

    @property
    def explanations(self) -> list[Explanation]:
        return self._inverted.explanations + self._others

    def of_kind(self, kind: str) -> list[Explanation]:
        stage = self._inverted.explanations if kind in INVERSIONS else self._others
        return [each for each in stage if each.kind == kind]

    def can_test(self, kind: str) -> bool:
        needs = KINDS[kind].needs
        return not needs or any(map(self._weather.has, needs)) or bool(self.of_kind(kind))

    def in_order(self, explanations: Collection[Explanation]) -> list[Explanation]:
        """Sort explanations in the order in which they were found, and must be undone."""
        return [each for each in self._found_with(explanations) if each in explanations]

    def needed_by(self, explanation: Explanation) -> list[Explanation]:
        """The explanations to undo before this one, since its true values depend on theirs."""
        found = self._found_with([explanation])
        inputs = {*explanation.columns, *explanation.sources}
        return [
            each
            for each in found[: found.index(explanation)]
            if inputs & each.restored.keys() and np.any(each.records & explanation.records)
        ]

    @property
    def clock(self) -> Clock:
        """The time offsets of the radiation, once its swaps and units are undone."""
        return self._clock_without([]) if self._is_sunlight_as_written else self._inverted.clock

    @cached_property
    def late_rows(self) -> Ints:
        """For each record, the hours by which the whole row that belongs there is late."""
        return late_rows(self._inverted.weather, self.clock, self._air, self._sun_seen(self.clock))

    def after_change(self, evidence: Evidence, columns: Collection[str]) -> "Diagnosis":
        """The diagnosis after a repair step. Costly results are kept if they are still valid."""
        changed = Diagnosis(evidence)
        changed._is_sunlight_as_written = self._is_sunlight_as_written
        if "ghi" not in columns and np.any(evidence.weather.column("ghi") > 0):
            changed._clock_as_written = self._clock_as_written
        return changed

    def _found_with(self, explanations: Iterable[Explanation]) -> list[Explanation]:
        needs_all = any(each.kind not in INVERSIONS for each in explanations)
        return self.explanations if needs_all else self._inverted.explanations

    @cached_property
    def _inverted(self) -> _Inverted:
        written = self._weather.as_written()
        found = list(exchanged_dates(written))
        found += running_totals(undone(written, found), self._sun)
        found += speed_unit(undone(written, found))
        clock = self._clock_without(found)
        kinds = kinds_to_try(undone(written, found), self._sun, self._sun_seen(clock), clock)
        found += inversions(undone(written, found), self._sun, kinds)
        found += direction_unit(undone(written, found))
        clock = self._clock_without(found)
        # With a time offset, closure is only useful once the solar position is corrected.
        if clock.is_off.any() and kinds:
            more = inversions(
                undone(written, found), self._sun_seen(clock), kinds, with_others=False
            )
            if more := [each for each in more if each.kind != "column_offset"]:
                found += more
                clock = self._clock_without(found)
        self._is_sunlight_as_written = not _touch_sunlight(found)
        return _Inverted(found, undone(self._weather, found), clock)

    def _clock_without(self, faults: list[Explanation]) -> Clock:
        if _touch_sunlight(faults):
            return clock_of(undone(self._weather, faults))
        self._clock_as_written = self._clock_as_written or clock_of(self._weather)
        return self._clock_as_written

    @cached_property
    def _air(self) -> AirClock:
        return AirClock(self._inverted.weather, self._sun)

    def _minutes_late(self, clock: Clock) -> Floats:
        return self._weather.calendar.groups("day").spread(np.where(clock.is_off, clock.daily, 0))

    def _sun_seen(self, clock: Clock) -> Sun:
        return sun_seen(self._sun, self._minutes_late(clock)) if clock.is_off.any() else self._sun

    @cached_property
    def _others(self) -> list[Explanation]:
        weather, sun, seen = self._inverted.weather, self._sun, self._sun_seen(self.clock)
        # Where dry bulb and dew point step together, neither can be derived from the other.
        together = [each for each in steps(weather, []) if len(each.columns) > 1]
        found = list(wrong_air(self._evidence.of_changed(without_faults(weather, together)), sun))
        weather = undone(weather, found)
        air = AirClock(weather, sun) if found else self._air
        if site := other_site(weather, sun, seen, self.clock, air):
            found.append(site)
        else:
            evidence = self._evidence.of_changed(weather)
            of_sunlight = sunlight_faults(evidence, seen, self._minutes_late(self.clock) != 0)
            # Hours of solar time are matched to the nearest clock hour of the air.
            is_on_the_clock = not np.any(weather.calendar.start % weather.calendar.step)
            is_on_time = seen is sun and is_on_the_clock and not of_sunlight
            found += [*of_sunlight, *air_offsets(weather, air, self.late_rows == 0, is_on_time)]
        flat = list(plateaus(weather))
        return [*found, *flat, *steps(weather, flat), *stuck_direction(weather), *copies(weather)]


def _touch_sunlight(faults: list[Explanation]) -> bool:
    return any(name in IRRADIANCE for each in faults for name in each.columns)
