"""The header of an EPW file. Only what the records need is parsed; the rest passes through."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from qa.core.calendar import DAY, HOUR, Calendar
from qa.core.errors import ReadError
from qa.core.weather import Site
from qa.formats.epw.dates import WEEKDAYS
from qa.formats.epw.location import Location, read_location
from qa.formats.epw.review import meant_number
from qa.formats.text import LINE_END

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
_SEPARATOR = re.compile(rb'[ \t"]*[A-Za-z/ ]+[12]?"?([;\t])(?![ \t]*,)')


@dataclass(frozen=True)
class Header:
    location: Location
    lines: dict[str, int]  # where each keyword stands, from 1
    length: int  # lines before the first record
    records_per_hour: int | None

    @property
    def site(self) -> Site:
        return self.location.site

    @property
    def zone_field(self) -> int:
        """Where LOCATION holds the time zone, counting every comma."""
        before = self.location.cells[: self.location.latitude_field + 2]
        return len(b",".join(before).split(b","))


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
        elif "DATA PERIODS" in found and _has_numbers(line):
            length = number - 1  # a damaged first record, which the row parser will name
            break
    if "LOCATION" not in found:
        raise ReadError("not an EPW file: it has no LOCATION line", name, 1)
    periods = cells(lines[found["DATA PERIODS"] - 1]) if "DATA PERIODS" in found else []
    per_hour = meant_number(periods[2]) if len(periods) > 2 else None
    location = with_commas(lines[found["LOCATION"] - 1].rstrip(LINE_END))
    return Header(
        location=read_location(location, name, found["LOCATION"]),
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
    """The weekday of the earliest record; Monday is 0."""
    day = calendar.start[calendar.timeline.argmin()] // DAY
    return int(day + 3) % 7  # 1970 began on a Thursday


def as_cell(text: str) -> str:
    """Make text safe for a header cell.

    Commas and quotes would split the cell, and EnergyPlus ends the header at DATA PERIODS.
    """
    words = re.sub(r'[,;"]', " ", re.sub(r"(?<=\d),(?=\d{3})", "", text)).split()
    return re.sub(r"(?i)data periods", "data-periods", " ".join(words))


def is_blank(line: bytes) -> bool:
    return not line.strip(b',; "\t\r\n\x1a')  # DOS ends a file with 0x1a


def is_empty_row(line: bytes) -> bool:
    """Whether the line has only delimiters, as a spreadsheet leaves them."""
    return is_blank(line) and (b"," in line or b";" in line)


def cells(line: bytes) -> list[bytes]:
    """The cells of a header line, without the padding that spreadsheets add."""
    return [cell.strip(b' \t"') for cell in with_commas(line).rstrip(b", \t\r\n").split(b",")]


def with_commas(line: bytes) -> bytes:
    """Restore the commas in a header line that was typed with semicolons or tabs."""
    found = _SEPARATOR.match(line)
    return line.replace(found[1], b",") if found else line


def _has_numbers(line: bytes) -> bool:
    """Whether any cell is a number. A remark or a row of column titles has none."""
    return any(meant_number(cell) is not None for cell in line.split(b","))
