"""Weather from a pandas DataFrame with pvlib's column names."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from qa.core.arrays import Floats
from qa.core.calendar import HOUR
from qa.core.columns import COLUMNS
from qa.core.errors import ConfigError, ReadError
from qa.core.hints import Label
from qa.core.weather import Reading, Site, Weather
from qa.formats.epw.fields import without_missing_codes
from qa.formats.intervals import labelled_intervals, usual_step

SiteLike = Site | Mapping[str, Any]

NAME = "<DataFrame>"
_ALIASES = {"atmospheric_pressure": "pressure"}


def read_frame(frame: pd.DataFrame, site: SiteLike, label: Label) -> Weather:
    """`label` says where in its interval each record's time stamp lies."""
    index = frame.index
    if not isinstance(index, pd.DatetimeIndex) or index.tz is None or index.hasnans:
        raise ReadError("the index should hold times with a time zone; see tz_localize", NAME)
    site = as_site(site)
    utc = index.tz_convert("UTC").tz_localize(None).as_unit("s").to_numpy().astype(np.int64)
    calendar = labelled_intervals(utc + round(site.utc_offset * HOUR), usual_step(utc, NAME), label)
    known = {source: _ALIASES.get(source, source) for source in frame.columns}
    columns = {ours: _numbers(frame, its) for its, ours in known.items() if ours in COLUMNS}
    if not columns:
        raise ReadError("no column has a known name, such as ghi, dni, dhi or temp_air", NAME)
    if "data_source_unct" in frame:  # pvlib's read_epw leaves the missing codes in
        columns = {key: without_missing_codes(key, values) for key, values in columns.items()}
    return Weather(site, calendar, columns, NAME, reading=Reading("DataFrame", label=label))


def as_site(site: SiteLike) -> Site:
    """Accept the metadata that pvlib's readers return in place of a Site."""
    if isinstance(site, Site):
        return site
    if not isinstance(site, Mapping) or not {"latitude", "longitude", "TZ"} <= site.keys():
        raise ConfigError("site should be a qa.Site, or metadata with latitude, longitude and TZ")
    name = str(site.get("city") or site.get("Name") or "").strip('"')
    return Site(site["latitude"], site["longitude"], site["TZ"], site.get("altitude", 0), name)


def _numbers(frame: pd.DataFrame, column: str) -> Floats:
    try:
        values = frame[column].to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
    except (TypeError, ValueError) as error:
        raise ReadError(f"column '{column}' is not numeric: {error}", NAME) from None
    if values.ndim > 1:
        raise ReadError(f"there are several columns called '{column}'", NAME)
    if np.isinf(values).any():
        raise ReadError(f"column '{column}' holds an infinite value", NAME)
    return values
