"""Delimited text as arrays of byte positions."""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats, Ints, Mask, Texts, blocks
from qa.formats.decimals import read_decimals
from qa.formats.text import LINE_END, Text, spliced

Offsets = NDArray[np.int32]

SPACES = " "  # as a delimiter: any run of spaces and tabs

_MOST_PADDING = 40
_QUOTE = ord('"')
_ROWS_IN_CACHE = 512
_IS_PADDING = np.isin(np.arange(256), list(b' \t"'))


@dataclass(frozen=True, eq=False)
class Cells:
    """Some rows of a text, split at a delimiter that is not within quotes."""

    text: Text
    delimiter: str
    # 32 bits are enough for the largest file, and halve the memory.
    starts: Offsets  # of each row
    ends: Offsets  # before its line end
    widths: Offsets  # cells in each row
    edges: Offsets  # a row for each place: where that cell ends in each row

    @classmethod
    def of(cls, text: Text, starts: Ints, ends: Ints, delimiter: str, places: int) -> "Cells":
        found = _gaps(text) if delimiter == SPACES else text.positions(ord(delimiter))
        if text.content.find(_QUOTE, starts[0]) >= 0:
            quotes = text.positions(_QUOTE)
            is_quoted = [
                _is_quoted(found[each], quotes, starts, ends) for each in blocks(len(found))
            ]
            found = found[~np.concatenate(is_quoted)] if is_quoted else found
        firsts, lasts = (np.searchsorted(found, each.astype(np.uint32)) for each in (starts, ends))
        widths = (lasts - firsts + 1).astype(np.int32)
        edges = np.empty((places, len(starts)), np.int32)
        inner, ready = int(widths.min()) - 1, 0  # delimiters that every row has
        if lasts[-1] - firsts[0] == inner * len(starts) and inner == widths.max() - 1:
            ready = min(inner, places)  # the rows are alike, so their delimiters form a table
            table = found[firsts[0] : lasts[-1]].view(np.int32).reshape(len(starts), inner)
            for row in range(0, len(starts), _ROWS_IN_CACHE):
                rows = slice(row, row + _ROWS_IN_CACHE)
                edges[:ready, rows] = table[rows, :ready].T
        for place in range(ready, places):
            edges[place] = found.take(firsts + place, mode="clip") if len(found) else 0
            if place >= inner:
                edges[place] = np.where(place < widths - 1, edges[place], ends)
        return cls(text, delimiter, starts.astype(np.int32), ends.astype(np.int32), widths, edges)

    def bounds(self, place: int, rows: Ints | slice = slice(None)) -> tuple[Ints, Ints]:
        """Where each row's cell starts and ends. A row that is too short has an empty one."""
        ends = self.edges[place, rows].astype(np.int64)
        if place:
            starts = np.minimum(self.edges[place - 1, rows] + 1, self.ends[rows])
            return starts.astype(np.int64), ends
        return self.starts[rows].astype(np.int64), ends

    def inner_bounds(self, place: int, rows: Ints | slice = slice(None)) -> tuple[Ints, Ints]:
        """As `bounds`, but without padding and quotes."""
        starts, ends = self.bounds(place, rows)
        for edge, inside, inwards in ((starts, 0, 1), (ends, -1, -1)):
            for _ in range(_MOST_PADDING):
                codes = self.text.codes.take(edge + inside, mode="clip")
                if not (padded := _IS_PADDING[codes] & (starts < ends)).any():
                    break
                edge += inwards * padded
        return starts, ends

    def raw(self, place: int, rows: Ints | Sequence[int]) -> Iterator[bytes]:
        if not len(rows):
            return iter(())
        starts, ends = (each.tolist() for each in self.bounds(place, np.asarray(rows, np.int64)))
        content = self.text.content
        return (content[start:end] for start, end in zip(starts, ends, strict=True))

    def beyond(self, place: int, row: int) -> bytes:
        """What a row holds after this cell, apart from padding."""
        rest = self.text.content[self.edges[place, row] : self.ends[row]]
        return rest.strip(b' \t"' + self.delimiter.encode())

    def texts(self, place: int, rows: Ints) -> Texts:
        """The cells as text, decoded as Latin-1 so that each byte is one character."""
        texts = np.empty(len(rows), dtype=object)
        for block in blocks(len(rows)):
            raw = list(self.raw(place, rows[block]))
            decoded = {cell: cell.decode("latin-1") for cell in set(raw)}
            texts[block] = list(map(decoded.__getitem__, raw))
        return texts

    def format_number(self, value: float, decimals: int, point: str) -> str:
        number = f"{value:.{decimals}f}".replace(".", point)
        return f'"{number}"' if self.delimiter in number else number

    def spliced(self, edits: Iterable[tuple[int, Ints, Texts]]) -> bytes:
        """The content with new texts at some rows of some places. Short lines gain delimiters."""
        by_place = sorted(edits, key=lambda edit: edit[0])
        out = io.BytesIO()
        out.write(self.text.content[: self.starts[0]])
        for block in blocks(len(self.starts)):
            inside = [(rows >= block.start) & (rows < block.stop) for _, rows, _ in by_place]
            pairs = zip(by_place, inside, strict=True)
            out.write(self._spliced(block, [(p, rows[i], new[i]) for (p, rows, new), i in pairs]))
        return out.getvalue()

    def _spliced(self, block: slice, edits: Sequence[tuple[int, Ints, Texts]]) -> bytes:
        """The text from the first of some rows up to the row after them."""
        first, is_last = self.starts[block.start], block.stop == len(self.starts)
        old = self.text.content[first : None if is_last else self.starts[block.stop]]
        widths, spans = self.widths[block].copy(), []
        for place, rows, new in edits:
            starts, ends = self.bounds(place, rows)
            lacking = np.maximum(place + 1 - widths[rows - block.start], 0)
            widths[rows - block.start] += lacking
            texts = lacking.astype(object) * self.delimiter + new if lacking.any() else new
            spans.append((starts - first, ends - first, texts))
        return spliced(old, spans)

    def numbers(self, place: int, point: str = ".") -> tuple[Floats, Ints]:
        """Parse a column: its plain decimals (else NaN), and the rows that hold other text."""
        content = self.text.content
        values, others = read_decimals(content, *self.bounds(place), ord(point))
        if len(others):
            values = values.copy()
            inner = self.inner_bounds(place, others)
            values[others], still = read_decimals(content, *inner, ord(point))
            others = others[still]
        return values, others


def styled_like(text: str, like: bytes) -> str:
    """Quote or pad `text` in the same way as the cell `like`."""
    if like.startswith(b'"') and not text.startswith('"'):
        return f'"{text}"'
    return text.rjust(len(like)) if like.startswith(b" ") else text


def _gaps(text: Text) -> NDArray[np.uint32]:
    """The first blank of each run between two cells. The others are the next cell's padding."""
    blanks = np.union1d(text.positions(ord(" ")), text.positions(ord("\t"))).astype(np.int64)
    firsts = blanks[np.diff(blanks, prepend=-2) > 1]
    lasts = blanks[np.diff(blanks, append=len(text.content) + 2) > 1]
    line_ends = list(LINE_END)
    leads = np.isin(text.codes[firsts - 1], line_ends) | (firsts == 0)
    is_last = lasts + 1 == len(text.content)
    trails = np.isin(text.codes.take(lasts + 1, mode="clip"), line_ends) | is_last
    return np.asarray(firsts[~leads & ~trails], np.uint32)


def _is_quoted(
    found: NDArray[np.uint32], quotes: NDArray[np.uint32], starts: Ints, ends: Ints
) -> Mask:
    """Which delimiters are within quotes. Unpaired quotes are marks of inches or seconds."""
    row = np.searchsorted(starts, found.astype(np.int64), side="right") - 1
    before_row, before_end = (
        np.searchsorted(quotes, each[row].astype(np.uint32)) for each in (starts, ends)
    )
    is_open = (np.searchsorted(quotes, found) - before_row) % 2 == 1
    return np.asarray(is_open & ((before_end - before_row) % 2 == 0))
