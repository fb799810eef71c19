"""PVGIS's typical years, and Daysim's .wea."""

import io
import json
import re
from typing import TYPE_CHECKING, Any

import numpy as np

from qa.core.calendar import HOUR, NOMINAL_YEAR
from qa.core.errors import ReadError
from qa.formats.cells import SPACES
from qa.formats.published.file import PublishedFile, cells, joined, seconds, shown
from qa.formats.published.reading import PublishedColumn, PublishedSeries, published
from qa.formats.spans import Style, in_json

if TYPE_CHECKING:
    import pandas as pd

_PVGIS_HOURS = 8760
_PVGIS = {
    "temp_air": PublishedColumn("T2m"),
    "relative_humidity": PublishedColumn("RH"),
    "pressure": PublishedColumn("SP"),
    "ghi_infrared": PublishedColumn("IR(h)"),
    "ghi": PublishedColumn("G(h)"),
    "dni": PublishedColumn("Gb(n)"),
    "dhi": PublishedColumn("Gd(h)"),
    "wind_direction": PublishedColumn("WD10m"),
    "wind_speed": PublishedColumn("WS10m"),
}


@published("PVGIS", rb"Latitude \(decimal degrees\):[^\r\n]*(?s:.*?)month\W+year")
def pvgis_csv(file: PublishedFile) -> PublishedSeries:
    from pvlib.iotools import read_pvgis_tmy

    lines = [line.rstrip(",") for line in file.csv_lines]
    first = 2 + next(n for n, line in enumerate(lines) if line.startswith("time"))
    dated = [line if re.match(r"\d{8}:", line) else "" for line in lines]
    records = file.records(dated, first, lambda line: line.count(","))
    if records != list(range(first, first + _PVGIS_HOURS)):
        odd = next((n for n in range(first, len(lines) + 1) if not dated[n - 1]), len(lines))
        raise ReadError(
            f"a PVGIS year has {_PVGIS_HOURS:,} records in a row, and this has not", file.name, odd
        )
    frame, meta = read_pvgis_tmy(
        io.BytesIO(joined(lines).read().encode()), "csv", map_variables=False
    )
    style = Style(file.delimited(records, cells(lines[first - 2])), file.dialect.point)
    return _pvgis(frame, meta["inputs"], records, style)


@published("PVGIS", rb'\s*\{\s*"inputs"\s*:(?s:.*?)"months_selected"')
def pvgis_json(file: PublishedFile) -> PublishedSeries:
    from pvlib.iotools import read_pvgis_tmy

    try:
        frame, meta = read_pvgis_tmy(joined(file.lines), "json", map_variables=False)
    except json.JSONDecodeError as error:
        raise ReadError(f"not valid JSON: {error.msg}", file.name, error.lineno) from None
    style = Style(in_json(file.text, len(frame)))
    return _pvgis(frame, meta["inputs"]["location"], [0] * len(frame), style)


def _pvgis(
    frame: "pd.DataFrame", stated: dict[str, Any], lines: list[int], style: Style
) -> PublishedSeries:
    """Build the series. Air values are at the stamp, and irradiance some minutes after it."""
    hours = stated.get("irradiance time offset", stated.get("irradiance_time_offset", 0))
    site = {key: float(stated[key]) for key in ("latitude", "longitude", "elevation")}
    minutes = round(hours * 60)
    utc = seconds(frame.index) + 60 * minutes
    return PublishedSeries(
        frame, _PVGIS, utc, "middle", "", site, lines, style, air_time=0.5 - minutes / 60
    )


@published("Daysim", rb"place [^\r\n]*\s+latitude ")
def daysim(file: PublishedFile) -> PublishedSeries:
    """Read a .wea file. Longitude and zone are in degrees west; stamps mark a record's middle."""
    import pandas as pd

    lines = file.lines
    head = dict(line.strip().partition(" ")[::2] for line in lines[:6])
    if head["weather_data_file_units"].strip() != "1":
        raise ReadError("only the units 1, DNI and DHI in W/m², are supported", file.name, 6)
    records = file.records(lines, 7, lambda line: len(line.split()))
    headings = ["month", "day", "hour", "dni", "dhi"]
    frame = pd.DataFrame([lines[n - 1].split() for n in records], columns=headings)
    dates = frame[["month", "day"]].astype(int)
    is_leap = ((dates["month"] == 2) & (dates["day"] == 29)).any()
    local = seconds(pd.to_datetime(dates.assign(year=NOMINAL_YEAR - int(is_leap))))
    zone = -float(head["time_zone"]) / 15
    utc = local + 30 * np.round((frame["hour"].to_numpy(float) - zone) * HOUR / 30).astype(np.int64)
    site = {"latitude": float(head["latitude"]), "longitude": -float(head["longitude"])}
    site |= {"elevation": float(head["site_elevation"]), "utc_offset": zone + 0.0}
    sources = {name: PublishedColumn(name) for name in ("dni", "dhi")}
    style = Style(file.delimited(records, headings, SPACES))
    return PublishedSeries(
        frame, sources, utc, "middle", shown(head["place"]), site, records, style
    )
