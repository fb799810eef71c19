"""Solar position, averaged over each record's interval.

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
        """The hour angle of sunset, in radians: 0 in polar night and π in polar day."""
        return np.asarray(np.arccos((-self.level / self.swing).clip(-1, 1)))

    def cosine(self, hour_angle: Floats) -> Floats:
        return self.level + self.swing * np.cos(hour_angle)

    def clip_to_daylight(self, hour_angle: Floats) -> tuple[Floats, Floats]:
        """The whole days since solar noon, and the remaining hour angle clipped to daylight."""
        turns = np.round(hour_angle / _TURN)
        return turns, np.minimum(np.maximum(hour_angle - turns * _TURN, -self.sunset), self.sunset)

    def integral(self, start: Floats, stop: Floats) -> Floats:
        """The integral of max(cos z, 0) between two hour angles, also across solar midnight."""
        first_turn, first = self.clip_to_daylight(start)
        last_turn, last = self.clip_to_daylight(stop)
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
    """The sun's path over a series of equally long intervals, seen from one latitude.

    Declination and distance are taken at mid-interval. The hour angle is integrated exactly, so an
    hour that contains a sunrise needs no special case.

    Attributes
    ----------
    latitude : float
        In radians, north positive.
    declination : ndarray
        In radians.
    hour_angle : ndarray
        At mid-interval, in radians within ±π; 0 at solar noon.
    sweep : float or ndarray
        The hour angle that one interval covers, in radians.
    dni_extra : ndarray
        Extraterrestrial normal irradiance, in W/m².
    equation_of_time : ndarray
        Apparent minus mean solar time, in minutes.
    """

    latitude: float
    declination: Floats
    hour_angle: Floats
    sweep: float | Floats
    dni_extra: Floats
    equation_of_time: Floats
    _arc: _Arc  # from latitude and declination; shared with the results of `earlier`

    def earlier(self, minutes: Floats | float) -> "Sun":
        """The sun `minutes` earlier, for radiation recorded that late. Only hour angles change."""
        return replace(self, hour_angle=_wrap(self.hour_angle - minutes * _TURN / 1440))

    def hour_angle_at(self, cos_zenith: Floats) -> Floats:
        """The hour angle at which an interval in full daylight has a given mean cos z.

        Parameters
        ----------
        cos_zenith : ndarray

        Returns
        -------
        ndarray
            In radians from solar noon, 0 to π. It is NaN if no hour angle gives this cosine.
        """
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
        """Zenith angle in degrees: that of `cos_zenith`, or at night that at mid-interval."""
        at_middle = self._arc.level + self._arc.swing * self.rotation.real
        return _degrees(np.where(self.cos_zenith > 0, self.cos_zenith, at_middle))

    @cached_property
    def rotation(self) -> Phasors:
        """The hour angle as a unit complex number: cos(hour angle) + i·sin(hour angle)."""
        rotation = np.empty(len(self.hour_angle), np.complex128)
        rotation.real, rotation.imag = np.cos(self.hour_angle), np.sin(self.hour_angle)
        return rotation

    @cached_property
    def air_mass(self) -> Floats:
        """Relative optical air mass at `zenith`; NaN at night."""
        return air_mass(self.zenith)

    @cached_property
    def zenith_while_up(self) -> Floats:
        """As `zenith`, in degrees, for the sunlit part of the interval; NaN at night."""
        return _degrees(ratio(self.cos_zenith, self.sunlit))

    @cached_property
    def min_zenith(self) -> Floats:
        """The smallest zenith angle in the interval, in degrees."""
        nearest_noon = np.maximum(np.abs(self.hour_angle) - self.sweep / 2, 0)
        return _degrees(self._arc.cosine(nearest_noon))

    @property
    def noon_cos_zenith(self) -> Floats:
        """The cosine of the zenith angle at solar noon."""
        return self._arc.level + self._arc.swing

    @cached_property
    def sunlit(self) -> Floats:
        """The fraction of the interval in which the sun is up, from 0 to 1."""

        def since_noon(hour_angle: Floats) -> Floats:
            turns, clipped = self._arc.clip_to_daylight(hour_angle)
            return np.asarray(turns * 2 * self._arc.sunset + clipped)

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
        """Solar azimuth at mid-interval, in degrees clockwise from north."""
        south = self.rotation.real * np.sin(self.latitude)
        south -= np.tan(self.declination) * np.cos(self.latitude)
        return np.asarray(180 + np.degrees(np.arctan2(self.rotation.imag, south)))

    def direction(self, records: Mask | Ints | slice = slice(None)) -> Floats:
        """The mean of the unit vector towards the sun, valid for records in full daylight.

        Parameters
        ----------
        records : ndarray or slice
            A mask, indices or a slice. The default is all records.

        Returns
        -------
        ndarray
            Shape (records, 3): the east, north and up components.
        """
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


@lru_cache(maxsize=2)  # every step of a repair calls this
def sun_over(calendar: Calendar, site: Site) -> Sun:
    """The sun's path over the records of a series. The last two results are cached.

    Parameters
    ----------
    calendar : Calendar
    site : Site

    Returns
    -------
    Sun
        One interval for each record.
    """
    return _sun_over(calendar, site)


def sun_by_day(calendar: Calendar, site: Site) -> Sun:
    """The sun's path in the first record of each day.

    Parameters
    ----------
    calendar : Calendar
    site : Site

    Returns
    -------
    Sun
        One interval for each day.
    """
    return _sun_over(calendar.at(calendar.groups("day").first), site)


def _sun_over(calendar: Calendar, site: Site) -> Sun:
    middle = calendar.start + calendar.step / 2 - site.utc_offset * HOUR
    return locate_sun(middle, calendar.step, site.latitude, site.longitude)


def sun_seen(sun: Sun, minutes_late: Floats) -> Sun:
    """As `sun.earlier`, with the last result cached because diagnosis and rules both need it.

    Parameters
    ----------
    sun : Sun
    minutes_late : ndarray
        How late the radiation of each record is, in minutes.

    Returns
    -------
    Sun
    """
    last = _SEEN.get(sun)
    if last is None or not np.array_equal(last[0], minutes_late):
        last = _SEEN[sun] = minutes_late, sun.earlier(minutes_late)
    return last[1]


def locate_sun(middle: Floats, seconds: float, latitude: float, longitude: float) -> Sun:
    """The sun's path over intervals of time. Refraction is ignored.

    Parameters
    ----------
    middle : ndarray
        The middle of each interval, in Unix seconds (UTC).
    seconds : float
        The length of an interval.
    latitude, longitude : float
        In degrees, north and east positive.

    Returns
    -------
    Sun

    References
    ----------
    Meeus, Astronomical Algorithms, chapters 12 and 25.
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
