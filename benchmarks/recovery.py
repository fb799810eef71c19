"""How much of CSWD's damage `auto` undoes, on measured years: python -m benchmarks.recovery

Each station is split with a model that was trained without it and its neighbours.
"""

import argparse

import pandas as pd

import qa
from benchmarks.left_out import QUICK, never_seen
from benchmarks.markdown import print_table
from benchmarks.stations import measured_years, read_stations, stations_argument
from fixtures.damage import like_cswd
from qa.models.separation.measured import Measured

MINUTES_LATE = 45
CLEAR_CLOUD_RATIO = 0.3  # a day under this is clear
LOST_DAYS, DRAWS = 30, 8
COMPONENTS = ["ghi", "dni", "dhi"]


def rmse(errors: pd.DataFrame | pd.Series) -> pd.Series:
    return (errors**2).mean() ** 0.5


def recovered(truth: pd.DataFrame, station: Measured) -> pd.Series:
    """The error after repair as a share of the error before, for each component."""
    daily = truth[["ghi", "dhi"]].dropna().groupby(lambda time: time.date()).transform("sum")
    clear = (daily["dhi"] < CLEAR_CLOUD_RATIO * daily["ghi"]).reindex(truth.index, fill_value=False)
    damaged = like_cswd(truth, truth["cos_zenith"].to_numpy(), MINUTES_LATE, clear.to_numpy())
    repaired = (
        qa.repair(damaged, site=station.sky.site, label="start").to_frame().set_axis(truth.index)
    )
    scored = (truth["cos_zenith"] > 0) & damaged[COMPONENTS].notna().all(axis=1)
    scored &= repaired[COMPONENTS].notna().all(axis=1)
    before, after = (rmse((each - truth)[COMPONENTS][scored]) for each in (damaged, repaired))
    return (after / before).rename(str.upper)


def filled(truth: pd.DataFrame, station: Measured) -> pd.Series:
    """The error in the daily GHI of zeroed days, in kWh/m², and that of the month's mean day."""
    lit = truth["ghi"].where(truth["cos_zenith"] > 0, 0)
    days = lit.groupby(truth.index.normalize()).sum(min_count=24).dropna() / 1000
    errors = []
    for seed in range(DRAWS):
        lost = days.sample(min(LOST_DAYS, len(days) // 5), random_state=seed)
        damaged = truth.copy()
        damaged.loc[truth.index.normalize().isin(lost.index), COMPONENTS] = 0
        repaired = qa.repair(damaged, site=station.sky.site, label="start").to_frame()["ghi"]
        ours = repaired.groupby(repaired.index.normalize()).sum()[lost.index] / 1000
        kept = days.drop(lost.index)
        mean_day = kept.groupby(kept.index.month).mean().reindex(lost.index.month).to_numpy()
        errors.append(
            pd.DataFrame({"Filled day": ours - lost, "Month's mean day": mean_day - lost})
        )
    return rmse(pd.concat(errors).dropna())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    stations_argument(parser)
    parser.add_argument("--quick", action="store_true", help="train smaller models")
    arguments = parser.parse_args()
    weathers = read_stations(arguments.folder)
    stations = [Measured.of(weather) for weather in weathers]
    rows = []
    for station, truth in measured_years(weathers, stations):
        with never_seen(station, stations, **(QUICK if arguments.quick else {})):
            scores = pd.concat([recovered(truth, station), filled(truth, station)])
        rows.append((station.sky.site.name, scores.to_dict()))
    print_table("Station", rows)


if __name__ == "__main__":
    main()
