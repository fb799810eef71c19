"""Changes to an EPW file's form: its header, and which rows it has. No value is changed here."""

import re
from collections import Counter
from collections.abc import Callable, Sequence, Set

import numpy as np

from qa.core.arrays import Ints
from qa.core.calendar import HOUR, Calendar
from qa.core.weather import Line, Weather
from qa.formats.epw.fields import FIELDS, NEEDED, NUMERIC, POSITION, TIME_FIELDS
from qa.formats.epw.header import (
    EMPTY_LINES,
    KEYWORDS,
    Header,
    data_periods,
    is_blank,
    is_empty_row,
)
from qa.formats.epw.rows import edited
from qa.formats.numbers import bare, means_no_value, read_number
from qa.formats.text import LINE_END, decode_name, line_end, without_mark


def mended(text: Sequence[bytes], header: Header, weather: Weather, facts: Set[str]) -> list[Line]:
    assert weather.lines is not None
    lines = dict(enumerate(text, start=1))
    if "byte_order_mark" in facts:
        lines[1] = without_mark(lines[1])
    if "miscased_keywords" in facts:
        lines |= {n: _with_capitals(lines[n], word) for word, n in header.lines.items()}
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
    if "empty_rows" in facts:
        lines = {
            n: line for n, line in lines.items() if n <= weather.lines[-1] or not is_empty_row(line)
        }
    body = [Line(*item) for item in lines.items() if item[0] > header.length]
    if "misplaced_header_lines" in facts:
        return _ordered_header(lines, header, weather) + body
    return [Line(*item) for item in lines.items() if item[0] <= header.length] + body


def rearranged(
    text: Sequence[bytes], header: Header, weather: Weather, records: Ints, calendar: Calendar
) -> list[Line]:
    assert weather.lines is not None
    newline = line_end(text[0])
    minutes = _minute_spelling(text, weather)
    tails = (
        text[number - 1].rstrip(LINE_END).split(b",")[len(FIELDS) :] for number in weather.lines
    )
    shapes = Counter(b"".join(b",0" if cell[-1:].isdigit() else b"," for cell in t) for t in tails)
    ((surplus, _),) = shapes.most_common(1)  # a surplus column must go on in new rows
    rows = []
    for place, record in enumerate(records.tolist()):
        date = (calendar.year, calendar.month, calendar.day, calendar.hour)
        stamp = {field: str(values[place]) for field, values in enumerate(date)}
        stamp[TIME_FIELDS - 1] = minutes.get(int(calendar.start[place]) % HOUR, "60")
        if record < 0:
            empty = edited(b",,,,,?", stamp | {len(FIELDS) - 1: FIELDS[-1].code})
            rows.append(Line(0, empty + surplus + newline))
            continue
        number = int(weather.lines[record])
        row = text[number - 1]
        row = row if line_end(row) or place == len(records) - 1 else row + newline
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
    newline = line_end(lines[header.lines["LOCATION"]])
    ordered = []
    for keyword in KEYWORDS:
        number = header.lines.get(keyword, 0)
        line = (
            lines[number]
            if number
            else (keyword + EMPTY_LINES.get(keyword, ",")).encode() + newline
        )
        if not number and keyword == "DATA PERIODS":
            line = _with_true_periods(line, weather)
        if not number and keyword.startswith("HOLIDAYS"):
            line = _with_leap_flag(line, weather)
        ordered.append(Line(number, without_mark(line)))
    return ordered


def _with_capitals(line: bytes, keyword: str) -> bytes:
    return re.sub(rb"(?i)%bs?" % keyword.encode(), lambda found: found[0].upper(), line, count=1)


def _with_true_periods(line: bytes, weather: Weather) -> bytes:
    return data_periods(weather.calendar).encode() + line_end(line)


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
    edits = {}
    for place, cell in enumerate(row.rstrip(LINE_END).split(b",")[: len(FIELDS)]):
        if place in NUMERIC and not cell.isdigit():
            text = bare(decode_name(cell))
            if means_no_value(text) and (text or place in NEEDED):
                edits[place] = FIELDS[place].code or "60"
            elif not cell.isascii():
                edits[place] = text
    return edited(row, edits) if edits else row


def _with_hour(row: bytes, calendar: Calendar, record: int) -> bytes:
    date = {
        "year": calendar.year,
        "month": calendar.month,
        "day": calendar.day,
        "hour": calendar.hour,
    }
    if read_number(decode_name(row.split(b",")[POSITION["day"]])) == calendar.day[record]:
        date = {"hour": calendar.hour}
    return edited(row, {POSITION[name]: str(values[record]) for name, values in date.items()})


def _with_day(row: bytes, calendar: Calendar, record: int) -> bytes:
    is_right = read_number(decode_name(row.split(b",")[POSITION["day"]])) == calendar.day[record]
    return row if is_right else edited(row, {POSITION["day"]: str(calendar.day[record])})


def _minute_spelling(text: Sequence[bytes], weather: Weather) -> dict[int, str]:
    """How this file writes the minute, by the second of the hour at which a record starts."""
    assert weather.lines is not None
    seconds, first = np.unique(weather.calendar.start % HOUR, return_index=True)
    rows = (text[number - 1] for number in weather.lines[first])
    minutes = (row.split(b",")[TIME_FIELDS - 1].decode("latin-1") for row in rows)
    return dict(zip(seconds.tolist(), minutes, strict=True))


_HEADER_MENDS: dict[str, tuple[str, Callable[[bytes, Weather], bytes]]] = {
    "stated_records_per_hour": ("DATA PERIODS", _with_records_per_hour),
    "stated_periods": ("DATA PERIODS", _with_true_periods),
    "unstated_days": ("DATA PERIODS", _with_true_periods),
    "stated_leap_year": (KEYWORDS[4], _with_leap_flag),
}
_ROW_MENDS: dict[str, Callable[[bytes, Calendar, int], bytes]] = {
    "fields": _padded,
    "unparsable_fields": _with_codes,
    "day_miscounted": _with_day,
    "hour_miscounted": _with_hour,
}
