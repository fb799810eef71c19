"""The zone that a table's clock keeps: a fixed offset, or a region with daylight-saving time."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.calendar import HOUR
from qa.core.errors import ConfigError

_FIXED = re.compile(r"(?:UTC|GMT)? ?([-+]?)(\d\d?)(?::?(\d\d)|(\.\d+))?", re.IGNORECASE | re.ASCII)
# Only unambiguous abbreviations. CST, IST and BST each name several zones.
ABBREVIATIONS = {"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
ABBREVIATIONS |= {"HST": -10, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "JST": 9, "AEST": 10}
_GRAIN = HOUR // 4  # clocks change on a quarter of an hour


def find_zone(name: str) -> tzinfo:
    """Parse a time zone such as `UTC`, `+9`, `UTC-03:30` or `Europe/Berlin`."""
    if name.upper() in ("UTC", "GMT", "Z"):
        return UTC
    if name.upper() in ABBREVIATIONS:
        return timezone(timedelta(hours=ABBREVIATIONS[name.upper()]))
    if fixed := _FIXED.fullmatch(name):
        hours = int(fixed[2]) + int(fixed[3] or 0) / 60 + float(fixed[4] or 0)
        if hours <= 14:
            return timezone(timedelta(hours=-hours if fixed[1] == "-" else hours))
    try:
        if re.fullmatch(r"[A-Za-z]+(/[\w+-]+){1,2}", name):
            return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        pass
    raise ConfigError(f"unknown time zone '{name}'; write UTC, +9, -03:30 or Europe/Berlin")


def offsets_in(zone: tzinfo, wall: Ints) -> Floats:
    """The offset from UTC, in seconds, of each wall-clock time.

    When the clock is set back, a time that is no later than an earlier one is in the repeated hour.
    """
    if (fixed := zone.utcoffset(None)) is not None:
        return np.full(len(wall), fixed.total_seconds())
    if wall[0] > wall[-1]:  # the newest record comes first
        return offsets_in(zone, wall[::-1])[::-1]
    grains, which = np.unique(wall // _GRAIN, return_inverse=True)
    times = [datetime(1970, 1, 1) + timedelta(seconds=_GRAIN * each) for each in grains.tolist()]
    first, second = (
        np.array([_seconds(time.replace(tzinfo=zone, fold=fold)) for time in times])[which]
        for fold in (0, 1)
    )
    is_again = np.append(False, wall[1:] <= np.maximum.accumulate(wall)[:-1])
    return np.where(is_again & (second < first), second, first)


def offset_at(zone: tzinfo, utc: int) -> int:
    return round(
        _seconds((datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=utc)).astimezone(zone))
    )


def standard_hours(zone: tzinfo, utc: int) -> float:
    """The zone's offset in hours, without daylight-saving time."""
    return min(offset_at(zone, utc + months * 30 * 24 * HOUR) for months in (0, 4, 8)) / HOUR


def _seconds(time: datetime) -> float:
    return (time.utcoffset() or timedelta()).total_seconds()
