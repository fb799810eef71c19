"""How a spreadsheet has rewritten an EPW file, and the way back to what EnergyPlus reads."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from qa.formats.text import LINE_END, line_end

_QUOTED = re.compile(rb'(^|[,;\t]) *"[^"\r\n]*" *([,;\t\r]|$)', re.MULTILINE)
_DECIMAL_COMMA = re.compile(rb"-?\d*,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(rb"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


@dataclass(frozen=True)
class Dialect:
    delimiter: str = ","
    point: str = "."
    is_quoted: bool = False
    has_lone_returns: bool = False  # the line ends of old Macs

    @classmethod
    def of(cls, lines: Sequence[bytes], has_lone_returns: bool) -> "Dialect":
        """Detect the dialect from a sample of lines from all parts of the file."""
        rows = [line for line in lines if line.lstrip(b' "')[:1].isdigit()] or lines
        sample = b"".join(rows)
        delimiter = next((d for d in ";\t" if sample.count(d.encode()) > 4 * len(rows)), ",")
        commas = rb'"-?\d+,\d+"' if delimiter == "," else rb"\d,\d"
        point = "," if len(re.findall(commas, sample)) > sample.count(b".") else "."
        return cls(
            delimiter, point, b'"' in sample and bool(_QUOTED.search(sample)), has_lone_returns
        )

    @cached_property
    def is_plain(self) -> bool:
        return self == Dialect()

    def plain(self, line: bytes) -> bytes:
        if self.is_plain:
            return line
        ending, line = line_end(line), line.rstrip(LINE_END)
        if self.delimiter != "," or (self.is_quoted and b'"' in line):
            is_comment = line.lstrip(b' "').upper().startswith(b"COMMENTS")
            line = b",".join(self._cell(cell, is_comment) for cell in self._split(line))
        return line + (b"\n" if ending == b"\r" else ending)

    def _split(self, line: bytes) -> list[bytes]:
        mark = self.delimiter.encode()
        if line.count(b'"') % 2:  # unpaired quotes are plain characters, as in Cells
            return line.split(mark)
        return re.findall(rb'((?:"[^"]*"|[^"%b])*)%b' % (mark, mark), line + mark)

    def _cell(self, cell: bytes, is_comment: bool) -> bytes:
        if is_comment and b"," in cell:
            return cell
        cell = cell.replace(b'"', b"").strip(b" \t\x1a") if b'"' in cell else cell
        if self.point == "." and _THOUSANDS.fullmatch(cell.strip()):
            return cell.replace(b",", b"")
        return cell.replace(b",", b"." if _DECIMAL_COMMA.fullmatch(cell.strip()) else b" ")
