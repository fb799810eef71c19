"""Changes to an EPW file's form: its header, and which rows it has. No value is changed here."""

import codecs
from collections.abc import Callable, Sequence, Set

import numpy as np

from qa.arrays import Ints
from qa.calendar import DAY, HOUR, Calendar
from qa.formats.epw.fields import FIELDS, POSITION, TIME_FIELDS
from qa.formats.epw.form import NEEDED
from qa.formats.epw.header import KEYWORDS, Header, is_blank
from qa.formats.epw.rows import LINE_END, edited
from qa.weather import Line, Weather

_WEEKDAYS = (
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
    "Monday",
    "Tuesday",
    "Wednesday",
)  # from 1970
_EMPTY_HEADER = {
    "DESIGN CONDITIONS": b",0",
    "TYPICAL/EXTREME PERIODS": b",0",
    "GROUND TEMPERATURES": b",0",
    "HOLIDAYS/DAYLIGHT SAVING": b"S,No,0,0,0",
}


def mended(text: Sequence[bytes], header: Header, weather: Weather, facts: Set[str]) -> list[Line]:
    assert weather.lines is not None
    lines = dict(enumerate(text, start=1))
    if "byte_order_mark" in facts:
        lines[1] = lines[1].removeprefix(codecs.BOM_UTF8)
    for fact in (each for each in _HEADER_MENDS if each in facts):
        keyword, mend = _HEADER_MENDS[fact]
        if number := header.lines.get(keyword):
            lines[number] = mend(lines[number], weather)
    for fact in (each for each in _ROW_MENDS if each in facts):
        for record, number in enumerate(weather.lines.tolist()):
            lines[number] = _ROW_MENDS[fact](lines[number], weather.calendar, record)
    if "blank_lines" in facts:
        lines = {
            n: line for n, line in lines.items() if not is_blank(line) or n > weather.lines[-1]
        }
    body = [Line(*item) for item in lines.items() if item[0] > header.length]
    if "misplaced_header_lines" in facts:
        return _ordered_header(lines, header, weather) + body
    return [Line(*item) for item in lines.items() if item[0] <= header.length] + body


def rearranged(
    text: Sequence[bytes], header: Header, weather: Weather, records: Ints, calendar: Calendar
) -> list[Line]:
    assert weather.lines is not None
    newline = _newline(text[0])
    minutes = _minute_spelling(text, weather)
    rows = []
    for place, record in enumerate(records.tolist()):
        date = (calendar.year, calendar.month, calendar.day, calendar.hour)
        stamp = {field: str(values[place]) for field, values in enumerate(date)}
        stamp[TIME_FIELDS - 1] = minutes.get(int(calendar.start[place]) % HOUR, "60")
        if record < 0:
            empty = b",,,,,?" + newline
            rows.append(Line(0, edited(empty, stamp | {len(FIELDS) - 1: FIELDS[-1].code})))
            continue
        number = int(weather.lines[record])
        row = text[number - 1]
        row = row if _newline(row) or place == len(records) - 1 else row + newline
        is_redated = calendar.start[place] != weather.calendar.start[record]
        rows.append(Line(number, edited(row, stamp) if is_redated else row))
    numbered = [Line(*item) for item in enumerate(text, start=1)]
    return numbered[: header.length] + rows + numbered[weather.lines[-1] :]


def rezoned(text: Sequence[bytes], header: Header, utc_offset: float) -> list[Line]:
    return [
        Line(
            n,
            edited(line, {header.zone_field: str(float(utc_offset))})
            if n == header.lines["LOCATION"]
            else line,
        )
        for n, line in enumerate(text, start=1)
    ]


def _ordered_header(lines: dict[int, bytes], header: Header, weather: Weather) -> list[Line]:
    """The eight lines in their order. What is no header line goes, and stays in the log."""
    newline = _newline(lines[header.lines["LOCATION"]])
    ordered = []
    for keyword in KEYWORDS:
        number = header.lines.get(keyword, 0)
        line = (
            lines[number]
            if number
            else keyword.encode() + _EMPTY_HEADER.get(keyword, b",") + newline
        )
        if not number and keyword == "DATA PERIODS":
            line = _with_true_periods(line, weather)
        if not number and keyword.startswith("HOLIDAYS"):
            line = _with_leap_flag(line, weather)
        ordered.append(Line(number, line.removeprefix(codecs.BOM_UTF8)))
    return ordered


def _with_true_periods(line: bytes, weather: Weather) -> bytes:
    calendar = weather.calendar
    first, last = int(calendar.timeline.argmin()), int(calendar.timeline.argmax())
    years = len(calendar.groups("day")) > 366
    start, end = (
        f"{calendar.month[i]}/{calendar.day[i]}" + (f"/{calendar.year[i]}" if years else "")
        for i in (first, last)
    )
    weekday = _WEEKDAYS[calendar.start[first] // DAY % 7]
    periods = f"DATA PERIODS,1,{HOUR // calendar.step},Data,{weekday},{start},{end}"
    return periods.encode() + _newline(line)


def _with_records_per_hour(line: bytes, weather: Weather) -> bytes:
    if line.count(b",") < 6:
        return _with_true_periods(line, weather)
    return edited(line, {2: str(HOUR // weather.calendar.step)})


def _with_leap_flag(line: bytes, weather: Weather) -> bytes:
    return edited(line, {1: "Yes" if weather.calendar.has_leap_day else "No"})


def _padded(row: bytes, _: Calendar, __: int) -> bytes:
    is_short = row.count(b",") + 1 < len(FIELDS)
    return edited(row, {len(FIELDS) - 1: FIELDS[-1].code}) if is_short else row


def _with_codes(row: bytes, _: Calendar, __: int) -> bytes:
    cells = row.split(b",")
    empty = [place for place in NEEDED if place < len(cells) and not cells[place].strip()]
    return edited(row, {place: FIELDS[place].code or "60" for place in empty}) if empty else row


def _with_hour(row: bytes, calendar: Calendar, record: int) -> bytes:
    date = {
        "year": calendar.year,
        "month": calendar.month,
        "day": calendar.day,
        "hour": calendar.hour,
    }
    cells = row.split(b",")
    if float(cells[POSITION["day"]]) == calendar.day[record]:
        date = {"hour": calendar.hour}
    return edited(row, {POSITION[name]: str(values[record]) for name, values in date.items()})


def _minute_spelling(text: Sequence[bytes], weather: Weather) -> dict[int, str]:
    """How this file writes the minute, by the second of the hour at which a record starts."""
    assert weather.lines is not None
    seconds, first = np.unique(weather.calendar.start % HOUR, return_index=True)
    rows = (text[number - 1] for number in weather.lines[first])
    minutes = (row.split(b",")[TIME_FIELDS - 1].decode("latin-1") for row in rows)
    return dict(zip(seconds.tolist(), minutes, strict=True))


def _newline(line: bytes) -> bytes:
    return line[len(line.rstrip(LINE_END)) :]


_HEADER_MENDS: dict[str, tuple[str, Callable[[bytes, Weather], bytes]]] = {
    "stated_records_per_hour": ("DATA PERIODS", _with_records_per_hour),
    "stated_periods": ("DATA PERIODS", _with_true_periods),
    "unstated_days": ("DATA PERIODS", _with_true_periods),
    "stated_leap_year": (KEYWORDS[4], _with_leap_flag),
}
_ROW_MENDS: dict[str, Callable[[bytes, Calendar, int], bytes]] = {
    "fields": _padded,
    "empty_fields": _with_codes,
    "hour_miscounted": _with_hour,
}
