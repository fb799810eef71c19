"""A table's own bytes, and how to write new values and rows into them and leave the rest alone."""

import math
from collections.abc import Mapping, Set
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from qa.core.arrays import Floats, Ints, Texts, spelt
from qa.core.calendar import Calendar
from qa.core.weather import Line, Lines, Weather
from qa.formats.cells import SPACES
from qa.formats.table.body import Body
from qa.formats.table.times import Times
from qa.formats.table.values import Column
from qa.formats.text import line_end


@dataclass(frozen=True, eq=False)
class Document:
    body: Body
    times: Times
    columns: Mapping[str, Column]

    @property
    def line_count(self) -> int:
        return len(self.body.cells.text)

    def line(self, number: int) -> bytes:
        return self.body.cells.text.line(number)

    @property
    def codec(self) -> str | None:
        return self.body.cells.text.codec

    def holds(self, column: str) -> bool:
        return column in self.columns

    def assembled(self, lines: Lines) -> bytes:
        return self.body.cells.text.encoded(self.body.cells.text.joined(lines))

    def facts(self, weather: Weather) -> Mapping[str, Floats | float]:
        return {}

    def mended(self, weather: Weather, facts: Set[str]) -> Lines:
        return [range(1, self.line_count + 1)]

    def rezoned(self, utc_offset: float) -> None:
        """A table's zone is given with its options."""

    def rearranged(self, weather: Weather, records: Ints, calendar: Calendar) -> Lines:
        """Comments and blank lines stay above the record that they stood above."""
        body = self.body
        next_line = np.searchsorted(body.cells.text.breaks, body.cells.ends.astype(np.int64)) + 1
        first_line = np.append(body.lines[0], next_line[:-1])  # of each record with its comments
        is_kept = (records >= 0) & (calendar.start == weather.calendar.start[records])
        goes_on = np.append(False, is_kept[1:] & is_kept[:-1] & (np.diff(records) == 1))
        newline = line_end(self.line(body.lines[0]))
        lines: list[Line | range] = [range(1, body.lines[0])]
        like = int(records[records >= 0][0])
        for start, stop in pairwise([*np.flatnonzero(~goes_on).tolist(), len(records)]):
            record = int(records[start])
            like = int(records[stop - 1]) if record >= 0 else like
            if is_kept[start]:
                lines.append(range(first_line[record], next_line[like]))
                continue
            source = int(body.lines[record]) if record >= 0 else 0
            if source:
                lines.append(range(first_line[record], source))
            stamp = self.times.cells_for(int(calendar.start[start]), weather.site.utc_offset, like)
            lines.append(Line(source, self._row(like, stamp, is_new=not source) + newline))
        lines.append(range(next_line[-1], self.line_count + 1))
        return self._with_line_ends([each for each in lines if each], newline)

    def _with_line_ends(self, lines: list[Line | range], newline: bytes) -> Lines:
        """The file's last line may lack its end, and no longer be the last."""
        last = self.line_count
        for place, each in enumerate(lines[:-1]):
            if isinstance(each, range) and last in each and not line_end(self.line(last)):
                ended: Lines = [range(each.start, last), Line(last, self.line(last) + newline)]
                return [*lines[:place], *ended, *lines[place + 1 :]]
        return lines

    def texts(self, records: Ints, column: str) -> Texts:
        return self.body.cells.texts(self.columns[column].place, records)

    def spell(self, column: str, values: Floats, decimals: int) -> Texts:
        place, unit = self.columns[column].place, self.columns[column].unit
        (like,), decimals = self.body.cells.raw(place, [0]), unit.decimals_for(decimals)

        def text(value: float) -> str:
            if math.isnan(value):
                return _styled(self._missing(column), like)
            return _styled(self.body.cells.spell(value, decimals, self.body.point), like)

        return spelt(unit.from_ours(values) + 0.0, text)

    def with_texts(self, texts: Mapping[str, tuple[Ints, Texts]], note: str = "") -> bytes:
        edits = ((self.columns[column].place, *edit) for column, edit in texts.items())
        return self.body.cells.text.encoded(self.body.cells.spliced(edits))

    def _missing(self, column: str) -> str:
        """The column's own code, if it has one."""
        for code in self.columns[column].codes:
            return self.body.cells.spell(code, len(f"{code:g}".partition(".")[2]), self.body.point)
        return self._blank

    @property
    def _blank(self) -> str:
        """Between spaces an empty cell cannot be seen."""
        return "NaN" if self.body.layout.delimiter == SPACES else ""

    def _row(self, like: int, stamp: Mapping[int, str], is_new: bool) -> bytes:
        """A new row has no values, but keeps what is the same in the first and last rows, such as
        a station's number."""
        body, delimiter = self.body, self.body.layout.delimiter
        missing = {each.place: self._missing(name).encode() for name, each in self.columns.items()}
        row = []
        for place in range(min(body.layout.width, body.cells.widths[like])):
            cell, first, last = body.cells.raw(place, [like, 0, len(body) - 1])
            if place in stamp:
                text = f'"{stamp[place]}"' if delimiter in stamp[place] else stamp[place]
                cell = _styled(text, cell).encode(body.layout.encoding, "replace")
            elif is_new:
                cell = missing.get(place, cell if cell == first == last else self._blank.encode())
            row.append(cell)
        return delimiter.encode().join(row + [b""] * (body.cells.widths[like] - len(row)))


def _styled(text: str, like: bytes) -> str:
    """Quoted or padded as another cell is."""
    if like.startswith(b'"') and not text.startswith('"'):
        return f'"{text}"'
    return text.rjust(len(like)) if like.startswith(b" ") else text
