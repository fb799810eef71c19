"""A building model in IDF, and the copy of it that reports the loads."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qa.core.calendar import DAY, Calendar
from qa.core.errors import ConfigError, reason
from qa.simulation.loads import METERS

BUILT_IN = "room"

_REPLACED = ("output:sqlite", "outputcontrol:files")
_WEATHER_RUN = 5  # the field of SimulationControl that says whether to run the weather file
_COMMENT = re.compile(r"![^\n]*")
_OBJECT = re.compile(r"[^;]*;")


@dataclass(frozen=True)
class Building:
    name: str
    text: str  # without comments; one character for each byte
    folder: Path | None  # where files that it names lie; None for the built-in room

    @classmethod
    def load(cls, reference: str | Path) -> "Building":
        is_built_in = reference == BUILT_IN
        path = Path(__file__).with_name("room.idf") if is_built_in else Path(reference)
        try:
            content = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
        except OSError as error:
            cause = f"{reason(error)}; --simulate takes an IDF file, or '{BUILT_IN}'"
            raise ConfigError(cause, str(reference)) from None
        if content.lstrip().startswith((b"{", b"<")):
            raise ConfigError("this is not an IDF file; convert or export it to IDF", str(path))
        text = _COMMENT.sub("", content.decode("latin-1"))
        if is_built_in:
            return cls(BUILT_IN, text, None)
        return cls(path.name, text, path.absolute().parent)

    @property
    def version(self) -> str | None:
        """Of EnergyPlus, such as 25.2."""
        found = re.search(r"(?:^|;)\s*version\s*,\s*(\d+\.\d+)", self.text, re.IGNORECASE)
        return found[1] if found else None

    @property
    def has_templates(self) -> bool:
        return bool(re.search(r"(?:^|;)\s*HVACTemplate:", self.text, re.IGNORECASE))

    def with_outputs(self, engine_version: str, calendar: Calendar) -> bytes:
        """Each line keeps its number, so that EnergyPlus's errors point into the user's file."""
        added = ["Output:SQLite, Simple;", *(f"Output:Meter, {name}, Hourly;" for name in METERS)]
        if self.folder is None:
            added += [f"Version, {engine_version};", _run_period(calendar)]
        return "\n".join([_OBJECT.sub(_adapted, self.text), *added, ""]).encode("latin-1")


def _adapted(found: re.Match[str]) -> str:
    fields = found[0].removesuffix(";").split(",")
    kind = fields[0].strip().lower()
    if kind in _REPLACED:
        return "\n" * found[0].count("\n")
    if kind == "simulationcontrol" and len(fields) > _WEATHER_RUN:
        fields[_WEATHER_RUN] = re.sub(r"\S+", "Yes", fields[_WEATHER_RUN])
    return ",".join(fields) + ";"


def _run_period(calendar: Calendar) -> str:
    """The days of the weather, up to a year of them."""
    days = calendar.timeline // DAY
    in_first_year = days - days.min() < 365 + calendar.has_leap_day
    ends = calendar.at(np.array([days.argmin(), np.where(in_first_year, days, -1).argmax()]))
    (first_month, last_month), (first_day, last_day) = ends.month, ends.day
    dates = f"{first_month}, {first_day}, , {last_month}, {last_day}, "
    return f"RunPeriod, Weather, {dates}, , No, No, No, Yes, Yes;"
