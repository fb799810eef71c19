"""A header that belongs to another place."""

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.clock.air import AirClock
from qa.diagnosis.clock.radiation import Clock
from qa.diagnosis.explanation import Explanation
from qa.diagnosis.sensors.pointing import Plane, closure_plane, sunny_records
from qa.physics.clock_misfit import hourly_light
from qa.physics.sun import Sun

_LATITUDE_STEP, _COARSE = 0.5, 10  # degrees, and steps between the latitudes that are tried first
_LATITUDES = np.arange(-85.0, 85.1, _LATITUDE_STEP)
_FEWEST_DAYS, _LEAST_DECLINATION_RANGE = 60, np.radians(20)
_DAWN = 0.03  # of the day's highest GHI
_LEAST_BY_DAY_LENGTH, _LEAST_BY_CLOSURE = 6.0, 2.0  # degrees
_BETTER_FIT = 0.7  # of the misfit in day length at the stated latitude
_LEAST_EXPLAINED, _CLOSES = 0.7, 0.025
_EXCHANGED_WITHIN = 10.0  # degrees
_LEAST_MINUTES, _ZONE_STEP, _NEAR_ZONE = 40, 30, 6
_ADDED_HOURS = (-1.5, 0.7)  # that a horizon can take from a day, and twilight add
_DARKEST_DAY, _LONGEST_DAY = 0.1, 21  # of the brightest GHI, and hours, for a day to be judged
_AIR_AGREES = 2.0  # log odds


def other_site(
    weather: Weather, sun: Sun, seen: Sun, clock: Clock, air: AirClock
) -> Explanation | None:
    """Find whether the sunlight fits another latitude or longitude than the stated one.

    `seen` is the solar position, corrected for the radiation's time offset.
    """
    site = weather.site
    plane = closure_plane(weather, sun, sunny_records(weather, seen))
    plane = plane if plane and plane.explained > _LEAST_EXPLAINED else None
    by_closure, minutes = plane.as_place(site.latitude) if plane else (site.latitude, 0.0)
    by_day_length, is_clear = _latitude_by_day_length(weather, sun)

    latitude = site.latitude
    if abs(by_closure - site.latitude) > _LEAST_BY_CLOSURE:
        # A sensor tilted north or south has the same effect on closure, but not on day length.
        if abs(by_day_length - by_closure) < abs(by_day_length - site.latitude):
            latitude = by_closure
    elif is_clear and not _closes_here(weather, seen):
        latitude = by_day_length
    late = clock.main.offset if clock.main and not plane else minutes
    if latitude == site.latitude and not _is_longitude(weather, plane, minutes, clock, air):
        return None
    longitude = (site.longitude - late / 4 + 180) % 360 - 180
    story = (
        f"The sunlight fits latitude {latitude:.0f}°, and in this time zone longitude "
        f"{longitude:.0f}°; the site is given as {site.latitude:.0f}°, {site.longitude:.0f}°."
    )
    if abs(latitude - site.longitude) + abs(longitude - site.latitude) < _EXCHANGED_WITHIN:
        story += " Latitude and longitude are exchanged."
    size = max(abs(latitude - site.latitude), abs(late) / 4)
    columns = tuple(name for name in (*IRRADIANCE, "pressure") if weather.has(name))
    return Explanation("site", columns, np.ones(len(weather), dtype=bool), story, size)


def _closes_here(weather: Weather, sun: Sun) -> bool:
    """Whether closure holds at the stated site, as it does if mountains shorten winter days."""
    plane = closure_plane(weather, sun, sunny_records(weather, sun))
    return plane is not None and plane.misfit < 2 * _CLOSES


def _is_longitude(
    weather: Weather, plane: Plane | None, minutes: float, clock: Clock, air: AirClock
) -> bool:
    """Whether the longitude is wrong: all columns have one offset, which fits no time zone."""
    is_zone = abs(minutes - _ZONE_STEP * round(minutes / _ZONE_STEP)) <= _NEAR_ZONE
    if plane is None or plane.misfit > _CLOSES or abs(minutes) < _LEAST_MINUTES or is_zone:
        return False
    if clock.main is None or abs(clock.main.offset - minutes) > 2 * _NEAR_ZONE:
        return False
    hours, everywhere = round(minutes / 60), np.ones(len(weather), dtype=bool)
    return (
        weather.has("temp_air") and air.evidence_of_lateness(everywhere, hours, hours) > _AIR_AGREES
    )


def _latitude_by_day_length(weather: Weather, sun: Sun) -> tuple[float, bool]:
    """The latitude that best fits the day lengths, and whether it is clearly not the stated one.

    Twilight and the horizon change every day's length by the same time, so that time is fitted too.
    """
    calendar = weather.calendar
    length = _day_length(hourly_light(weather.column("ghi"), calendar)[0])
    known = ~np.isnan(length)
    length, declination = length[known], sun.declination[calendar.groups("day").first][known]
    if len(length) < _FEWEST_DAYS or np.ptp(declination) < _LEAST_DECLINATION_RANGE:
        return np.nan, False

    def misfits(latitudes: Floats) -> Floats:
        cosine = -np.outer(np.tan(np.radians(latitudes)), np.tan(declination))
        errors = length - np.arccos(cosine.clip(-1, 1)) * 24 / np.pi
        added = errors.mean(axis=1, keepdims=True).clip(*_ADDED_HOURS)
        return np.asarray(np.abs(errors - added).mean(axis=1))

    rough = _LATITUDES[::_COARSE][misfits(_LATITUDES[::_COARSE]).argmin()]
    latitudes = _LATITUDES[np.abs(_LATITUDES - rough) <= _COARSE * _LATITUDE_STEP]
    latitudes = np.append(latitudes, weather.site.latitude)
    misfit = misfits(latitudes)
    best = int(misfit.argmin())
    is_far = abs(latitudes[best] - weather.site.latitude) > _LEAST_BY_DAY_LENGTH
    return float(latitudes[best]), bool(is_far and misfit[best] < _BETTER_FIT * misfit[-1])


def _day_length(hourly: Floats) -> Floats:
    """Hours of light in each day of 24 values. Light rises about evenly after sunrise, so the first
    hour's value against the second's tells how much of the first hour was lit."""
    typical = np.nansum(hourly, axis=0)
    noon = np.angle(np.sum(typical * np.exp(2j * np.pi * np.arange(24) / 24))) * 12 / np.pi
    light = np.roll(hourly, 12 - round(noon), axis=1)
    is_whole = ~np.isnan(light[:, 3:22]).any(axis=1)
    light = np.nan_to_num(light)
    brightest = light.max(axis=1)
    rows, length = np.arange(len(light)), np.full(len(light), 24.0)
    for side in (light, light[:, ::-1]):
        first = np.argmax(side > _DAWN * brightest[:, None], axis=1)
        share = np.clip(ratio(side[rows, first], side[rows, np.minimum(first + 1, 23)]), 0, 0.5)
        length -= first + 1 - (share + np.sqrt(share**2 + share))
    return np.where(is_whole & (brightest > _DARKEST_DAY) & (length < _LONGEST_DAY), length, np.nan)
