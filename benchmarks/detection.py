"""What each solar rule finds of faults put into measured years, and what it flags without them.

python -m benchmarks.detection [FOLDER]
"""

import argparse
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

import qa
from benchmarks.stations import measured_years, read_stations, stations_argument
from fixtures.damage import delayed
from qa.models.separation.measured import Measured

SEED = 7
SHARE = 0.1  # of the eligible records or days get the fault


class Fault(NamedTuple):
    what: str
    hits: Literal["record", "day", "year"]
    eligible: str  # a condition on the sound record
    damage: Callable[[pd.DataFrame], dict]


def times(factor: float, *columns: str) -> Callable[[pd.DataFrame], dict]:
    return lambda year: {name: year[name] * factor for name in columns}


def misplaced_dni(year: pd.DataFrame) -> dict:
    wrong = delayed(year["cos_zenith"], 30)
    return {"dni": (year["ghi"] - year["dhi"]) / np.where(wrong > 0.1, wrong, np.inf)}


ALL, DAY, SUNNY = ("ghi", "dni", "dhi"), "ghi > 100", "dni > 500 and cos_zenith > 0.3"
FAULTS = {
    "time-offset": Fault(
        "30 minutes late", "year", DAY, lambda y: {c: delayed(y[c], 30) for c in ALL}
    ),
    "dni-misplaced-sun": Fault("DNI from a sun 30 minutes off", "year", DAY, misplaced_dni),
    "dni-capped": Fault(
        "DNI cut at 790", "year", "dni > 790", lambda y: {"dni": y["dni"].clip(upper=790)}
    ),
    "component-total": Fault("DNI 10% low", "year", DAY, times(0.9, "dni")),
    "zero-daily-total": Fault("A day of zeros", "day", DAY, times(0, *ALL)),
    "near-zero-daily-total": Fault("A day at 1%", "day", DAY, times(0.01, *ALL)),
    "igawa-bounds": Fault(
        "A sunny day's DHI at 6% of GHI", "day", SUNNY, lambda y: {"dhi": 0.06 * y["ghi"]}
    ),
    "negative-irradiance": Fault("GHI of -10", "record", DAY, lambda y: {"ghi": -10}),
    "sun-at-night": Fault("30 W/m² at night", "record", "cos_zenith == 0", lambda y: {"ghi": 30}),
    "ghi-limit": Fault("GHI times 3.6", "record", DAY, times(3.6, "ghi")),
    "kt-limit": Fault("GHI doubled", "record", SUNNY, times(2, "ghi")),
    "rare-irradiance": Fault("GHI doubled", "record", SUNNY, times(2, "ghi")),
    "dni-limit": Fault("DNI doubled", "record", SUNNY, times(2, "dni")),
    "ghi-ceiling": Fault("GHI times 1.8", "record", SUNNY, times(1.8, "ghi")),
    "dni-ceiling": Fault("DNI times 1.5", "record", SUNNY, times(1.5, "dni")),
    "dhi-limit": Fault("DHI times 3.6", "record", "dhi > 200", times(3.6, "dhi")),
    "closure": Fault("DNI 20% low", "record", SUNNY, times(0.8, "dni")),
    "diffuse-above-global": Fault(
        "DHI at 1.2 GHI", "record", DAY, lambda y: {"dhi": 1.2 * y["ghi"]}
    ),
    "kn-above-kt": Fault("GHI halved", "record", SUNNY, times(0.5, "ghi")),
    "below-rayleigh": Fault("DHI quartered", "record", SUNNY, times(0.25, "dhi")),
    "bright-but-diffuse": Fault("The shade lost", "record", SUNNY, lambda y: {"dhi": y["ghi"]}),
    "stalled-tracker": Fault("DNI of zero", "record", SUNNY, times(0, "dni")),
}


def found(rule: str, year: pd.DataFrame, site: qa.Site, rng: np.random.Generator) -> float:
    fault = FAULTS[rule]
    eligible = year.eval(fault.eligible)
    if fault.hits == "day":
        days = year.index.normalize()
        hit = pd.Series(
            days.isin(pd.Series(days.unique()).sample(frac=SHARE, random_state=rng)), year.index
        )
        complete = (year["ghi"].notna() | (year["cos_zenith"] == 0)).groupby(days).transform("all")
        eligible &= complete & (eligible.groupby(days).transform("sum") >= 4)
    else:
        hit = eligible & (rng.random(len(year)) < SHARE) | (fault.hits == "year")
    damaged = year.mask(hit, year.assign(**fault.damage(year)), axis=0)
    flags = qa.check(damaged, site=site, select=[rule]).flags()[rule].fillna(False)
    return (
        float(flags.to_numpy(dtype=bool)[hit & eligible].mean())
        if (hit & eligible).any()
        else np.nan
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    stations_argument(parser)
    weathers = read_stations(parser.parse_args().folder)
    years = list(measured_years(weathers, [Measured.of(weather) for weather in weathers]))
    untouched = [qa.check(year, site=each.sky.site).to_dict()["rules"] for each, year in years]
    rng = np.random.default_rng(SEED)
    print("| Rule | Fault put in | Found | Flagged in untouched data |\n|---|---|--:|--:|")
    for rule, fault in FAULTS.items():
        share = np.nanmean([found(rule, year, each.sky.site, rng) for each, year in years])
        flagged, tested = (
            sum(counts[rule][key] for counts in untouched) for key in ("count", "tested")
        )
        print(f"| `{rule}` | {fault.what} | {share:.0%} | {flagged:,} of {tested:,} |")


if __name__ == "__main__":
    main()
