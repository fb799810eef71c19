"""How much of CSWD's damage `auto` undoes, on measured years: python -m benchmarks.recovery

Each station is split with a model that was trained without it and its neighbours.
"""

import argparse

import numpy as np
import pandas as pd

import qa
from benchmarks.left_out import model_without
from benchmarks.stations import measured_years, read_stations, stations_argument
from fixtures.damage import like_cswd
from qa.models.separation import MODELS
from qa.models.separation.measured import Measured

MINUTES_LATE = 45
CLEAR_CLOUD_RATIO = 0.3  # a day under this is clear
LOST_DAYS = 30
SEED = 4
COMPONENTS = ["ghi", "dni", "dhi"]


def rmse(errors: pd.DataFrame | pd.Series) -> pd.Series:
    return (errors**2).mean() ** 0.5


def recovered(truth: pd.DataFrame, station: Measured, model: str) -> pd.Series:
    """The error after repair as a share of the error before, for each component."""
    daily = truth[["ghi", "dhi"]].dropna().groupby(lambda time: time.date()).transform("sum")
    clear = (daily["dhi"] < CLEAR_CLOUD_RATIO * daily["ghi"]).reindex(truth.index, fill_value=False)
    damaged = like_cswd(truth, truth["cos_zenith"].to_numpy(), MINUTES_LATE, clear.to_numpy())
    repaired = (
        qa.repair(damaged, site=station.sky.site, model=model).to_frame().set_axis(truth.index)
    )
    scored = (truth["cos_zenith"] > 0) & damaged[COMPONENTS].notna().all(axis=1)
    scored &= repaired[COMPONENTS].notna().all(axis=1)
    before, after = (rmse((each - truth)[COMPONENTS][scored]) for each in (damaged, repaired))
    return after / before


def filled(truth: pd.DataFrame, station: Measured, model: str) -> pd.Series:
    """The error in the daily GHI of zeroed days, in kWh/m², and that of the month's mean day."""
    lit = truth["ghi"].where(truth["cos_zenith"] > 0, 0)
    days = lit.groupby(truth.index.normalize()).sum(min_count=24).dropna() / 1000
    lost = days.sample(min(LOST_DAYS, len(days) // 5), random_state=SEED)
    damaged = truth.copy()
    damaged.loc[truth.index.normalize().isin(lost.index), COMPONENTS] = 0
    repaired = qa.repair(damaged, site=station.sky.site, model=model).to_frame()["ghi"]
    ours = repaired.groupby(repaired.index.normalize()).sum()[lost.index] / 1000
    kept = days.drop(lost.index)
    mean_day = kept.groupby(kept.index.month).mean().reindex(lost.index.month).to_numpy()
    return pd.Series({"filled": rmse(ours - lost), "mean day": rmse(mean_day - lost)})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    stations_argument(parser)
    parser.add_argument("--quick", action="store_true", help="train smaller models")
    arguments = parser.parse_args()
    weathers = read_stations(arguments.folder)
    stations = [Measured.of(weather) for weather in weathers]
    training = {"networks": 1, "steps": 2000} if arguments.quick else {}
    rows = {}
    for station, truth in measured_years(weathers, stations):
        MODELS["left-out"] = model_without(station.sky.site, stations, **training)
        parts = [score(truth, station, "left-out") for score in (recovered, filled)]
        rows[station.sky.site.name] = pd.concat(parts)
    table = pd.DataFrame(rows).T
    table.loc["**Mean**"] = table.mean()
    print(
        "| Station | GHI | DNI | DHI | Filled day | Month's mean day |\n|---|--:|--:|--:|--:|--:|"
    )
    for name, row in table.iterrows():
        print(f"| {name} | " + " | ".join(f"{value:.2f}" for value in np.asarray(row)) + " |")


if __name__ == "__main__":
    main()
