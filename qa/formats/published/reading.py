"""What the published formats share: pvlib's result becomes Weather, and its errors become ours."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, first_true
from qa.core.calendar import HOUR
from qa.core.errors import ReadError
from qa.core.table_options import Label
from qa.core.weather import Reading, Weather
from qa.formats.format import Format, RawFile
from qa.formats.intervals import labelled_intervals, usual_step
from qa.formats.numbers import read_number
from qa.formats.published.file import PublishedFile
from qa.formats.spans import SpanDocument, SpanField, Style
from qa.formats.table.sites import Coordinates, completed_site, given_site
from qa.formats.text import printable

if TYPE_CHECKING:
    import pandas as pd


class PublishedColumn(NamedTuple):
    """One of the publisher's columns."""

    heading: str
    scale: float = 1.0  # to our unit
    missing: float | None = None
    offset: float = 0.0  # added after the scale


def missing_code(source: PublishedColumn) -> str | None:
    return None if source.missing is None else f"{source.missing:.0f}"


@dataclass(frozen=True)
class PublishedSeries:
    """What a reader found."""

    frame: "pd.DataFrame"
    sources: Mapping[str, PublishedColumn]
    utc: Ints  # seconds
    label: Label
    station: str
    site: Coordinates
    lines: Sequence[int]
    style: Style  # for writing into the file
    # Gives a column's text for a missing value, if it has one.
    missing: Callable[[PublishedColumn], str | None] = missing_code
    air_time: float | None = None  # as in Reading
    notes: tuple[str, ...] = ()


Reader = Callable[[PublishedFile], PublishedSeries]


def published(name: str, start: bytes, *suffixes: str) -> Callable[[Reader], Format]:
    """Make a format of a reader. `start` is a pattern that the first bytes of such a file match."""

    def as_format(reader: Reader) -> Format:
        return Format(name, re.compile(start).match, partial(_read, name, reader), suffixes)

    return as_format


def _read(kind: str, reader: Reader, raw: RawFile) -> Weather:
    text, name, options = raw.text, raw.name, raw.options
    file = PublishedFile(name, text)
    try:
        with warnings.catch_warnings(action="ignore"):
            series = reader(file)
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # pvlib passes on whatever pandas or Python raises
        cause = f"not a valid {kind} file: {printable(str(error).partition('. ')[0][:120])}"
        raise ReadError(cause, name, _line_quoted_in(str(error), file.lines)) from None
    lines = np.array(series.lines, dtype=np.int64)
    is_dated = np.abs(series.utc.astype(np.float64)) < 7e9  # from 1750 to 2190
    if len(lines) != len(series.frame) or not is_dated.all():
        raise ReadError(f"not a valid {kind} file: a record or its time is damaged", name)
    columns = {
        column: _values(series.frame, source, lines, name)
        for column, source in series.sources.items()
        if source.heading in series.frame
    }
    station, coordinates = given_site(name, options, series.site)
    site, notes = completed_site(station or series.station, coordinates, 0, None, name)
    local, step = series.utc + round(site.utc_offset * HOUR), usual_step(series.utc, name, lines)
    calendar = labelled_intervals(local, step, series.label)
    reading = Reading(kind, (*series.notes, *notes), air_time=series.air_time)
    fields = {
        column: SpanField(source.heading, source.scale, source.offset, series.missing(source))
        for column, source in series.sources.items()
        if column in columns
    }
    document = SpanDocument(text, series.style, fields)
    return Weather(
        site, calendar, columns, name, lines, reading=reading, origin_on_request=document
    )


def _values(frame: "pd.DataFrame", source: PublishedColumn, lines: Ints, name: str) -> Floats:
    column = frame[source.heading]
    if column.dtype.kind in "fiu":
        values = column.to_numpy(np.float64, copy=True)
    else:
        read = [read_number(str(cell)) for cell in column]
        values = np.array([np.inf if each is None else each for each in read])
    if (row := first_true(np.abs(values) > 1e15)) is not None:
        cause = f"'{printable(str(column.iloc[row]))}' under '{source.heading}' is not a number"
        raise ReadError(cause, name, int(lines[row]))
    values = np.where(values == source.missing, np.nan, values)
    return np.round(values * source.scale + source.offset, 8) + 0.0


def _line_quoted_in(message: str, lines: Sequence[str]) -> int | None:
    """Find the line with the text that an error quotes, since pvlib's errors name no line."""
    quoted = re.search(r"""(["'])\s?(.+?)\s?\1""", message)
    holding = [n for n, line in enumerate(lines, start=1) if quoted and quoted[2] in line]
    return holding[0] if 0 < len(holding) <= 24 else None
