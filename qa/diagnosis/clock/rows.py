"""Rows that are shifted as a whole: radiation and air are off by the same whole hours."""

import numpy as np

from qa.core.arrays import Ints, Mask, runs
from qa.core.calendar import DAY, HOUR, Calendar
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.clock.air import AirClock
from qa.diagnosis.clock.radiation import Clock
from qa.physics.closure import implied_ghi
from qa.physics.sun import Sun

_AIR = ("temp_air", "temp_dew", "relative_humidity", "pressure", "wind_speed", "wind_direction")
# Radiation that fails closure at its own offset was processed apart from the air. Log odds.
_AGAINST_IF_REWORKED, _CLOSURE_ERROR = 10.0, 0.07
_FOR_A_REPEATED_ROW = 6.0
_LOWEST_NOON = 0.05  # cos z
_HALF_DAY = 12  # hours
_LEAST_BEAM = 100.0  # W/m²
_FEWEST_EQUAL = 4  # columns that make a row a repeat of the one before it
_SEARCH_HOURS = 60  # around a change of clock
_CHANGE_HOUR = 2  # clocks are changed at night


def late_rows(weather: Weather, clock: Clock, air: AirClock, seen: Sun) -> Ints:
    """For each record, the hours by which the row that belongs there is late; else 0.

    `seen` is the solar position, corrected for the radiation's time offset.
    """
    calendar = weather.calendar
    hours = np.zeros(len(weather), np.int64)
    if not weather.has("temp_air") or clock.ignores_equation_of_time:
        return hours
    daily = calendar.groups("day").spread(np.nan_to_num(clock.daily))
    for minutes in np.unique(daily[(daily != 0) & (daily % 60 == 0)]):
        late, records = int(minutes // 60), daily == minutes
        if len(clock.stretches) > 1:
            records &= _on_days_with_sun(calendar, seen)
        evidence = air.evidence_of_lateness(records, late, sunlight_late=late)
        if not _closes(weather, seen, records):
            # Sources differ by an hour in which instant of the hour they give the air for.
            evidence -= _AGAINST_IF_REWORKED if abs(late) > 1 else np.inf
        evidence += _FOR_A_REPEATED_ROW * _has_repeated_rows(weather, late * records)
        if evidence > 0:
            hours[records] = late
    if not (calendar.is_regular and hours.any()):
        return hours
    is_half_day = np.abs(hours) == _HALF_DAY
    options = [_with_exact_edges(weather, hours)]
    if is_half_day.any():
        # Sunlight cannot tell half a day late from early, or from AM and PM exchanged.
        exchanged = np.where(calendar.hour <= _HALF_DAY, _HALF_DAY, -_HALF_DAY)
        options += [np.where(is_half_day, each, hours) for each in (-hours, exchanged)]
    return min(options, key=lambda each: _roughness(weather, each))


def _roughness(weather: Weather, hours: Ints) -> float:
    air = weather.column("temp_air")
    moved = air.take(np.arange(len(air)) + hours * (HOUR // weather.calendar.step), mode="wrap")
    return round(float(np.nansum(np.diff(moved, append=moved[0]) ** 2)), 3)


def _on_days_with_sun(calendar: Calendar, sun: Sun) -> Mask:
    """The records of days on which the sun rises. In polar night, a clock change cannot be seen."""
    days = calendar.groups("day")
    return days.spread(days.reduce(np.fmax, sun.cos_zenith)) > _LOWEST_NOON


def _closes(weather: Weather, sun: Sun, records: Mask) -> bool:
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    error = np.abs(ghi - implied_ghi(dni, dhi, sun.cos_zenith))
    sunny = records & (ghi > dhi) & (dni > _LEAST_BEAM) & ~np.isnan(error)
    return not sunny.any() or bool(np.median(error[sunny] / ghi[sunny]) <= _CLOSURE_ERROR)


def _has_repeated_rows(weather: Weather, hours: Ints) -> bool:
    edges = (np.flatnonzero(np.diff(hours) > 0) + 1).tolist()
    return weather.calendar.is_regular and any(
        _repeats_near(weather, edge, hours[edge] - hours[edge - 1]) for edge in edges
    )


def _repeats_near(weather: Weather, edge: int, by_hours: int) -> list[int]:
    """The starts of repeated rows near `edge`.

    Where the clock is put forward, the skipped rows are often filled with the rows before them.
    """
    per_hour = HOUR // weather.calendar.step
    values = np.array([weather.column(name) for name in _AIR if weather.has(name)])
    jump, reach = int(by_hours) * per_hour, _SEARCH_HOURS * per_hour
    if jump <= 0 or len(values) < _FEWEST_EQUAL:
        return []
    near = np.arange(max(edge - reach, jump), min(edge + reach, len(weather)))
    repeats = runs(np.all(values[:, near] == values[:, near - jump], axis=0))
    return [int(near[run.start]) for run in repeats if run.stop - run.start >= jump]


def _with_exact_edges(weather: Weather, hours: Ints) -> Ints:
    """Move each clock change to its hour, found from a repeated row. Sunlight gives the day."""
    per_hour, hours = HOUR // weather.calendar.step, hours.copy()
    for edge in (np.flatnonzero(np.diff(hours)) + 1).tolist():
        before, after = int(hours[edge - 1]), int(hours[edge])
        is_summer_time = abs(after - before) == 1
        usual = edge + _CHANGE_HOUR * per_hour * is_summer_time
        starts = np.array(_repeats_near(weather, edge, after - before) or [usual])
        exact = starts[np.abs(starts - usual).argmin()] - before * per_hour
        hours[min(edge, exact) : exact] = before
        hours[max(exact, 0) : edge] = after
    return hours


def source_records(calendar: Calendar, hours_late: Ints) -> Ints:
    """For each time, the index of the record that belongs there, or -1 if it was not recorded.

    A whole year with one offset wraps around: hours shifted past one end go to the other.
    """
    source = calendar.record_at(hours_late * HOUR)
    year = (365 + calendar.has_leap_day) * DAY
    if np.ptp(calendar.timeline) + calendar.step == year and np.ptp(hours_late) == 0:
        around = calendar.record_at(hours_late * HOUR - np.sign(hours_late) * year)
        return np.where(source < 0, around, source)
    # Where the clock goes back, a record was overwritten. Do not use its neighbour twice.
    claims = np.bincount(source[source >= 0], minlength=len(source))
    is_lost = (claims[source] > 1) & (np.abs(hours_late) > np.abs(hours_late[source]))
    return np.where(is_lost, -1, source)
