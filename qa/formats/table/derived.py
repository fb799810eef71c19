"""Quantities that follow exactly from a table's other columns."""

from collections.abc import Collection, Mapping

import numpy as np

from qa.core.arrays import Floats, Ints, Mask
from qa.core.calendar import DAY, HOUR
from qa.formats.table.conventions import BEAM, PARTS, WIND_EAST, WIND_NORTH

_LEAST_PAIRS = 12  # of neighbouring hours with a value above zero, to tell totals from hours
_MOST_FALLS = 0.01  # share of those pairs in which a total may fall
_PACKING_ERROR = 1e-3  # of the peak; GRIB's packing lets a total fall a little


def useful_parts(found: Collection[str], chosen_by_user: Collection[str]) -> set[str]:
    """Those of PARTS that give a quantity which the table lacks."""
    parts = set()
    lacking = {"ghi", "dhi"} - set(found)
    if len(lacking) == 1 and lacking.isdisjoint(chosen_by_user):
        parts.add(BEAM)
    if {WIND_EAST, WIND_NORTH} <= set(found) and "wind_speed" not in (*found, *chosen_by_user):
        parts |= {WIND_EAST, WIND_NORTH}
    return parts


def gives(found: Collection[str]) -> tuple[str, ...]:
    """The irradiance columns that a horizontal beam among `found` makes available."""
    return ("ghi", "dhi") if BEAM in found else ()


def from_parts(values: Mapping[str, Floats]) -> tuple[dict[str, Floats], list[str]]:
    """Replace the columns of PARTS by the quantities that follow from them. Also return notes."""
    columns = {name: each for name, each in values.items() if name not in PARTS}
    notes = []
    if BEAM in values and "ghi" in values:
        columns["dhi"] = np.maximum(values["ghi"] - values[BEAM], 0).round(8)
        notes.append("dhi is GHI minus the beam on the horizontal plane.")
    elif BEAM in values:
        columns["ghi"] = np.round(values["dhi"] + values[BEAM], 8)
        notes.append("ghi is DHI plus the beam on the horizontal plane.")
    if WIND_EAST in values:
        east, north = values[WIND_EAST], values[WIND_NORTH]
        columns["wind_speed"] = np.hypot(east, north).round(3)
        columns.setdefault("wind_direction", np.degrees(np.arctan2(-east, -north)).round(1) % 360)
        notes.append("The wind follows from its eastward and northward components.")
    return columns, notes


def without_accumulation(columns: Mapping[str, Floats], utc: Ints) -> dict[str, Floats]:
    """Convert totals since 00 UTC to hourly values; empty if the columns are not such totals."""
    is_first = utc % DAY == HOUR  # 00:00 ends the day before
    follows = np.append(False, np.diff(utc) == HOUR) & ~is_first
    rises = {name: np.diff(values, prepend=np.nan) for name, values in columns.items()}
    pairs = falls = 0
    for name, values in columns.items():
        before = values - rises[name]
        counted = follows & (before > 0)
        pairs += int(counted.sum())
        falls += int(
            (rises[name][counted] < -_PACKING_ERROR * before[counted].max(initial=0)).sum()
        )
    if pairs < _LEAST_PAIRS or falls > _MOST_FALLS * pairs or not _starts_again(rises, is_first):
        return {}
    return {
        name: np.where(is_first, values, np.where(follows, np.maximum(rises[name], 0), np.nan))
        for name, values in columns.items()
    }


def _starts_again(rises: Mapping[str, Floats], is_first: Mask) -> bool:
    """Whether the values fall at the start of a day, as a total does and a constant does not."""
    return not is_first[1:].any() or any((each[is_first] < 0).any() for each in rises.values())
