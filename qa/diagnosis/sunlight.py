"""The faults of GHI, DNI and DHI that are left once swaps and units are undone, in their order."""

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.blame.columns import wrong_sunlight
from qa.diagnosis.blame.widespread import failing_sunlight, widespread
from qa.diagnosis.derived_dni import badly_derived_dni
from qa.diagnosis.explanation import Explanation, undone
from qa.diagnosis.sensors import minutes
from qa.diagnosis.sensors.dropouts import dropouts, dropped_cells
from qa.diagnosis.sensors.scale import low_under_overcast, wrong_scale
from qa.diagnosis.sensors.shade import obstacle, unshaded_diffuse
from qa.diagnosis.sensors.tilt import misaligned
from qa.evidence.evidence import Evidence
from qa.physics.closure import implied_ghi
from qa.physics.sun import Sun, sun_over

_LIT, _ROUNDING = 50.0, 1.5  # W/m²
_HIGH_SUN = 0.3  # cos z; above it, an inexact correction of the clock makes nothing impossible
_MOSTLY = 0.6
_REWORKED = 0.15  # of the sunlit records fail closure even on their own clock


def sunlight_faults(evidence: Evidence, sun: Sun, mistimed: Mask) -> list[Explanation]:
    """Find the faults of GHI, DNI and DHI. `sun` is corrected for the radiation's time offset."""
    weather = evidence.weather
    if not any(map(weather.has, IRRADIANCE)):
        return []
    sensor = _sensor_fault(evidence, sun, mistimed)
    found = [sensor] if sensor else []
    weather = undone(weather, found)
    in_doubt = sensor.records if sensor and not sensor.restored else np.zeros_like(mistimed)

    failing = failing_sunlight(weather, sun, with_closure=True)
    dropped = list(dropouts(weather, sun, ~mistimed, failing, in_doubt))
    wrong = _wrong_columns(evidence.of_changed(undone(weather, dropped)), sun, mistimed, in_doubt)
    # Zeros amid another column's fault may be the true values.
    if any(np.mean(each.records[drop.records]) > _MOSTLY for each in wrong for drop in dropped):
        dropped, wrong = [], _wrong_columns(evidence.of_changed(weather), sun, mistimed, in_doubt)
    found += dropped + wrong
    weather = undone(weather, dropped + wrong)

    is_tilted = sensor is not None and sensor.kind == "tilt"
    shade = [
        unshaded_diffuse(weather, sun),
        None if is_tilted else obstacle(weather, sun, mistimed),
    ]
    if weather.calendar.step <= minutes.LONGEST_RECORD:
        found += [*minutes.pole_shadows(weather), *minutes.dew(weather, sun)]
    return found + [each for each in shade if each]


def _sensor_fault(evidence: Evidence, sun: Sun, mistimed: Mask) -> Explanation | None:
    """Find a tilt or a wrong scale. These errors are small, so gross ones are left out first."""
    weather = evidence.weather
    gross = np.any(list(dropped_cells(weather, sun).values()), axis=0)
    derived = mistimed & _closes_exactly(weather)
    can_show_tilt = mistimed.mean() < _MOSTLY or not weather.has("dni")
    measured = evidence.of_changed(_without(weather, gross | derived))
    if can_show_tilt and (tilt := misaligned(measured, sun)):
        return tilt
    usable = _without(weather, gross | mistimed)
    return wrong_scale(usable, sun, weather) or low_under_overcast(usable, sun)


def _closes_exactly(weather: Weather) -> Mask:
    """Where closure is exact at the stated time.

    In a mistimed record, this shows that a component was calculated and not measured.
    """
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    total = implied_ghi(dni, dhi, sun_over(weather.calendar, weather.site).cos_zenith)
    return np.asarray(np.abs(ghi - total) <= _ROUNDING)


def _without(weather: Weather, records: Mask) -> Weather:
    if not records.any():
        return weather
    return weather.with_columns({"dni": np.where(records, np.nan, weather.column("dni"))})


def _wrong_columns(
    evidence: Evidence, sun: Sun, mistimed: Mask, in_doubt: Mask
) -> list[Explanation]:
    weather = evidence.weather
    failing = failing_sunlight(weather, sun, with_closure=True)
    lit = np.fmax(weather.column("ghi"), weather.column("dhi")) > _LIT
    # If DNI will be computed again for most of the series, presume it is wrong in the rest too.
    is_reworked = mistimed.mean() > _MOSTLY and failing[mistimed & lit].mean() > _REWORKED
    if mistimed.any():
        # Moving the radiation also computes DNI again, so closure is no concern there.
        impossible = failing_sunlight(weather, sun, with_closure=False)
        failing = np.where(mistimed, impossible & (sun.cos_zenith > _HIGH_SUN), failing)
    failing &= ~in_doubt
    stretches = [
        each
        for each in widespread(failing, lit, weather)
        if badly_derived_dni(weather, sun)[failing & each].mean() <= _MOSTLY
    ]
    return list(wrong_sunlight(evidence, sun, failing, stretches, "dni" if is_reworked else None))
