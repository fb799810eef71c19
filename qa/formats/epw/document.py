"""An EPW file's own bytes, and how to write new values into them and leave the rest alone."""

import math
import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

import numpy as np

from qa.arrays import Floats, Ints, differs
from qa.calendar import Calendar
from qa.formats.epw import rewriting
from qa.formats.epw.fields import FIELDS, POSITION
from qa.formats.epw.header import Header
from qa.formats.epw.rows import LINE_END, edited
from qa.weather import Line, Weather


@dataclass(frozen=True, eq=False)
class Document:
    text: Sequence[bytes]  # every line, with its line end
    header: Header
    columns: Mapping[str, Floats]  # as they were read
    _form: Mapping[str, Floats | float]

    def facts(self, weather: Weather) -> Mapping[str, Floats | float]:
        return self._form

    def mended(self, weather: Weather, facts: Set[str]) -> list[Line]:
        return rewriting.mended(self.text, self.header, weather, facts)

    def rearranged(self, weather: Weather, records: Ints, calendar: Calendar) -> list[Line]:
        return rewriting.rearranged(self.text, self.header, weather, records, calendar)

    def rezoned(self, utc_offset: float) -> list[Line]:
        return rewriting.rezoned(self.text, self.header, utc_offset)

    def cell(self, line: int, column: str) -> str:
        cells = self.text[line - 1].rstrip(LINE_END).split(b",")
        return cells[POSITION[column]].decode("latin-1") if POSITION[column] < len(cells) else ""

    def spell(self, column: str, value: float, decimals: int) -> str:
        return FIELDS[POSITION[column]].code if math.isnan(value) else f"{value:.{decimals}f}"

    def render(self, weather: Weather, note: str) -> bytes:
        edits = self._edits(weather)
        text = list(self.text)
        for line, cells in edits.items():
            text[line - 1] = edited(text[line - 1], cells)
        if note and (line := self.header.lines.get("COMMENTS 2", 0)):
            text[line - 1] = _annotated(text[line - 1], note)
        return b"".join(text)

    def _edits(self, weather: Weather) -> dict[int, dict[int, str]]:
        """The new text of each changed cell, by line and field."""
        assert weather.lines is not None
        edits: dict[int, dict[int, str]] = {}
        for column, values in weather.columns.items():
            changed = np.flatnonzero(differs(values, self.columns[column]))
            decimals = weather.decimals(column) if len(changed) else 0
            for line, value in zip(
                weather.lines[changed].tolist(), values[changed].tolist(), strict=True
            ):
                edits.setdefault(line, {})[POSITION[column]] = self.spell(column, value, decimals)
        return edits


def _annotated(line: bytes, note: str) -> bytes:
    """COMMENTS 2 with `note` after what it already says, inside any quotes."""
    # Commas and quotes would split the comment, and EnergyPlus ends the header at DATA PERIODS.
    plain = re.sub(r"(?i)data periods", "data-periods", re.sub(r'[^ -~]|[,"]', "_", note))
    said = line.rstrip(b", \t" + LINE_END)
    if b"," not in said:
        return said + b"," + plain.encode() + line[len(said) :].removeprefix(b",")
    said = said.removesuffix(b'"')
    separator = b"" if said.endswith(b',"') else b" -- "
    return said + separator + plain.encode() + line[len(said) :]
