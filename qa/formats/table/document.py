"""A table's own bytes, and how to write new values and rows into them and leave the rest alone."""

import math
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, spelt
from qa.core.calendar import Calendar
from qa.core.weather import Line, Weather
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
    def lines(self) -> Sequence[bytes]:
        return self.body.cells.text.lines

    @property
    def codec(self) -> str | None:
        return self.body.cells.text.codec

    def holds(self, column: str) -> bool:
        return column in self.columns

    def assembled(self, lines: Sequence[Line]) -> bytes:
        return self.body.cells.text.encoded(b"".join(line.text for line in lines))

    def facts(self, weather: Weather) -> Mapping[str, Floats | float]:
        return {}

    def mended(self, weather: Weather, facts: Set[str]) -> list[Line]:
        return self._lines(1, len(self.lines) + 1)

    def rezoned(self, utc_offset: float) -> None:
        """A table's zone is given with its options."""

    def rearranged(self, weather: Weather, records: Ints, calendar: Calendar) -> list[Line]:
        """Comments and blank lines stay above the record that they stood above."""
        body = self.body
        after = (
            np.searchsorted(body.cells.text.breaks, body.cells.ends) + 1
        )  # each record's next line
        newline = line_end(self.lines[body.lines[0] - 1])
        rows, like = [], int(records[records >= 0][0])
        for record, start in zip(records.tolist(), calendar.start.tolist(), strict=True):
            if record >= 0:
                like = record
                rows += self._lines(after[record - 1], body.lines[record]) if record else []
            if record >= 0 and start == weather.calendar.start[record]:
                rows += self._lines(body.lines[record], after[record])
            else:
                stamp = self.times.cells_for(start, weather.site.utc_offset, like)
                source = int(body.lines[record]) if record >= 0 else 0
                rows.append(Line(source, self._row(like, stamp, is_new=record < 0) + newline))
        lines = self._lines(1, body.lines[0]) + rows + self._lines(after[-1], len(self.lines) + 1)
        ended = [Line(n, text if line_end(text) else text + newline) for n, text in lines[:-1]]
        return [*ended, lines[-1]]

    def texts(self, records: Ints, column: str) -> list[str]:
        return self.body.cells.texts(self.columns[column].place, records)

    def spell(self, column: str, values: Floats, decimals: int) -> list[str]:
        place, unit = self.columns[column].place, self.columns[column].unit
        (like,), decimals = self.body.cells.raw(place, [0]), unit.decimals_for(decimals)

        def text(value: float) -> str:
            if math.isnan(value):
                return _styled(self._missing(column), like)
            return _styled(self.body.cells.spell(value, decimals, self.body.point), like)

        return spelt(unit.from_ours(values) + 0.0, text)

    def with_texts(self, texts: Mapping[str, tuple[Ints, Sequence[str]]], note: str = "") -> bytes:
        edits = ((self.columns[column].place, *edit) for column, edit in texts.items())
        return self.body.cells.text.encoded(self.body.cells.spliced(edits))

    def _lines(self, first: int, stop: int) -> list[Line]:
        return [Line(number, self.lines[number - 1]) for number in range(first, stop)]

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
