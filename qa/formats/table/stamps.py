"""The time of each record as its cells give it, in whichever zone that is."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from qa.arrays import Floats, Ints, Mask
from qa.calendar import DAY, HOUR, NOMINAL_YEAR
from qa.formats.intervals import usual_step
from qa.formats.table.body import Body
from qa.formats.table.spellings import NUMBER_GROUPS, match_stamp, month_of, respelt
from qa.hints import DateOrder

Parts = dict[str, Floats]  # year, month, day, hour and so on; NaN where a cell does not give it

_LONGEST_CELL = 60
_CHUNK = 1 << 16
_EPOCH = datetime(1970, 1, 1)
_EPOCH_SERIAL = 25569  # spreadsheets count days from 1899-12-30
_RANGES = {"year": (1800, 2200), "month": (1, 12), "hour": (0, 24), "minute": (0, 59)}
_RANGES |= {"day": (1, 31), "second": (0, 60), "day_of_year": (1, 366), "offset": (-50400, 50400)}
_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
_ADVICE = "is not a date or time that wxqa knows, such as 2024-03-31 14:00"


@dataclass(frozen=True)
class _Number:
    """A kind of time that is one bare number."""

    read: Callable[[Floats], Parts]
    write: Callable[[datetime, float], float]  # from a date, and the seconds since its midnight


def _since_1970(date: datetime, seconds: float) -> float:
    return (date - _EPOCH).total_seconds() + seconds


NUMBERS = {
    "year": _Number(lambda v: {"year": v}, lambda date, _: date.year),
    "month": _Number(lambda v: {"month": v}, lambda date, _: date.month),
    "day": _Number(lambda v: {"day": v}, lambda date, _: date.day),
    "day_of_year": _Number(lambda v: {"day_of_year": v}, lambda date, _: date.timetuple().tm_yday),
    "hour": _Number(lambda v: {"hour": v}, lambda _, s: s // HOUR),
    "decimal_hour": _Number(lambda v: {"hour": np.round(v * 60) / 60}, lambda _, s: s / HOUR),
    "minute": _Number(lambda v: {"minute": v}, lambda _, s: s // 60 % 60),
    "second": _Number(lambda v: {"second": v}, lambda _, s: s % 60),
    "hhmm": _Number(
        lambda v: {"hour": v // 100, "minute": v % 100}, lambda _, s: s // HOUR * 100 + s // 60 % 60
    ),
    "day_fraction": _Number(lambda v: {"hour": np.round(v * 1440) / 60}, lambda _, s: s / DAY),
    "serial": _Number(
        lambda v: {"instant": np.round((v - _EPOCH_SERIAL) * 1440) * 60},
        lambda date, s: _since_1970(date, s) / DAY + _EPOCH_SERIAL,
    ),
    "epoch": _Number(lambda v: {"instant": v, "offset": 0 * v}, _since_1970),
    "epoch_ms": _Number(
        lambda v: {"instant": v / 1000, "offset": 0 * v},
        lambda date, s: 1000 * _since_1970(date, s),
    ),
}
SPELT = "spelt"  # the other kind


class Stamps:
    """Reads the time columns, and remembers their style so that it can write another time."""

    def __init__(self, body: Body, kinds: Mapping[int, str], order: DateOrder | None) -> None:
        self.body = body
        self.kinds = kinds  # by place
        self.order = order
        self.has_year, self.counts_to_24, self._unpadded = True, False, set[str]()
        self.wall, self.offsets = self._read()
        steady = self.wall if self.offsets is None else self.wall - self.offsets.astype(np.int64)
        self.step = usual_step(steady, body.name, body.lines)

    def _read(self) -> tuple[Ints, Floats | None]:
        """Seconds since 1970 by the table's clock, and their offsets from UTC if it gives them."""
        parts: Parts = {}
        for place, kind in self.kinds.items():
            parts |= self._spelt(place) if kind == SPELT else self._numbers(place, kind)
        hour = np.nan_to_num(parts.get("hour", 0.0))
        self.counts_to_24 = bool(np.any(hour == 24))
        for part, (lowest, highest) in _RANGES.items():
            if part in parts:
                values = parts[part] = _full_year(parts[part]) if part == "year" else parts[part]
                self._refuse(
                    (values < lowest) | (values > highest), f"has no such {part.replace('_', ' ')}"
                )
        clock = (
            hour * HOUR
            + 60 * np.nan_to_num(parts.get("minute", 0.0))
            + np.nan_to_num(parts.get("second", 0.0))
        )
        self._refuse(np.asarray(clock > DAY), "is later than 24:00")
        if "instant" in parts:
            self._refuse(np.abs(parts["instant"]) > 7e9, _ADVICE)
        seconds = (parts["instant"] if "instant" in parts else self._days(parts) * DAY) + clock
        if (offsets := parts.get("offset")) is not None:
            self._refuse(np.isnan(offsets), "has no zone, though other times have one")
        return np.round(seconds).astype(np.int64), offsets

    def respelt(self, like: int, seconds: int) -> dict[int, str]:
        """The time cells for another time, in the style of the record `like`."""
        time = _EPOCH + timedelta(seconds=seconds)
        at_24 = self.counts_to_24 and seconds % DAY == 0
        of_day = seconds % DAY + DAY * at_24
        cells = {}
        for place, kind in self.kinds.items():
            if kind == SPELT:
                (text,) = self.body.texts(place, [self._fullest(place, like)])
                cells[place] = respelt(text, time, self.order or "dmy", self._unpadded, at_24)
            else:
                number = NUMBERS[kind].write(time - timedelta(seconds=of_day), of_day)
                cells[place] = f"{number:.15g}".replace(".", self.body.point)
        return cells

    def _fullest(self, place: int, like: int) -> int:
        """Spreadsheets write midnight as a date alone, which is no pattern for other times."""
        near = [row for row in (like, like - 1, like + 1) if 0 <= row < len(self.body)]
        has_clock = [":" in text for text in self.body.texts(place, near)]
        return near[has_clock.index(any(has_clock))]

    def _numbers(self, place: int, kind: str) -> Parts:
        values = self.body.numbers(place)
        is_whole = kind in ("year", "month", "day", "day_of_year", "hour", "minute", "hhmm")
        if (wrong := np.isnan(values) | (is_whole & (values % 1 > 0))).any():
            raise self.body.cell_error(place, wrong.argmax(), _ADVICE)
        return NUMBERS[kind].read(values)

    def _spelt(self, place: int) -> Parts:
        """Cells that differ only in their digits share one match, and are read all at once."""
        body, parts = self.body, dict[str, Floats]()
        starts, ends = body.cells.inner_bounds(place)
        width = int(np.clip((ends - starts).max(), 1, _LONGEST_CELL))
        for first in range(0, len(body), _CHUNK):
            places = starts[first : first + _CHUNK, None] + np.arange(width)
            codes = body.cells.text.codes.take(places, mode="clip")
            codes[places >= ends[first : first + _CHUNK, None]] = 0
            digits = codes - np.uint8(ord("0"))
            shapes = np.where(digits < 10, np.uint8(ord("0")), codes).view(f"S{width}")[:, 0]
            changes = np.flatnonzero(np.append(True, shapes[1:] != shapes[:-1]))
            for shape in dict.fromkeys(shapes[changes].tolist()):
                rows = np.flatnonzero(shapes == shape)
                if not (match := match_stamp(shape.decode(body.layout.encoding, "replace"))):
                    raise body.cell_error(place, first + rows[0], _ADVICE)
                for part, values in self._parts_of(match, digits[rows]).items():
                    if part not in parts:
                        parts[part] = np.full(len(body), np.nan)
                    parts[part][first + rows] = values
        return parts

    def _parts_of(self, match: re.Match[str], digits: np.ndarray) -> dict[str, Floats | float]:
        groups = {key: text for key, text in match.groupdict().items() if text}
        parts: dict[str, Floats | float] = {}
        for key in (each for each in NUMBER_GROUPS if each in groups):
            end = len(match.string[: match.end(key)].encode(self.body.layout.encoding))
            size = len(groups[key].lstrip(".,"))
            parts[key] = digits[:, end - size : end] @ 10.0 ** np.arange(size)[::-1]
            if size == 1:
                self._unpadded.add(key)
        if "fraction" in parts:
            parts["second"] += parts.pop("fraction") / 10.0 ** (len(groups["fraction"]) - 1)
        if "name" in groups:
            parts["month"] = month_of(match) or 0
        if "half" in groups:
            after_noon = 12 * (groups["half"].upper() == "P")
            parts["hour"] = np.where(
                parts["hour"] > 12, parts["hour"], parts["hour"] % 12 + after_noon
            )
        if "utc" in groups or "sign" in groups:
            offset = parts.pop("zone_hour", 0) * HOUR + parts.pop("zone_minute", 0) * 60
            parts["offset"] = offset if groups.get("sign", "+") == "+" else -offset
        return parts

    def _days(self, parts: Parts) -> Floats:
        """Since 1970."""
        if "a" in parts:
            self.order = self.order or self._only_order(parts)
            parts = _in_order(parts, self.order)
        self.has_year = "year" in parts
        if "day_of_year" in parts:
            parts = parts | {"month": np.ones(len(self.body)), "day": parts["day_of_year"]}
        if not {"month", "day"} <= parts.keys():
            raise self.body.error(
                0, "the times have no date; name its column with --column time=HEADING"
            )
        days = _days_of(parts)
        self._refuse(
            np.isnan(days), "has no such date" + f" in the order {self.order}" * ("a" in parts)
        )
        return days

    def _only_order(self, parts: Parts) -> DateOrder:
        """The one order in which every date exists and days change more often than years."""
        invalid = {}
        for order in _ORDERS[: 3 if "c" in parts else 2]:
            dated = _in_order(parts, order)
            changes = [np.count_nonzero(np.diff(dated.get(key, [0]))) for key in ("year", "day")]
            invalid[order] = np.isnan(_days_of(dated)).sum() + len(self.body) * (
                changes[0] > changes[1]
            )
        fewest = min(invalid.values())
        best = [order for order, count in invalid.items() if count == fewest]
        if len(best) > 1 and not fewest:
            options = " or ".join(f"--date-order {order}" for order in best)
            self._refuse(~np.isnan(parts["a"]), f"does not tell day from month; give {options}")
        return best[0]

    def _refuse(self, wrong: Mask, complaint: str) -> None:
        if wrong.any():
            row = int(wrong.argmax())
            cells = " ".join(self.body.texts(place, [row])[0] for place in self.kinds)
            raise self.body.error(row, f"the time '{cells}' {complaint}")


def kind_of(part: str, cells: Sequence[str], has_month: bool) -> str | None:
    """The kind of a column from its heading's `part` and some cells; None if they hold no time."""
    numbers = [float(c.replace(",", ".")) for c in cells if re.fullmatch(r"[0-9]+([.,][0-9]+)?", c)]
    is_compact = all(
        re.fullmatch(r"(1[89]|2[01])\d\d(0[1-9]|1[0-2])[0-3]\d([0-2]\d([0-5]\d){0,2})?", c)
        for c in cells
    )
    if is_compact or len(numbers) <= len(cells) / 2:
        return SPELT if any(map(match_stamp, cells)) else None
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


def _full_year(year: Floats) -> Floats:
    return np.where(year < 100, year + np.where(year < 50, 2000, 1900), year)


def _in_order(parts: Parts, order: DateOrder) -> Parts:
    names = {"d": "day", "m": "month", "y": "year"}
    dated = dict(parts)
    for group, letter in zip(
        "abc", order if "c" in parts else order.replace("y", ""), strict=False
    ):
        values = _full_year(parts[group]) if letter == "y" else parts[group]
        dated[names[letter]] = np.where(np.isnan(values), parts.get(names[letter], np.nan), values)
    return dated


def _days_of(parts: Parts) -> Floats:
    """NaN for a date that does not exist."""
    month, day = parts["month"], parts["day"]
    is_leap = np.any((month == 2) & (day == 29) | (day == 366))
    year = parts.get("year", np.full(len(day), NOMINAL_YEAR - float(is_leap)))
    months = np.nan_to_num((year - 1970) * 12 + month - 1).astype(np.int64)
    first, following = (
        each.astype("M8[M]").astype("M8[D]").astype(np.int64)
        for each in (months, months + (12 if "day_of_year" in parts else 1))
    )
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(exists & (np.abs(year - 2000) <= 200), first + day - 1, np.nan)
