"""An EPW file's own bytes, and how to write new values into them and leave the rest alone."""

import math
import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

from qa.arrays import Floats, Ints, spelt
from qa.calendar import Calendar
from qa.formats.cells import Cells
from qa.formats.epw import rewriting
from qa.formats.epw.fields import FIELDS, POSITION
from qa.formats.epw.header import Header
from qa.formats.epw.rows import LINE_END
from qa.weather import Line, Weather


@dataclass(frozen=True, eq=False)
class Document:
    text: Sequence[bytes]  # every line, with its line end
    header: Header
    cells: Cells
    _form: Mapping[str, Floats | float]

    def facts(self, weather: Weather) -> Mapping[str, Floats | float]:
        return self._form

    def mended(self, weather: Weather, facts: Set[str]) -> list[Line]:
        return rewriting.mended(self.text, self.header, weather, facts)

    def rearranged(self, weather: Weather, records: Ints, calendar: Calendar) -> list[Line]:
        return rewriting.rearranged(self.text, self.header, weather, records, calendar)

    def rezoned(self, utc_offset: float) -> list[Line]:
        return rewriting.rezoned(self.text, self.header, utc_offset)

    def texts(self, records: Ints, column: str) -> list[str]:
        return self.cells.texts(POSITION[column], records)

    def spell(self, column: str, values: Floats, decimals: int) -> list[str]:
        code = FIELDS[POSITION[column]].code
        return spelt(values, lambda value: code if math.isnan(value) else f"{value:.{decimals}f}")

    def with_texts(self, texts: Mapping[str, tuple[Ints, Sequence[str]]], note: str = "") -> bytes:
        content = self.cells.spliced((POSITION[column], *edit) for column, edit in texts.items())
        if note and (line := self.header.lines.get("COMMENTS 2", 0)):
            start, comment = sum(map(len, self.text[: line - 1])), self.text[line - 1]
            return content[:start] + _annotated(comment, note) + content[start + len(comment) :]
        return content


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
