"""The kinds of time column: text in some spelling, or one of several bare numbers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import DAY, HOUR
from qa.formats.table.dates import Parts
from qa.formats.table.spellings import match_stamp

EPOCH = datetime(1970, 1, 1)

_EPOCH_SERIAL = 25569  # spreadsheets count days from 1899-12-30
_COMPACT = re.compile(r"(1[89]|2[01])\d\d(0[1-9]|1[0-2])[0-3]\d([0-2]\d([0-5]\d){0,2})?")


@dataclass(frozen=True)
class _NumericTime:
    """A kind of time that is one bare number."""

    read: Callable[[Floats], Parts]
    write: Callable[[datetime, float], float]  # from a date, and the seconds since its midnight


def _since_1970(date: datetime, seconds: float) -> float:
    return (date - EPOCH).total_seconds() + seconds


NUMBERS = {
    "year": _NumericTime(lambda v: {"year": v}, lambda date, _: date.year),
    "month": _NumericTime(lambda v: {"month": v}, lambda date, _: date.month),
    "day": _NumericTime(lambda v: {"day": v}, lambda date, _: date.day),
    "day_of_year": _NumericTime(
        lambda v: {"day_of_year": v}, lambda date, _: date.timetuple().tm_yday
    ),
    "hour": _NumericTime(lambda v: {"hour": v}, lambda _, s: s // HOUR),
    "decimal_hour": _NumericTime(lambda v: {"hour": np.round(v * 60) / 60}, lambda _, s: s / HOUR),
    "minute": _NumericTime(lambda v: {"minute": v}, lambda _, s: s // 60 % 60),
    "second": _NumericTime(lambda v: {"second": v}, lambda _, s: s % 60),
    "hhmm": _NumericTime(
        lambda v: {"hour": v // 100, "minute": v % 100}, lambda _, s: s // HOUR * 100 + s // 60 % 60
    ),
    "day_fraction": _NumericTime(lambda v: {"hour": np.round(v * 1440) / 60}, lambda _, s: s / DAY),
    "serial": _NumericTime(
        lambda v: {"instant": np.round((v - _EPOCH_SERIAL) * 1440) * 60},
        lambda date, s: _since_1970(date, s) / DAY + _EPOCH_SERIAL,
    ),
    "epoch": _NumericTime(lambda v: {"instant": v, "offset": 0 * v}, _since_1970),
    "epoch_ms": _NumericTime(
        lambda v: {"instant": v / 1000, "offset": 0 * v},
        lambda date, s: 1000 * _since_1970(date, s),
    ),
}
TEXT = "text"  # the other kind


def kind_of(part: str, cells: Sequence[str], has_month: bool) -> str | None:
    """The kind of a column from its heading's `part` and some cells; None if they hold no time."""
    numbers = [float(c.replace(",", ".")) for c in cells if re.fullmatch(r"[0-9]+([.,][0-9]+)?", c)]
    if all(map(_COMPACT.fullmatch, cells)) or len(numbers) <= len(cells) / 2:
        return TEXT if any(map(match_stamp, cells)) else None
    middle, is_whole = float(np.median(numbers)), not any(number % 1 for number in numbers)
    if part == "day" and max(numbers) > 31 and not has_month:
        return "day_of_year"
    if part not in ("stamp", "hour"):
        return part
    if middle > 2400:
        return "serial" if middle < 1e5 else "epoch" if middle < 1e11 else "epoch_ms"
    if is_whole:
        return "hour" if np.quantile(numbers, 0.9) <= 24 else "hhmm"
    return "day_fraction" if max(numbers) <= 1 else "decimal_hour"
