"""Weather as tidy CSV: ISO 8601 times, pvlib's column names, SI units, and blanks for missing.

Each row carries the site, so that the file can be read again without options. A column
`air_time` says where in a record its air values hold, if that is not the usual place.
"""

import io
import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from qa.core.arrays import Floats, blocks, format_values, uniform
from qa.core.columns import COLUMNS
from qa.core.errors import ReadError
from qa.core.table_options import TableOptions
from qa.core.weather import Weather
from qa.formats.format import Format, RawFile
from qa.formats.numbers import read_number
from qa.formats.table.reader import read_table

_TIME, _SITE = "time_end", ("latitude", "longitude", "elevation")
_AIR_TIME = "air_time"


def _read(file: RawFile) -> Weather:
    """Read tidy CSV. Options for other tables are ignored, except the station's name."""
    text, name, own = file.text, file.name, _own_options(file.start)
    assert own
    weather = read_table(text, name, replace(own, station=file.options.station))
    reading = replace(weather.reading, format="tidy CSV")
    header, first = (line.decode("latin-1").strip() for line in text.head(2))
    cells = dict(zip(header.split(","), first.split(","), strict=False))
    if _AIR_TIME in cells:
        air_time = read_number(cells[_AIR_TIME])
        if air_time is None or not -1 <= air_time <= 2:
            raise ReadError(f"{_AIR_TIME} should be a share of the record, such as 0.5", name, 2)
        notes = tuple(note for note in reading.notes if _AIR_TIME not in note)
        reading = replace(reading, air_time=air_time, notes=notes)
    return replace(weather, reading=reading)


def _own_options(start: bytes) -> TableOptions | None:
    header, _, rest = start.decode("latin-1").partition("\n")
    time, *names = header.strip().split(",")
    zone = re.match(r"[\d-]{10}T[\d:]{8}([-+])(\d\d):(\d\d),", rest)
    columns = [name for name in names[:-3] if name != _AIR_TIME]
    if not (zone and time == _TIME and tuple(names[-3:]) == _SITE and {*columns} <= {*COLUMNS}):
        return None
    hours = (int(zone[2]) + int(zone[3]) / 60) * (-1 if zone[1] == "-" else 1)
    return TableOptions(utc_offset=hours, units={name: COLUMNS[name].unit for name in columns})


TIDY = Format("tidy CSV", _own_options, _read)


def to_tidy_csv(weather: Weather) -> bytes:
    columns = {name: values for name, values in weather.columns.items() if weather.has(name)}
    constants = {name: getattr(weather.site, name) for name in _SITE}
    if weather.air_time != weather.calendar.usual_air_time:
        constants = {_AIR_TIME: round(weather.air_time, 4)} | constants
    repeated = {name: uniform(value, len(weather)) for name, value in constants.items()}
    return timed_csv(weather, columns | repeated)


def timed_csv(weather: Weather, columns: Mapping[str, Floats]) -> bytes:
    """CSV with the end time of each record, followed by `columns`."""
    out = io.BytesIO()
    out.write(",".join([_TIME, *columns]).encode() + b"\n")
    for block in blocks(len(weather)):
        texts = (format_values(values[block], _number).tolist() for values in columns.values())
        rows = map(",".join, zip(time_ends(weather, block), *texts, strict=True))
        out.write("\n".join([*rows, ""]).encode())
    return out.getvalue()


def time_ends(weather: Weather, records: slice = slice(None)) -> list[str]:
    ends = (weather.calendar.start[records] + weather.calendar.step).astype("M8[s]")
    hours, minutes = divmod(round(abs(weather.site.utc_offset) * 60), 60)
    zone = f"{'-' if weather.site.utc_offset < 0 else '+'}{hours:02}:{minutes:02}"
    return list(np.char.add(np.datetime_as_string(ends), zone).tolist())


def _number(value: float) -> str:
    return "" if np.isnan(value) else f"{value + 0.0:.10g}"
