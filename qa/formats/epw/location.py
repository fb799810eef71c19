"""The site in a LOCATION line, also where commas or spellings would mislead EnergyPlus."""

import math
import re
from typing import NamedTuple

from qa.core.calendar import hours_from_own_zone
from qa.core.errors import ConfigError, ReadError
from qa.core.weather import Site
from qa.formats.numbers import bare, read_number
from qa.formats.text import decode_name

COORDINATES = ("latitude", "longitude", "time zone", "elevation")
LATITUDE_FIELD = 6
FIELD_COUNT = LATITUDE_FIELD + len(COORDINATES)

_UNITS = re.compile(r"^(UTC|GMT) *(?=[-+\d])| *(°|m|h)$", re.I)
_HOURS_AND_MINUTES = re.compile(r"([-+]?)(\d\d?):([0-5]\d)")
_FARTHEST_ZONE = 3.5  # hours from the longitude's own, as in the west of China


class Location(NamedTuple):
    site: Site
    cells: list[bytes]  # as written; a comma within quotes does not split
    latitude_field: int


def read_location(line: bytes, name: str, number: int) -> Location:
    cells = _split(line)
    values = [_coordinate(cell) for cell in cells]
    first = _latitude_field(values, len(_split(line.rstrip(b", \t"))))
    if first is None:
        filled = len(_split(line.rstrip(b", \t")))
        cause = f"LOCATION needs {FIELD_COUNT} comma-separated fields and has {filled}"
        raise ReadError(cause, name, number)
    found = []
    for label, cell, value in zip(COORDINATES, cells[first:], values[first:], strict=False):
        if value is None:
            cause = f"the {label} '{bare(decode_name(cell))}' is not a number"
            raise ReadError(cause, name, number)
        found.append(value)
    latitude, longitude, zone, elevation = found
    if 180 < longitude <= 360 and _fits(longitude, zone):  # counted eastwards all the way round
        longitude = round(longitude - 360, 8)
    try:
        site = Site(latitude, longitude, zone, elevation, decode_name(cells[1].strip(b' \t"')))
    except ConfigError as error:
        raise ReadError(f"in LOCATION, {error.cause}", name, number) from None
    return Location(site, cells, first)


def _split(line: bytes) -> list[bytes]:
    if line.count(b'"') % 2 or re.match(rb'\s*"[^"]*,', line):  # unpaired, or around the line
        return line.split(b",")
    return re.findall(rb'((?:"[^"]*"|[^",])*),', line + b",")


def _latitude_field(values: list[float | None], filled: int) -> int | None:
    """The index of the latitude, or None.

    A name may hold commas or be left out, so the coordinates are the last four numbers.
    """
    numeric = [place for place, value in enumerate(values) if value is not None]
    if filled < FIELD_COUNT:
        if filled <= len(COORDINATES) + 1 or None in values[filled - len(COORDINATES) : filled]:
            return None
        latitude, longitude, zone, _ = (
            v or 0.0 for v in values[filled - len(COORDINATES) : filled]
        )
        is_site = abs(latitude) <= 90 and abs(zone) <= 14 and _fits(longitude, zone)
        return filled - len(COORDINATES) if is_site else None
    if {LATITUDE_FIELD - 1, LATITUDE_FIELD} <= set(numeric):
        return LATITUDE_FIELD  # all is in its place, and anything more is surplus
    return max(*numeric, FIELD_COUNT - 1) + 1 - len(COORDINATES)


def _fits(longitude: float, zone: float) -> bool:
    return hours_from_own_zone(zone, longitude) <= _FARTHEST_ZONE


def _coordinate(cell: bytes) -> float | None:
    text = _UNITS.sub("", bare(decode_name(cell)).removeprefix("'"))
    if found := _HOURS_AND_MINUTES.fullmatch(text):
        hours = int(found[2]) + int(found[3]) / 60
        return -hours if found[1] == "-" else hours
    is_grouped = re.fullmatch(r"\d,\d{3}(\.\d*)?", text)  # an elevation such as "1,829"
    value = read_number(text, grouping=",") if is_grouped else read_number(text.replace(",", "."))
    return None if value is None or math.isnan(value) else value
