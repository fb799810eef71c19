"""An EPW file's own bytes, and how to write new values into them and leave the rest alone."""

import math
import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

from qa.core.arrays import Floats, Ints, Texts, format_values
from qa.core.calendar import Calendar
from qa.core.weather import Line, Lines, Weather
from qa.formats.cells import Cells
from qa.formats.epw import rewriting
from qa.formats.epw.dialect import Dialect
from qa.formats.epw.energyplus import Fault
from qa.formats.epw.fields import FIELDS, POSITION
from qa.formats.epw.header import Header, as_cell
from qa.formats.text import LINE_END, Text, without_mark
from qa.formats.text_document import TextDocument


@dataclass(frozen=True, eq=False)
class EpwDocument(TextDocument):
    """Values are written in the file's own dialect. A change of form also makes the file plain."""

    dialect: Dialect
    header: Header
    cells: Cells
    faults: Mapping[str, Sequence[Fault]]  # the lines and causes behind some of the facts
    _form: Mapping[str, Floats | float]

    @property
    def whole_text(self) -> Text:
        return self.cells.text

    def holds(self, column: str) -> bool:
        return True

    def assembled(self, lines: Lines) -> bytes:
        return self.cells.text.joined(lines)

    def facts(self, weather: Weather) -> Mapping[str, Floats | float]:
        return self._form

    def mended(self, weather: Weather, facts: Set[str]) -> list[Line]:
        return rewriting.mended(self._plain, self.header, weather, facts)

    def rearranged(self, weather: Weather, records: Ints, calendar: Calendar) -> list[Line]:
        return rewriting.rearranged(self._plain, self.header, weather, records, calendar)

    def rezoned(self, utc_offset: float) -> list[Line]:
        return rewriting.rezoned(self._plain, self.header, utc_offset)

    def texts(self, records: Ints, column: str) -> Texts:
        return self.cells.texts(POSITION[column], records)

    def new_texts(self, column: str, values: Floats, decimals: int) -> Texts:
        code = FIELDS[POSITION[column]].code

        def text(value: float) -> str:
            if math.isnan(value):
                return self.cells.format_number(
                    float(code), len(code.partition(".")[2]), self.dialect.point
                )
            return self.cells.format_number(value, decimals, self.dialect.point)

        return format_values(values, text)

    def with_texts(self, texts: Mapping[str, tuple[Ints, Texts]], note: str = "") -> bytes:
        text = self.cells.text
        content = self.cells.spliced((POSITION[column], *edit) for column, edit in texts.items())
        if note and (line := self.header.lines.get("COMMENTS 2", 0)):
            start, end = text.breaks[line - 1 : line + 1]
            comment = _annotated(text.line(line), note, self.dialect.delimiter.encode())
            content = content[:start] + comment + content[end:]
        return text.encoded(content)

    @property
    def _plain(self) -> list[bytes]:
        first, *others = self.cells.text.lines
        if self.codec or not self.dialect.is_plain:
            first = without_mark(first)
        return list(map(self.dialect.plain, [first, *others]))


def _annotated(line: bytes, note: str, delimiter: bytes) -> bytes:
    """COMMENTS 2 with `note` after what it already says, inside any quotes."""
    plain = as_cell(re.sub("[^ -~]", "_", note))
    said = line.rstrip(delimiter + b" \t" + LINE_END)
    if delimiter not in said:
        return said + delimiter + plain.encode() + line[len(said) :].removeprefix(delimiter)
    said = said.removesuffix(b'"')
    separator = b"" if said.endswith(delimiter + b'"') else b" -- "
    return said + separator + plain.encode() + line[len(said) :]
