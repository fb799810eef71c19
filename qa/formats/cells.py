"""Delimited text as arrays of byte positions, and its numbers read a column at a time.

Python's own float() on each cell would take most of the time of a whole check.
"""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats, Ints, Mask, Texts, blocks, uniform
from qa.formats.text import LINE_END, Text

Offsets = NDArray[np.int32]

SPACES = " "  # as a delimiter: any run of spaces and tabs

_MOST_DIGITS = 15  # a float holds this many exactly
_MOST_PADDING = 40
_POWERS_OF_TEN = 10.0 ** np.arange(_MOST_DIGITS + 4)
_ZERO, _MINUS, _QUOTE = b'0-"'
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
            edges[:ready] = found[firsts[0] : lasts[-1]].reshape(len(starts), inner).T[:ready]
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
        """The same, without padding and quotes."""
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
        return map(self.text.content.__getitem__, map(slice, starts, ends))

    def beyond(self, place: int, row: int) -> bytes:
        """What a row holds after this cell, apart from padding."""
        rest = self.text.content[self.edges[place, row] : self.ends[row]]
        return rest.strip(b' \t"' + self.delimiter.encode())

    def texts(self, place: int, rows: Ints) -> Texts:
        """One character for each byte."""
        texts = np.empty(len(rows), dtype=object)
        for block in blocks(len(rows)):
            raw = list(self.raw(place, rows[block]))
            decoded = {cell: cell.decode("latin-1") for cell in set(raw)}
            texts[block] = list(map(decoded.__getitem__, raw))
        return texts

    def spell(self, value: float, decimals: int, point: str) -> str:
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
        starts, ends, texts = [np.array([first])], [np.array([first])], [np.array([""], object)]
        widths = self.widths[block].copy()
        for place, rows, new in edits:
            start, end = self.bounds(place, rows)
            starts.append(start)
            ends.append(end)
            lacking = np.maximum(place + 1 - widths[rows - block.start], 0)
            widths[rows - block.start] += lacking
            texts.append(lacking.astype(object) * self.delimiter + new if lacking.any() else new)
        order = np.argsort(np.concatenate(starts), kind="stable")
        kept_from = (np.concatenate(ends)[order] - first).tolist()
        kept_to = [*(np.concatenate(starts)[order[1:]] - first).tolist(), None]
        pieces = [""] * (2 * len(order))
        pieces[::2] = np.concatenate(texts)[order].tolist()
        latin = old.decode("latin-1")
        pieces[1::2] = [latin[start:end] for start, end in zip(kept_from, kept_to, strict=True)]
        return "".join(pieces).encode("latin-1")

    def numbers(self, place: int, point: str = ".") -> tuple[Floats, Ints]:
        """Plain decimals, with NaN for empty cells; and the rows that hold anything else."""
        starts, ends = self.bounds(place)
        if _are_alike(self.text.content, starts, ends):
            one, others = _decimals(self.text.codes, starts[:1], ends[:1], ord(point))
            if not len(others):
                return uniform(one[0], len(starts)), others
        values, others = _decimals(self.text.codes, starts, ends, ord(point))
        if len(others):
            inner = self.inner_bounds(place, others)
            values[others], still = _decimals(self.text.codes, *inner, ord(point))
            others = others[still]
        return values, others


def _are_alike(content: bytes, starts: Ints, ends: Ints) -> bool:
    """Half the columns of a usual EPW file hold one missing code."""
    first = content[starts[0] : ends[0]]
    middle = len(starts) // 2 + len(starts) // 50
    if content[starts[middle] : ends[middle]] != first or ((ends - starts) != len(first)).any():
        return False
    codes = np.frombuffer(content, np.uint8)
    return all((codes[offset:].take(starts) == code).all() for offset, code in enumerate(first))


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
    """In a row whose quotes do not pair up, they are only marks of inches or seconds."""
    row = np.searchsorted(starts, found.astype(np.int64), side="right") - 1
    before_row, before_end = (
        np.searchsorted(quotes, each[row].astype(np.uint32)) for each in (starts, ends)
    )
    is_open = (np.searchsorted(quotes, found) - before_row) % 2 == 1
    return np.asarray(is_open & ((before_end - before_row) % 2 == 0))


def _decimals(
    codes: NDArray[np.uint8], starts: Ints, ends: Ints, point: int
) -> tuple[Floats, Ints]:
    """Read all cells at once, a character at a time. The result is the one that float() gives."""
    lengths = ends - starts
    is_negative = codes.take(starts, mode="clip") == _MINUS
    sizes = np.minimum(lengths, _MOST_DIGITS + 3).astype(np.uint8)
    # Nine digits fit into 32 bits, in which the work takes half the time.
    whole: NDArray[Any] = np.zeros(
        len(starts), np.uint32 if sizes.max(initial=0) <= 9 else np.float64
    )
    digits, points, before_point = np.zeros((3, len(starts)), np.uint8)
    for offset in range(int(sizes.max(initial=0))):
        code, inside = codes[offset:].take(starts, mode="clip"), sizes > offset
        digit = code - np.uint8(_ZERO)
        is_digit = (digit < 10) & inside
        whole *= 1 + np.uint8(9) * is_digit
        whole += digit * is_digit
        digits += is_digit
        points += (code == point) & inside
        before_point += is_digit & (points == 0)
    is_plain = (
        (digits + points + is_negative == lengths)
        & (points < 2)
        & (digits > 0)
        & (digits <= _MOST_DIGITS)
    )
    values = whole.astype(np.float64)
    if points.any():
        values /= _POWERS_OF_TEN.take(digits - before_point)
    if is_negative.any():
        values *= 1 - 2 * is_negative.view(np.int8)
    if is_plain.all():
        return values, np.zeros(0, np.int64)
    values[~is_plain] = np.nan
    return values, np.flatnonzero(~is_plain & (lengths > 0))
