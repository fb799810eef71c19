"""The header of an EPW file. Only what the records need is parsed; the rest passes through."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from qa.core.calendar import DAY, HOUR, Calendar
from qa.core.errors import ConfigError, ReadError
from qa.core.weather import Site
from qa.formats.text import decode_name

KEYWORDS = (
    "LOCATION",
    "DESIGN CONDITIONS",
    "TYPICAL/EXTREME PERIODS",
    "GROUND TEMPERATURES",
    "HOLIDAYS/DAYLIGHT SAVING",  # files have it with and without a final S
    "COMMENTS 1",
    "COMMENTS 2",
    "DATA PERIODS",
)
EMPTY_LINES = {  # what follows the keyword when there is nothing to say
    "DESIGN CONDITIONS": ",0",
    "TYPICAL/EXTREME PERIODS": ",0",
    "GROUND TEMPERATURES": ",0",
    "HOLIDAYS/DAYLIGHT SAVING": "S,No,0,0,0",
}
_RECORD = re.compile(rb"\s*-?\d+(\.0*)?\s*(,\s*\d+(\.0*)?\s*){3},")
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_COORDINATES = ("latitude", "longitude", "time zone", "elevation")


@dataclass(frozen=True)
class Header:
    site: Site
    lines: dict[str, int]  # where each keyword stands, from 1
    length: int  # lines before the first record
    records_per_hour: int | None
    zone_field: int  # where LOCATION holds the time zone


def read_header(lines: Sequence[bytes], name: str) -> Header:
    found: dict[str, int] = {}
    length = len(lines)
    for number, line in enumerate(lines, start=1):
        if _RECORD.match(line):
            length = number - 1
            break
        start = line.lstrip(b' \t"').upper()
        keyword = next((word for word in KEYWORDS if start.startswith(word.encode())), None)
        if keyword:
            found.setdefault(keyword, number)
        elif "DATA PERIODS" in found and not is_blank(line):
            length = number - 1  # a damaged first record, which the row parser will name
            break
    if "LOCATION" not in found:
        raise ReadError("not an EPW file: it has no LOCATION line", name, 1)
    periods = cells(lines[found["DATA PERIODS"] - 1]) if "DATA PERIODS" in found else []
    per_hour = _number(periods[2]) if len(periods) > 2 else None
    site, zone_field = _read_site(lines[found["LOCATION"] - 1], name, found["LOCATION"])
    return Header(
        site=site,
        zone_field=zone_field,
        lines=found,
        length=length,
        records_per_hour=None if per_hour is None else int(min(per_hour, 3600)),
    )


def data_periods(calendar: Calendar) -> str:
    """The header line that describes these records."""
    first, last = int(calendar.timeline.argmin()), int(calendar.timeline.argmax())
    years = len(calendar.groups("day")) > 366
    start, end = (
        f"{calendar.month[i]}/{calendar.day[i]}" + (f"/{calendar.year[i]}" if years else "")
        for i in (first, last)
    )
    weekday = WEEKDAYS[first_weekday(calendar)]
    return f"DATA PERIODS,1,{HOUR // calendar.step},Data,{weekday},{start},{end}"


def first_weekday(calendar: Calendar) -> int:
    """Of the earliest record; Monday is 0."""
    day = calendar.start[calendar.timeline.argmin()] // DAY
    return int(day + 3) % 7  # 1970 began on a Thursday


def as_cell(text: str) -> str:
    """Commas and quotes would split it, and EnergyPlus ends the header at DATA PERIODS."""
    words = re.sub(r'[,;"]', " ", re.sub(r"(?<=\d),(?=\d{3})", "", text)).split()
    return re.sub(r"(?i)data periods", "data-periods", " ".join(words))


def is_blank(line: bytes) -> bool:
    return not line.strip(b',; "\t\r\n\x1a')  # DOS ends a file with 0x1a


def is_empty_row(line: bytes) -> bool:
    """Delimiters alone, as a spreadsheet leaves them."""
    return is_blank(line) and (b"," in line or b";" in line)


def cells(line: bytes) -> list[bytes]:
    """The cells of a header line, without the padding that spreadsheets add."""
    return [cell.strip(b' \t"') for cell in line.rstrip(b", \t\r\n").split(b",")]


def _read_site(line: bytes, name: str, number: int) -> tuple[Site, int]:
    fields = cells(line)
    if len(fields) < 10:
        cause = f"LOCATION needs 10 comma-separated fields and has {len(fields)}"
        raise ReadError(cause, name, number)
    # A name may hold commas, so the coordinates are the last four numbers, not fields 7 to 10.
    last = max(
        place for place in range(len(fields)) if place == 9 or _number(fields[place]) is not None
    )
    if last > 9 and _number(fields[5]) is not None and _number(fields[6]) is not None:
        last = 9  # all is in its place, and something surplus follows
    values = []
    for label, text in zip(_COORDINATES, fields[last - 3 : last + 1], strict=True):
        if (value := _number(text)) is None:
            raise ReadError(f"the {label} '{decode_name(text)}' is not a number", name, number)
        values.append(value)
    latitude, longitude, zone, elevation = values
    try:
        return Site(latitude, longitude, zone, elevation, decode_name(fields[1])), last - 1
    except ConfigError as error:
        raise ReadError(f"in LOCATION, {error.cause}", name, number) from None


def _number(text: bytes) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) else None
