"""Quantities of place and time, which do not depend on the weather."""

from qa.core.arrays import Floats, Ints
from qa.core.calendar import HOUR
from qa.engine.quantities.registry import Quantities, quantity
from qa.physics import atmosphere
from qa.physics.sun import sun_by_day


@quantity("°", per="file")
def latitude(q: Quantities) -> float:
    """Latitude, north positive."""
    return q.site.latitude


@quantity("°", per="file")
def longitude(q: Quantities) -> float:
    """Longitude, east positive."""
    return q.site.longitude


@quantity("h", per="file")
def utc_offset(q: Quantities) -> float:
    """Time zone."""
    return q.site.utc_offset


@quantity("m", per="file")
def elevation(q: Quantities) -> float:
    """Height above sea level."""
    return q.site.elevation


@quantity("Pa", per="file")
def standard_pressure(q: Quantities) -> float:
    """Pressure of the standard atmosphere at that height."""
    return atmosphere.standard_pressure(q.site.elevation)


@quantity("h", per="file")
def interval(q: Quantities) -> float:
    """Length of one record."""
    return q.calendar.step / HOUR


@quantity(per="month")
def month(q: Quantities) -> Ints:
    """Month, 1 to 12."""
    return q.calendar.month


@quantity(per="day")
def day(q: Quantities) -> Ints:
    """Day of the month."""
    return q.calendar.day


@quantity()
def hour(q: Quantities) -> Ints:
    """Hour of the day as EPW counts it: 1 ends at 01:00."""
    return q.calendar.hour


@quantity(needs_sun=True)
def cos_zenith(q: Quantities) -> Floats:
    """Cosine of the solar zenith angle, averaged over the record; 0 at night."""
    return q.sun.cos_zenith


@quantity("°", needs_sun=True)
def zenith(q: Quantities) -> Floats:
    """The angle of that cosine; at night, the zenith angle at mid-record."""
    return q.sun.zenith


@quantity("°", needs_sun=True)
def min_zenith(q: Quantities) -> Floats:
    """Zenith angle when the sun stands highest within the record."""
    return q.sun.min_zenith


@quantity("h", per="day")
def day_length(q: Quantities) -> Floats:
    """From sunrise to sunset."""
    return q.calendar.groups("day").spread(sun_by_day(q.calendar, q.site).day_length)


@quantity("h", needs_sun=True)
def solar_time(q: Quantities) -> Floats:
    """Apparent solar time at mid-record."""
    return q.sun.solar_time


@quantity()
def air_mass(q: Quantities) -> Floats:
    """Relative optical air mass (Kasten and Young 1989)."""
    return atmosphere.air_mass(q["zenith"])


@quantity("W/m²", needs_sun=True)
def dni_extra(q: Quantities) -> Floats:
    """Extraterrestrial normal irradiance."""
    return q.sun.dni_extra


@quantity("W/m²")
def ghi_extra(q: Quantities) -> Floats:
    """Extraterrestrial horizontal irradiance."""
    return q["dni_extra"] * q["cos_zenith"]
