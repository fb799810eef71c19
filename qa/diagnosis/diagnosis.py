"""The diagnosis of one series: which explanations are tried, and in which order.

Each stage works on a copy in which the faults of earlier stages are undone, and runs only when a
rule asks for one of its kinds.
"""

from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, Ints, Mask
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis import plateaus
from qa.diagnosis.blame.columns import failing_sunlight, widespread, wrong_air, wrong_sunlight
from qa.diagnosis.clock.air import AirClock
from qa.diagnosis.clock.air_offset import air_offsets
from qa.diagnosis.clock.implied_sun import implied_sun_offset
from qa.diagnosis.clock.radiation import ON_TIME, Clock, clock_of
from qa.diagnosis.clock.rows import late_rows
from qa.diagnosis.explanation import Explanation, undone
from qa.diagnosis.inversions.search import inversions
from qa.diagnosis.inversions.totals import running_totals
from qa.diagnosis.inversions.wind import wind_units
from qa.diagnosis.kinds import INVERSIONS, KINDS
from qa.diagnosis.sensors.scale import wrong_scale
from qa.diagnosis.sensors.shade import obstacle, unshaded_diffuse
from qa.diagnosis.sensors.tilt import misaligned
from qa.diagnosis.site import other_site
from qa.physics.sun import Sun, sun_over

_LIT = 50.0  # W/m²
_MOSTLY = 0.6
_AT_THE_CAP = 0.95  # of the highest DNI


class Diagnosis:
    def __init__(self, weather: Weather) -> None:
        self._weather = weather
        self._sun = sun_over(weather.calendar, weather.site)

    def of_kind(self, kind: str) -> list[Explanation]:
        stage = self._inversions[0] if kind in INVERSIONS else self._others
        return [each for each in stage if each.kind == kind]

    def in_order(self, explanations: Collection[Explanation]) -> list[Explanation]:
        """In the order in which they were found, and must be undone."""
        is_late = any(each.kind not in INVERSIONS for each in explanations)
        found = self._inversions[0] + (self._others if is_late else [])
        return [each for each in found if each in explanations]

    def needed_by(self, explanation: Explanation) -> list[Explanation]:
        """Those that must be undone first, since its true values were computed from theirs."""
        found = self._inversions[0] + ([] if explanation.kind in INVERSIONS else self._others)
        inputs = {*explanation.columns, *explanation.sources}
        return [
            each
            for each in found[: found.index(explanation)]
            if inputs & each.restored.keys() and np.any(each.records & explanation.records)
        ]

    def can_test(self, kind: str) -> bool:
        needs = KINDS[kind].needs
        return not needs or any(map(self._weather.has, needs)) or bool(self.of_kind(kind))

    @cached_property
    def clock(self) -> Clock:
        return self._inversions[1]

    @cached_property
    def late_rows(self) -> Ints:
        """For each record, the hours by which the whole row that belongs there is late."""
        return late_rows(self._restored, self.clock, self._air, self._sun_seen(self.clock))

    def after_change(self, weather: Weather, columns: Mapping[str, Floats]) -> "Diagnosis":
        """That of the weather with new `columns`. The costly clock is kept if it still holds."""
        changed = Diagnosis(weather)
        if "clock" in vars(self) and "ghi" not in columns and np.any(weather.column("ghi") > 0):
            is_read_as_it_stands = (
                not any(set(each.columns) & set(IRRADIANCE) for each in self._inversions[0])
                if "_inversions" in vars(self)
                else True
            )
            if is_read_as_it_stands:
                changed.clock = self.clock
        return changed

    @cached_property
    def _inversions(self) -> tuple[list[Explanation], Clock]:
        written = self._weather.as_written()
        found = list(running_totals(written, self._sun))
        found += inversions(undone(written, found), self._sun)
        found += wind_units(undone(written, found))
        is_sunlight_sound = not any(set(each.columns) & set(IRRADIANCE) for each in found)
        if is_sunlight_sound and "clock" in vars(self):
            clock = self.clock
        else:
            clock = clock_of(undone(self._weather, found))
        # Under a wrong clock, closure cannot confirm anything until the sun is corrected.
        if np.any(np.abs(clock.daily) > ON_TIME):
            more = inversions(undone(written, found), self._sun_seen(clock), only=IRRADIANCE)
            if more := [each for each in more if each.kind != "column_offset"]:
                found += more
                clock = clock_of(undone(self._weather, found))
        return found, clock

    @cached_property
    def _restored(self) -> Weather:
        return undone(self._weather, self._inversions[0])

    @cached_property
    def _air(self) -> AirClock:
        return AirClock(self._restored, self._sun)

    def _minutes_late(self, clock: Clock) -> Floats:
        off = np.where(np.abs(clock.daily) > ON_TIME, clock.daily, 0)
        return self._weather.calendar.groups("day").spread(off)

    def _sun_seen(self, clock: Clock) -> Sun:
        minutes = self._minutes_late(clock)
        return self._sun.earlier(minutes) if minutes.any() else self._sun

    @cached_property
    def _others(self) -> list[Explanation]:
        weather, sun, seen = self._restored, self._sun, self._sun_seen(self.clock)
        found = list(wrong_air(weather, sun))
        weather = undone(weather, found)
        air = AirClock(weather, sun) if found else self._air
        if site := other_site(weather, sun, seen, self.clock, air):
            found.append(site)
        else:
            of_sunlight = self._of_sunlight(weather, seen)
            # Hours of solar time are matched to the nearest clock hour of the air.
            is_on_the_clock = not np.any(weather.calendar.start % weather.calendar.step)
            is_on_time = seen is sun and is_on_the_clock and not of_sunlight
            found += [*of_sunlight, *air_offsets(weather, air, self.late_rows == 0, is_on_time)]
        for find in (
            plateaus.plateaus,
            plateaus.offsets,
            plateaus.stuck_direction,
            plateaus.copies,
        ):
            found += find(weather)
        return found

    def _of_sunlight(self, weather: Weather, sun: Sun) -> list[Explanation]:
        mistimed = self._minutes_late(self.clock) != 0
        sensor = (
            misaligned(weather, sun) if mistimed.mean() < 0.5 or not weather.has("dni") else None
        )
        sensor = sensor or wrong_scale(
            weather.with_columns({"ghi": np.where(mistimed, np.nan, weather.column("ghi"))})
            if mistimed.any()
            else weather,
            sun,
        )
        found = [sensor]
        weather = undone(weather, filter(None, found))

        failing = failing_sunlight(weather, sun, with_closure=True)
        if mistimed.any():
            # Moving the radiation also computes DNI again, so closure is no concern there.
            regardless = failing_sunlight(weather, sun, with_closure=False) & (sun.cos_zenith > 0.3)
            failing = np.where(mistimed, regardless, failing)
        if sensor and not sensor.restored:
            failing &= ~sensor.records
        lit = np.fmax(weather.column("ghi"), weather.column("dhi")) > _LIT
        stretches = [
            each
            for each in widespread(failing, lit, weather)
            if not _is_badly_derived_dni(weather, sun, failing & each)
        ]
        found += wrong_sunlight(weather, sun, failing, stretches)
        weather = undone(weather, filter(None, found))
        found.append(unshaded_diffuse(weather, sun))
        if not (sensor and sensor.kind == "tilt"):
            found.append(obstacle(weather, sun, mistimed))
        return [each for each in found if each]


def _is_badly_derived_dni(weather: Weather, sun: Sun, failing: Mask) -> bool:
    """A cap on DNI and a misplaced sun have rules of their own."""
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    if not np.any(dni[failing] > 0):
        return False
    explained = (dni >= _AT_THE_CAP * np.nanmax(dni)) & (ghi > dni * sun.cos_zenith + dhi)
    minutes = implied_sun_offset(ghi, dni, dhi, sun)
    if abs(minutes) > ON_TIME:
        explained |= ~failing_sunlight(
            weather, sun.earlier(np.full(len(dni), minutes)), with_closure=True
        )
    return bool(explained[failing].mean() > _MOSTLY)
