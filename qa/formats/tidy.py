"""Weather as tidy CSV: ISO 8601 times, pvlib's column names, SI units, and blanks for missing.

Each row carries the site, so that the file can be read again without options.
"""

from collections.abc import Mapping

import numpy as np

from qa.arrays import Floats, spelt
from qa.formats.text import without_mark
from qa.weather import Weather

_TIME, _SITE = "time_end", ("latitude", "longitude", "elevation")


def is_tidy(start: bytes) -> bool:
    headings = without_mark(start).partition(b"\n")[0].decode("latin-1").strip().split(",")
    return headings[0] == _TIME and set(_SITE) <= set(headings)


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
