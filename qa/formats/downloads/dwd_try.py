"""The German Weather Service's test reference years of 2010, 2015 and 2045.

A time marks the end of its hour, in MEZ (UTC+1).
"""

import math
import re

from qa.formats.table.conventions import (
    BEAM,
    Conventions,
    Meaning,
    Publisher,
    meanings_in,
    title_numbers,
)
from qa.formats.table.layout import Layout
from qa.formats.text import Text

_MEANINGS = {
    "t": Meaning("temp_air", "°C"),
    "p": Meaning("pressure", "hPa"),
    "RF": Meaning("relative_humidity", "%"),
    "WR": Meaning("wind_direction", "°"),
    "WG": Meaning("wind_speed", "m/s"),
    "N": Meaning("total_sky_cover", "oktas", missing=(9,)),  # 9: the sky cannot be seen
    "B": Meaning(BEAM, "W/m2"),
    "D": Meaning("dhi", "W/m2"),
    "A": Meaning("ghi_infrared", "W/m2"),
}
_TIME_KINDS = {"MM": "month", "DD": "day", "HH": "hour"}
_POSITION_2010 = re.compile(r"Lage: *(\d+)\D+(\d+)\W*N\D+(\d+)\D+(\d+)\W*O\D+?(-?\d+) +Meter")
_SOLAR_TIME = (
    "In the years of 2010 the radiation follows solar time, though the hours are called MEZ. "
    "'wxqa repair' moves it."
)

# The grid of 2015 and 2045 is EPSG:3034, a Lambert conformal conic on the GRS 80 ellipsoid.
_RADIUS, _ECCENTRICITY = 6_378_137.0, 0.0818191910428
_PARALLELS, _ORIGIN_LATITUDE, _ORIGIN_LONGITUDE = (35.0, 65.0), 52.0, 10.0
_FALSE_EASTING, _FALSE_NORTHING = 4_000_000.0, 2_800_000.0
_ITERATIONS = 6  # each gains two digits of the latitude


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions:
    header = layout.header
    station = re.search(r"Station: *(.+?) +WMO", layout.title_text)
    return Conventions(
        "DWD TRY",
        meanings_in(layout, _MEANINGS.items()),
        station=station[1] if station else "",
        site=_site(layout) | {"utc_offset": 1.0},
        time_kinds={header.places(heading)[0]: kind for heading, kind in _TIME_KINDS.items()},
        zone="+1",
        label="end",
        air_time=1,
        notes=(_SOLAR_TIME,) if header.places("RG") else (),
    )


def _site(layout: Layout) -> dict[str, float]:
    if found := _POSITION_2010.search(layout.title_text):
        north, north_minutes, east, east_minutes, elevation = map(float, found.groups())
        latitude, longitude = north + north_minutes / 60, east + east_minutes / 60
        return {"latitude": latitude, "longitude": longitude, "elevation": elevation}
    site = title_numbers(layout, {"elevation": "H(?:oe|ö)henlage"})
    record = dict(zip(layout.header.cells, layout.first_record.cells, strict=False))
    grid = [record.get(heading, "") for heading in ("RW", "HW")]
    if all(re.fullmatch("[0-9]{7}", cell) for cell in grid):
        site["latitude"], site["longitude"] = _from_lambert(*map(float, grid))
    return site


def _from_lambert(easting: float, northing: float) -> tuple[float, float]:
    """Latitude and longitude, as in Snyder, Map Projections: A Working Manual, chapter 15.

    A library for projections would be a large dependency for this one formula.
    """
    first, second = map(math.radians, _PARALLELS)
    cone = math.log(_parallel(first) / _parallel(second)) / math.log(_t(first) / _t(second))
    scale = _RADIUS * _parallel(first) / (cone * _t(first) ** cone)
    east = easting - _FALSE_EASTING
    south = scale * _t(math.radians(_ORIGIN_LATITUDE)) ** cone - (northing - _FALSE_NORTHING)
    wanted = (math.hypot(east, south) / scale) ** (1 / cone)
    latitude = 0.0
    for _ in range(_ITERATIONS):
        latitude = math.pi / 2 - 2 * math.atan(wanted * _flattening(latitude))
    longitude = _ORIGIN_LONGITUDE + math.degrees(math.atan2(east, south)) / cone
    return round(math.degrees(latitude), 4), round(longitude, 4)


def _parallel(latitude: float) -> float:
    """The radius of a parallel, as a share of the equator's."""
    return math.cos(latitude) / math.sqrt(1 - (_ECCENTRICITY * math.sin(latitude)) ** 2)


def _t(latitude: float) -> float:
    """Snyder's t."""
    return math.tan(math.pi / 4 - latitude / 2) / _flattening(latitude)


def _flattening(latitude: float) -> float:
    sine = _ECCENTRICITY * math.sin(latitude)
    return math.pow((1 - sine) / (1 + sine), _ECCENTRICITY / 2)


PUBLISHER = Publisher(("RW|RG", "HW|IS", *_TIME_KINDS), _describe)
