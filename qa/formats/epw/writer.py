"""Writing a new EPW file for weather that came from another format."""

import math
from functools import partial
from pathlib import PurePath

import numpy as np

from qa.core.arrays import format_values
from qa.core.columns import COLUMNS
from qa.core.weather import Weather
from qa.formats.epw.fields import FIELDS, TIME_FIELDS
from qa.formats.epw.header import EMPTY_LINES, KEYWORDS, as_cell, data_periods


def to_epw(weather: Weather, comment: str) -> bytes:
    """Build an EPW file. The records must be clock hours that make up whole days."""
    site, calendar = weather.site, weather.calendar
    place = (site.latitude, site.longitude, site.utc_offset, site.elevation)
    header = {keyword: keyword + EMPTY_LINES.get(keyword, ",") for keyword in KEYWORDS}
    header["LOCATION"] += (
        f"{as_cell(site.name or PurePath(weather.name).stem)},-,-,-,999999,"
        + ",".join(f"{v + 0.0:.10g}" for v in place)
    )
    header["COMMENTS 1"] += as_cell(comment)
    header[KEYWORDS[4]] = header[KEYWORDS[4]].replace(
        "No", "Yes" if calendar.has_leap_day else "No"
    )
    header["DATA PERIODS"] = data_periods(calendar)

    columns = [format_values(getattr(calendar, field.name), str) for field in FIELDS[:TIME_FIELDS]]
    for name, code, _ in FIELDS[TIME_FIELDS:]:
        if name == "present_weather_codes":
            columns.append(
                format_values(np.nan_to_num(weather.column(name), nan=int(code)), "{:09.0f}".format)
            )
        elif name in COLUMNS:
            decimals = COLUMNS[name].decimals
            columns.append(
                format_values(
                    weather.column(name).round(decimals) + 0.0, partial(_number, code, decimals)
                )
            )
        else:
            columns.append(np.full(len(weather), code or "?", dtype=object))
    rows = map(",".join, zip(*(each.tolist() for each in columns), strict=True))
    return "\n".join([*header.values(), *rows, ""]).encode(errors="replace")


def _number(code: str, decimals: int, value: float) -> str:
    return code if math.isnan(value) else f"{value:.{decimals}f}"
