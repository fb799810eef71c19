"""Resampling a series to the clock hours of an EPW file."""

from collections.abc import Callable
from functools import partial

import numpy as np

from qa.core.arrays import Floats, Ints, ratio
from qa.core.calendar import HOUR, Calendar
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.physics.clock_hours import ClockHours
from qa.physics.moving import moved
from qa.physics.sun import sun_over

# EPW has these at the end of each hour, and not as means over it.
AT_THE_HOUR = (
    "temp_air",
    "temp_dew",
    "relative_humidity",
    "pressure",
    "wind_speed",
    "wind_direction",
    "total_sky_cover",
    "opaque_sky_cover",
)
_CODED = (
    "ceiling_height",
    "present_weather_observation",
    "present_weather_codes",
    "days_since_last_snowfall",
)
_FARTHEST = HOUR // 2  # seconds; an hour with no known value this near to its end is missing


def on_clock_hours(weather: Weather, grid: ClockHours) -> Weather:
    """Resample a series to clock hours.

    The columns of `AT_THE_HOUR` are interpolated to the end of each hour, and coded columns are
    copied. Other columns are means over the known part of the hour (sums for precipitation), and
    are missing if that is less than half of it. Hourly irradiance that is offset from the clock
    hours is shifted with `moved`.

    Parameters
    ----------
    weather : Weather
    grid : ClockHours
        The result of `clock_hours` for the calendar of `weather`.

    Returns
    -------
    Weather
        Hourly records, in the same units.
    """
    calendar, hours, records, middles, _ = grid
    step = weather.calendar.step
    slots = (middles - hours[0]) // HOUR
    air_times = middles.astype(np.float64) + (weather.air_time - 0.5) * step
    at_the_hour = partial(_interpolated, times=air_times, wanted=hours + HOUR)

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
        if name == "wind_direction":
            columns[name] = _as_angle(at_the_hour, values)
        elif name in AT_THE_HOUR:
            columns[name] = at_the_hour(values)
        elif name in _CODED or (step == HOUR and not minutes_late.any()):
            columns[name] = placed(values)
        elif name in IRRADIANCE and step == HOUR:  # a plain mean would move light into the night
            shaped = moved(placed(values), minutes_late, seen, calendar, beam=name == "dni")
            columns[name] = np.where(np.isnan(shaped), mean(values), shaped)
        else:
            columns[name] = mean(values) * (HOUR / step if name.startswith("liquid") else 1)
    if step == HOUR and minutes_late.any() and {"ghi", "dhi"} <= columns.keys():
        columns |= _closing_as_before(weather, columns, calendar, lambda v: mean(v[records]))
    return Weather(weather.site, calendar, columns, weather.name)


def _closing_as_before(
    weather: Weather, new: dict[str, Floats], calendar: Calendar, mean: Callable[[Floats], Floats]
) -> dict[str, Floats]:
    """Scale DNI and DHI so that they close with GHI as well as they did before resampling.

    This is needed because each component was shifted with its own curve. GHI is not changed.
    """
    ghi, dni, dhi = (weather.column(name) for name in IRRADIANCE)
    beam = np.maximum(ghi - dhi, 0)
    new_beam = mean(beam)
    if "dni" in new:
        beam = dni * sun_over(weather.calendar, weather.site).cos_zenith
        new_beam = new["dni"] * sun_over(calendar, weather.site).cos_zenith
    factor = ratio(new["ghi"] * ratio(mean(beam + dhi), mean(ghi)), new_beam + new["dhi"])
    factor = np.where(np.isnan(factor), 1, np.clip(factor, 0, 2))
    return {name: new[name] * factor for name in ("dni", "dhi") if name in new}


def _interpolated(values: Floats, times: Floats, wanted: Ints) -> Floats:
    known = ~np.isnan(values)
    if not known.any():
        return np.full(len(wanted), np.nan)
    edges = np.concatenate([[-np.inf], times[known], [np.inf]])
    after = np.searchsorted(edges, wanted)
    before_by, after_by = wanted - edges[after - 1], edges[after] - wanted
    is_near = np.minimum(before_by, after_by) <= _FARTHEST
    return np.where(is_near, np.interp(wanted, times[known], values[known]), np.nan)


def _as_angle(resampled: Callable[[Floats], Floats], degrees: Floats) -> Floats:
    """Resample along the shorter arc. North stays 360 if the source has 360, since 0 means calm."""
    east, north = (resampled(part(np.radians(degrees))) for part in (np.sin, np.cos))
    angle = np.round(np.degrees(np.arctan2(east, north)), 6) % 360
    plain = resampled(degrees)
    is_unchanged = np.abs((plain - angle + 180) % 360 - 180) < 1e-3
    return np.where(is_unchanged, plain, angle)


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
