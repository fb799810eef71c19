"""The sun's place in the sky, averaged over each record's interval.

Position follows the low-precision series of Meeus, *Astronomical Algorithms*, chapters 12 and
25. It is geometric: refraction is ignored, as it is in extraterrestrial irradiance.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from qa.core.arrays import Floats, Mask, ratio
from qa.core.calendar import HOUR, Calendar
from qa.core.weather import Site

SOLAR_CONSTANT = 1366.1  # W/m², ASTM E490 and pvlib's default

_J2000 = 946_728_000.0  # 2000-01-01 12:00 UTC, in Unix seconds
_TWILIGHT_ZENITH = 92.0  # degrees
_DAY = 86_400.0
_TURN = 2 * np.pi


@dataclass(frozen=True, eq=False)
class Sun:
    """The sun's path across a series of equally long intervals, seen from one latitude.

    Angles are held in radians. Declination and distance are taken at mid-interval and the hour
    angle is integrated exactly, so an hour that holds a sunrise needs no special case.
    """

    latitude: float
    declination: Floats
    hour_angle: Floats  # at mid-interval, 0 at solar noon, within ±π
    sweep: float | Floats  # hour angle covered by one interval
    dni_extra: Floats  # W/m²
    equation_of_time: Floats  # minutes by which the sun is ahead of mean solar time

    def earlier(self, minutes: Floats) -> "Sun":
        """The sun that radiation saw if it is recorded `minutes` late."""
        return replace(self, hour_angle=_wrap(self.hour_angle - minutes * _TURN / 1440))

    def hour_angle_at(self, cos_zenith: Floats) -> Floats:
        """How far from noon an interval in full daylight has this mean cosine; NaN if none has."""
        level, swing = self._path
        cosine = (cos_zenith - level) / (swing * np.sinc(self.sweep / _TURN))
        return np.asarray(np.arccos(np.where(np.abs(cosine) <= 1, cosine, np.nan)))

    @cached_property
    def cos_zenith(self) -> Floats:
        """Mean cosine of the zenith angle, counting a sun below the horizon as zero."""
        half = self.sweep / 2
        swept = self._integral(self.hour_angle + half) - self._integral(self.hour_angle - half)
        mean = swept / self.sweep
        return np.where(mean > 1e-9, mean, 0.0)

    @property
    def gives_light(self) -> Mask:
        """Whether the sun is up, or there is bright twilight, at some time in the interval."""
        return self.min_zenith < _TWILIGHT_ZENITH

    @cached_property
    def zenith(self) -> Floats:
        """Degrees: the angle of `cos_zenith`, or at night the angle at mid-interval."""
        cosine = np.where(self.cos_zenith > 0, self.cos_zenith, self._cosine(self.hour_angle))
        return _degrees(cosine)

    @cached_property
    def zenith_while_up(self) -> Floats:
        """Degrees: as `zenith`, over the part of the interval that has sun; NaN at night."""
        return _degrees(ratio(self.cos_zenith, self.sunlit))

    @cached_property
    def min_zenith(self) -> Floats:
        """Degrees: the zenith angle at the moment when the sun stands highest in the interval."""
        return _degrees(self._cosine(np.maximum(np.abs(self.hour_angle) - self.sweep / 2, 0)))

    @property
    def noon_cos_zenith(self) -> Floats:
        """The cosine of the zenith angle at solar noon."""
        return np.asarray(np.cos(self.latitude - self.declination))

    @cached_property
    def sunlit(self) -> Floats:
        """The share of the interval for which the sun is up."""

        def since_noon(hour_angle: Floats) -> Floats:
            turns = np.round(hour_angle / _TURN)
            lit = np.clip(hour_angle - turns * _TURN, -self._sunset, self._sunset)
            return np.asarray(turns * 2 * self._sunset + lit)

        half = self.sweep / 2
        return (
            since_noon(self.hour_angle + half) - since_noon(self.hour_angle - half)
        ) / self.sweep

    @cached_property
    def ghi_extra(self) -> Floats:
        """Mean extraterrestrial irradiance on a horizontal plane, W/m²."""
        return self.dni_extra * self.cos_zenith

    @cached_property
    def azimuth(self) -> Floats:
        """Degrees clockwise from north, at mid-interval."""
        south = np.cos(self.hour_angle) * np.sin(self.latitude) - np.tan(self.declination) * np.cos(
            self.latitude
        )
        return np.asarray(180 + np.degrees(np.arctan2(np.sin(self.hour_angle), south)))

    @cached_property
    def direction(self) -> Floats:
        """The mean unit vector to the sun, in columns east, north and up, for a record in full
        daylight."""
        across = np.cos(self.declination) * np.sinc(self.sweep / _TURN)
        meridian, pole = across * np.cos(self.hour_angle), np.sin(self.declination)
        sine, cosine = np.sin(self.latitude), np.cos(self.latitude)
        east = -across * np.sin(self.hour_angle)
        return np.column_stack(
            [east, pole * cosine - meridian * sine, pole * sine + meridian * cosine]
        )

    @property
    def day_length(self) -> Floats:
        """Hours from sunrise to sunset."""
        return 48 * self._sunset / _TURN

    @property
    def solar_time(self) -> Floats:
        """Apparent solar time at mid-interval, in hours from 0 to 24."""
        return 12 + 24 * self.hour_angle / _TURN

    @cached_property
    def _path(self) -> tuple[Floats, Floats]:
        """The terms of cos z = level + swing * cos(hour angle)."""
        return (
            np.sin(self.latitude) * np.sin(self.declination),
            np.cos(self.latitude) * np.cos(self.declination),
        )

    @cached_property
    def _sunset(self) -> Floats:
        """Hour angle of sunset: 0 in polar night and π in polar day."""
        level, swing = self._path
        return np.asarray(np.arccos(np.clip(-level / swing, -1, 1)))

    def _cosine(self, hour_angle: Floats) -> Floats:
        level, swing = self._path
        return level + swing * np.cos(hour_angle)

    def _integral(self, hour_angle: Floats) -> Floats:
        """The integral of max(cos z, 0) from solar noon, continued across solar midnight."""
        level, swing = self._path
        turns = np.round(hour_angle / _TURN)
        lit = np.clip(hour_angle - turns * _TURN, -self._sunset, self._sunset)
        whole_day = 2 * (level * self._sunset + swing * np.sin(self._sunset))
        return np.asarray(turns * whole_day + level * lit + swing * np.sin(lit))


@lru_cache(maxsize=2)  # every step of a repair asks again
def sun_over(calendar: Calendar, site: Site) -> Sun:
    """Follow the sun over the records of a series."""
    middle = calendar.start + calendar.step / 2 - site.utc_offset * HOUR
    return locate_sun(middle, calendar.step, site.latitude, site.longitude)


def locate_sun(middle: Floats, seconds: float, latitude: float, longitude: float) -> Sun:
    """Follow the sun over intervals of `seconds` centred on the Unix times `middle`.

    Latitude and longitude are in degrees, north and east positive.
    """
    days = (middle - _J2000) / _DAY
    anomaly = np.radians(357.52911 + 0.98560028 * days)
    centre = 1.914602 * np.sin(anomaly) + 0.019993 * np.sin(2 * anomaly)
    aberration = 0.00569
    mean_longitude = np.radians(280.46646 + 0.98564736 * days - aberration)
    ecliptic = mean_longitude + np.radians(centre)
    obliquity = np.radians(23.439291 - 3.563e-7 * days)
    sine = np.sin(ecliptic)
    right_ascension = np.arctan2(np.cos(obliquity) * sine, np.cos(ecliptic))
    sidereal = np.radians(280.46061837 + 360.98564736629 * days + longitude)
    distance = 1.00014 - 0.01671 * np.cos(anomaly) - 0.00014 * np.cos(2 * anomaly)
    return Sun(
        latitude=np.radians(latitude),
        declination=np.arcsin(np.sin(obliquity) * sine),
        hour_angle=_wrap(sidereal - right_ascension),
        sweep=_TURN * seconds / _DAY,
        dni_extra=SOLAR_CONSTANT / distance**2,
        equation_of_time=_wrap(mean_longitude - right_ascension) * 1440 / _TURN,
    )


def _wrap(angle: Floats) -> Floats:
    return np.asarray(angle - _TURN * np.round(angle / _TURN))


def _degrees(cosine: Floats) -> Floats:
    return np.asarray(np.degrees(np.arccos(np.clip(cosine, -1, 1))))
