"""A table's own bytes, and how to write new values and rows into them and leave the rest alone."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, Texts, format_values
from qa.core.calendar import Calendar
from qa.core.weather import Lines, Weather
from qa.formats.cells import SPACES, styled_like
from qa.formats.rearranging import rearranged_lines
from qa.formats.table.body import Body
from qa.formats.table.times import Times
from qa.formats.table.values import TableColumn
from qa.formats.text import Text
from qa.formats.text_document import TextDocument


@dataclass(frozen=True, eq=False)
class TableDocument(TextDocument):
    body: Body
    times: Times
    columns: Mapping[str, TableColumn]

    @property
    def whole_text(self) -> Text:
        return self.body.cells.text

    def holds(self, column: str) -> bool:
        return column in self.columns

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

    def new_texts(self, column: str, values: Floats, decimals: int) -> Texts:
        place, unit = self.columns[column].place, self.columns[column].unit
        (like,), decimals = self.body.cells.raw(place, [0]), unit.decimals_for(decimals)

        def text(value: float) -> str:
            if math.isnan(value):
                return styled_like(self._missing(column), like)
            return styled_like(
                self.body.cells.format_number(value, decimals, self.body.point), like
            )

        return format_values(unit.from_ours(values) + 0.0, text)

    def with_texts(self, texts: Mapping[str, tuple[Ints, Texts]], note: str = "") -> bytes:
        edits = ((self.columns[column].place, *edit) for column, edit in texts.items())
        return self.body.cells.text.encoded(self.body.cells.spliced(edits))

    def _missing(self, column: str) -> str:
        """The text for a missing value: the column's own code if it has one, else a blank."""
        code = next(iter(self.columns[column].codes), None)
        if code is None:
            return self._blank
        return self.body.cells.format_number(
            code, len(f"{code:g}".partition(".")[2]), self.body.point
        )

    @property
    def _blank(self) -> str:
        """The text of an empty cell. It is NaN if spaces are the delimiter."""
        return "NaN" if self.body.layout.delimiter == SPACES else ""

    def _row(self, like: int, stamp: Mapping[int, str], is_new: bool) -> bytes:
        """The record `like` as a row with a new time stamp.

        A new row has no values, but keeps what is the same in the first and last rows, such as a
        station's number.
        """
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
