"""Supplying the quantities that a series lacks and a use of it needs."""

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.models.separation import Sky, find_model
from qa.models.separation.estimation import estimate
from qa.models.separation.guard import derivable_dni
from qa.physics import moisture
from qa.repairs.evidence import evidence_in


def with_components(weather: Weather, model: str) -> tuple[Weather, list[str]]:
    """GHI, DNI and DHI, from each other or else from the model; and notes on what was done."""
    notes = []
    ghi, dni, dhi = (weather.column(name) for name in IRRADIANCE)
    if negative := sum(int((each < 0).sum()) for each in (ghi, dni, dhi)):
        notes.append(f"{negative:,} negative values of irradiance were set to zero.")
    sky = Sky.of(weather)
    cosine = sky.sun.cos_zenith
    ghi, dni, dhi = (
        np.where(np.isnan(v) & (cosine == 0), 0, np.maximum(v, 0)) for v in (ghi, dni, dhi)
    )
    lowest, highest = derivable_dni(sky)
    implied = ratio(ghi - dhi, cosine)
    closed: dict[str, Floats] = {
        "ghi": dni * cosine + dhi,
        "dni": np.where((implied >= lowest) & (implied <= highest), implied, np.nan),
        "dhi": np.where(ghi >= dni * cosine, ghi - dni * cosine, np.nan),
    }
    columns = dict(zip(IRRADIANCE, (ghi, dni, dhi), strict=True))
    for name, values in closed.items():
        if (lacking := np.isnan(columns[name]) & ~np.isnan(values)).any():
            columns[name] = np.where(lacking, values, columns[name])
            notes.append(
                f"{name} follows from the other two components in {lacking.sum():,} records."
            )
    if (lacking := np.isnan(columns["dni"] + columns["dhi"]) & ~np.isnan(ghi)).any():
        chosen = find_model(model)
        found = estimate(sky, chosen, lacking, evidence_in(weather, sky, lacking))
        for name, values in found.components._asdict().items():
            columns[name] = np.where(lacking, values, columns[name])
        notes.append(
            f"dni and dhi are estimates of the model {chosen.name} in {lacking.sum():,} records."
        )
    return weather.with_columns(columns), notes


def with_moisture(weather: Weather) -> tuple[Weather, list[str]]:
    """Dew point or humidity, if the series has only the other."""
    notes = []
    air, dew, humidity = map(weather.column, ("temp_air", "temp_dew", "relative_humidity"))
    derived = {
        "temp_dew": moisture.dew_point(air, np.minimum(humidity, 100)),
        "relative_humidity": np.minimum(moisture.relative_humidity(air, dew), 100),
    }
    for name, values in derived.items():
        if not weather.has(name) and not np.isnan(values).all():
            notes.append(f"{name} follows from the temperature and the other measure of humidity.")
            weather = weather.with_columns({name: values})
    return weather, notes
