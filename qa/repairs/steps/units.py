"""Converting whole columns, where exactly one unit makes sense of them."""

from collections.abc import Callable, Iterator

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import IRRADIANCE
from qa.physics import moisture
from qa.physics.atmosphere import SEA_LEVEL_PRESSURE, standard_pressure
from qa.physics.infrared import KELVIN
from qa.repairs.step import Options, Proposal, Task, step

Conversion = tuple[str, dict[str, Floats]]  # the unit found, and the converted columns

_TEMPERATURES: dict[str, Callable[[Floats], Floats]] = {
    "K": lambda kelvin: kelvin - KELVIN,
    "°F": lambda fahrenheit: (fahrenheit - 32) / 1.8,
    "tenths of °C": lambda tenths: tenths / 10,
}
_PRESSURES = {
    "hPa": 100,
    "kPa": 1000,
    "tenths of hPa": 10,
    "bar": 1e5,
    "inHg": 3386.39,
    "mmHg": 133.322,
    "psi": 6894.76,
}
_ENERGIES = {
    "kJ/m²": 1 / 3.6,
    "MJ/m²": 1000 / 3.6,
    "J/cm²": 10 / 3.6,
    "Wh/m²": 1,
}  # a record, in Wh/m²
_RATES = {"kW/m²": 1000, "tenths of W/m²": 0.1}


@step("units")
def units(task: Task, _: Options) -> Proposal:
    """Convert columns to the unit that they should have."""
    blamed = task.blamed_columns
    columns: dict[str, Floats] = {}
    notes = []
    for name, candidates in _CANDIDATES.items():
        if name in blamed:
            fitting = list(candidates(task))
            if len(fitting) == 1:
                unit, converted = fitting[0]
                columns |= converted
                notes.append(f"{' and '.join(converted)}: converted from {unit}.")
            else:
                notes.append(f"{name}: no single unit explains it, so it stays.")
    return Proposal(columns, notes=tuple(notes))


def _temperature(task: Task) -> Iterator[Conversion]:
    weather = task.weather
    air, dew, humidity = map(weather.column, ("temp_air", "temp_dew", "relative_humidity"))
    if not weather.has("temp_air"):
        return
    is_air_wrong = np.nanquantile(air, 0.95) > 45
    for unit, convert in _TEMPERATURES.items():
        options = [{"temp_air": convert(air)}] if is_air_wrong else []
        if weather.has("temp_dew"):
            both = {"temp_air": convert(air)} if is_air_wrong else {}
            options = [both | {"temp_dew": convert(dew)}, *options]
        for columns in options:
            if _is_a_climate(columns.get("temp_air", air), columns.get("temp_dew", dew), humidity):
                yield unit, columns
                break


def _is_a_climate(air: Floats, dew: Floats, humidity: Floats) -> bool:
    coldest, warmest = np.nanquantile(air, [0.02, 0.98])
    mismatch = np.abs(moisture.relative_humidity(air, dew) - humidity)
    agrees = (
        np.isnan(dew + humidity).all() or np.mean(mismatch[~np.isnan(dew + humidity)] < 5) > 0.7
    )
    return bool(coldest > -55 and 8 < warmest < 48 and agrees)


def _pressure(task: Task) -> Iterator[Conversion]:
    pressure, standard = (
        task.weather.column("pressure"),
        standard_pressure(task.weather.site.elevation),
    )
    for unit, factor in _PRESSURES.items():
        usual = np.nanmedian(pressure) * factor
        if min(abs(usual / standard - 1), abs(usual / SEA_LEVEL_PRESSURE - 1)) < 0.05:
            yield unit, {"pressure": pressure * factor}


def _humidity(task: Task) -> Iterator[Conversion]:
    humidity = task.weather.column("relative_humidity")
    if len(np.unique(humidity[humidity >= 0])) > 2:  # whole zeros and ones have lost the value
        yield "a fraction", {"relative_humidity": humidity * 100}


def _irradiance(task: Task) -> Iterator[Conversion]:
    q = task.quantities
    high_sun = (q["cos_zenith"] > 0.5 * q["cos_zenith"].max()) & (q["ghi"] > 0)
    if not high_sun.any():
        return
    hours = q.calendar.step / 3600
    clearest = np.quantile(q["kt"][high_sun], 0.98)
    # If DNI and DHI do not add up to GHI as it is, they were in the right unit.
    together = np.nansum(q["component_sum"][high_sun]) / q["ghi"][high_sun].sum()
    names = [name for name in IRRADIANCE if name == "ghi" or 0.6 < together < 1.4]
    for unit, factor in (_RATES | {unit: each / hours for unit, each in _ENERGIES.items()}).items():
        if 0.65 < clearest * factor < 0.92 and factor != 1:
            yield unit, {name: q[name] * factor for name in names}


_CANDIDATES = {
    "temp_air": _temperature,
    "pressure": _pressure,
    "relative_humidity": _humidity,
    "ghi": _irradiance,
}
