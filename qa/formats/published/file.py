"""A publisher's file as lines, made ready for pvlib's readers."""

import csv
import io
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from qa.core.arrays import Ints
from qa.core.errors import ReadError
from qa.formats.cells import Cells
from qa.formats.epw.dialect import Dialect
from qa.formats.spans import Spans
from qa.formats.text import LINE_END, Text, decode_name, without_mark

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class PublishedFile:
    name: str
    text: Text

    @property
    def lines(self) -> list[str]:
        return [
            line.decode("latin-1").rstrip("\r\n\x1a")
            for line in without_mark(self.text.content).splitlines()
        ]

    @property
    def csv_lines(self) -> list[str]:
        """The lines as plain CSV, with any changes by a spreadsheet undone."""
        lines = without_mark(self.text.content).splitlines()
        return [self.dialect.plain(line).decode("latin-1").rstrip("\x1a") for line in lines]

    @cached_property
    def dialect(self) -> Dialect:
        return Dialect.of([line.rstrip(LINE_END) for line in self.text.sample()], False)

    def delimited(
        self, records: Sequence[int], headings: Sequence[str], delimiter: str = ""
    ) -> Callable[[str], Spans | None]:
        """A function that finds a column's cells by its heading. Lines are split on first use."""

        @cache
        def split() -> Cells:
            spans = self.text.spans(np.array(records))
            return Cells.of(self.text, *spans, delimiter or self.dialect.delimiter, len(headings))

        @cache
        def locate(heading: str) -> Spans | None:
            return split().bounds(headings.index(heading)) if heading in headings else None

        return locate

    def records(self, lines: Sequence[str], first: int, size: Callable[[str], int]) -> list[int]:
        """The numbers of the lines from `first` on that are not blank.

        A line of unusual `size` is an error, since pandas would pad one that is cut short.
        """
        sizes = {
            n: size(line) for n, line in enumerate(lines, 1) if n >= first and line.strip(", \t")
        }
        if not sizes:
            raise ReadError("the header is followed by no records", self.name, len(lines))
        ((usual, _),) = Counter(sizes.values()).most_common(1)
        if odd := [number for number, each in sizes.items() if each != usual]:
            cause = "the row is not as long as the others; is the file cut short?"
            raise ReadError(cause, self.name, odd[0])
        return list(sizes)


def seconds(times: "pd.Index[pd.Timestamp] | pd.Series[pd.Timestamp]") -> Ints:
    """Seconds since 1970: in UTC, or by their own clock for times without a zone."""
    return np.asarray(times.values).astype("M8[s]").astype(np.int64)


def joined(lines: Sequence[str]) -> io.StringIO:
    return io.StringIO("\n".join(lines) + "\n")


def cells(line: str) -> list[str]:
    return next(csv.reader([line]))


def shown(name: str) -> str:
    return decode_name(name.encode("latin-1")).strip('"-')


@contextmanager
def on_disk(lines: Sequence[str]) -> Iterator[Path]:
    """Write the lines to a temporary file, for the readers that take only a path."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "weather")
        path.write_text(joined(lines).read(), encoding="ascii", errors="replace")
        yield path
