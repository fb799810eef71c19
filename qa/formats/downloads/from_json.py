"""Downloads in JSON, turned into the CSV of the same publisher so that one reader serves both."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from qa.core.errors import ReadError
from qa.core.weather import Weather
from qa.formats.spans import SpanDocument, SpanField, Style, in_json
from qa.formats.table.document import TableDocument
from qa.formats.text import Text, printable, without_mark

Rows = Iterator[Sequence[object]]
Converter = Callable[[Any], Rows]


def converter_for(content: bytes) -> Converter | None:
    """The converter for this content, or None if it is not a known JSON download."""
    if not re.match(rb"(\xef\xbb\xbf)?\s*[\[{]", content):
        return None
    for marks, converter in _CONVERTERS.items():
        if all(re.search(mark, content) for mark in marks):
            return converter
    return None


def as_table(text: Text, name: str, converter: Converter) -> Text:
    out = io.StringIO()
    try:
        document = json.loads(without_mark(text.content).decode(errors="replace"))
        csv.writer(out, lineterminator="\n").writerows(converter(document))
    except json.JSONDecodeError as error:
        raise ReadError(f"not valid JSON: {error.msg}", name, error.lineno) from None
    except KeyError as error:
        raise ReadError(f"the download has no {printable(str(error))}", name) from None
    except (TypeError, ValueError, IndexError, AttributeError, RecursionError) as error:
        raise ReadError(f"the download cannot be read: {error}", name) from None
    return Text.of(out.getvalue().encode(errors="replace"), name)


def json_document(text: Text, weather: Weather) -> SpanDocument:
    """A document for writing into the JSON file. `weather` was read from its CSV form."""
    table = weather.origin or weather.origin_on_request
    assert isinstance(table, TableDocument)
    fields = {
        name: SpanField(
            table.body.layout.heading(each.place).partition(" (")[0],
            each.unit.scale,
            each.unit.offset,
            f"{each.codes[0]:g}" if each.codes else "null",
        )
        for name, each in table.columns.items()
    }
    return SpanDocument(text, Style(in_json(text, len(weather))), fields)


def _open_meteo(document: Any) -> Rows:
    if isinstance(document, list):
        if len(document) > 1:
            raise ValueError("it holds several sites; download each by itself")
        document = document[0]
    keys = ["latitude", "longitude", "elevation", "utc_offset_seconds", "timezone"]
    yield keys
    yield [document.get(key) for key in keys]
    blocks = [block for block in ("minutely_15", "hourly") if block in document]
    for block in blocks or ["hourly"]:
        columns, units = dict(document[block]), document[f"{block}_units"]
        times = columns.pop("time")
        yield ["time", *(f"{key} ({units[key]})" for key in columns)]
        yield from zip(times, *columns.values(), strict=True)


def _nasa_power(document: Any) -> Rows:
    longitude, latitude, elevation = document["geometry"]["coordinates"]
    columns = document["properties"]["parameter"]
    yield ["NASA/POWER"]
    yield [f"Latitude {latitude} Longitude {longitude}"]
    yield [f"Elevation from the download = {elevation}"]
    yield [f"Dates in {document['header'].get('time_standard', '').upper()}"]
    for key in columns:
        yield [f"{key} in ({document['parameters'][key]['units']})"]
    yield ["YEAR", "MO", "DY", "HR", *columns]
    for stamp in next(iter(columns.values()), ()):
        time = [stamp[:4], stamp[4:6], stamp[6:8], stamp[8:] or 0]
        yield [*time, *(values[stamp] for values in columns.values())]


def _pvgis(document: Any) -> Rows:
    inputs, records = document["inputs"], document["outputs"]["hourly"]
    for key in ("latitude", "longitude", "elevation"):
        yield [f"{key}: {inputs['location'][key]}"]
    if plane := inputs["mounting_system"].get("fixed"):
        yield [f"Slope: {plane['slope']['value']}"]
        yield [f"Azimuth: {plane['azimuth']['value']}"]
    keys = list(records[0])
    yield keys
    yield from ([record[key] for key in keys] for record in records)


# Each key lists patterns that the file must all contain, in any order.
_CONVERTERS: dict[tuple[bytes, ...], Converter] = {
    (rb'"utc_offset_seconds"',): _open_meteo,
    (rb'"geometry"', rb'"parameter"\s*:\s*\{'): _nasa_power,
    (rb'"mounting_system"', rb'"hourly"'): _pvgis,
}
