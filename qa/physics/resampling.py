"""Bringing a series onto whole days of clock hours, as a simulation needs them."""

from collections.abc import Callable

import numpy as np

from qa.core import limits
from qa.core.arrays import Floats, Ints, ratio
from qa.core.calendar import DAY, HOUR, NOMINAL_YEAR, Calendar, first_day
from qa.core.columns import IRRADIANCE
from qa.core.errors import ReadError
from qa.core.weather import Weather
from qa.physics.moving import moved
from qa.physics.sun import sun_over

_CODED = (
    "ceiling_height",
    "present_weather_observation",
    "present_weather_codes",
    "days_since_last_snowfall",
)


def on_clock_hours(weather: Weather) -> Weather:
    """An hour is the mean of what covers it, and missing if less than half of it is covered."""
    middles, records = np.unique(_positions(weather.calendar), return_index=True)
    step = weather.calendar.step
    if middles[-1] - middles[0] > limits.CONVERTED_YEARS * 366 * DAY:
        raise ReadError(f"the times span more than {limits.CONVERTED_YEARS} years", weather.name)
    hours = np.arange(middles[0] // DAY * DAY, (middles[-1] // DAY + 1) * DAY, HOUR)
    calendar = _dated(hours, middles, weather.calendar.year[records], weather.calendar)
    slots = (middles - hours[0]) // HOUR

    def placed(values: Floats) -> Floats:
        hourly = np.full(len(hours), np.nan)
        hourly[slots] = values
        return hourly

    def mean(values: Floats) -> Floats:
        return _overlap_mean(values, middles - step // 2, step, hours)

    minutes_late = np.nan_to_num(placed((hours[slots] + HOUR // 2 - middles) / 60))
    seen = sun_over(calendar, weather.site).earlier(minutes_late)
    columns = {}
    for name in filter(weather.has, weather.columns):
        values = weather.column(name)[records]
        if name in _CODED or (step == HOUR and not minutes_late.any()):
            columns[name] = placed(values)
        elif name in IRRADIANCE and step == HOUR:  # a plain mean would smear it into the night
            shaped = moved(placed(values), minutes_late, seen, calendar, beam=name == "dni")
            columns[name] = np.where(np.isnan(shaped), mean(values), shaped)
        elif name == "wind_direction":
            east, north = (mean(part(np.radians(values))) for part in (np.sin, np.cos))
            columns[name] = np.degrees(np.arctan2(east, north)) % 360
        else:
            columns[name] = mean(values) * (HOUR / step if name.startswith("liquid") else 1)
    if step == HOUR and minutes_late.any() and {"ghi", "dhi"} <= columns.keys():
        columns |= _closing_as_before(weather, columns, calendar, lambda v: mean(v[records]))
    return Weather(weather.site, calendar, columns, weather.name)


def _closing_as_before(
    weather: Weather, new: dict[str, Floats], calendar: Calendar, mean: Callable[[Floats], Floats]
) -> dict[str, Floats]:
    """Each component was cut by a curve of its own. GHI stays, and the others are scaled to it."""
    ghi, dni, dhi = (weather.column(name) for name in IRRADIANCE)
    beam = np.maximum(ghi - dhi, 0)
    new_beam = mean(beam)
    if "dni" in new:
        beam = dni * sun_over(weather.calendar, weather.site).cos_zenith
        new_beam = new["dni"] * sun_over(calendar, weather.site).cos_zenith
    factor = ratio(new["ghi"] * ratio(mean(beam + dhi), mean(ghi)), new_beam + new["dhi"])
    factor = np.where(np.isnan(factor), 1, np.clip(factor, 0, 2))
    return {name: new[name] * factor for name in ("dni", "dhi") if name in new}


def _positions(calendar: Calendar) -> Ints:
    """A whole year is folded into January to December: one in UTC overhangs that by some hours."""
    year = (365 + calendar.has_leap_day) * DAY
    if year - DAY <= np.ptp(calendar.timeline) <= year + HOUR:
        return (calendar.day_of_year - 1) * DAY + calendar.timeline % DAY
    return calendar.timeline


def _dated(hours: Ints, middles: Ints, years: Ints, source: Calendar) -> Calendar:
    """Each day takes the year of its records. A series without a 29 February gains none."""
    year_days = 365 + source.has_leap_day
    is_long = hours[-1] - hours[0] > year_days * DAY
    if source.has_leap_day and source.spans_years and is_long:
        return Calendar(hours, HOUR)
    new_year = np.datetime64(str(NOMINAL_YEAR - source.has_leap_day), "s").astype(np.int64)
    dates = Calendar(new_year + hours % (year_days * DAY), HOUR)
    noons = hours // DAY * DAY + DAY // 2
    nearest = np.round(np.interp(noons, middles, np.arange(len(middles)))).astype(np.int64)
    cycles = hours // (year_days * DAY)
    year = cycles - cycles[0] + years[0] if is_long else years[nearest]
    firsts = first_day((year - 1970) * 12 + dates.month - 1)
    return Calendar((firsts + dates.day - 1) * DAY + hours % DAY, HOUR)


def _overlap_mean(values: Floats, starts: Ints, step: int, hours: Ints) -> Floats:
    ends = np.minimum(starts + step, np.append(starts[1:], starts[-1] + step))
    edges = np.column_stack([starts, ends]).ravel()
    seconds = (ends - starts) * ~np.isnan(values)

    def in_each_hour(amounts: Floats | Ints) -> Floats:
        running = np.repeat(np.append(0, np.cumsum(amounts)), 2)[1:-1]
        return np.asarray(np.diff(np.interp(np.append(hours, hours[-1] + HOUR), edges, running)))

    covered = in_each_hour(seconds)
    total = in_each_hour(np.nan_to_num(values) * seconds)
    return np.where(covered >= HOUR / 2, ratio(total, covered), np.nan)
