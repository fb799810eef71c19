"""A table's own bytes, and how to write new values and rows into them and leave the rest alone."""

import math
from collections.abc import Mapping, Set
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, Texts, spelt
from qa.core.calendar import Calendar
from qa.core.weather import Lines, Weather
from qa.formats.cells import SPACES, styled_like
from qa.formats.rearranging import rearranged_lines
from qa.formats.table.body import Body
from qa.formats.table.times import Times
from qa.formats.table.values import Column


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

    def rearranged(self, weather: Weather, records: Ints, calendar: Calendar) -> Lines | None:
        if self.times.is_solar:
            return None
        text = self.body.cells.text
        next_line = np.searchsorted(text.breaks, self.body.cells.ends.astype(np.int64)) + 1

        def row(like: int, start: int, is_new: bool) -> bytes:
            stamp = self.times.cells_for(start, weather.site.utc_offset, like)
            return self._row(like, stamp, is_new)

        return rearranged_lines(text, weather, next_line, records, calendar, row)

    def texts(self, records: Ints, column: str) -> Texts:
        return self.body.cells.texts(self.columns[column].place, records)

    def spell(self, column: str, values: Floats, decimals: int) -> Texts:
        place, unit = self.columns[column].place, self.columns[column].unit
        (like,), decimals = self.body.cells.raw(place, [0]), unit.decimals_for(decimals)

        def text(value: float) -> str:
            if math.isnan(value):
                return styled_like(self._missing(column), like)
            return styled_like(self.body.cells.spell(value, decimals, self.body.point), like)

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
                cell = styled_like(text, cell).encode(body.layout.encoding, "replace")
            elif is_new:
                cell = missing.get(place, cell if cell == first == last else self._blank.encode())
            row.append(cell)
        return delimiter.encode().join(row + [b""] * (body.cells.widths[like] - len(row)))
