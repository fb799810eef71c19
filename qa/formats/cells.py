"""Delimited text as arrays of byte positions, and its numbers read a column at a time.

Python's own float() on each cell would take most of the time of a whole check.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qa.arrays import Floats, Ints, Mask

_MOST_DIGITS = 15  # a float holds this many exactly
_PIECE = 1 << 15
_ZERO, _MINUS, _CR, _LF = b"0-\r\n"


@dataclass(frozen=True, eq=False)
class Cells:
    """Some lines of a text, split at a delimiter."""

    content: bytes
    delimiter: str
    starts: Ints  # of each line
    ends: Ints  # before its line end
    widths: Ints  # cells in each line
    edges: NDArray[np.uint32]  # a row for each place: where that cell ends in each line

    @classmethod
    def of(
        cls, content: bytes, text: Sequence[bytes], lines: Ints, delimiter: bytes, places: int
    ) -> "Cells":
        """`text` is `content` cut into lines, and `lines` are the numbers of those wanted."""
        codes = np.frombuffer(content, np.uint8)
        breaks = np.concatenate([[0], np.cumsum(np.fromiter(map(len, text), np.int64, len(text)))])
        starts, ends = breaks[lines - 1], breaks[lines]
        for line_end in (_LF, _CR):
            ends = ends - (codes[ends - 1] == line_end)
        found = _positions(codes, delimiter[0])
        firsts, lasts = (np.searchsorted(found, each.astype(np.uint32)) for each in (starts, ends))
        widths = lasts - firsts + 1
        edges = np.empty((places, len(lines)), np.uint32)
        for place in range(places):
            edges[place] = found.take(firsts + place, mode="clip") if len(found) else 0
            if place >= widths.min() - 1:
                edges[place] = np.where(place < widths - 1, edges[place], ends)
        return cls(content, delimiter.decode(), starts, ends, widths, edges)

    def bounds(self, place: int) -> tuple[Ints, Ints]:
        """Where each line's cell starts and ends. A line that is too short has an empty one."""
        starts = np.minimum(self.edges[place - 1] + 1, self.ends) if place else self.starts
        return starts, self.edges[place].astype(np.int64)

    def texts(self, place: int, rows: Ints) -> list[str]:
        """One character for each byte."""
        starts, ends = (each[rows].tolist() for each in self.bounds(place))
        return [self._latin[start:end] for start, end in zip(starts, ends, strict=True)]

    def spliced(self, edits: Iterable[tuple[int, Ints, Sequence[str]]]) -> bytes:
        """The content with new texts at some rows of some places. Short lines gain delimiters."""
        starts, ends, texts = [np.zeros(1, np.int64)], [np.zeros(1, np.int64)], [""]
        widths = self.widths.copy()
        for place, rows, new in sorted(edits, key=lambda edit: edit[0]):
            start, end = self.bounds(place)
            starts.append(start[rows])
            ends.append(end[rows])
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
        return self.content.decode("latin-1")

    def numbers(self, place: int, point: bytes = b".") -> tuple[Floats, Ints]:
        """Plain decimals, with NaN for empty cells; and the rows that hold anything else."""
        starts, ends = self.bounds(place)
        lengths = ends - starts
        values, is_plain = _decimals(
            np.frombuffer(self.content, np.uint8), starts, lengths, point[0]
        )
        values[~is_plain] = np.nan
        return values, np.flatnonzero(~is_plain & (lengths > 0))


def _positions(codes: NDArray[np.uint8], code: int) -> NDArray[np.uint32]:
    """In pieces that stay in the processor's cache."""
    starts = range(0, len(codes), _PIECE)
    return np.concatenate(
        [np.flatnonzero(codes[s : s + _PIECE] == code).astype(np.uint32) + s for s in starts]
    )


def _decimals(
    codes: NDArray[np.uint8], starts: Ints, lengths: Ints, point: int
) -> tuple[Floats, Mask]:
    """Read all cells at once, a character at a time. The result is the one that float() gives."""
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
    return np.negative(whole, out=whole, where=is_negative), is_plain
