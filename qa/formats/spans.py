"""Writing new values into a publisher's file, of which only the places of the cells are known."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Texts, format_values
from qa.core.calendar import HOUR, Calendar
from qa.core.weather import Lines, Weather
from qa.formats.cells import styled_like
from qa.formats.rearranging import rearranged_lines
from qa.formats.text import LINE_END, Text, spliced
from qa.formats.text_document import TextDocument

Spans = tuple[Ints, Ints]  # where each record's cell starts and ends in the text

_JSON_VALUE = rb"(-?[\d.]+(?:[eE][-+]?\d+)?|null)"
_SAMPLE = 500  # cells that show how many decimals a column has


class SpanField(NamedTuple):
    """One of our columns in the file: ours = scale × its + offset."""

    heading: str
    scale: float = 1.0
    offset: float = 0.0
    missing: str | None = None  # the text for a missing value, if the format has one


@dataclass(frozen=True)
class Style:
    """Where the cells of a format lie, and how they are written."""

    locate: Callable[[str], Spans | None]  # by heading
    point: str = "."
    padding: str = ""  # "0" or " " in a format of fixed widths
    after_value: str = ""  # a flag that goes with each value
    # The texts of the cells that date a row, from the start of its record in the file's own zone.
    # None if rows cannot be dated anew.
    dating: Callable[[datetime], Mapping[str, str]] | None = None
    zone_seconds: int = 0  # of the file's dates, ahead of UTC
    unread: Mapping[str, str] = field(default_factory=dict)  # new rows' text for unread columns


@dataclass(frozen=True, eq=False)
class SpanDocument(TextDocument):
    text: Text
    style: Style
    fields: Mapping[str, SpanField]

    @property
    def whole_text(self) -> Text:
        return self.text

    def holds(self, column: str) -> bool:
        return column in self.fields and self.style.locate(self.fields[column].heading) is not None

    def rearranged(self, weather: Weather, records: Ints, calendar: Calendar) -> Lines | None:
        can_be_empty = all(each.missing is not None for each in self.fields.values())
        if (
            not self.style.dating
            or weather.lines is None
            or not (can_be_empty or min(records) >= 0)
        ):
            return None
        row = partial(self._row, weather)
        return rearranged_lines(self.text, weather, weather.lines + 1, records, calendar, row)

    def texts(self, records: Ints, column: str) -> Texts:
        return self._texts(self.fields[column].heading, records)

    def new_texts(self, column: str, values: Floats, decimals: int) -> Texts:
        """Format new values for the file; None where the format cannot write the value."""
        own = self.fields[column]
        starts, _ = self._spans(own.heading)
        sample = self._texts(own.heading, np.arange(0, len(starts), len(starts) // _SAMPLE + 1))
        fractions = re.findall(rf"\d{re.escape(self.style.point)}(\d+)", " ".join(sample))
        seen = max(map(len, fractions), default=0)
        decimals = seen if self.style.padding or own.scale != 1 else max(seen, decimals)

        def text(value: float) -> str | None:
            if math.isnan(value):
                return None if own.missing is None else self._styled(own.missing, sample[0])
            number = f"{round(value, decimals) + 0.0:.{decimals}f}".replace(".", self.style.point)
            return self._styled(number + self.style.after_value, sample[0])

        return format_values((values - own.offset) / own.scale, text)

    def with_texts(self, texts: Mapping[str, tuple[Ints, Texts]], note: str = "") -> bytes:
        edits = []
        for column, (records, new) in texts.items():
            starts, ends = self._spans(self.fields[column].heading)
            edits.append((starts[records], ends[records], new))
        return self.text.encoded(spliced(self.text.content, edits))

    def _spans(self, heading: str) -> Spans:
        spans = self.style.locate(heading)
        assert spans
        return spans

    def _texts(self, heading: str, records: Ints) -> Texts:
        starts, ends = (each[records].tolist() for each in self._spans(heading))
        content = self.text.content
        cells = [content[a:b].decode("latin-1") for a, b in zip(starts, ends, strict=True)]
        return np.array(cells, dtype=object)

    def _styled(self, text: str, like: str) -> str | None:
        if not self.style.padding:
            return styled_like(text, like.encode("latin-1"))
        padded = text.zfill(len(like)) if self.style.padding == "0" else text.rjust(len(like))
        return padded if len(padded) == len(like) else None

    def _row(self, weather: Weather, like: int, start: int, is_new: bool) -> bytes:
        assert self.style.dating
        assert weather.lines is not None
        seconds = start - round(weather.site.utc_offset * HOUR) + self.style.zone_seconds
        cells = dict(self.style.dating(datetime(1970, 1, 1) + timedelta(seconds=seconds)))
        if is_new:
            cells |= self.style.unread
            cells |= {each.heading: each.missing or "" for each in self.fields.values()}
        number, row = int(weather.lines[like]), np.array([like])
        edits = []
        for heading, text in cells.items():
            if spans := self.style.locate(heading):
                new = self._styled(text, self._texts(heading, row)[0]) or text
                starts, ends = (each[row] - self.text.breaks[number - 1] for each in spans)
                edits.append((starts, ends, np.array([new], dtype=object)))
        return spliced(self.line(number).rstrip(LINE_END), edits)


def in_fixed_widths(
    text: Text, lines: Sequence[int], places: Mapping[str, tuple[int, int, int]]
) -> Callable[[str], Spans | None]:
    """A function that finds a column's cells in a format of fixed widths.

    `places` gives a cell's line within its record, and where on that line it starts and ends.
    """

    @cache
    def locate(heading: str) -> Spans | None:
        if heading not in places:
            return None
        below, start, end = places[heading]
        line_starts = text.breaks[np.array(lines) + below - 1]
        return line_starts + start, line_starts + end

    return locate


def in_json(text: Text, records: int) -> Callable[[str], Spans | None]:
    """A function that finds a column's values in JSON.

    A column is a list under its key, an object by time under its key, or a key in each record.
    """

    @cache
    def locate(heading: str) -> Spans | None:
        key = b'"' + re.escape(heading.encode()) + rb'"\s*:\s*'
        searches = [(re.compile(key + _JSON_VALUE), 0, len(text.content))]
        for whole, value in ((rb"\[[^]]*", _JSON_VALUE), (rb"\{[^}]*", rb":\s*" + _JSON_VALUE)):
            found = re.finditer(key + b"(" + whole + b")", text.content)
            searches += [(re.compile(value), *each.span(1)) for each in found]
        for pattern, start, end in searches:
            spans = [each.span(1) for each in pattern.finditer(text.content, start, end)]
            if len(spans) == records:
                starts, ends = np.array(spans).T
                return starts, ends
        return None

    return locate
