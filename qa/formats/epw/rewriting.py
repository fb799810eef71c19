"""Changes to an EPW file's form: its header, and which rows it has. No value is changed here."""

import re
from collections import Counter
from collections.abc import Callable, Sequence, Set
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Ints
from qa.core.calendar import HOUR, Calendar
from qa.core.weather import Line, Weather
from qa.formats.epw.fields import FIELDS, NUMERIC, POSITION, TIME_FIELDS
from qa.formats.epw.header import (
    EMPTY_LINES,
    KEYWORDS,
    Header,
    cells,
    is_blank,
    is_empty_row,
)
from qa.formats.epw.header_faults import header_faults
from qa.formats.epw.periods import true_periods
from qa.formats.epw.rows import edited
from qa.formats.epw.spellings import plain_cell, read_cell
from qa.formats.text import LINE_END, line_end, without_mark


class _Date(NamedTuple):
    year: int
    month: int
    day: int
    hour: int


def mended(text: Sequence[bytes], header: Header, weather: Weather, facts: Set[str]) -> list[Line]:
    assert weather.lines is not None
    lines = dict(enumerate(text, start=1)) | _mended_header(text, header, weather, facts)
    calendar = weather.calendar
    dates = np.column_stack([calendar.year, calendar.month, calendar.day, calendar.hour]).tolist()
    for fact in (each for each in _ROW_MENDS if each in facts):
        for number, date in zip(weather.lines.tolist(), dates, strict=True):
            lines[number] = _ROW_MENDS[fact](lines[number], _Date(*date))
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


def _mended_header(
    text: Sequence[bytes], header: Header, weather: Weather, facts: Set[str]
) -> dict[int, bytes]:
    lines = dict(enumerate(text[: header.length], start=1))
    if "byte_order_mark" in facts:
        lines[1] = without_mark(lines[1])
    if "miscased_keywords" in facts:
        lines |= {n: _with_capitals(lines[n], word) for word, n in header.lines.items()}
    if facts & {"fatal_header_fields", "misread_header_fields"}:
        head = [without_mark(line) for line in lines.values()]
        lines |= header_faults(head, header, weather.calendar).mended
    for fact in (each for each in _HEADER_MENDS if each in facts):
        keyword, mend = _HEADER_MENDS[fact]
        if number := header.lines.get(keyword):
            lines[number] = mend(lines[number], weather)
    return lines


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
    ((surplus, _),) = shapes.most_common(1)  # new rows need any surplus columns too
    rows, date = [], (calendar.year, calendar.month, calendar.day, calendar.hour)
    for place, record in enumerate(records.tolist()):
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
    """The eight header lines in order. Other lines are dropped; the change log keeps them."""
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
    periods = true_periods(cells(line)[1:], weather.calendar)
    return b",".join([b"DATA PERIODS", *periods]) + line_end(line)


def _with_records_per_hour(line: bytes, weather: Weather) -> bytes:
    if line.count(b",") < 6:
        return _with_true_periods(line, weather)
    return edited(line, {2: str(HOUR // weather.calendar.step)})


def _with_leap_flag(line: bytes, weather: Weather) -> bytes:
    return edited(line, {1: "Yes" if weather.calendar.has_leap_day else "No"})


def _padded(row: bytes, _: _Date) -> bytes:
    is_short = row.count(b",") + 1 < len(FIELDS)
    return edited(row, {len(FIELDS) - 1: FIELDS[-1].code}) if is_short else row


def _with_plain_numbers(row: bytes, _: _Date) -> bytes:
    written = row.rstrip(LINE_END).split(b",")
    for place in NUMERIC:
        if place < len(written) and not written[place].isdigit():
            written[place] = plain_cell(place, written[place])
    return b",".join(written) + line_end(row)


def _mended_for_energyplus(row: bytes, date: _Date) -> bytes:
    if row.count(b",") <= POSITION["present_weather_codes"]:
        row = _padded(row, date)
    return _with_plain_numbers(row, date)


def _written_day(row: bytes) -> float | None:
    return read_cell(POSITION["day"], row.split(b",")[POSITION["day"]])


def _with_hour(row: bytes, date: _Date) -> bytes:
    fields = {"hour": date.hour} if _written_day(row) == date.day else date._asdict()
    return edited(row, {POSITION[name]: str(value) for name, value in fields.items()})


def _with_day(row: bytes, date: _Date) -> bytes:
    return row if _written_day(row) == date.day else edited(row, {POSITION["day"]: str(date.day)})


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
_ROW_MENDS: dict[str, Callable[[bytes, _Date], bytes]] = {
    "fields": _padded,
    "unparsable_fields": _mended_for_energyplus,
    "misread_fields": _mended_for_energyplus,
    "day_miscounted": _with_day,
    "hour_miscounted": _with_hour,
}
