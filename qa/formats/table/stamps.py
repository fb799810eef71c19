"""The time of each record as its cells give it, in whichever zone that is."""

import re
from collections.abc import Mapping
from datetime import timedelta

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, uniform
from qa.core.calendar import DAY, HOUR, full_year
from qa.core.table_options import DateOrder
from qa.formats.intervals import usual_step
from qa.formats.table.body import Body
from qa.formats.table.dates import (
    Parts,
    days_since_1970,
    in_order,
    possible_orders,
    shortest_orders,
)
from qa.formats.table.spellings import NUMBER_GROUPS, format_like, is_period, match_stamp, month_of
from qa.formats.table.time_kinds import EPOCH, NUMBERS, TEXT
from qa.formats.table.zones import ABBREVIATIONS

_LONGEST_CELL = 60
_CHUNK = 1 << 16
_RANGES = {"year": (1800, 2200), "month": (1, 12), "hour": (0, 24), "minute": (0, 59)}
_RANGES |= {"day": (1, 31), "second": (0, 60), "day_of_year": (1, 366), "offset": (-50400, 50400)}
_CLOCK_PARTS = {"hour": HOUR, "minute": 60, "second": 1}  # in seconds
NO_TIME = "is not a date or time that wxqa knows, such as 2024-03-31 14:00"


class Stamps:
    """Reads the time columns, and remembers their style so that it can write another time."""

    def __init__(
        self, body: Body, kinds: Mapping[int, str], order: DateOrder | None, is_unbroken: bool
    ) -> None:
        """`is_unbroken` says that each day follows the last."""
        self._is_unbroken, self.is_order_inferred = is_unbroken, False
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
            parts |= self._from_text(place) if kind == TEXT else self._numbers(place, kind)
        if "year" in parts:
            parts["year"] = full_year(parts["year"])
        for part in (each for each in _RANGES if each in parts):
            (lowest, highest), name = _RANGES[part], part.replace("_", " ")
            self._refuse((parts[part] < lowest) | (parts[part] > highest), f"has no such {name}")
        self.counts_to_24 = bool(np.any(parts.get("hour", 0.0) == 24))
        clock = sum(np.nan_to_num(parts.pop(key, 0.0)) * size for key, size in _CLOCK_PARTS.items())
        self._refuse(np.asarray(clock > DAY), "is later than 24:00")
        if "instant" in parts:
            self._refuse(np.abs(parts["instant"]) > 7e9, NO_TIME)
        seconds = (parts["instant"] if "instant" in parts else self._days(parts) * DAY) + clock
        if (offsets := parts.get("offset")) is not None:
            self._refuse(np.isnan(offsets), "has no zone, though other times have one")
            offsets = uniform(offsets[0], len(offsets)) if np.ptp(offsets) == 0 else offsets
        return np.round(seconds).astype(np.int64), offsets

    def cells_like(self, like: int, seconds: int) -> dict[int, str]:
        """The time cells for another time, in the style of the record `like`."""
        time = EPOCH + timedelta(seconds=seconds)
        at_24 = self.counts_to_24 and seconds % DAY == 0
        of_day = seconds % DAY + DAY * at_24
        cells = {}
        for place, kind in self.kinds.items():
            if kind == TEXT:
                (text,) = self.body.texts(place, [self._style_row(place, like)])
                texts = text.split("/") if is_period(text) else [text]
                times = (time, time + timedelta(seconds=self.step))
                cells[place] = "/".join(
                    format_like(each, at, self.order or "dmy", self._unpadded, at_24)
                    for each, at in zip(texts, times, strict=False)
                )
            else:
                number = NUMBERS[kind].write(time - timedelta(seconds=of_day), of_day)
                cells[place] = f"{number:.15g}".replace(".", self.body.point)
        return cells

    def _style_row(self, place: int, like: int) -> int:
        """The row whose style to copy: `like`, or a neighbour if only that has a time of day.

        Spreadsheets write midnight as a date alone.
        """
        near = [row for row in (like, like - 1, like + 1) if 0 <= row < len(self.body)]
        has_clock = [":" in text for text in self.body.texts(place, near)]
        return near[has_clock.index(any(has_clock))]

    def _numbers(self, place: int, kind: str) -> Parts:
        values = self.body.numbers(place)
        is_whole = kind in ("year", "month", "day", "day_of_year", "hour", "minute", "hhmm")
        if (wrong := np.isnan(values) | (is_whole & (values % 1 > 0))).any():
            raise self.body.cell_error(place, wrong.argmax(), NO_TIME)
        return NUMBERS[kind].read(values)

    def _from_text(self, place: int) -> Parts:
        """Parse a text column. Cells that differ only in digits are parsed together, for speed."""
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
                    raise body.cell_error(place, first + rows[0], NO_TIME)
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
        if "zone" in groups or "sign" in groups:
            offset = parts.pop("zone_hour", 0) * HOUR + parts.pop("zone_minute", 0) * 60
            named = ABBREVIATIONS.get(groups.get("zone", "").upper(), 0) * HOUR
            parts["offset"] = named + (offset if groups.get("sign", "+") == "+" else -offset)
        return parts

    def _days(self, parts: Parts) -> Floats:
        """Each record's date as days since 1970. Detects the date order if it is not given."""
        if "a" in parts:
            orders = [self.order] if self.order else possible_orders(parts)
            if len(orders) > 1 and self._is_unbroken:
                orders, self.is_order_inferred = shortest_orders(parts, orders), True
            if len(orders) > 1:
                choices = " or ".join(f"--date-order {order}" for order in orders)
                self._refuse(~np.isnan(parts["a"]), f"does not tell day from month; give {choices}")
            self.order = orders[0]
            parts = in_order(parts, self.order)
        self.has_year = "year" in parts
        if "day_of_year" in parts:
            parts = parts | {"month": np.ones(len(self.body)), "day": parts["day_of_year"]}
        if not {"month", "day"} <= parts.keys():
            cause = "the times have no month; name its column with --column time=HEADING"
            raise self.body.error(0, cause)
        days, order = days_since_1970(parts), f" in the order {self.order}" if "a" in parts else ""
        self._refuse(np.isnan(days), f"has no such date{order}")
        return days

    def _refuse(self, wrong: Mask, complaint: str) -> None:
        if wrong.any():
            row = int(wrong.argmax())
            cells = " ".join(self.body.texts(place, [row])[0] for place in self.kinds)
            raise self.body.error(row, f"the time '{cells}' {complaint}")
