"""What a user says about a table that does not describe itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

Label = Literal["start", "middle", "end"]
DateOrder = Literal["dmy", "mdy", "ymd"]
Heading = str | int  # a column's heading, or its number from 1

PAST_START: Mapping[Label, float] = {"start": 0.0, "middle": 0.5, "end": 1.0}  # in intervals


@dataclass(frozen=True)
class TableOptions:
    """The user's options. None, or an empty collection, means: detect it from the table."""

    latitude: float | None = None
    longitude: float | None = None
    elevation: float | None = None
    utc_offset: float | None = None
    station: str | None = None
    sites: Path | None = None  # a table with a row for each station

    time_columns: tuple[Heading, ...] = ()
    label: Label | None = None  # where in its interval a time stamp lies
    time_zone: str | None = None  # of the stamps
    date_order: DateOrder | None = None

    columns: Mapping[str, Heading | None] = field(default_factory=dict)  # None: leave it out
    units: Mapping[str, str] = field(default_factory=dict)
    missing: tuple[float | str, ...] = ()

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    home: Path = Path()  # where relative paths start

    @property
    def locate(self) -> bool:
        return self.latitude is not None or self.sites is not None
