"""What a publisher's documentation says about its tables. The user's options win over it."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from qa.core.table_options import Label
from qa.formats.table.layout import Layout
from qa.formats.text import Text

# Columns that are read only to derive others, each with the quantity whose units it has.
BEAM, WIND_EAST, WIND_NORTH = "beam_horizontal", "wind_east", "wind_north"
PARTS = {BEAM: "ghi", WIND_EAST: "wind_speed", WIND_NORTH: "wind_speed"}
UNREAD = ""


class Meaning(NamedTuple):
    """What one column holds."""

    quantity: str  # one of ours, one of PARTS, or UNREAD
    unit: str = ""  # if empty, the table states it
    missing: tuple[float | str, ...] = ()
    # A column whose largest value lies outside these was converted, and is no longer in `unit`.
    peak: tuple[float, float] = (0, math.inf)


@dataclass(frozen=True)
class Conventions:
    """How to read a publisher's table. With the defaults, the headings decide everything."""

    format: str = "table"
    # By place. Of several with one quantity, the first is read. Other columns go by their headings.
    meanings: Mapping[int, Meaning] = field(default_factory=dict)
    layout: Layout | None = None  # if the records are not those under the header that was found

    station: str = ""
    site: Mapping[str, float] = field(default_factory=dict)

    time_kinds: Mapping[int, str] = field(default_factory=dict)  # by place
    is_unbroken: bool = False  # no day is skipped, which helps to detect the date order
    zone: str | None = None
    is_zone_assumed: bool = False
    is_solar_time: bool = False
    label: Label | None = None
    is_label_assumed: bool = False  # then a fit to the solar position may replace it
    air_time: float | None = None  # as in Reading, under `label`

    may_accumulate: tuple[str, ...] = ()  # quantities that may be totals since 00 UTC
    needs_ghi: str = ""  # why the file is refused if no column is named for GHI
    notes: tuple[str, ...] = ()


class Publisher(NamedTuple):
    headings: tuple[str, ...]  # patterns, each of which some heading of its tables matches
    # The last argument is the file's name. None if the table is not this publisher's after all.
    describe: Callable[[Layout, Text, str], Conventions | None]


def meanings_in(layout: Layout, patterns: Iterable[tuple[str, Meaning]]) -> dict[int, Meaning]:
    """The columns whose whole heading matches a pattern, in the order of the patterns."""
    meanings: dict[int, Meaning] = {}
    for pattern, meaning in patterns:
        for place in layout.header.places(pattern):
            meanings.setdefault(place, meaning)
    return meanings


def title_numbers(layout: Layout, patterns: Mapping[str, str]) -> dict[str, float]:
    """For each key, the number that follows its pattern in the titles, if one does."""
    numbers = {}
    for key, pattern in patterns.items():
        if found := re.search(pattern + r"[ :=]*([-+]?\d+(?:[.,]\d+)?)", layout.title_text):
            numbers[key] = float(found[1].replace(",", "."))
    return numbers
