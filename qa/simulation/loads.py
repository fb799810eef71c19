"""The heating and cooling of a run, from EnergyPlus's SQLite output."""

import sqlite3
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from qa.core.errors import WxqaError

# The sensible heat that the systems give to all zones, and take from them.
METERS = ("Heating:EnergyTransfer", "Cooling:EnergyTransfer")

_JOULES_PER_KWH = 3.6e6
_WEATHER_PERIOD = 3  # the other types of environment are for sizing
_QUERY = f"""
    SELECT Month, Value FROM ReportData
    JOIN ReportDataDictionary USING (ReportDataDictionaryIndex)
    JOIN Time USING (TimeIndex)
    JOIN EnvironmentPeriods USING (EnvironmentPeriodIndex)
    WHERE Name = ? AND ReportingFrequency = 'Hourly' AND EnvironmentType = {_WEATHER_PERIOD}
    AND NOT coalesce(WarmupFlag, 0)
"""


class SimulationError(WxqaError):
    """EnergyPlus gave no result."""


@dataclass(frozen=True)
class Loads:
    heating_kwh: float
    cooling_kwh: float
    peak_heating_kw: float  # the highest mean of an hour
    peak_cooling_kw: float
    monthly_heating_kwh: tuple[float | None, ...]  # January to December; None if it was not run
    monthly_cooling_kwh: tuple[float | None, ...]

    @classmethod
    def read(cls, path: Path) -> "Loads":
        try:
            with closing(sqlite3.connect(path)) as database:
                heating, cooling = (database.execute(_QUERY, [name]).fetchall() for name in METERS)
        except sqlite3.Error as error:
            raise SimulationError(f"the output of EnergyPlus cannot be read: {error}") from None
        if not (heating and cooling):
            raise SimulationError(
                "EnergyPlus reported no loads; the model needs a zone and a RunPeriod"
            )
        heating_kwh, peak_heating, monthly_heating = _figures(heating)
        cooling_kwh, peak_cooling, monthly_cooling = _figures(cooling)
        return cls(
            heating_kwh, cooling_kwh, peak_heating, peak_cooling, monthly_heating, monthly_cooling
        )

    def to_dict(self) -> dict[str, Any]:
        return {key: list(v) if isinstance(v, tuple) else v for key, v in asdict(self).items()}


def _figures(rows: list[tuple[int, float]]) -> tuple[float, float, tuple[float | None, ...]]:
    months, joules = np.array(rows).T
    energy = joules / _JOULES_PER_KWH
    monthly = tuple(
        round(float(energy[months == month].sum()), 2) if month in months else None
        for month in range(1, 13)
    )
    return round(float(energy.sum()), 2), round(float(energy.max()), 3), monthly
