"""What the published formats share: pvlib's result becomes Weather, and its errors become ours."""

import csv
import io
import re
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from qa.arrays import Floats, Ints
from qa.calendar import HOUR
from qa.errors import ReadError
from qa.formats.epw.dialect import Dialect
from qa.formats.intervals import labelled_intervals, usual_step
from qa.formats.numbers import read_number
from qa.formats.table.sites import Coordinates, completed_site, given_site
from qa.formats.text import Text, decode_name, printable, without_mark
from qa.hints import Hints, Label
from qa.weather import Reading, Weather

if TYPE_CHECKING:
    import pandas as pd


class Source(NamedTuple):
    """One of the publisher's columns."""

    heading: str
    scale: float = 1.0  # to our unit
    missing: float | None = None


@dataclass(frozen=True)
class Series:
    """What a reader found."""

    frame: "pd.DataFrame"
    sources: Mapping[str, Source]
    utc: Ints  # seconds
    label: Label
    station: str
    site: Coordinates
    lines: Sequence[int]


@dataclass(frozen=True)
class File:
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
        """As the publisher wrote them, whatever a spreadsheet has made of them since."""
        lines = without_mark(self.text.content).splitlines()
        dialect = Dialect.of(lines[:: len(lines) // 200 + 1], False)
        return [dialect.plain(line).decode("latin-1").rstrip("\x1a") for line in lines]

    def records(self, lines: Sequence[str], first: int, size: Callable[[str], int]) -> list[int]:
        """The lines from `first` on that are not blank. pandas would pad one that is cut short."""
        sizes = {
            n: size(line) for n, line in enumerate(lines, 1) if n >= first and line.strip(", \t")
        }
        if not sizes:
            raise ReadError("the header is followed by no records", self.name, len(lines))
        ((usual, _),) = Counter(sizes.values()).most_common(1)
        for number in (n for n, each in sizes.items() if each != usual):
            cause = "the row is not as long as the others; is the file cut short?"
            raise ReadError(cause, self.name, number)
        return list(sizes)


@dataclass(frozen=True)
class Published:
    name: str
    start: re.Pattern[bytes]
    read: Callable[[File], Series]


_FORMATS: list[Published] = []


def published(name: str, start: bytes) -> Callable[[Callable[[File], Series]], Published]:
    """`start` is a pattern that the first bytes of such a file match."""

    def register(read: Callable[[File], Series]) -> Published:
        _FORMATS.append(Published(name, re.compile(start), read))
        return _FORMATS[-1]

    return register


def recognise(start: bytes) -> Published | None:
    return next((each for each in _FORMATS if each.start.match(start)), None)


def read_published(kind: Published, text: Text, name: str, hints: Hints) -> Weather:
    file = File(name, text)
    try:
        with warnings.catch_warnings(action="ignore"):
            series = kind.read(file)
    except ReadError:
        raise
    except Exception as error:  # pvlib passes on whatever pandas or Python raises
        cause = f"not a valid {kind.name} file: {printable(str(error).partition('. ')[0][:120])}"
        raise ReadError(cause, name, _line_quoted_in(str(error), file.lines)) from None
    lines = np.array(series.lines, dtype=np.int64)
    if (
        len(lines) != len(series.frame)
        or np.abs(series.utc).max(initial=0) > 7e9
        or (series.utc == np.iinfo(np.int64).min).any()
    ):
        raise ReadError(f"not a valid {kind.name} file: a record or its time is damaged", name)
    columns = {
        column: _values(series.frame, source, lines, name)
        for column, source in series.sources.items()
        if source.heading in series.frame
    }
    station, coordinates = given_site(name, hints, series.site)
    site, notes = completed_site(station or series.station, coordinates, 0, None, name)
    local, step = series.utc + round(site.utc_offset * HOUR), usual_step(series.utc, name, lines)
    calendar = labelled_intervals(local, step, series.label)
    return Weather(site, calendar, columns, name, lines, reading=Reading(kind.name, tuple(notes)))


def seconds(times: "pd.Index[pd.Timestamp] | pd.Series[pd.Timestamp]") -> Ints:
    """Since 1970 in UTC; by their own clock, for times without a zone."""
    return np.asarray(times.values).astype("M8[s]").astype(np.int64)


def joined(lines: Sequence[str]) -> io.StringIO:
    return io.StringIO("\n".join(lines) + "\n")


def cells(line: str) -> list[str]:
    return next(csv.reader([line]))


def shown(name: str) -> str:
    return decode_name(name.encode("latin-1")).strip('"-')


@contextmanager
def on_disk(lines: Sequence[str]) -> Iterator[Path]:
    """For the readers that take only a path."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "weather")
        path.write_text(joined(lines).read(), encoding="ascii", errors="replace")
        yield path


def _values(frame: "pd.DataFrame", source: Source, lines: Ints, name: str) -> Floats:
    column = frame[source.heading]
    if column.dtype.kind in "fiu":
        values = column.to_numpy(np.float64, copy=True)
    else:
        read = [read_number(str(cell)) for cell in column]
        values = np.array([np.inf if each is None else each for each in read])
    for row in np.flatnonzero(np.abs(values) > 1e15):
        cause = f"'{printable(str(column.iloc[row]))}' under '{source.heading}' is not a number"
        raise ReadError(cause, name, int(lines[row]))
    return np.round(np.where(values == source.missing, np.nan, values) * source.scale, 8) + 0.0


def _line_quoted_in(message: str, lines: Sequence[str]) -> int | None:
    """pvlib's errors name no line, but most quote what they could not read."""
    quoted = re.search(r"""(["'])\s?(.+?)\s?\1""", message)
    holding = [n for n, line in enumerate(lines, start=1) if quoted and quoted[2] in line]
    return holding[0] if 0 < len(holding) <= 24 else None
