"""Weather from a pandas DataFrame with pvlib's column names."""

from dataclasses import replace

import numpy as np
import pandas as pd

from qa.core.arrays import Floats
from qa.core.calendar import HOUR, Calendar
from qa.core.columns import COLUMNS
from qa.core.errors import ConfigError, ReadError
from qa.core.table_options import Label
from qa.core.weather import Reading, Weather
from qa.formats import unread
from qa.formats.epw.fields import without_missing_codes
from qa.formats.intervals import labelled_intervals, usual_step
from qa.formats.metadata import SiteLike, site_and_notes
from qa.formats.table.zones import standard_hours

NAME = "<DataFrame>"
_ALIASES = {"atmospheric_pressure": "pressure"}


def read_frame(frame: pd.DataFrame, site: SiteLike | None, stated_label: Label | None) -> Weather:
    """Read a DataFrame. `stated_label` says where in its interval a stamp lies (default: start)."""
    if not isinstance(frame, pd.DataFrame):
        raise ConfigError(
            "give a path, or a DataFrame with pvlib's column names, as in series.to_frame('ghi')"
        )
    if site is None:
        raise ConfigError("a DataFrame needs site=qa.Site(latitude, longitude, utc_offset)")
    label = stated_label or "start"
    index = frame.index
    if not isinstance(index, pd.DatetimeIndex) or index.tz is None or index.hasnans:
        raise ReadError("the index should hold times with a time zone; see tz_localize", NAME)
    site, notes = site_and_notes(site, _standard_offset(index))
    utc = index.tz_convert("UTC").tz_localize(None).as_unit("s").to_numpy().astype(np.int64)
    calendar = labelled_intervals(utc + round(site.utc_offset * HOUR), usual_step(utc, NAME), label)
    known = known_columns(frame)
    columns = {ours: _numbers(frame, its) for its, ours in known.items()}
    if not columns:
        raise ReadError("no column has a known name, such as ghi, dni, dhi or temp_air", NAME)
    is_from_epw = "data_source_unct" in frame
    if is_from_epw:  # pvlib's read_epw labels by the start, and leaves the missing codes in
        columns = {key: without_missing_codes(key, values) for key, values in columns.items()}
    reading = Reading(
        "DataFrame",
        tuple(notes),
        label,
        is_label_assumed=stated_label is None and not is_from_epw,
        air_time=0.5 if label == "middle" else None,
    )
    if not unread.has_sunlight(columns):
        others = frame.loc[:, [its not in known for its in frame.columns]]
        reading = _with_unread(reading, others.select_dtypes("number"), calendar)
    return Weather(site, calendar, columns, NAME, reading=reading)


def known_columns(frame: pd.DataFrame) -> dict[str, str]:
    """Our name for each column that has one. Case does not matter, but the exact name wins."""
    names = {its: _ALIASES.get(str(its).lower(), str(its).lower()) for its in frame.columns}
    chosen = {
        ours: ours if ours in names else its for its, ours in names.items() if ours in COLUMNS
    }
    return {its: ours for ours, its in chosen.items()}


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
