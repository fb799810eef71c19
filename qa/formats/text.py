"""A text file as lines of bytes, and the decoding of the few words that are shown to users."""

import codecs
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qa.core import limits
from qa.core.arrays import Ints, Texts
from qa.core.errors import ReadError
from qa.core.weather import Lines

LINE_END = b"\r\n"

_CR, _LF = LINE_END
_SAMPLE_LINES = 200
_PIECE = 1 << 17
_ACCENT_RUN = re.compile(rb"[\x80-\xff]{3}|(?<![A-Za-z])[\x80-\xff]{2}(?![A-Za-z])|[\x81-\x98]")
_WIDE_CODECS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


@dataclass(frozen=True, eq=False)
class Text:
    """The bytes of a text file, with the positions of its lines.

    Digits, delimiters and line ends are the same bytes in UTF-8, Latin-1, GBK and Shift-JIS, so
    such files are never decoded and stay intact. UTF-16 and UTF-32 are held as UTF-8.
    """

    content: bytes
    codec: str | None = None  # the file's encoding, if it is UTF-16 or UTF-32

    @classmethod
    def of(cls, raw: bytes, name: str) -> "Text":
        codec = _wide_codec(raw)
        try:
            text = cls(raw.decode(codec).encode(), codec) if codec else cls(raw)
        except UnicodeError as error:
            raise ReadError(f"damaged {codec} text: {error}", name) from None
        if b"\0" in text.content[:100]:
            raise ReadError("this is not a text file, nor an xlsx workbook", name)
        if len(raw) > limits.LINES and max(map(text.content.count, LINE_END)) > limits.LINES:
            raise ReadError(f"the file has more than {limits.LINES:,} lines, the limit", name)
        if (too_long := np.diff(text.breaks) > limits.LINE_BYTES).any():
            cause = f"the line is longer than {limits.LINE_BYTES:,} bytes, the limit"
            raise ReadError(cause, name, int(too_long.argmax()) + 1)
        return text

    def __len__(self) -> int:
        return len(self.breaks) - 1

    def encoded(self, content: bytes) -> bytes:
        """Convert `content` back to the file's encoding."""
        return content.decode().encode(self.codec) if self.codec else content

    @cached_property
    def codes(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.content, np.uint8)

    @cached_property
    def breaks(self) -> Ints:
        """Where each line starts, and where the last one ends. Lines end in LF, CRLF or CR."""
        ends = self.positions(_LF)
        if len(self.lone_returns):
            ends = np.union1d(ends, self.lone_returns)
        unfinished = [] if self.content.endswith((b"\r", b"\n")) else [len(self.content)]
        return np.concatenate([[0], ends + 1, unfinished]).astype(np.int64)

    @cached_property
    def lone_returns(self) -> NDArray[np.uint32]:
        returns = self.positions(_CR)
        return np.extract(self.codes.take(returns + 1, mode="clip") != _LF, returns)

    @cached_property
    def lines(self) -> list[bytes]:
        """All lines with their ends. This takes much memory, so the table reader avoids it."""
        return self.content.splitlines(keepends=True)

    def line(self, number: int) -> bytes:
        return self.content[self.breaks[number - 1] : self.breaks[number]]

    def joined(self, lines: Lines) -> bytes:
        """Join rewritten lines, and ranges of this text's own lines, into new content."""
        own = memoryview(self.content)
        return b"".join(
            own[self.breaks[each.start - 1] : self.breaks[each.stop - 1]]
            if isinstance(each, range)
            else each.text
            for each in lines
        )

    def sample(self) -> list[bytes]:
        """Lines from all parts of the file."""
        return [self.line(n) for n in range(1, len(self) + 1, len(self) // _SAMPLE_LINES + 1)]

    def head(self, count: int) -> list[bytes]:
        return self.content[: self.breaks[min(count, len(self))]].splitlines(keepends=True)

    def spans(self, numbers: Ints) -> tuple[Ints, Ints]:
        """Where these lines start, and where they end before their line ends."""
        starts, ends = self.breaks[numbers - 1], self.breaks[numbers]
        for line_end in (_LF, _CR):
            ends = ends - ((self.codes[ends - 1] == line_end) & (ends > starts))
        return starts, ends

    def positions(self, code: int) -> NDArray[np.uint32]:
        """The positions of a byte. The search runs in pieces that fit the processor's cache."""
        if code not in self.content:
            return np.zeros(0, np.uint32)
        pieces = []
        for start in range(0, len(self.content), _PIECE):
            pieces.append(
                np.flatnonzero(self.codes[start : start + _PIECE] == code).astype(np.uint32)
            )
            pieces[-1] += start
        return np.concatenate(pieces)


def readable_start(start: bytes) -> bytes:
    """The first bytes of a file as `Text` would hold them, without a byte-order mark."""
    if codec := _wide_codec(start):
        start = start.decode(codec, errors="ignore").encode()
    return without_mark(start)


def _wide_codec(raw: bytes) -> str | None:
    """Detect UTF-16 or UTF-32, by a byte-order mark or by zero bytes among the first letters."""
    marked = (codec for codec in _WIDE_CODECS if raw.startswith("\ufeff".encode(codec)))
    starts = {codec: raw[:16].decode(codec, errors="replace") for codec in _WIDE_CODECS}
    plain = (codec for codec, s in starts.items() if s and s.isascii() and "\0" not in s)
    return next(marked, None) or next(plain, None)


def spliced(content: bytes, edits: Iterable[tuple[Ints, Ints, Texts]]) -> bytes:
    """Replace spans of `content`. An edit has starts, ends and new texts, in Latin-1."""
    nothing = np.zeros(1, np.int64), np.zeros(1, np.int64), np.array([""], dtype=object)
    starts, ends, texts = map(np.concatenate, zip(nothing, *edits, strict=True))
    order = np.argsort(starts, kind="stable")
    kept = zip(ends[order].tolist(), [*starts[order[1:]].tolist(), None], strict=True)
    latin, pieces = content.decode("latin-1"), [""] * (2 * len(order))
    pieces[::2] = texts[order].tolist()
    pieces[1::2] = [latin[start:end] for start, end in kept]
    return "".join(pieces).encode("latin-1")


def line_end(line: bytes) -> bytes:
    return line[len(line.rstrip(LINE_END)) :]


def without_mark(line: bytes) -> bytes:
    return line.removeprefix(codecs.BOM_UTF8)


def likely_encodings(raw: bytes) -> tuple[str, ...]:
    """The encodings to try, in order.

    Western text has single accented letters among ASCII; East Asian text has runs of high bytes.
    Names and headings are too short for a statistical detector: of 20 station names in
    Windows-1252, GBK and Shift-JIS, charset-normalizer 3.5 read 2 correctly, and this all.
    """
    legacy = ("gb2312", "cp932", "gb18030") if _ACCENT_RUN.search(raw) else ("cp1252",)
    return ("utf-8", *legacy, "latin-1")


def decode_name(raw: bytes) -> str:
    """Decode UTF-8, Western, Chinese or Japanese text. It is only shown, never written back."""
    return printable(next(filter(None, (decoded(raw, e) for e in likely_encodings(raw))), ""))


def decoded(raw: bytes, encoding: str) -> str | None:
    try:
        return raw.decode(encoding)
    except UnicodeError:
        return None


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text).strip()
