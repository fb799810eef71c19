"""The records of a table as cells: which lines they are, and the numbers in them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from qa.core.arrays import Floats, Ints, first_true
from qa.core.errors import ReadError
from qa.core.table_options import TableOptions
from qa.formats.cells import Cells
from qa.formats.numbers import bare, read_number
from qa.formats.table.layout import MOST_LINES_IN_A_CELL, Layout, read_rows
from qa.formats.text import LINE_END, Text, printable, without_mark

_LONGEST_FOOTER = 100  # lines
_SAMPLE = 2000  # cells of a column that settle its decimal mark
_IS_DIGIT = np.isin(np.arange(256), list(b"0123456789"))


@dataclass(frozen=True, eq=False)
class Body:
    name: str
    layout: Layout
    cells: Cells
    lines: Ints
    footer: int  # the line at which remarks under the records start, or 0
    point: str = "."
    grouping: str = ""  # the marks that may stand between thousands

    @classmethod
    def of(cls, text: Text, layout: Layout, name: str) -> "Body":
        lines = np.arange(layout.first_record.line, (layout.last_line or len(text)) + 1)
        lines, starts, ends = _rows(text, lines, layout.delimiter)
        kept = np.ones(len(lines), dtype=bool)
        above = {without_mark(line).rstrip(LINE_END) for line in text.head(lines[0] - 1)}
        blank = b' \t"\x1a' + layout.delimiter.encode()
        for row in np.flatnonzero(~_IS_DIGIT[text.codes.take(starts, mode="clip")]).tolist():
            line = without_mark(text.content[starts[row] : ends[row]])
            # Files that were joined repeat their header.
            kept[row] = line.strip(blank)[:1] not in (b"", b"#") and line not in above
        footer = 0
        for row in np.flatnonzero(kept)[:0:-1][:_LONGEST_FOOTER]:
            if _is_record(text.content[starts[row] : ends[row]], layout):
                break
            kept[row], footer = False, int(lines[row])
        kept[0] = True
        cells = Cells.of(text, starts[kept], ends[kept], layout.delimiter, layout.width)
        body = cls(name, layout, cells, lines[kept], footer)
        body._refuse_shifted_rows()
        return body

    def __len__(self) -> int:
        return len(self.lines)

    def error(self, row: int | np.integer, cause: str) -> ReadError:
        return ReadError(cause, self.name, int(self.lines[row]))

    def texts(self, place: int, rows: Ints | Sequence[int]) -> list[str]:
        return [
            bare(raw.decode(self.layout.encoding, "replace")) for raw in self.cells.raw(place, rows)
        ]

    def cell_error(self, place: int, row: int | np.integer, complaint: str) -> ReadError:
        text = printable(self.texts(place, [int(row)])[0][:50])
        cell = f"'{text}'" if text else "the empty cell"
        return self.error(row, f"{cell} under {self.layout.called(place)} {complaint}")

    def numbers(
        self, place: int, words: Mapping[str, float] | None = None, quantity: str = ""
    ) -> Floats:
        """Parse a column, with NaN for empty cells. `words` gives values for cells with text."""
        values, others = self.cells.numbers(place, self.point)
        values = values if values.flags.writeable else values.copy()
        for rows in np.array_split(others, len(others) // 100_000 + 1):
            texts = self.texts(place, rows)
            read = {text: read_number(text, self.point, self.grouping) for text in set(texts)}
            read.update(words or {})
            for row, text in zip(rows, texts, strict=True):
                if read[text] is None:
                    complaint = "is not a number"
                    if quantity:
                        complaint += (
                            "; correct it, list it under 'missing' in a --mapping file, "
                            f"or leave the column out by --column {quantity}="
                        )
                    raise self.cell_error(place, row, complaint)
            values[rows] = [read[text] for text in texts]
        return values

    def with_decimal_mark(self, places: Iterable[int], options: TableOptions) -> "Body":
        """Set the decimal mark, from the options or from cells where it cannot mean thousands."""
        if options.decimal:
            return replace(
                self, point=options.decimal, grouping=" ',.".replace(options.decimal, "")
            )
        seen: dict[str, tuple[int, int]] = {}
        for place in places:
            values, others = self.cells.numbers(place)
            fractions = np.flatnonzero(values % 1 > 0)
            rows = np.concatenate(
                [each[:: len(each) // _SAMPLE + 1] for each in (fractions, others)]
            )
            for row, text in zip(rows.tolist(), self.texts(place, rows), strict=True):
                seen.setdefault(_mark_in(text), (place, row))
        if "." in seen and "," in seen:
            other = self.texts(seen["."][0], [seen["."][1]])[0]
            raise self.cell_error(*seen[","], f"has a decimal comma, but '{other}' has a point")
        if "," in seen or "." in seen:
            return self.with_decimal_mark((), TableOptions(decimal="," if "," in seen else "."))
        if ",?" in seen:
            advice = "say which with 'decimal' in a --mapping file"
            raise self.cell_error(*seen[",?"], f"may have a decimal comma or thousands; {advice}")
        return replace(self, grouping=" '")

    def _refuse_shifted_rows(self) -> None:
        layout, cells = self.layout, self.cells
        named = [place + 1 for place, heading in enumerate(layout.header.cells) if heading]
        width = max(named, default=layout.width)
        if (short := first_true(cells.widths < width)) is not None:
            cause = f"the row has {cells.widths[short]} of the header's {width} fields"
            raise self.error(short, f"{cause}; is the file cut short?")
        usual = np.bincount(cells.widths).argmax()
        for row in np.flatnonzero(cells.widths > layout.width):
            is_odd = cells.widths[row] != usual
            if is_odd or re.search(rb"\d", cells.beyond(layout.width - 1, int(row))):
                cause = f"the row has {cells.widths[row]} fields and the header {layout.width}"
                doubt = f"there a stray '{layout.delimiter}'" if is_odd else "a heading absent"
                raise self.error(row, f"{cause}; is {doubt}?")


def _rows(text: Text, lines: Ints, delimiter: str) -> tuple[Ints, Ints, Ints]:
    """The first line, start and end of each row. A quoted cell may run over several lines."""
    starts, ends = text.spans(lines)
    quotes = text.positions(ord('"'))
    odd = np.flatnonzero((np.searchsorted(quotes, ends) - np.searchsorted(quotes, starts)) % 2)
    kept = np.ones(len(lines), dtype=bool)
    mark = re.escape(delimiter.encode())
    opens = re.compile(rb'(^|%b) *"([^"]|"")*$' % mark)
    closes = re.compile(rb'([^"]|"")*" *(%b|$)' % mark)
    for first, last in pairwise(odd.tolist()):
        above, below = (text.content[starts[row] : ends[row]] for row in (first, last))
        if (
            kept[first]
            and last - first < MOST_LINES_IN_A_CELL
            and opens.search(above)
            and closes.match(below)
        ):
            ends[first], kept[first + 1 : last + 1] = ends[last], False
    return lines[kept], starts[kept], ends[kept]


def _is_record(line: bytes, layout: Layout) -> bool:
    """Whether a line is a record. A row of totals has a word or nothing in place of the time."""
    row = next(read_rows(line, layout.encoding, layout.delimiter), None)
    lead = next(place for place, cell in enumerate(layout.first_record.cells) if cell)
    if row is None or not layout.first_record.cells[lead][0].isdigit():
        return row is not None and row.is_record and bool(row.cell(lead))
    return row.cell(lead)[:1].isdigit()


def _mark_in(text: str) -> str:
    """The decimal mark that a number must have, or `,?` if its comma could be either."""
    marked = re.fullmatch(r"[-+]?([\d.,' ]*)([.,])(\d+)([eE][-+]?\d+)?", text)
    if not marked:
        return ""
    whole, mark, fraction, exponent = marked.groups()
    if mark in whole:
        return ",.".replace(mark, "")
    may_group = len(fraction) == 3 and not exponent and re.fullmatch(r"[1-9]\d{0,2}", whole)
    return mark + "?" if may_group else mark
