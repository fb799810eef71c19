"""Finding the header of a table among titles and unit rows, and with it delimiter and encoding."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qa.core import limits
from qa.core.errors import ReadError, unknown
from qa.core.table_options import Heading, TableOptions
from qa.formats.cells import SPACES
from qa.formats.numbers import bare
from qa.formats.table.headings import folded, quantity_in, time_in
from qa.formats.table.spellings import is_stamp
from qa.formats.text import Text, decoded, likely_encodings, printable, without_mark

DELIMITERS = ",;\t|"
MOST_LINES_IN_A_CELL = 40

_LONGEST_HEAD = 300  # lines
_MOST_HEADER_ROWS = 3  # in a space-delimited table: headings, units and a ruled line
_LONGEST_LINE = 100_000  # bytes that are searched for headings
_LONGEST_SPACED_LINE = 5000
_PUBLISHED = 1000  # the score of a publisher's known header; no other header reaches it
# In a space-delimited table, a unit in brackets belongs to the heading before it.
_SPACED_CELL = re.compile(
    r'"[^"]*"|[^\s"(\[][^\s(\[]*(?: ?[(\[][^)\]]*[)\]])+\S*|[(\[][^)\]]*[)\]]|\S+'
)
_OTHER_ENCODINGS = ("cp1252", "cp932", "gb18030", "cp949", "mac-roman", "cp850")


class TableRow(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""

    def places(self, pattern: str) -> list[int]:
        """The indices of the cells that fully match `pattern`, ignoring case."""
        matches = re.compile(pattern, re.IGNORECASE).fullmatch
        return [place for place, cell in enumerate(self.cells) if matches(cell)]

    def has_all(self, patterns: Sequence[str]) -> bool:
        return all(self.places(pattern) for pattern in patterns)

    @property
    def joined(self) -> str:
        """The cells with commas between them, whatever the delimiter."""
        return ",".join(self.cells)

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
    titles: list[TableRow]
    header: TableRow
    subtitles: list[TableRow]  # between the header and the records
    first_record: TableRow
    last_line: int | None = None  # if another table follows

    @property
    def title_text(self) -> str:
        """The titles as lines, with spaces where a delimiter has split them."""
        return "\n".join(" ".join(row.cells).strip() for row in self.titles)

    @property
    def width(self) -> int:
        return len(self.header.cells)

    def heading(self, place: int) -> str:
        """A column's heading: from the header, or else from the rows next to it."""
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


class _TrialLayout(NamedTuple):
    """The first lines under one encoding and delimiter, and the row that is most like a header."""

    encoding: str
    delimiter: str
    rows: list[TableRow]
    score: int
    place: int

    @property
    def first(self) -> int | None:
        """The place of the first record."""
        below = range(self.place + 1 if self.score else 0, len(self.rows))
        return next((n for n in below if self.rows[n].is_record), None)

    @property
    def is_split(self) -> bool:
        """Whether the delimiter splits the records too, and not only a title."""
        return self.first is not None and len(self.rows[self.first].cells) > 1


def find_layout(
    text: Text, options: TableOptions, name: str, published: Sequence[Sequence[str]] = ()
) -> Layout:
    """Find the header: a publisher's known one, or else the row with the most known headings."""
    head = without_mark(b"".join(text.head(_LONGEST_HEAD)))
    named = {folded(str(each)) for each in (*options.columns.values(), *options.time_columns)}

    def best_of(delimiters: str) -> _TrialLayout | None:
        readings = [
            _reading(head, encoding, delimiter, named, published)
            for encoding in _encodings(head, text, options)
            for delimiter in delimiters
            if delimiter.encode() in head
        ]
        return max(filter(None, readings), key=_merit, default=None)

    best = best_of(options.delimiter or DELIMITERS)
    # Titles and times hold spaces too, so spaces are the last choice.
    if not options.delimiter and not (best and best.score and best.is_split):
        spaced = best_of(SPACES)
        if spaced and spaced.is_split and (not best or not best.is_split or _is_headed(spaced)):
            best = spaced
    if not best:
        cause = (
            "not a weather file that wxqa knows, "
            "nor a table with commas, semicolons, tabs or spaces"
        )
        raise ReadError(cause, name, 1)
    return _layout(best, name)


def _reading(
    head: bytes,
    encoding: str,
    delimiter: str,
    named: set[str],
    published: Sequence[Sequence[str]],
) -> _TrialLayout | None:
    rows = list(read_rows(head, encoding, delimiter))
    scores = {
        place: _score(row, named) + _PUBLISHED * any(map(row.has_all, published))
        for place, row in enumerate(rows)
        if len(row.cells) > 1 and (delimiter != SPACES or _is_above_records(rows, place))
    }
    if not scores:
        return None
    place = max(scores, key=scores.__getitem__)
    return _TrialLayout(encoding, delimiter, rows, scores[place], place)


def _is_above_records(rows: list[TableRow], place: int) -> bool:
    """Whether records follow soon. With spaces as delimiter, a title could pass for a header."""
    return any(row.is_record for row in rows[place + 1 : place + 1 + _MOST_HEADER_ROWS])


def _merit(reading: _TrialLayout) -> tuple[int, int]:
    """Rank a trial by its score or, without any known heading, by its number of cells."""
    return reading.score, 0 if reading.score else sum(len(row.cells) for row in reading.rows)


def _is_headed(reading: _TrialLayout) -> bool:
    """Whether the header has known headings, and as many cells as the first record."""
    if not reading.score or reading.first is None:
        return False
    record = reading.rows[reading.first]
    return len(_aligned(reading.rows[reading.place], record).cells) == len(record.cells)


def _layout(reading: _TrialLayout, name: str) -> Layout:
    rows, place, first = reading.rows, reading.place, reading.first
    if first is None:
        if reading.score:
            raise ReadError("the header is followed by no records", name, rows[place].line)
        raise ReadError("no table of weather was found", name, 1)
    if not reading.score:  # columns can still be named by their numbers
        place = first - 1
    record, subtitles = rows[first], rows[place + 1 : first]
    header = rows[place] if place >= 0 else TableRow(1, [""] * len(record.cells))
    if reading.delimiter == SPACES:
        header = _aligned(header, record)
        subtitles = [_aligned(row, record) for row in subtitles]
        if reading.score:
            _refuse_misaligned(header, subtitles, record, name)
    titles = rows[: max(place, 0)]
    return Layout(reading.encoding, reading.delimiter, titles, header, subtitles, record)


def _refuse_misaligned(
    header: TableRow, subtitles: list[TableRow], record: TableRow, name: str
) -> None:
    """Raise an error if the header rows of a space-delimited table do not match its columns.

    A heading of two words, or an absent unit, shifts all the cells after it.
    """
    over_clocks = (header.cell(place) for place in _clock_places(record))
    is_clock_headed = all(time_in(heading) for heading in over_clocks if heading)
    if len(header.cells) > len(record.cells) or not is_clock_headed:
        cause = "the headings do not line up with the columns; with spaces, each must be one word"
        raise ReadError(cause, name, header.line)
    for row in subtitles:
        is_rule = not any(letter.isalpha() for letter in row.joined)
        if len(row.cells) != len(record.cells) and not is_rule:
            cause = "between spaces, this row does not show which column each cell belongs to"
            raise ReadError(f"{cause}; give each column a cell, such as '-'", name, row.line)


def _clock_places(record: TableRow) -> list[int]:
    """The indices of the times of day that follow another cell, such as their date."""
    return [place for place in record.places(r"\d\d?:\d\d.*") if place]


def _aligned(row: TableRow, record: TableRow) -> TableRow:
    """Align a space-delimited header row. It may start with `#`, or have one date-time heading."""
    cells = row.cells[1:] if row.cells[:1] == ["#"] else list(row.cells)
    clocks = _clock_places(record)
    if clocks and len(cells) == len(record.cells) - 1:
        cells.insert(clocks[0], "")
    return TableRow(row.line, cells)


def read_rows(content: bytes, encoding: str, delimiter: str) -> Iterator[TableRow]:
    """The rows that are not empty. A quoted cell may run over a few lines."""
    lines = [
        line[:_LONGEST_LINE].decode(encoding, errors="replace") for line in content.splitlines()
    ]
    number = 0
    while number < len(lines):
        count, line = _whole_row(lines[number : number + MOST_LINES_IN_A_CELL], delimiter)
        cells = _split(line[:_LONGEST_LINE], delimiter)
        cells = [printable(bare(cell[:200])) for cell in cells[: limits.COLUMNS]]
        if any(cells):
            yield TableRow(number + 1, cells)
        number += count


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        return _SPACED_CELL.findall(line[:_LONGEST_SPACED_LINE])
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))


def _whole_row(lines: list[str], delimiter: str) -> tuple[int, str]:
    """How many lines the first row takes, and its text. A stray quote is a mark of inches."""
    if lines[0].count('"') % 2 == 0:
        return 1, lines[0]
    if re.search(rf'(^|[{re.escape(delimiter)}]) *"[^"]*$', lines[0]):
        for count, line in enumerate(lines[1:], start=2):
            if line.count('"') % 2:
                return count, " ".join(lines[:count])
    return 1, lines[0].replace('"', "'")


def _encodings(head: bytes, text: Text, options: TableOptions) -> list[str]:
    """The encodings to try. The caller picks the one that gives the most known headings."""
    if text.codec or (not options.encoding and decoded(head, "utf-8") is not None):
        return ["utf-8"]
    if options.encoding:
        return [options.encoding]
    candidates = dict.fromkeys((*likely_encodings(head), *_OTHER_ENCODINGS))
    return [*(each for each in candidates if decoded(head, each) is not None), "utf-8"]


def _score(row: TableRow, named: set[str]) -> int:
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
