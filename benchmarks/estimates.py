"""How good the estimates of `auto` and their intervals are: python -m benchmarks.estimates

Values are removed from measured series, and what the repair puts in is compared with them.
"""

import argparse
from collections.abc import Iterator

import numpy as np
import pandas as pd

import qa
from benchmarks.markdown import print_table
from benchmarks.stations import read_stations, stations_argument
from qa.core.arrays import Mask
from qa.core.calendar import DAY, HOUR
from qa.core.weather import Weather
from qa.models.separation.measured import Measured

COMPONENTS = ("ghi", "dni", "dhi")
LOST_DAYS = 7  # every so many days, one is lost
GAP_HOURS = (1, 2, 6, 24, 48)
SEED = 12


def complete(weather: Weather, station: Measured) -> Weather:
    """With the component that was not measured, from the other two."""
    values = {"dni": station.dni, "dhi": station.dhi}
    is_night = (station.sky.sun.cos_zenith == 0) & ~np.isnan(station.sky.ghi)
    if not station.derived:
        return weather
    derived = np.where(is_night, 0, np.round(values[station.derived], 1))
    return as_table(weather.with_columns({station.derived: derived}))


def as_table(weather: Weather) -> Weather:
    """Cut off from the file that it was read from."""
    return Weather(weather.site, weather.calendar, weather.columns, weather.name)


def solar_day(weather: Weather) -> np.ndarray:
    shift = round(weather.site.longitude / 15 - weather.site.utc_offset) * HOUR
    return (weather.calendar.timeline + shift) // DAY


def repaired_without(truth: Weather, records: Mask, *columns: str) -> qa.RepairResult:
    emptied = {name: np.where(records, np.nan, truth.column(name)) for name in columns}
    return qa.repair(as_table(truth.with_columns(emptied)))


def estimates_of(
    repair: qa.RepairResult, truth: Weather, column: str, scored: Mask
) -> pd.DataFrame:
    """The truth, the estimate and its interval, for each of the scored records that has one."""
    log = repair.changes.query("field == @column and estimate").set_index("time")
    true = pd.Series(truth.column(column), truth.calendar.stamps(), name="true")[scored].dropna()
    found = log[["new", "low", "high"]].join(true, how="inner")
    return found.assign(error=found["new"].astype(float) - found["true"])


def held(estimates: pd.DataFrame) -> float:
    return float(estimates["true"].between(estimates["low"], estimates["high"]).mean())


def total_error(repair: qa.RepairResult, truth: Weather, column: str, scored: Mask) -> float:
    """The error of the total over its stated half-width. Nine in ten should be under 1."""
    estimates = estimates_of(repair, truth, column, scored)
    return abs(estimates["error"].sum()) / 1000 / repair.uncertainty[f"{column}_total"]


def alternate_days(weather: Weather, station: Measured) -> dict[str, float]:
    """DNI and DHI are removed on every second day."""
    truth, removed = complete(weather, station), solar_day(weather) % 2 == 1
    repair = repaired_without(truth, removed, "dni", "dhi")
    scored = removed & station.scored
    dni, dhi = (estimates_of(repair, truth, name, scored) for name in ("dni", "dhi"))
    blind = (qa.split(truth)["dni"].to_numpy() - station.dni)[scored]
    return {
        "Error over blind": float(np.sqrt(np.mean(dni["error"] ** 2) / np.mean(blind**2))),
        "DNI held": held(dni),
        "DHI held": held(dhi),
        "DNI total": total_error(repair, truth, "dni", removed & station.sound),
    }


def lost_days(weather: Weather, station: Measured) -> dict[str, float]:
    """All sunlight is removed on one day a week, and for two hours on another."""
    truth, day = complete(weather, station), solar_day(weather)
    hour = np.floor(station.sky.sun.solar_time)
    is_lost = day % LOST_DAYS == 0
    is_short = (day % LOST_DAYS == 3) & np.isin(hour - day % 8, (8, 9))
    repair = repaired_without(truth, is_lost | is_short, *COMPONENTS)
    found = {
        f"Days: {name.upper()}": held(estimates_of(repair, truth, name, is_lost & station.scored))
        for name in COMPONENTS
    }
    hours = estimates_of(repair, truth, "ghi", is_short & station.scored)
    total = total_error(repair, truth, "ghi", is_lost | is_short)
    return found | {"Hours: GHI": held(hours), "GHI total": total}


def air_gaps(weather: Weather) -> dict[str, float]:
    """Temperature and humidity are removed together, in gaps of 1 to 48 hours."""
    if not weather.has("temp_air"):
        return {}
    weather = qa.repair(weather).weather  # one station has its air on another clock
    rng, removed = np.random.default_rng(SEED), np.zeros(len(weather), dtype=bool)
    for start in range(24, len(weather) - 100, 150):
        start += int(rng.integers(24))
        removed[start : start + rng.choice(GAP_HOURS)] = True
    repair = repaired_without(weather, removed, "temp_air", "temp_dew", "relative_humidity")
    return {"Dry bulb": held(estimates_of(repair, weather, "temp_air", removed))}


def changed_sunlight(weather: Weather) -> Mask:
    log = qa.repair(weather).changes
    return np.isin(weather.calendar.stamps(), log["time"][log["field"].isin(COMPONENTS)])


def rows(weathers: list[Weather]) -> Iterator[tuple[str, dict[str, float]]]:
    for weather in weathers:
        station = Measured.of(weather)
        scores = alternate_days(weather, station) | lost_days(weather, station) | air_gaps(weather)
        changed = changed_sunlight(complete(weather, station))[station.sound].mean()
        yield weather.site.name, scores | {"Changed, %": 100 * changed}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    stations_argument(parser)
    print_table("Station", rows(read_stations(parser.parse_args().folder)))
