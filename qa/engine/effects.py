"""The figures that designers take from weather. They show whether a change matters."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats
from qa.engine.quantities import Quantities
from qa.physics.surfaces import SURFACES, array_plane, array_power, on_planes

BASE_TEMPERATURE = 18.0  # °C, of degree days
DESIGN_SHARE = 0.004  # of the records that lie beyond a design value, as in ASHRAE's tables


@dataclass(frozen=True)
class Effects:
    """Sums are over the whole series. What cannot be computed is None."""

    heating_degree_days: float | None  # K·d
    cooling_degree_days: float | None
    heating_design_temperature: float | None  # °C
    cooling_design_temperature: float | None
    design_dew_point: float | None
    design_wind_speed: float | None  # m/s
    peak_ghi: float | None  # W/m²
    peak_dni: float | None
    sun_roof: float | None = None  # kWh/m²
    sun_north: float | None = None
    sun_east: float | None = None
    sun_south: float | None = None
    sun_west: float | None = None
    pv_yield: float | None = None  # kWh for each kW of rated power

    @classmethod
    def of(cls, q: Quantities) -> "Effects":
        above_base = q.calendar.groups("day").mean(q["temp_air"]) - BASE_TEMPERATURE
        return cls(
            _degree_days(-above_base),
            _degree_days(above_base),
            _quantile(q["temp_air"], DESIGN_SHARE),
            _quantile(q["temp_air"], 1 - DESIGN_SHARE),
            _quantile(q["temp_dew"], 1 - DESIGN_SHARE),
            _quantile(q["wind_speed"], 1 - DESIGN_SHARE),
            _quantile(q["ghi"], 1),
            _quantile(q["dni"], 1),
            **_from_sunlight(q),
        )


def _degree_days(excess: Floats) -> float | None:
    known = excess[~np.isnan(excess)]
    return round(float(known[known > 0].sum()), 1) if len(known) else None


def _quantile(values: Floats, share: float) -> float | None:
    known = values[~np.isnan(values)]
    return round(float(np.quantile(known, share)), 1) + 0.0 if len(known) else None


def _from_sunlight(q: Quantities) -> dict[str, float]:
    if not (q.weather.has("dni") and q.weather.has("dhi")):
        return {}
    planes = {f"sun_{name}": plane for name, plane in SURFACES.items()}
    sums: Counter[str] = Counter()
    for part, own in q.by_parts():
        watts = on_planes(
            own["dni"], own["dhi"], own.sun, planes | {"array": array_plane(q.site.latitude)}
        )
        watts["pv_yield"] = array_power(watts.pop("array"), own["temp_air"], own["wind_speed"])
        sums.update({name: each[part.is_own].sum() for name, each in watts.items()})
    return {
        name: round(float(total) * q.calendar.hours_per_record / 1000, 1)
        for name, total in sums.items()
    }
