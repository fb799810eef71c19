"""Weather as tidy CSV: ISO 8601 times, pvlib's column names, SI units, and blanks for missing.

Each row carries the site, so that the file can be read again without options.
"""

import numpy as np

from qa.arrays import spelt
from qa.formats.text import without_mark
from qa.weather import Weather

_TIME, _SITE = "time_end", ("latitude", "longitude", "elevation")


def is_tidy(start: bytes) -> bool:
    headings = without_mark(start).partition(b"\n")[0].decode("latin-1").strip().split(",")
    return headings[0] == _TIME and set(_SITE) <= set(headings)


def to_tidy_csv(weather: Weather) -> bytes:
    site = weather.site
    ends = (weather.calendar.start + weather.calendar.step).astype("M8[s]")
    hours, minutes = divmod(round(abs(site.utc_offset) * 60), 60)
    zone = f"{'-' if site.utc_offset < 0 else '+'}{hours:02}:{minutes:02}"
    columns = {_TIME: np.char.add(np.datetime_as_string(ends), zone).tolist()}
    columns |= {name: spelt(v, _number) for name, v in weather.columns.items() if weather.has(name)}
    columns |= {name: [_number(getattr(site, name))] * len(weather) for name in _SITE}
    rows = map(",".join, zip(*columns.values(), strict=True))
    return "\n".join([",".join(columns), *rows, ""]).encode()


def _number(value: float) -> str:
    return "" if np.isnan(value) else f"{value + 0.0:.10g}"
