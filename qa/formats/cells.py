"""Delimited text as arrays of byte positions, and its numbers read a column at a time.

Python's own float() on each cell would take most of the time of a whole check.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats, Ints, Mask
from qa.formats.text import LINE_END, Text

SPACES = " "  # as a delimiter: any run of spaces and tabs

_MOST_DIGITS = 15  # a float holds this many exactly
_MOST_PADDING = 40
_ZERO, _MINUS, _QUOTE = b'0-"'
_IS_PADDING = np.isin(np.arange(256), list(b' \t"'))


@dataclass(frozen=True, eq=False)
class Cells:
    """Some rows of a text, split at a delimiter that is not within quotes."""

    text: Text
    delimiter: str
    starts: Ints  # of each row
    ends: Ints  # before its line end
    widths: Ints  # cells in each row
    edges: NDArray[np.uint32]  # a row for each place: where that cell ends in each row

    @classmethod
    def of(cls, text: Text, starts: Ints, ends: Ints, delimiter: str, places: int) -> "Cells":
        found = _gaps(text) if delimiter == SPACES else text.positions(ord(delimiter))
        if text.content.find(_QUOTE, starts[0]) >= 0:
            found = found[~_is_quoted(found, text.positions(_QUOTE), starts, ends)]
        firsts, lasts = (np.searchsorted(found, each.astype(np.uint32)) for each in (starts, ends))
        widths = lasts - firsts + 1
        edges = np.empty((places, len(starts)), np.uint32)
        for place in range(places):
            edges[place] = found.take(firsts + place, mode="clip") if len(found) else 0
            if place >= widths.min() - 1:
                edges[place] = np.where(place < widths - 1, edges[place], ends)
        return cls(text, delimiter, starts, ends, widths, edges)

    def bounds(self, place: int, rows: Ints | slice = slice(None)) -> tuple[Ints, Ints]:
        """Where each row's cell starts and ends. A row that is too short has an empty one."""
        ends = self.edges[place, rows].astype(np.int64)
        if place:
            return np.minimum(self.edges[place - 1, rows] + 1, self.ends[rows]), ends
        return self.starts[rows].copy(), ends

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
        starts, ends = (each.tolist() for each in self.bounds(place, np.asarray(rows, np.int64)))
        return (self.text.content[start:end] for start, end in zip(starts, ends, strict=True))

    def beyond(self, place: int, row: int) -> bytes:
        """What a row holds after this cell, apart from padding."""
        rest = self.text.content[self.edges[place, row] : self.ends[row]]
        return rest.strip(b' \t"' + self.delimiter.encode())

    def texts(self, place: int, rows: Ints) -> list[str]:
        """One character for each byte."""
        starts, ends = (each.tolist() for each in self.bounds(place, rows))
        return [self._latin[start:end] for start, end in zip(starts, ends, strict=True)]

    def spell(self, value: float, decimals: int, point: str) -> str:
        number = f"{value:.{decimals}f}".replace(".", point)
        return f'"{number}"' if self.delimiter in number else number

    def spliced(self, edits: Iterable[tuple[int, Ints, Sequence[str]]]) -> bytes:
        """The content with new texts at some rows of some places. Short lines gain delimiters."""
        starts, ends, texts = [np.zeros(1, np.int64)], [np.zeros(1, np.int64)], [""]
        widths = self.widths.copy()
        for place, rows, new in sorted(edits, key=lambda edit: edit[0]):
            start, end = self.bounds(place, rows)
            starts.append(start)
            ends.append(end)
            lacking = np.maximum(place + 1 - widths[rows], 0)
            widths[rows] += lacking
            texts += (
                [self.delimiter * n + t for n, t in zip(lacking, new, strict=True)]
                if lacking.any()
                else new
            )
        order = np.argsort(np.concatenate(starts), kind="stable")
        kept = zip(
            np.concatenate(ends)[order].tolist(),
            [*np.concatenate(starts)[order[1:]].tolist(), None],
            strict=True,
        )
        pieces = [""] * (2 * len(texts))
        pieces[::2] = [texts[each] for each in order.tolist()]
        pieces[1::2] = [self._latin[start:end] for start, end in kept]
        return "".join(pieces).encode("latin-1")

    @cached_property
    def _latin(self) -> str:
        return self.text.content.decode("latin-1")

    def numbers(self, place: int, point: str = ".") -> tuple[Floats, Ints]:
        """Plain decimals, with NaN for empty cells; and the rows that hold anything else."""
        values, others = _decimals(self.text.codes, *self.bounds(place), ord(point))
        if len(others):
            inner = self.inner_bounds(place, others)
            values[others], still = _decimals(self.text.codes, *inner, ord(point))
            others = others[still]
        return values, others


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
    before_row, before_end = (np.searchsorted(quotes, each) for each in (starts, ends))
    row = np.searchsorted(starts, found, side="right") - 1
    is_open = (np.searchsorted(quotes, found) - before_row[row]) % 2 == 1
    return np.asarray(is_open & ((before_end - before_row) % 2 == 0)[row])


def _decimals(
    codes: NDArray[np.uint8], starts: Ints, ends: Ints, point: int
) -> tuple[Floats, Ints]:
    """Read all cells at once, a character at a time. The result is the one that float() gives."""
    lengths = ends - starts
    is_negative = codes.take(starts, mode="clip") == _MINUS
    sizes = np.minimum(lengths, _MOST_DIGITS + 3).astype(np.uint8)
    whole = np.zeros(len(starts))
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
    if points.any():
        whole /= (10.0 ** np.arange(_MOST_DIGITS + 4))[digits - before_point]
    np.negative(whole, out=whole, where=is_negative)
    whole[~is_plain] = np.nan
    return whole, np.flatnonzero(~is_plain & (lengths > 0))
