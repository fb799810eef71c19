"""The sun's place in the sky, averaged over each record's interval.

Position follows the low-precision series of Meeus, *Astronomical Algorithms*, chapters 12 and
25. It is geometric: refraction is ignored, as it is in extraterrestrial irradiance.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, Phasors, ratio
from qa.core.calendar import HOUR, Calendar
from qa.core.weather import Site
from qa.physics.atmosphere import air_mass

SOLAR_CONSTANT = 1366.1  # W/m², ASTM E490 and pvlib's default

_J2000 = 946_728_000.0  # 2000-01-01 12:00 UTC, in Unix seconds
_TWILIGHT_ZENITH = 92.0  # degrees
_DAY = 86_400.0
_TURN = 2 * np.pi


@dataclass(frozen=True, eq=False)
class _Arc:
    """The sun's daily path, on which cos z = level + swing * cos(hour angle)."""

    level: Floats
    swing: Floats

    @cached_property
    def sunset(self) -> Floats:
        """Its hour angle: 0 in polar night and π in polar day."""
        return np.asarray(np.arccos((-self.level / self.swing).clip(-1, 1)))

    def cosine(self, hour_angle: Floats) -> Floats:
        return self.level + self.swing * np.cos(hour_angle)

    def lit(self, hour_angle: Floats) -> tuple[Floats, Floats]:
        """The whole days since solar noon, and the hour angle in the last, held to daylight."""
        turns = np.round(hour_angle / _TURN)
        return turns, np.minimum(np.maximum(hour_angle - turns * _TURN, -self.sunset), self.sunset)

    def integral(self, start: Floats, stop: Floats) -> Floats:
        """Of max(cos z, 0) between two hour angles, also across solar midnight."""
        (first_turn, first), (last_turn, last) = self.lit(start), self.lit(stop)
        total = np.zeros(len(first))
        up = np.flatnonzero((last != first) | (last_turn != first_turn))
        level, swing, sunset, first, last = (
            each[up] for each in (self.level, self.swing, self.sunset, first, last)
        )
        days = (last_turn - first_turn)[up]
        total[up] = level * (last - first) + swing * (np.sin(last) - np.sin(first))
        over = np.flatnonzero(days)
        whole_day = 2 * (level[over] * sunset[over] + swing[over] * np.sin(sunset[over]))
        total[up[over]] += days[over] * whole_day
        return total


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
    _arc: _Arc  # follows from latitude and declination, and is shared with earlier suns

    def earlier(self, minutes: Floats | float) -> "Sun":
        """The sun that radiation saw if it is recorded `minutes` late."""
        return replace(self, hour_angle=_wrap(self.hour_angle - minutes * _TURN / 1440))

    def hour_angle_at(self, cos_zenith: Floats) -> Floats:
        """How far from noon an interval in full daylight has this mean cosine; NaN if none has."""
        cosine = (cos_zenith - self._arc.level) / (self._arc.swing * np.sinc(self.sweep / _TURN))
        return np.asarray(np.arccos(np.where(np.abs(cosine) <= 1, cosine, np.nan)))

    @cached_property
    def cos_zenith(self) -> Floats:
        """Mean cosine of the zenith angle, counting a sun below the horizon as zero."""
        half = self.sweep / 2
        mean = self._arc.integral(self.hour_angle - half, self.hour_angle + half) / self.sweep
        return np.where(mean > 1e-9, mean, 0.0)

    @property
    def gives_light(self) -> Mask:
        """Whether the sun is up, or there is bright twilight, at some time in the interval."""
        return self.min_zenith < _TWILIGHT_ZENITH

    @cached_property
    def zenith(self) -> Floats:
        """Degrees: the angle of `cos_zenith`, or at night the angle at mid-interval."""
        at_middle = self._arc.level + self._arc.swing * self.rotation.real
        return _degrees(np.where(self.cos_zenith > 0, self.cos_zenith, at_middle))

    @cached_property
    def rotation(self) -> Phasors:
        """The hour angle as a complex number of size 1, whose parts are its cosine and sine."""
        rotation = np.empty(len(self.hour_angle), np.complex128)
        rotation.real, rotation.imag = np.cos(self.hour_angle), np.sin(self.hour_angle)
        return rotation

    @cached_property
    def air_mass(self) -> Floats:
        """Relative optical air mass at `zenith`; NaN at night."""
        return air_mass(self.zenith)

    @cached_property
    def zenith_while_up(self) -> Floats:
        """Degrees: as `zenith`, over the part of the interval that has sun; NaN at night."""
        return _degrees(ratio(self.cos_zenith, self.sunlit))

    @cached_property
    def min_zenith(self) -> Floats:
        """Degrees: the zenith angle at the moment when the sun stands highest in the interval."""
        nearest_noon = np.maximum(np.abs(self.hour_angle) - self.sweep / 2, 0)
        return _degrees(self._arc.cosine(nearest_noon))

    @property
    def noon_cos_zenith(self) -> Floats:
        """The cosine of the zenith angle at solar noon."""
        return self._arc.level + self._arc.swing

    @cached_property
    def sunlit(self) -> Floats:
        """The share of the interval for which the sun is up."""

        def since_noon(hour_angle: Floats) -> Floats:
            turns, lit = self._arc.lit(hour_angle)
            return np.asarray(turns * 2 * self._arc.sunset + lit)

        half = self.sweep / 2
        return (
            since_noon(self.hour_angle + half) - since_noon(self.hour_angle - half)
        ) / self.sweep

    @cached_property
    def ghi_extra(self) -> Floats:
        """Mean extraterrestrial irradiance on a horizontal plane, W/m²."""
        return self.dni_extra * self.cos_zenith

    @property
    def azimuth(self) -> Floats:
        """Degrees clockwise from north, at mid-interval."""
        south = self.rotation.real * np.sin(self.latitude)
        south -= np.tan(self.declination) * np.cos(self.latitude)
        return np.asarray(180 + np.degrees(np.arctan2(self.rotation.imag, south)))

    def direction(self, records: Mask | Ints | slice = slice(None)) -> Floats:
        """The mean unit vector to the sun, in columns east, north and up, for records in full
        daylight."""
        declination, rotation = self.declination[records], self.rotation[records]
        across = np.cos(declination) * np.sinc(self.sweep / _TURN)
        meridian, pole = across * rotation.real, np.sin(declination)
        sine, cosine = np.sin(self.latitude), np.cos(self.latitude)
        east = -across * rotation.imag
        return np.column_stack(
            [east, pole * cosine - meridian * sine, pole * sine + meridian * cosine]
        )

    @property
    def day_length(self) -> Floats:
        """Hours from sunrise to sunset."""
        return 48 * self._arc.sunset / _TURN

    @property
    def solar_time(self) -> Floats:
        """Apparent solar time at mid-interval, in hours from 0 to 24."""
        return 12 + 24 * self.hour_angle / _TURN


_SEEN: WeakKeyDictionary[Sun, tuple[Floats, Sun]] = WeakKeyDictionary()


@lru_cache(maxsize=2)  # every step of a repair asks again
def sun_over(calendar: Calendar, site: Site) -> Sun:
    """Follow the sun over the records of a series."""
    return _sun_over(calendar, site)


def sun_by_day(calendar: Calendar, site: Site) -> Sun:
    """The sun in the first record of each day."""
    return _sun_over(calendar.at(calendar.groups("day").first), site)


def _sun_over(calendar: Calendar, site: Site) -> Sun:
    middle = calendar.start + calendar.step / 2 - site.utc_offset * HOUR
    return locate_sun(middle, calendar.step, site.latitude, site.longitude)


def sun_seen(sun: Sun, minutes_late: Floats) -> Sun:
    """As `sun.earlier`. The last result is kept, since diagnosis and rules ask for the same."""
    last = _SEEN.get(sun)
    if last is None or not np.array_equal(last[0], minutes_late):
        last = _SEEN[sun] = minutes_late, sun.earlier(minutes_late)
    return last[1]


def locate_sun(middle: Floats, seconds: float, latitude: float, longitude: float) -> Sun:
    """Follow the sun over intervals of `seconds` centred on the Unix times `middle`.

    Latitude and longitude are in degrees, north and east positive.
    """
    days = (middle - _J2000) / _DAY
    anomaly = np.radians(357.52911 + 0.98560028 * days)
    sin_anomaly, cos_anomaly = np.sin(anomaly), np.cos(anomaly)
    centre = sin_anomaly * (1.914602 + 2 * 0.019993 * cos_anomaly)
    aberration = 0.00569
    mean_longitude = np.radians(280.46646 + 0.98564736 * days - aberration)
    ecliptic = mean_longitude + np.radians(centre)
    obliquity = np.radians(23.439291 - 3.563e-7 * days)
    sine = np.sin(ecliptic)
    right_ascension = np.arctan2(np.cos(obliquity) * sine, np.cos(ecliptic))
    sidereal = np.radians(280.46061837 + 360.98564736629 * days + longitude)
    distance = 1.00014 - 0.01671 * cos_anomaly - 0.00014 * (2 * cos_anomaly**2 - 1)
    towards_pole = np.sin(obliquity) * sine  # the sine of the declination
    north = np.radians(latitude)
    return Sun(
        latitude=north,
        declination=np.arcsin(towards_pole),
        hour_angle=_wrap(sidereal - right_ascension),
        sweep=_TURN * seconds / _DAY,
        dni_extra=SOLAR_CONSTANT / distance**2,
        equation_of_time=_wrap(mean_longitude - right_ascension) * 1440 / _TURN,
        _arc=_Arc(np.sin(north) * towards_pole, np.cos(north) * np.sqrt(1 - towards_pole**2)),
    )


def _wrap(angle: Floats) -> Floats:
    return np.asarray(angle - _TURN * np.round(angle / _TURN))


def _degrees(cosine: Floats) -> Floats:
    return np.asarray(np.degrees(np.arccos(cosine.clip(-1, 1))))
