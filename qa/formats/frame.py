"""Weather from a pandas DataFrame with pvlib's column names."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from qa.core.arrays import Floats
from qa.core.calendar import HOUR, Calendar
from qa.core.columns import COLUMNS
from qa.core.errors import ConfigError, ReadError
from qa.core.hints import Label
from qa.core.weather import Reading, Site, Weather
from qa.formats import unread
from qa.formats.epw.fields import without_missing_codes
from qa.formats.intervals import labelled_intervals, usual_step
from qa.formats.table.zones import standard_hours

SiteLike = Site | Mapping[str, Any]

NAME = "<DataFrame>"
_ALIASES = {"atmospheric_pressure": "pressure"}
# As pvlib's readers call them, in lower case. The first that is there counts.
_SITE_KEYS = {
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon"),
    "elevation": ("altitude", "elevation"),
    "utc_offset": ("tz", "local time zone", "utc_offset"),
}
_NAME_KEYS = ("city", "name", "station_name", "site name")


def read_frame(frame: pd.DataFrame, site: SiteLike, label: Label) -> Weather:
    """`label` says where in its interval each record's time stamp lies."""
    index = frame.index
    if not isinstance(index, pd.DatetimeIndex) or index.tz is None or index.hasnans:
        raise ReadError("the index should hold times with a time zone; see tz_localize", NAME)
    site, notes = _site_and_notes(site, _standard_offset(index))
    utc = index.tz_convert("UTC").tz_localize(None).as_unit("s").to_numpy().astype(np.int64)
    calendar = labelled_intervals(utc + round(site.utc_offset * HOUR), usual_step(utc, NAME), label)
    known = {source: _ALIASES.get(source, source) for source in frame.columns}
    columns = {ours: _numbers(frame, its) for its, ours in known.items() if ours in COLUMNS}
    if not columns:
        raise ReadError("no column has a known name, such as ghi, dni, dhi or temp_air", NAME)
    if "data_source_unct" in frame:  # pvlib's read_epw leaves the missing codes in
        columns = {key: without_missing_codes(key, values) for key, values in columns.items()}
    reading = Reading("DataFrame", tuple(notes), label, air_time=0.5 if label == "middle" else None)
    if not unread.has_sunlight(columns):
        others = frame.loc[:, [known[its] not in COLUMNS for its in frame.columns]]
        reading = _with_unread(reading, others.select_dtypes("number"), calendar)
    return Weather(site, calendar, columns, NAME, reading=reading)


def as_site(site: SiteLike) -> Site:
    """Accept the metadata that pvlib's readers return in place of a Site."""
    return _site_and_notes(site, 0)[0]


def _site_and_notes(site: SiteLike, clock: float) -> tuple[Site, list[str]]:
    """Metadata without a zone gets that of the `clock`, or the longitude's if the clock is UTC."""
    if isinstance(site, Site):
        return site, []
    stated = _flattened(site) if isinstance(site, Mapping) else {}
    values = {}
    for ours, keys in _SITE_KEYS.items():
        if key := next((key for key in keys if stated.get(key) is not None), None):
            try:
                values[ours] = float(stated[key])
            except (TypeError, ValueError):
                raise ConfigError(f"the site's {key}, '{stated[key]}', is not a number") from None
    if not {"latitude", "longitude"} <= values.keys():
        raise ConfigError("site should be a qa.Site, or metadata with latitude and longitude")
    if "surfrad_version" in stated:  # its stations lie in the west, which some files count positive
        values["longitude"] = -abs(values["longitude"])
    notes = []
    if "utc_offset" not in values:
        hours = clock or float(np.round(values["longitude"] / 15)) + 0.0
        values["utc_offset"] = hours
        notes.append(f"The site has no zone, so standard time was taken as UTC{hours:+g}.")
    name = next((str(stated[key]) for key in _NAME_KEYS if stated.get(key)), "")
    return Site(**values, name=name.strip('"- ')), notes


def _flattened(metadata: Mapping[str, Any]) -> dict[str, Any]:
    """With keys in lower case. PVGIS keeps its site under `inputs`, or `inputs` and `location`."""
    flat = {str(key).lower(): value for key, value in metadata.items()}
    for key in ("inputs", "location"):
        if isinstance(flat.get(key), Mapping):
            flat = _flattened(flat[key]) | flat
    if isinstance(flat.get("tz"), str) and not flat["tz"].lstrip("+-")[:1].isdigit():
        del flat["tz"]  # the zone of the stamps, such as SURFRAD's UTC
    return flat


def _standard_offset(index: pd.DatetimeIndex) -> float:
    if index.tz is None or index.empty:
        return 0
    return standard_hours(index.tz, int(index[0].timestamp()))


def _with_unread(reading: Reading, others: pd.DataFrame, calendar: Calendar) -> Reading:
    possible, tilted = [], []
    for heading, column in others.items():
        values = column.to_numpy(dtype=np.float64, na_value=np.nan)
        if unread.is_tilted(str(heading)):
            tilted.append(f"'{heading}'")
        elif unread.may_be_sunlight(str(heading), np.where(np.isinf(values), 0, values), calendar):
            possible.append(f"'{heading}'")
    return replace(reading, unread=tuple(possible), tilted=tuple(tilted))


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
