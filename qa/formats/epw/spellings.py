"""Numbers in records that we can read and EnergyPlus cannot, and their plain spelling."""

import math
import re
from functools import lru_cache

from qa.formats.epw import energyplus
from qa.formats.epw.fields import FIELDS, POSITION, TIME_FIELDS
from qa.formats.numbers import bare, read_number
from qa.formats.text import decode_name

_CELSIUS, _IRRADIANCE = "°?C|°", "Wh?/m2"
# Only a field's own unit is dropped. Any other would change the meaning.
_UNITS = {
    POSITION[name]: re.compile(rf"(?<=\d) ?({unit})$")
    for name, unit in {
        "temp_air": _CELSIUS,
        "temp_dew": _CELSIUS,
        "relative_humidity": "%",
        "pressure": "Pa",
        "ghi_infrared": _IRRADIANCE,
        "ghi": _IRRADIANCE,
        "dni": _IRRADIANCE,
        "dhi": _IRRADIANCE,
        "wind_direction": "°",
        "wind_speed": "m/s",
        "snow_depth": "cm",
        "liquid_precipitation_depth": "mm",
    }.items()
} | {POSITION["hour"]: re.compile(r"(?<=\d)(:00){1,2}$")}
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]?\d+$)")
_CACHED_CELLS = 1 << 14


@lru_cache(maxsize=_CACHED_CELLS)
def read_cell(place: int, cell: bytes, point: str = ".") -> float | None:
    """Parse a cell: NaN if it means "no value", and None if it is not a number."""
    text = _without_marks(place, cell)
    if point != ".":
        return read_number(text, point, " '")
    value = read_number(text, grouping=", '")
    return read_number(text, ",") if value is None else value


@lru_cache(maxsize=_CACHED_CELLS)
def plain_cell(place: int, cell: bytes) -> bytes:
    """The cell itself if EnergyPlus reads it as we do, and else the same value in plain form."""
    value = read_cell(place, cell)
    if value is None or (energyplus.parses(place, cell) and not is_misread(place, cell)):
        return cell
    if math.isnan(value):
        return (FIELDS[place].code or "60").encode()  # of the time fields, only the minute
    text = _without_marks(place, cell).removeprefix("+").encode()
    if place >= TIME_FIELDS and energyplus.parses(place, text) and energyplus.number(text) == value:
        return text
    return b"%d" % min(abs(value), 9999) if place < TIME_FIELDS else f"{value:.15g}".encode()


def is_misread(place: int, cell: bytes) -> bool:
    """Whether a cell that EnergyPlus parses is NaN, which it does not treat as missing."""
    return place <= POSITION["present_weather_observation"] and b"nan" in cell.lower()


def _without_marks(place: int, cell: bytes) -> str:
    text = bare(decode_name(cell)).strip("'")  # a spreadsheet marks text with an apostrophe
    if unit := _UNITS.get(place):
        text = unit.sub("", text)
    return _FORTRAN_EXPONENT.sub("e", text)
