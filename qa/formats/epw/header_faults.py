"""The header's fields at which EnergyPlus stops or which it misreads, and the mended lines."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from qa.core.calendar import Calendar
from qa.core.errors import ConfigError
from qa.core.weather import Site
from qa.formats.epw import energyplus
from qa.formats.epw.energyplus import Fault, quoted
from qa.formats.epw.fields import POSITION
from qa.formats.epw.header import KEYWORDS, Header, with_commas
from qa.formats.epw.location import COORDINATES, LATITUDE_FIELD, Location
from qa.formats.epw.periods import review_periods
from qa.formats.epw.review import Review, joined, meant_number
from qa.formats.epw.special_days import review_holidays, review_typical_periods
from qa.formats.epw.spellings import read_cell
from qa.formats.text import LINE_END, line_end

_END_OF_HEADER = re.compile(rb"(data) (periods)", re.I)
_DECIMAL_COMMA = re.compile(rb'"(-?\d*),(\d+)"')
_FIRST_GROUND_SET = range(5, 17)  # after the count, the depth and three properties of the soil


class HeaderFaults(NamedTuple):
    fatal: list[Fault]
    misread: list[Fault]
    mended: Mapping[int, bytes]  # by line number


def header_faults(lines: Sequence[bytes], header: Header, calendar: Calendar) -> HeaderFaults:
    """Review each header line that is in its place and has its keyword in capitals.

    Other lines fail a rule of their own, and are reviewed once that is repaired.
    """
    fatal, misread, mended = [], [], {}
    for number, keyword in enumerate(KEYWORDS, start=1):
        if header.lines.get(keyword) != number or keyword.encode() not in lines[number - 1]:
            continue
        if number < header.length and number + 1 not in header.lines.values():
            continue  # the next line may be the rest of this one, and EnergyPlus reads on into it
        line = lines[number - 1]
        review = _reviewed(keyword, line.rstrip(LINE_END), header, calendar)
        if review.has_faults:
            # Where EnergyPlus stops, nothing is misread.
            fatal += [Fault(number, cause) for cause in review.fatal]
            misread += [Fault(number, cause) for cause in review.misread if not review.fatal]
            mended[number] = b",".join(review.cells) + line_end(line)
    return HeaderFaults(fatal, misread, mended)


def _reviewed(keyword: str, line: bytes, header: Header, calendar: Calendar) -> Review:
    """The review of a whole line; its first cell is the keyword."""
    whole = _review_form(keyword, line)
    label, *cells = whole.cells
    fields = Review(cells)
    if keyword == "LOCATION":
        _review_location(fields, header.location)
    elif keyword == "TYPICAL/EXTREME PERIODS":
        review_typical_periods(fields)
    elif keyword == "GROUND TEMPERATURES":
        _review_ground(fields)
    elif keyword.startswith("HOLIDAYS"):
        review_holidays(fields)
    elif keyword == "DATA PERIODS":
        review_periods(fields, calendar)
    first = whole if whole.has_faults else fields  # what EnergyPlus meets first
    return Review([label, *fields.cells], first.fatal, first.misread)


def _review_form(keyword: str, line: bytes) -> Review:
    review = Review([])
    if line.endswith(b"\0"):
        review.fatal.append("the line ends in a zero byte")
        line = line.rstrip(b"\0")
    if keyword != "DATA PERIODS" and _END_OF_HEADER.search(line):
        review.fatal.append("it takes the words 'data periods' for the header's last line")
        line = _END_OF_HEADER.sub(rb"\1-\2", line)
    if keyword.startswith("COMMENTS"):
        review.cells = [line]
        return review
    is_read = keyword != "DESIGN CONDITIONS"
    causes = review.fatal if keyword == "DATA PERIODS" else review.misread
    if not line.lstrip(b" ").startswith(keyword.encode()):
        if is_read:
            causes.append(f"it skips {keyword}, since a quote or a tab stands before it")
            line = line.replace(b'"', b"").lstrip()
    elif b"," not in line:
        review.fatal.append(f"{keyword} is followed by no comma")
    elif with_commas(line) != line and is_read:
        review.misread.append(f"the fields of {keyword} are not separated by commas")
    if is_read and keyword != "LOCATION" and (found := _DECIMAL_COMMA.search(line)):
        review.misread.append(f"it takes {quoted(found[0])} for two fields")
        line = _DECIMAL_COMMA.sub(rb"\1.\2", line)
    label, *cells = with_commas(line).split(b",")
    review.cells = [label, *(cells or [b"0"])]
    return review


def _review_location(line: Review, location: Location) -> None:
    site, first = location.site, location.latitude_field
    meant = (site.latitude, site.longitude, site.utc_offset, site.elevation)
    cells = line.cells[LATITUDE_FIELD - 1 :][: len(COORDINATES)]
    read = [energyplus.number(cell) or 0.0 for cell in cells]
    names = location.cells[1:first]
    has_commas = len(names) >= LATITUDE_FIELD or any(b"," in name for name in names)
    reason = "a name holds a comma, so " if has_commas else ""
    wrong = [
        f"{reason}it reads the {label} as {value:g} from {quoted(cell)}, not as {true:g}"
        for label, cell, value, true in zip(COORDINATES, cells, read, meant, strict=False)
        if value != true
    ]
    if len(names) < LATITUDE_FIELD - 1:
        line.fatal.append(f"LOCATION has {len(names)} fields before the latitude, and needs 5")
        if line.available >= LATITUDE_FIELD - 1 + len(COORDINATES) and _is_on_earth(read):
            line.misread.append(line.fatal.pop())
    elif _is_on_earth(read):
        line.misread += wrong
    else:
        line.fatal += wrong
    surplus = max(len(names) - (LATITUDE_FIELD - 1), 0)
    names = [joined(names[: surplus + 1]), *(joined([name]) for name in names[surplus + 1 :])]
    names[1:1] = [b"-"] * (LATITUDE_FIELD - 1 - len(names))
    coordinates = [
        cell if energyplus.number(cell) == value else f"{value:.15g}".encode()
        for cell, value in zip(location.cells[first:], meant, strict=False)
    ]
    names = [_END_OF_HEADER.sub(rb"\1-\2", name) for name in names]
    line.cells = names + coordinates + location.cells[first + len(COORDINATES) :]


def _is_on_earth(coordinates: Sequence[float]) -> bool:
    """Whether latitude, longitude and zone are in range. EnergyPlus does not test the elevation."""
    latitude, longitude, zone, _ = coordinates
    try:
        Site(latitude, longitude, zone)
    except ConfigError:
        return False
    return True


def _review_ground(line: Review) -> None:
    """Review ground temperatures. EnergyPlus reads only the first set, and only with 12 months."""
    count = meant_number(line.cells[0]) or 0
    if count < 1 or line.available < _FIRST_GROUND_SET.stop:
        return
    if energyplus.count(line.cells[0]) < 1:
        line.misread.append(
            f"it reads no ground temperatures: the count is {quoted(line.cells[0])}"
        )
        line.cells[0] = b"%d" % count
    lacking = []
    for place in _FIRST_GROUND_SET:
        cell = line.cells[place]
        value = read_cell(POSITION["temp_air"], cell)
        if value is None or math.isnan(value):
            lacking.append(cell)
        elif energyplus.number(cell) != value:
            line.misread.append(f"it reads the ground temperature {quoted(cell)} as 0 °C")
            line.cells[place] = f"{value:.15g}".encode()
    if lacking:
        line.misread.append(f"a ground temperature is {quoted(lacking[0])}, which it reads as 0 °C")
        line.cells[0] = b"0"  # the numbers stay in the line, but are no longer offered as a set
