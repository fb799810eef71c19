"""Columns that were not read, but may hold the irradiance that a series lacks."""

import re
from collections.abc import Collection

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.calendar import Calendar

_TILTED = re.compile(
    r"(?<![a-z])(poa|gti|gni)(?![a-z])|tilted|inclined|plane.of.array|in.plane|global normal"
    r"|(glob|beam|difs|diff|alb)_?(inc|eff)\b|\bg[bdr]?\(i\)|\d-(south|north|east|west)|geneigt|斜面",
    re.IGNORECASE,
)
_LIGHT = re.compile(
    r"irrad|radia[tcç]|strahlung|rayonnement|insolation|pyrano|w/m|w m-2|j/c?m|日射|辐射"
    r"|(?<![a-z])(ghi|dni|dhi|glob(al)?|sw|rad|slr\w*)(?![a-z])",
    re.IGNORECASE,
)
_NOT_SUNLIGHT = re.compile(
    r"clear|clrsky|_extra|zenith|elevation|h_sun|is_day|terrestrial|long.?wave|infrared|thermal|flux|\b(uv|net|toa)",
    re.IGNORECASE,
)
_DARK, _BRIGHT = 0.03, 0.25  # shares of the brightest hour's mean
_LEAST_HOURS = 4  # of the day that are dark, and as many that are bright
_LEAST_LIT = 0.2  # share of the records; rain falls in fewer


def is_tilted(heading: str) -> bool:
    """Whether a heading names irradiance on a plane that is not known to be horizontal."""
    return bool(_TILTED.search(heading)) and not re.search("temp|angle", heading, re.IGNORECASE)


def has_sunlight(columns: Collection[str]) -> bool:
    """Whether these columns give GHI."""
    return "ghi" in columns or ("dni" in columns and "dhi" in columns)


def may_be_sunlight(heading: str, values: Floats, calendar: Calendar) -> bool:
    """Whether a column may be irradiance: by its heading, or by dark and bright hours of the day.

    Any hours count, since the clock may be wrong.
    """
    if _NOT_SUNLIGHT.search(heading):
        return False
    if _LIGHT.search(heading):
        return True
    light = np.fmax(values, 0)
    hours = calendar.hour - 1
    means = ratio(*(np.bincount(hours, each).astype(np.float64) for each in (light, None)))
    peak = np.nanmax(means)
    dark, bright = (means < _DARK * peak).sum(), (means > _BRIGHT * peak).sum()
    return bool(min(dark, bright) >= _LEAST_HOURS and (light > _DARK * peak).mean() > _LEAST_LIT)


def tilted_remark(columns: Collection[str]) -> str:
    """A remark that these columns are not GHI. `columns` are already worded for a message."""
    verb = "is" if len(columns) == 1 else "are"
    return f"{', '.join(columns)} {verb} irradiance on a tilted plane, which is not GHI"
