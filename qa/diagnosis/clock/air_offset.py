"""Air that is whole hours late or early while the radiation is not."""

from collections.abc import Iterator, Sequence

import numpy as np

from qa.core.arrays import Floats, Mask, runs, taken
from qa.core.calendar import Groups
from qa.core.columns import MOISTURE, OF_THE_SUN, as_title, in_words
from qa.core.weather import Weather
from qa.diagnosis.blame.air import derived_air
from qa.diagnosis.clock.air import (
    USUAL_PEAK,
    AirClock,
    hourly_change,
    hours_off,
    later,
    unusual,
    wrapped,
)
from qa.diagnosis.clock.rows import source_records
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.evidence.stretches import day_edges, faulty_stretches

_SMALL_OFFSETS = (-2, -1, 1, 2)  # hours; only clouds can show these
_HIGHEST_LATITUDE = 80  # beyond it the sun hardly rises and sinks in a day
_DISTANT_ZONE, _OTHER_ZONE = 2, 4  # hours from the zone of the longitude
_LEAST_AMPLITUDE = 0.7  # K; polar night has no daily cycle to judge
_BEYOND_ANY_CLIMATE = {"year": 2.5, "weeks": 3.4}  # hours from the usual peak
_WITHIN_CLIMATES = 2.0
_YEAR_DAYS, _FEWEST_DAYS = 150, 10
_CLEAR_RESPONSE, _CLEAR_HOUR = 4.5, 2.0  # standard errors
_DAY_COST, _EDGE_COST = 0.15, 8.0
_LEAST_CORRELATION = 0.08
_SAME_CLOCK = 4.0  # the least evidence, in squared standard errors, to move another column too
_TIDE_PEAK, _WIND_PEAK = -2.0, 2.0  # hours after solar noon
_GOES_WITH = {
    "wind_direction": "wind_speed",
    "opaque_sky_cover": "total_sky_cover",
    "liquid_precipitation_quantity": "liquid_precipitation_depth",
}


def air_offsets(
    weather: Weather, air: AirClock, judged: Mask, is_sun_on_time: bool
) -> Iterator[Explanation]:
    """Find air columns with a time offset. `judged` excludes rows that are shifted as a whole."""
    if not weather.has("temp_air") or abs(weather.site.latitude) > _HIGHEST_LATITUDE:
        return
    candidates: tuple[int, ...] = _SMALL_OFFSETS if is_sun_on_time else ()
    if _has_odd_weeks(weather, air):
        candidates = tuple(hours for hours in range(-12, 13) if hours)
    fits = list(_stretches(weather, air, candidates, judged, is_sun_on_time))
    for hours, records, _ in sorted(fits, key=lambda fit: -fit[2]):
        if _is_off(weather, air, records, hours, is_sun_on_time):
            yield _explanation(weather, air, records, hours, is_sun_on_time)
            return


def _has_odd_weeks(weather: Weather, air: AirClock) -> bool:
    days = weather.calendar.groups("day")
    blocks = Groups.by(np.arange(len(days)) // _FEWEST_DAYS)
    cycle = air.cycle_by_day
    mean = (blocks.sum(cycle.real) + 1j * blocks.sum(cycle.imag)) / blocks.sum(days.sizes)
    is_odd = (
        np.abs(np.angle(mean / np.exp(1j * USUAL_PEAK * np.pi / 12))) * 12 / np.pi
        > _BEYOND_ANY_CLIMATE["year"]
    )
    return bool(np.any(is_odd & (np.abs(mean) > _LEAST_AMPLITUDE)))


def _stretches(
    weather: Weather, air: AirClock, candidates: Sequence[int], judged: Mask, has_clouds: bool
) -> Iterator[tuple[int, Mask, float]]:
    """For each offset that fits somewhere: its hours, the records, and the gain."""
    calendar = weather.calendar
    days = calendar.groups("day")
    daily = air.cycle_by_day / days.sizes
    usual = daily / (np.abs(daily) + 1) / np.exp(1j * USUAL_PEAK * np.pi / 12)
    is_left_out, edges = days.sum(~judged) > 0, day_edges(calendar, _EDGE_COST)
    theirs = _cloud_response_by_day(air, 0, days) if has_clouds and candidates else None
    for hours in candidates:
        gain = 2 * ((usual / np.exp(1j * hours * np.pi / 12)).real - usual.real) - _DAY_COST
        gain *= air.sun_strength  # a day without sun gives no evidence
        if theirs is not None:
            ours = _cloud_response_by_day(air, hours, days)
            correlation = max(max(ours.sum(), theirs.sum()) / len(weather), _LEAST_CORRELATION)
            gain += correlation * (ours - theirs) * calendar.hours_per_record
        chosen = faulty_stretches(np.where(is_left_out, -_EDGE_COST, gain), edges)
        for run in runs(chosen):
            chosen[run] = run.stop - run.start >= _FEWEST_DAYS
        if chosen.any():
            yield hours, days.spread(chosen), float(gain[chosen].sum())


def _cloud_response_by_day(air: AirClock, hours: int, days: Groups) -> Floats:
    warming, acceleration = air.cloud_response(hours)
    return days.sum(warming + acceleration) / 2


def _is_off(weather: Weather, air: AirClock, records: Mask, hours: int, has_clouds: bool) -> bool:
    peak, amplitude = air.peak(records)
    if not abs(wrapped(peak - hours - USUAL_PEAK)) <= _WITHIN_CLIMATES:
        return False
    is_year = records.sum() * weather.calendar.hours_per_record > _YEAR_DAYS * 24
    beyond = _BEYOND_ANY_CLIMATE["year" if is_year and has_clouds else "weeks"]
    clouds = min(air.cloud_evidence(records, hours, 0)) if has_clouds else 0.0
    if amplitude > _LEAST_AMPLITUDE and abs(wrapped(peak - USUAL_PEAK)) > beyond:
        return clouds > -_CLEAR_HOUR
    return clouds > _CLEAR_RESPONSE and air.evidence_of_lateness(records, hours) > 0


def _explanation(
    weather: Weather, air: AirClock, records: Mask, hours: int, has_clouds: bool
) -> Explanation:
    exact = _exact_hours(weather, air, records, hours, has_clouds)
    hours = exact or hours
    on_time = _moisture_on_time(weather, air, records, hours)
    columns = ("temp_air",) if on_time else _columns_on_this_clock(weather, air, records, hours)
    verb = "is" if len(columns) == 1 else "are"
    about = "" if exact else "about "
    story = sentence(
        f"{in_words(*columns)} {verb} {about}{hours_off(hours)} against the sun "
        f"{when(records, weather.calendar)}"
    )
    if hours == -weather.site.utc_offset:
        story += " That fits UTC."
    # Sources differ in which instant of the hour they give the air for. So one hour is a fault
    # only if the rest of the series is clearly on time.
    if abs(hours) == 1 and not min(air.cloud_evidence(~records, 0, hours)) > _CLEAR_RESPONSE:
        return Explanation("air_instant", columns, records, story)
    # Where a country keeps one zone, stations may keep local time for the air on purpose.
    from_own_zone = weather.site.utc_offset - weather.site.longitude / 15
    is_local_time = _DISTANT_ZONE <= -hours < _OTHER_ZONE and abs(from_own_zone + hours) < 1
    if is_local_time:
        story += " That fits local mean time; check the source."
    if is_local_time or not exact:
        return Explanation("air_offset", columns, records, story, abs(hours))
    source = source_records(weather.calendar, np.where(records, hours, 0))
    restored = {name: taken(weather.column(name), source) for name in columns}
    if on_time:  # the third column was computed from the two on different clocks
        third = next(name for name in MOISTURE[1:] if name != on_time)
        restored[third] = derived_air(weather.with_columns(restored))[third]
        story += f" {as_title(third)} was computed from it."
        columns += (third,)
    return Explanation("air_offset", columns, records, story, abs(hours), restored)


def _exact_hours(
    weather: Weather, air: AirClock, records: Mask, hours: int, has_clouds: bool
) -> int | None:
    """The exact offset, from clouds or the time zone. The daily cycle is only good to 1–2 hours."""
    near = [hours - 1, hours, hours + 1]
    if has_clouds:
        best = max(near, key=lambda each: air.cloud_response(each)[1][records].sum())
        margins = (air.cloud_evidence(records, best, best + step)[1] for step in (-1, 1))
        if best and min(margins) > _CLEAR_HOUR:
            return best
    zone = weather.site.utc_offset
    for by_zone in (-zone, zone):
        if by_zone % 1 == 0 and abs(by_zone) > 2 and abs(wrapped(by_zone - hours)) <= 2:
            return int(by_zone)
    return None


def _moisture_on_time(weather: Weather, air: AirClock, records: Mask, hours: int) -> str | None:
    """The dew point or the humidity, if one of them does not share the offset of the dry bulb."""
    if not all(map(weather.has, MOISTURE)):
        return None
    of_air = _changes(weather, "temp_air")
    scores = {name: _lateness(weather, air, name, of_air, records, hours) for name in MOISTURE[1:]}
    least = min(scores, key=scores.__getitem__)
    return least if scores[least] < -_SAME_CLOCK else None


def _columns_on_this_clock(
    weather: Weather, air: AirClock, records: Mask, hours: int
) -> tuple[str, ...]:
    """The columns that have the same offset as the temperature."""
    moved = {name for name in MOISTURE if weather.has(name)}
    references = [
        each for name in MOISTURE if weather.has(name) for each in _changes(weather, name)
    ]
    for name in weather.columns.keys() - OF_THE_SUN - set(MOISTURE) - _GOES_WITH.keys():
        if weather.has(name):
            lateness = _lateness(weather, air, name, references, records, hours)
            if lateness + _cycle_evidence(air, name, records, hours) > _SAME_CLOCK:
                moved.add(name)
    moved |= {name for name, lead in _GOES_WITH.items() if lead in moved and weather.has(name)}
    return tuple(name for name in weather.columns if name in moved)


def _lateness(
    weather: Weather,
    air: AirClock,
    column: str,
    references: list[Floats],
    records: Mask,
    hours: int,
) -> float:
    """Evidence that a column is as late as the changes in `references`; negative if it is on time.

    Fronts and showers change all the other columns in the same hour as the temperature.
    """
    changes = _changes(weather, column)

    def association(others: list[Floats], lag: int) -> float:
        pairs = zip(changes * len(others), others, strict=False)
        products = ((a * later(b, lag, weather.calendar))[records] for a, b in pairs)
        return max(air.standard_score(each) ** 2 for each in products)

    with_air = association(references, 0) - association(references, hours)
    sunlight = [air.sunlight_change]
    return with_air + association(sunlight, -hours) - association(sunlight, 0)


def _changes(weather: Weather, column: str) -> list[Floats]:
    """The unusual part of a column's hourly change, with its sign and without."""
    change = hourly_change(weather.column(column), weather.calendar)
    return [unusual(each, weather.calendar) for each in (change, np.sqrt(np.abs(change)))]


def _cycle_evidence(air: AirClock, column: str, records: Mask, hours: int) -> float:
    """Evidence that pressure or wind speed is `hours` late, from its daily cycle.

    Pressure has a tide that peaks at 10:00 and 22:00, and wind is strongest after noon.
    """
    if column not in ("pressure", "wind_speed"):
        return 0.0
    harmonic, peak = (2, _TIDE_PEAK) if column == "pressure" else (1, _WIND_PEAK)
    cycle = np.nan_to_num(air.daily_cycle(column, harmonic)[records])
    if air.standard_score(np.real(cycle * np.exp(-1j * np.angle(cycle.sum())))) < _CLEAR_HOUR:
        return 0.0
    late, on_time = (
        np.cos(np.angle(cycle.sum()) - harmonic * (peak + each) * np.pi / 12) for each in (hours, 0)
    )
    return float(3 * _SAME_CLOCK * (late - on_time))
