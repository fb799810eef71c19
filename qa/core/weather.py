"""Weather in memory: one table in SI units, NaN for missing, and an interval for each record."""

import hashlib
import math
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from datetime import timedelta, timezone
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from qa.core.arrays import Floats, Ints, Texts, is_uniform, uniform
from qa.core.calendar import HOUR, Calendar
from qa.core.columns import COLUMNS
from qa.core.errors import ConfigError
from qa.core.table_options import PAST_START, Label

if TYPE_CHECKING:
    import pandas as pd

_SITE_RANGES = {
    "latitude": (-90, 90),
    "longitude": (-180, 180),
    "utc_offset": (-12, 14),
    "elevation": (-1000, 9999.9),
}
_MOST_DECIMALS = 3


@dataclass(frozen=True)
class Site:
    """Where weather was recorded.

    Parameters
    ----------
    latitude, longitude : float
        In degrees. North and east are positive.
    utc_offset : float
        Hours by which local standard time is ahead of UTC.
    elevation : float
        In m above sea level.
    name : str
        It is only shown.
    """

    latitude: float
    longitude: float
    utc_offset: float
    elevation: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        for name, (lowest, highest) in _SITE_RANGES.items():
            value = getattr(self, name)
            if not lowest <= value <= highest:
                raise ConfigError(f"{name} {value:g} is outside {lowest} to {highest}")

    def __str__(self) -> str:
        north = f"{abs(self.latitude):.2f}° {'N' if self.latitude >= 0 else 'S'}"
        east = f"{abs(self.longitude):.2f}° {'E' if self.longitude >= 0 else 'W'}"
        parts = (self.name, north, east, f"{self.elevation:.0f} m", f"UTC{self.utc_offset:+g}")
        return ", ".join(part for part in parts if part)


class Line(NamedTuple):
    """A line of a file that is being rewritten."""

    source: int  # its line number before the rewrite, or 0 if it is new
    text: bytes


Lines = Sequence[Line | range]  # a range stands for lines that stay as they are, by their numbers


class Origin(Protocol):
    """The file that weather was read from, kept so that unchanged bytes can be written back."""

    @property
    def line_count(self) -> int: ...

    def line(self, number: int) -> bytes:
        """One line of the file, with its line end."""

    @property
    def codec(self) -> str | None:
        """UTF-16 or UTF-32, if the file is in one of them; lines are then in UTF-8."""

    def holds(self, column: str) -> bool:
        """Whether the file has cells for this column."""

    def assembled(self, lines: Lines) -> bytes:
        """The file that is made of lines from `mended`, `rearranged` or `rezoned`."""

    def facts(self, weather: "Weather") -> Mapping[str, Floats | float]:
        """Facts about the file's form that rules can test, by the name of their quantity."""

    def mended(self, weather: "Weather", facts: Set[str]) -> Lines:
        """The file's lines, with the faults of form that `facts` name corrected."""

    def rearranged(self, weather: "Weather", records: Ints, calendar: Calendar) -> Lines | None:
        """The file with these records (-1 for an empty one) at these times, if it can be made."""

    def rezoned(self, utc_offset: float) -> Lines | None:
        """The file under another time zone, if it states one."""

    def texts(self, records: Ints, column: str) -> Texts:
        """The text of these cells in the file."""

    def new_texts(self, column: str, values: Floats, decimals: int) -> Texts:
        """Format new values for the file; None for a value that the file cannot hold."""

    def with_texts(self, texts: Mapping[str, tuple[Ints, Texts]], note: str = "") -> bytes:
        """The file with new texts at some records of some columns, and `note` if it has room."""


@dataclass(frozen=True)
class Abilities:
    """What a format can do, as far as code outside `formats` must know."""

    has_every_column: bool = False  # if so, a column without values is missing data
    runs_in_energyplus: bool = False  # without conversion
    describes_itself: bool = False  # no option changes how it is read
    suffix: str | None = None  # that a file in this format must have


@dataclass(frozen=True)
class Reading:
    """How a source was read: its format, and what was assumed."""

    format: str
    notes: tuple[str, ...] = ()  # what was assumed, converted or left out
    label: Label | None = None  # where in a record its time stamp lies, if that is not fixed
    is_label_assumed: bool = False
    clock_hours: float | None = None  # the fixed zone given to stamps that have none
    is_zone_assumed: bool = False
    options: tuple[str, ...] = ()  # command-line options that read it in the same way
    # The time in a record that air values refer to: 0 start, 1 end, 0.5 for a mean. If the
    # source does not say, it is the end of a clock hour, and the middle of any other record.
    air_time: float | None = None
    # If GHI was not found: the columns that may hold it, and those of a tilted plane.
    unread: tuple[str, ...] = ()
    tilted: tuple[str, ...] = ()
    abilities: Abilities = Abilities()

    @property
    def is_of_frame(self) -> bool:
        return self.format == "DataFrame"

    def label_option(self, label: Label) -> str:
        """The argument or command-line option that sets this label."""
        return f"label='{label}'" if self.is_of_frame else f"--label {label}"


@dataclass(frozen=True, eq=False, repr=False)
class Weather:
    """A series of weather records at one site, in the order of their source. It is immutable.

    `len()` gives their number.

    Attributes
    ----------
    site : Site
    name : str
        The path that it was read from.
    interval : timedelta
        The time that each record covers.
    index : DatetimeIndex
        The start of each record, in local standard time. A DataFrame keeps its own label.
    to_frame() : DataFrame
        A copy of the records, with pvlib's column names and SI units.
    reading.format : str
        Such as "EPW".
    reading.notes : tuple of str
        What was assumed, converted or left out.
    """

    site: Site
    calendar: Calendar
    columns: Mapping[str, Floats]
    name: str = "<weather>"
    lines: Ints | None = None  # each record's line in the file, from 1
    origin: Origin | None = None
    reading: Reading = Reading("DataFrame")
    content: bytes = b""  # the bytes that it was read from
    reread: Callable[[bytes], "Weather"] | None = None  # reads other bytes with the same options
    # Numbers that the format counts as missing but that may be values in another unit or column.
    out_of_format: Mapping[str, Floats] = field(default_factory=dict)
    origin_on_request: Origin | None = None  # used with --keep-format; the default is tidy CSV
    facts_of_whole: Mapping[str, float] | None = None  # for a part of a series, which has no origin
    _decimals: dict[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for values in self.columns.values():
            values.setflags(write=False)

    def __len__(self) -> int:
        return len(self.calendar.start)

    def __repr__(self) -> str:
        return f"<Weather {self.name}: {self.site}; {self.extent}>"

    @property
    def interval(self) -> timedelta:
        """The time that each record covers."""
        return timedelta(seconds=self.calendar.step)

    @property
    def abilities(self) -> Abilities:
        """The abilities of the format that the weather was read from."""
        return self.reading.abilities

    @property
    def extent(self) -> str:
        step = self.calendar.step
        return f"{len(self):,} {'hourly' if step == HOUR else f'{step / 60:g}-minute'} records"

    @property
    def index(self) -> "pd.DatetimeIndex":
        """The start of each record, in local standard time. A DataFrame keeps its own label."""
        label = self.reading.label if self.reading.is_of_frame else None
        return self.index_at(label or "start")

    def index_at(self, label: Label) -> "pd.DatetimeIndex":
        import pandas as pd  # slow to load, and the command does without it

        zone = timezone(timedelta(hours=self.site.utc_offset))
        stamps = self.calendar.start + round(PAST_START[label] * self.calendar.step)
        return pd.DatetimeIndex(stamps.astype("M8[s]"), name=label).tz_localize(zone)

    def to_frame(self) -> "pd.DataFrame":
        """A copy of the records, with pvlib's column names, labelled by `index`."""
        import pandas as pd

        return pd.DataFrame(dict(self.columns), index=self.index, copy=True)

    @property
    def air_time(self) -> float:
        """The time in a record that air values refer to, from 0 (start) to 1 (end)."""
        stated = self.reading.air_time
        return self.calendar.usual_air_time if stated is None else stated

    def column(self, name: str) -> Floats:
        """One column's values: all NaN if the source does not have it."""
        return self.columns[name] if name in self.columns else uniform(np.nan, len(self))

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def has(self, column: str) -> bool:
        if column not in self.columns or not len(values := self.columns[column]):
            return False
        return not math.isnan(values[0]) or not (is_uniform(values) or np.isnan(values).all())

    @cached_property
    def facts(self) -> Mapping[str, Floats | float]:
        return self.origin.facts(self) if self.origin else self.facts_of_whole or {}

    @property
    def could_keep_format(self) -> bool:
        return self.origin is None and self.origin_on_request is not None

    def keeping_format(self) -> "Weather":
        """The same weather, set up so that a repair writes the format of its source."""
        reread = self.reread
        if not (self.origin_on_request and reread):
            return self
        return replace(
            self,
            origin=self.origin_on_request,
            reread=lambda content: reread(content).keeping_format(),
        )

    def at(self, records: Ints) -> "Weather":
        """Some records as a series of their own, which cannot be written back."""
        return Weather(
            self.site,
            self.calendar.at(records),
            {name: values[records] for name, values in self.columns.items()},
            self.name,
            reading=self.reading,
            out_of_format={name: each[records] for name, each in self.out_of_format.items()},
            facts_of_whole={key: v for key, v in self.facts.items() if isinstance(v, float)},
            _decimals={name: self.decimals(name) for name in self.columns},
        )

    def line(self, record: int) -> int | None:
        return None if self.lines is None else int(self.lines[record]) or None

    def decimals(self, column: str) -> int:
        """How many decimals this column has in the source. New values are rounded to as many."""
        if column not in self._decimals:
            self._decimals[column] = _decimals_in(self.column(column), COLUMNS[column].decimals)
        return self._decimals[column]

    def rounded(self, column: str, values: Floats) -> Floats:
        return np.round(values, self.decimals(column)) + 0.0  # adding zero turns -0.0 into 0.0

    def with_columns(self, columns: Mapping[str, Floats]) -> "Weather":
        for name in columns:
            self.decimals(name)  # the copy shares these, and they must be those of the source
        unread = {
            name: np.where(np.isnan(columns[name]), values, np.nan) if name in columns else values
            for name, values in self.out_of_format.items()
        }
        return replace(self, columns={**self.columns, **columns}, out_of_format=unread)

    def as_written(self) -> "Weather":
        """The weather with the numbers of `out_of_format` in their cells."""
        written = {
            name: np.where(np.isnan(values), self.column(name), values)
            for name, values in self.out_of_format.items()
        }
        return self.with_columns(written) if written else self


def _decimals_in(values: Floats, least: int) -> int:
    for decimals in range(least, _MOST_DECIMALS):
        scaled = values * math.pow(10, decimals)
        if not np.any(np.abs(scaled - np.round(scaled)) > 1e-6):
            return decimals
    return _MOST_DECIMALS
