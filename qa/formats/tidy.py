"""Weather as tidy CSV: ISO 8601 times, pvlib's column names, SI units, and blanks for missing.

Each row carries the site, so that the file can be read again without options.
"""

import re
from collections.abc import Mapping

import numpy as np

from qa.core.arrays import Floats, spelt
from qa.core.columns import COLUMNS
from qa.core.hints import Hints
from qa.core.weather import Weather
from qa.formats.text import without_mark

_TIME, _SITE = "time_end", ("latitude", "longitude", "elevation")


def tidy_hints(start: bytes) -> Hints | None:
    """How to read a file that starts so, if it is tidy CSV. Options for other tables pass it by."""
    header, _, rest = without_mark(start).decode("latin-1").partition("\n")
    time, *names = header.strip().split(",")
    zone = re.match(r"[\d-]{10}T[\d:]{8}([-+])(\d\d):(\d\d),", rest)
    if not (
        zone and time == _TIME and tuple(names[-3:]) == _SITE and set(names[:-3]) <= COLUMNS.keys()
    ):
        return None
    hours = (int(zone[2]) + int(zone[3]) / 60) * int(f"{zone[1]}1")
    return Hints(utc_offset=hours, units={name: COLUMNS[name].unit for name in names[:-3]})


def to_tidy_csv(weather: Weather) -> bytes:
    columns = {name: values for name, values in weather.columns.items() if weather.has(name)}
    place = {name: np.full(len(weather), getattr(weather.site, name)) for name in _SITE}
    return timed_csv(weather, columns | place)


def timed_csv(weather: Weather, columns: Mapping[str, Floats]) -> bytes:
    """Any values for these records, after their times."""
    texts = (spelt(values, _number) for values in columns.values())
    rows = map(",".join, zip(time_ends(weather), *texts, strict=True))
    return "\n".join([",".join([_TIME, *columns]), *rows, ""]).encode()


def time_ends(weather: Weather) -> list[str]:
    ends = (weather.calendar.start + weather.calendar.step).astype("M8[s]")
    hours, minutes = divmod(round(abs(weather.site.utc_offset) * 60), 60)
    zone = f"{'-' if weather.site.utc_offset < 0 else '+'}{hours:02}:{minutes:02}"
    return list(np.char.add(np.datetime_as_string(ends), zone).tolist())


def _number(value: float) -> str:
    return "" if np.isnan(value) else f"{value + 0.0:.10g}"
