"""Facts about an EPW file's form, for the rules on structure. The quantities document them."""

import codecs
from collections.abc import Mapping, Sequence

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.calendar import DAY, Calendar, day_in_leap_year
from qa.formats.cells import Offsets
from qa.formats.epw.dates import WEEKDAYS
from qa.formats.epw.dialect import Dialect
from qa.formats.epw.header import KEYWORDS, Header, cells, first_weekday, is_blank
from qa.formats.epw.periods import stated_periods
from qa.formats.text import Text

Facts = dict[str, Floats | float]

_LEAP_DAY = 60


def file_facts(text: Text, dialect: Dialect) -> Facts:
    return {
        "wide_encoding": float(text.codec is not None),
        "byte_order_mark": float(text.content.startswith(codecs.BOM_UTF8) and not text.codec),
        "foreign_dialect": float(not dialect.is_plain),
    }


def header_facts(text: Sequence[bytes], header: Header, calendar: Calendar) -> Facts:
    def line(keyword: str) -> list[bytes]:
        return cells(text[header.lines[keyword] - 1]) if keyword in header.lines else []

    stated = stated_periods(line("DATA PERIODS")[1:], calendar)
    periods = [(start.in_leap_year, end.in_leap_year) for start, end in stated]
    misplaced = sum(header.lines.get(word) != place for place, word in enumerate(KEYWORDS, start=1))
    misplaced += sum(
        not is_blank(each) for each in text[max(header.lines.values()) : header.length]
    )
    return {
        "misplaced_header_lines": float(misplaced),
        "miscased_keywords": float(
            sum(word.encode() not in text[n - 1] for word, n in header.lines.items())
        ),
        "stated_records_per_hour": float(header.records_per_hour or 0),
        "stated_leap_year": float(b"".join(line(KEYWORDS[4])[1:2]).upper().startswith(b"Y")),
        "stated_periods": float(len(periods)),
        "weekday_error": _weekday_error(b"".join(line("DATA PERIODS")[4:5]), calendar),
        **_coverage(periods, calendar),
    }


def _weekday_error(stated: bytes, calendar: Calendar) -> float:
    """Days by which the stated start weekday is off. A typical year has no true weekday."""
    name = stated.decode("latin-1").title()
    is_actual = bool(np.all(np.abs(np.diff(calendar.start)) <= 2 * DAY))
    if name not in WEEKDAYS or not is_actual:
        return np.nan
    return float((WEEKDAYS.index(name) - first_weekday(calendar)) % 7)


def row_facts(
    fields: Mapping[str, Floats],
    widths: Offsets,
    lines: Ints,
    last_header_line: int,
    calendar: Calendar,
) -> Facts:
    dated_otherwise = (fields["hour"] != calendar.hour) | (fields["day"] != calendar.day)
    return {
        "fields": widths.astype(np.float64),
        "blank_lines": np.diff(lines, prepend=last_header_line) - 1.0,
        "hour_miscounted": dated_otherwise.astype(np.float64),
    }


def _coverage(periods: list[tuple[int, int]], calendar: Calendar) -> Facts:
    if not periods:
        return {}
    days = day_in_leap_year(calendar.month, calendar.day)
    stated = np.zeros(368, dtype=bool)
    for first, last in periods:
        stated[(first - 1 + np.arange((last - first) % 366 + 1)) % 366 + 1] = True
    begin, end = int(calendar.timeline.argmin()), int(calendar.timeline.argmax())

    def absent_days(first: int, last: int) -> int:
        """Count the days from `first` up to `last`; 0 unless the header covers them all."""
        between = (first - 1 + np.arange((last - first) % 366)) % 366 + 1
        return int(np.count_nonzero(between != _LEAP_DAY)) if stated[between].all() else 0

    early = absent_days(periods[0][0], days[begin]) * DAY + calendar.start[begin] % DAY
    late = absent_days(days[end] % 366 + 1, periods[-1][1] % 366 + 1) * DAY
    late += -(calendar.start[end] + calendar.step) % DAY
    several_years = len(calendar.groups("day")) > 366
    starts, ends = zip(*periods, strict=True)
    return {
        "starts_period": (np.isin(days, starts) & np.isin(np.roll(days, 1), ends)).astype(
            np.float64
        ),
        "unstated_days": 0.0 if several_years else float(len(np.unique(days[~stated[days]]))),
        "absent_hours_at_start": float(early / 3600),
        "absent_hours_at_end": float(late / 3600),
    }
