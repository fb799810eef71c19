"""What the published formats share: pvlib's result becomes Weather, and its errors become ours."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.calendar import HOUR
from qa.core.errors import ReadError
from qa.core.hints import Hints, Label
from qa.core.weather import Reading, Weather
from qa.formats.intervals import labelled_intervals, usual_step
from qa.formats.numbers import read_number
from qa.formats.published.file import File
from qa.formats.spans import Field, SpanDocument, Style
from qa.formats.table.sites import Coordinates, completed_site, given_site
from qa.formats.text import Text, printable

if TYPE_CHECKING:
    import pandas as pd


class Source(NamedTuple):
    """One of the publisher's columns."""

    heading: str
    scale: float = 1.0  # to our unit
    missing: float | None = None
    offset: float = 0.0  # added after the scale


def missing_code(source: Source) -> str | None:
    return None if source.missing is None else f"{source.missing:.0f}"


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
    style: Style  # for writing into the file
    missing: Callable[[Source], str | None] = missing_code  # its text for no value, if it has one
    air_time: float | None = None  # as in Reading
    notes: tuple[str, ...] = ()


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
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # pvlib passes on whatever pandas or Python raises
        cause = f"not a valid {kind.name} file: {printable(str(error).partition('. ')[0][:120])}"
        raise ReadError(cause, name, _line_quoted_in(str(error), file.lines)) from None
    lines = np.array(series.lines, dtype=np.int64)
    is_dated = np.abs(series.utc.astype(np.float64)) < 7e9  # from 1750 to 2190
    if len(lines) != len(series.frame) or not is_dated.all():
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
    reading = Reading(kind.name, (*series.notes, *notes), air_time=series.air_time)
    fields = {
        column: Field(source.heading, source.scale, source.offset, series.missing(source))
        for column, source in series.sources.items()
        if column in columns
    }
    document = SpanDocument(text, series.style, fields)
    return Weather(
        site, calendar, columns, name, lines, reading=reading, origin_on_request=document
    )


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
    values = np.where(values == source.missing, np.nan, values)
    return np.round(values * source.scale + source.offset, 8) + 0.0


def _line_quoted_in(message: str, lines: Sequence[str]) -> int | None:
    """pvlib's errors name no line, but most quote what they could not read."""
    quoted = re.search(r"""(["'])\s?(.+?)\s?\1""", message)
    holding = [n for n, line in enumerate(lines, start=1) if quoted and quoted[2] in line]
    return holding[0] if 0 < len(holding) <= 24 else None
