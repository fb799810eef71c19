"""A GHI sensor that is not level, and a component calculated with a wrong solar position."""

import numpy as np

from qa.core.arrays import Floats, Mask, ratio
from qa.core.columns import IRRADIANCE, in_words
from qa.core.weather import Weather
from qa.diagnosis.blame.rivals import attribution
from qa.diagnosis.blame.sunlight import derived_sunlight
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.diagnosis.sensors.pointing import Plane, closure_plane, fitted_plane, sunny_records
from qa.evidence.evidence import Evidence
from qa.evidence.stretches import faulty_days
from qa.physics import usual_sky
from qa.physics.sun import Sun

_LEAST_TILT = 1.5  # degrees; less is within the cosine error of a pyranometer
_LEAST_EXPLAINED = 0.55
_LEAST_MISFIT = 0.015  # of the beam, on a day that is worth a closer look
_LEAST_DECLINATION_RANGE = np.radians(15)
_SHOWN_BY_GHI = 0.45  # share of the asymmetry of GHI - DHI; a tilt gives about 0.75
_EDGE_COST = 0.1
_HEIGHTS = np.array([0.15, 0.25, 0.35, 0.45, 0.55])  # cos z, edges of classes
_FEWEST_IN_CLASS = 5
_CLEAR_QUANTILE = 0.85
_LEAST_BEAM_INDEX = 0.1
_DULL_DAY = 200.0  # W/m² of beam in all; it keeps such a day's misfit small

# Without closure, the clearest value at each hour in each block of days is fitted.
_BLOCK_DAYS, _FEWEST_CELLS, _CLEAREST = 12, 25, 0.9
_LEAST_ENVELOPE_TILT, _LEAST_ENVELOPE_EXPLAINED = 8.0, 0.4
_HIGHEST_LEVEL_KT, _LEAST_ABOVE_IT = 0.87, 0.08
_CLEAR_DIFFUSE = 0.09  # of extraterrestrial horizontal irradiance


def misaligned(evidence: Evidence, sun: Sun) -> Explanation | None:
    """Find a tilted GHI sensor, or a component that was calculated with a wrong solar position.

    A tilt to the east or west breaks closure in the same way as a wrong solar position. The wrong
    column is the one whose clearest days are asymmetric about noon.
    """
    weather = evidence.weather
    has_closure = all(map(weather.has, IRRADIANCE))
    found = _by_closure(weather, sun) if has_closure else _by_envelope(weather, sun)
    if found is None:
        return None
    plane, records = found
    span = when(records, weather.calendar)
    is_sideways = has_closure and abs(plane.normal[0]) > abs(plane.normal[1]) / 2
    culprit = _asymmetric_column(weather, sun, records) if is_sideways else "ghi"
    if culprit == "ghi":
        story = sentence(
            f"GHI is that of a plane tilted {plane.tilt:.0f}° to the {plane.facing} {span}"
        )
        return Explanation("tilt", ("ghi",), records & sun.gives_light, story, plane.tilt)
    if culprit == "dni":
        return None  # it has a rule of its own
    minutes = abs(plane.as_place(weather.site.latitude)[1])
    culprit = attribution(evidence, sun, ("ghi", "dhi"), records).clear or culprit
    fault = f"was calculated with a solar position that is {minutes:.0f} minutes off"
    story = f"{in_words(culprit)} {fault}, {span}."
    derived = derived_sunlight(weather, sun)[culprit]
    records = records & ~np.isnan(derived) & (weather.column("dni") > 0)
    others = tuple(name for name in IRRADIANCE if name != culprit)
    return Explanation("wrong_column", (culprit,), records, story, 1.0, {culprit: derived}, others)


def _asymmetric_column(weather: Weather, sun: Sun, records: Mask) -> str:
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    cosine = np.maximum(sun.cos_zenith, 1e-3)
    of_ghi, of_dni, of_beam = (
        _asymmetry(each, sun, records) for each in (ghi / cosine, dni, (ghi - dhi) / cosine)
    )
    if not abs(of_dni) < abs(of_beam):
        return "dni"
    return "ghi" if (of_ghi - of_dni) / (of_beam - of_dni) > _SHOWN_BY_GHI else "dhi"


def _by_closure(weather: Weather, sun: Sun) -> tuple[Plane, Mask] | None:
    calendar, sunny = weather.calendar, sunny_records(weather, sun)
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    days, beam = calendar.groups("day"), np.where(sunny, ghi - dhi, 0)

    def daily_misfit(expected: Floats) -> Floats:
        return np.nan_to_num(
            ratio(days.sum(np.where(sunny, np.abs(beam - expected), 0)), days.sum(beam) + _DULL_DAY)
        )

    level = daily_misfit(dni * sun.cos_zenith)
    worst = level > max(_LEAST_MISFIT, np.quantile(level, 0.8) / 2)
    first = closure_plane(weather, sun, sunny & worst[days.ids])
    if first is None or first.tilt < _LEAST_TILT or first.explained < _LEAST_EXPLAINED:
        return None
    records = faulty_days(
        level - daily_misfit(dni * (sun.direction() @ first.normal)), calendar, _EDGE_COST
    )
    plane = closure_plane(weather, sun, sunny & records)
    if plane is None or plane.tilt < _LEAST_TILT or plane.explained < _LEAST_EXPLAINED:
        return None
    if abs(plane.normal[0]) > abs(plane.normal[1]):
        return plane, records
    # A lean to north or south is much like an error of scale that changes with the season.
    flat = np.where(sunny, dni * sun.cos_zenith, 0)
    by_scale = daily_misfit(flat * days.spread(ratio(days.sum(beam), days.sum(flat))))
    by_plane = daily_misfit(dni * (sun.direction() @ plane.normal))
    chosen = records[days.first]
    is_long = np.ptp(sun.declination[records]) > _LEAST_DECLINATION_RANGE
    return (plane, records) if is_long and by_plane[chosen].sum() < by_scale[chosen].sum() else None


def _asymmetry(beam: Floats, sun: Sun, records: Mask) -> float:
    """The log ratio of the clearest afternoons to the clearest mornings, at the same height."""
    index, classes = usual_sky.beam_index(beam, sun), np.digitize(sun.cos_zenith, _HEIGHTS)
    ratios = []
    for height in range(1, len(_HEIGHTS)):
        chosen = records & (classes == height) & (index > _LEAST_BEAM_INDEX)
        halves = [index[chosen & side] for side in (sun.hour_angle < 0, sun.hour_angle > 0)]
        if min(map(len, halves)) >= _FEWEST_IN_CLASS:
            morning, afternoon = (np.quantile(half, _CLEAR_QUANTILE) for half in halves)
            ratios.append(np.log(afternoon / morning))
    return float(np.mean(ratios)) if ratios else np.nan


def _by_envelope(weather: Weather, sun: Sun) -> tuple[Plane, Mask] | None:
    """Fit a plane to the clearest GHI values, where closure is unknown. Finds only large tilts."""
    calendar = weather.calendar
    ghi, days = weather.column("ghi"), calendar.groups("day")
    usable = np.flatnonzero((sun.cos_zenith > _HEIGHTS[0]) & (ghi > 0))
    cells = days.ids[usable] // _BLOCK_DAYS * 24 + calendar.hour[usable] - 1
    order = np.lexsort((ghi[usable] / sun.ghi_extra[usable], cells))
    _, starts, sizes = np.unique(cells[order], return_index=True, return_counts=True)
    enough = sizes * calendar.hours_per_record >= _BLOCK_DAYS / 2
    clearest = usable[order[(starts + (_CLEAREST * sizes).astype(np.int64))[enough]]]
    if len(clearest) < _FEWEST_CELLS:
        return None
    beams = usual_sky.clear_dni(sun)[clearest, None] * sun.direction(clearest)
    plane = fitted_plane(beams, ghi[clearest] - _CLEAR_DIFFUSE * sun.ghi_extra[clearest])
    # Cloud can only darken, so the bright side must exceed what a level sensor can get.
    is_too_bright = (
        np.mean(ghi[clearest] > _HIGHEST_LEVEL_KT * sun.ghi_extra[clearest]) > _LEAST_ABOVE_IT
    )
    if (
        plane.tilt < _LEAST_ENVELOPE_TILT
        or plane.explained < _LEAST_ENVELOPE_EXPLAINED
        or not is_too_bright
    ):
        return None
    return plane, np.ones(len(weather), dtype=bool)
