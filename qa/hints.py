"""What a user says about a table that does not describe itself."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

Label = Literal["start", "middle", "end"]


@dataclass(frozen=True)
class Hints:
    latitude: float | None = None
    longitude: float | None = None
    elevation: float | None = None
    utc_offset: float | None = None
    sites: Path | None = None  # a table with a row for each station
    label: Label | None = None  # where in its interval a time stamp lies
    home: Path = Path()  # where relative paths start

    @property
    def locate(self) -> bool:
        return self.latitude is not None or self.sites is not None
