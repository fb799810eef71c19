"""Finding the header of a table among titles and unit rows, and with it delimiter and encoding."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from qa.core import limits
from qa.core.errors import ReadError, unknown
from qa.core.hints import Heading, Hints
from qa.formats.numbers import bare
from qa.formats.table.headings import folded, quantity_in, time_in
from qa.formats.table.spellings import is_stamp
from qa.formats.text import Text, decoded, likely_encodings, printable, without_mark

DELIMITERS = ",;\t|"
MOST_LINES_IN_A_CELL = 40

_LONGEST_HEAD = 300  # lines
_LONGEST_LINE = 100_000  # bytes that are searched for headings
_OTHER_ENCODINGS = ("cp1252", "cp932", "gb18030", "cp949", "mac-roman", "cp850")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""

    @property
    def is_record(self) -> bool:
        """Whether it has a time, or is mostly numbers."""
        filled = [cell for cell in self.cells if cell]
        numbers = sum(bool(re.fullmatch(r"[-+]?[\d.,]+([eE][-+]?\d+)?", cell)) for cell in filled)
        is_comment = not filled or filled[0].startswith("#")
        is_numeric = numbers > len(filled) / 2 or (numbers > 0 and filled[0][0].isdigit())
        return not is_comment and (is_numeric or any(map(is_stamp, filled[:4])))


@dataclass(frozen=True)
class Layout:
    encoding: str
    delimiter: str
    titles: list[Row]
    header: Row
    subtitles: list[Row]  # between the header and the records
    first_record: Row

    @property
    def width(self) -> int:
        return len(self.header.cells)

    def heading(self, place: int) -> str:
        """A header of several rows may name a column in any of them."""
        rows = (self.header, *self.subtitles, *self.titles[-1:])
        return next(filter(None, (row.cell(place) for row in rows)), "")

    def called(self, place: int) -> str:
        heading = self.header.cell(place)
        is_unique = heading and self.header.cells.count(heading) == 1
        return f"'{heading[:60]}'" if is_unique else f"column {place + 1}"

    def place_of(self, heading: Heading, name: str) -> int:
        """The column that the user names."""
        headings = [folded(self.heading(place)) for place in range(self.width)]
        places = [place for place, each in enumerate(headings) if each == folded(str(heading))]
        if not places and re.fullmatch(r"[0-9]{1,9}", str(heading)):
            if not 1 <= int(heading) <= self.width:
                cause = f"there is no column {heading}; the table has {self.width}"
                raise ReadError(cause, name, self.header.line)
            return int(heading) - 1
        if len(places) == 1:
            return places[0]
        numbers = " and ".join(str(place + 1) for place in places)
        cause = f"columns {numbers} are all called '{heading}'; give the number of one"
        if not places:
            cause = unknown("column", str(heading), filter(None, self.header.cells))
        raise ReadError(cause, name, self.header.line)


def find_layout(text: Text, hints: Hints, name: str) -> Layout:
    """The header is the row with the most headings that mean something."""
    head = without_mark(b"".join(text.head(_LONGEST_HEAD)))
    readings = [
        (encoding, delimiter, list(read_rows(head, encoding, delimiter)))
        for encoding in _encodings(head, text, hints)
        for delimiter in hints.delimiter or DELIMITERS
        if delimiter.encode() in head
    ]
    named = {folded(str(each)) for each in (*hints.columns.values(), *hints.time_columns)}
    scores = [
        (_score(row, named), -choice, -place)
        for choice, (_, _, rows) in enumerate(readings)
        for place, row in enumerate(rows)
        if len(row.cells) > 1
    ]
    if not scores:
        cause = "not a weather file that wxqa knows, nor a table with commas, semicolons or tabs"
        raise ReadError(cause, name, 1)
    score, choice, place = (abs(each) for each in max(scores))
    if not score:
        choice = max(range(len(readings)), key=lambda n: sum(len(r.cells) for r in readings[n][2]))
    encoding, delimiter, rows = readings[choice]
    first = next((n for n in range(score and place + 1, len(rows)) if rows[n].is_record), None)
    if first is None:
        cause = "the header is followed by no records" if score else "no table of weather is here"
        raise ReadError(cause, name, rows[place].line if score else 1)
    if not score:  # columns can still be named by their numbers
        place = first - 1
    header = rows[place] if place >= 0 else Row(1, [])
    unnamed = len(rows[first].cells) - len(header.cells) if place < 0 else 0
    header = Row(header.line, [*header.cells, *[""] * unnamed])
    return Layout(
        encoding, delimiter, rows[: max(place, 0)], header, rows[place + 1 : first], rows[first]
    )


def read_rows(content: bytes, encoding: str, delimiter: str) -> Iterator[Row]:
    """The rows that are not empty. A quoted cell may run over a few lines."""
    lines = [
        line[:_LONGEST_LINE].decode(encoding, errors="replace") for line in content.splitlines()
    ]
    number = 0
    while number < len(lines):
        count, line = _whole_row(lines[number : number + MOST_LINES_IN_A_CELL], delimiter)
        (cells,) = csv.reader([line[:_LONGEST_LINE]], delimiter=delimiter, skipinitialspace=True)
        cells = [printable(bare(cell[:200])) for cell in cells[: limits.COLUMNS]]
        if any(cells):
            yield Row(number + 1, cells)
        number += count


def _whole_row(lines: list[str], delimiter: str) -> tuple[int, str]:
    """How many lines the first row takes, and its text. A stray quote is a mark of inches."""
    if lines[0].count('"') % 2 == 0:
        return 1, lines[0]
    if re.search(rf'(^|[{re.escape(delimiter)}]) *"[^"]*$', lines[0]):
        for count, line in enumerate(lines[1:], start=2):
            if line.count('"') % 2:
                return count, " ".join(lines[:count])
    return 1, lines[0].replace('"', "'")


def _encodings(head: bytes, text: Text, hints: Hints) -> list[str]:
    """Only headings are ever decoded, so the right encoding is the one that makes sense of them."""
    if text.codec or (not hints.encoding and decoded(head, "utf-8") is not None):
        return ["utf-8"]
    if hints.encoding:
        return [hints.encoding]
    candidates = dict.fromkeys((*likely_encodings(head), *_OTHER_ENCODINGS))
    return [*(each for each in candidates if decoded(head, each) is not None), "utf-8"]


def _score(row: Row, named: set[str]) -> int:
    headings = [
        cell.lstrip("# ")
        for cell in row.cells
        if cell[:1].isalpha() or cell[1:2].isalpha() or cell[:1] == "#"
    ]
    quantities = {each.column: each for each in map(quantity_in, headings) if each}
    return (
        2 * len(quantities)
        + sum(each.unit is not None for each in quantities.values())
        + 3 * any(map(time_in, headings))
        + 4 * sum(folded(cell) in named and not cell.isdigit() for cell in row.cells)
    )
