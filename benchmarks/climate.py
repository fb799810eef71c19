"""How often `unlike-climate` flags sound weather, and weather with a known fault.

    WXQA_DATA=... python -m benchmarks.climate

Each series is judged by a fit of its own fold, made without the fold's sites and without any
station within 30 km of them.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.climate_sources import KNOWN_FAULTS, read_archive, read_grids, read_stations
from benchmarks.fit_climate import away_from, fit
from benchmarks.left_out_years import LEFT_OUT
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.evidence import evidence
from qa.evidence.climate import Climate, climate_at
from qa.evidence.terrain import which_is_wrong
from qa.physics.atmosphere import SEA_LEVEL_PRESSURE, standard_pressure
from qa.reporting.charts.climate import BAND_SPREADS

FOLDS = 8
ARCHIVES = ("world.zip", "assorted.zip", "swera.zip", "cswd.zip")
FAULTY_FAMILIES = (*KNOWN_FAULTS, "_IMGW")
AIR = ("temp_air", "temp_dew")
REVERSED_BEYOND = 25  # degrees of latitude; nearer the equator, seasons can be too weak to show

Change = Callable[[np.ndarray], np.ndarray]


def changed(
    weather: Weather, names: Sequence[str], change: Change, months: Sequence[int]
) -> Weather:
    inside = np.isin(weather.calendar.month, months)
    columns = {name: weather.column(name) for name in names}
    return weather.with_columns({n: np.where(inside, change(v), v) for n, v in columns.items()})


def faults(weather: Weather, first: int) -> Iterator[tuple[str, Weather]]:
    """Faults in a run of months start in the month `first`. Only the dry bulb is made warmer."""
    year, run = range(1, 13), (first - 1 + np.arange(3)) % 12 + 1
    yield "4 K warmer", changed(weather, AIR[:1], lambda v: v + 4, year)
    yield "22% less sunlight", changed(weather, ["ghi"], lambda v: v * 0.78, year)
    if abs(weather.site.latitude) > REVERSED_BEYOND:
        records = 182 * 86_400 // weather.calendar.step
        yield "Seasons reversed", changed(weather, AIR, lambda v: np.roll(v, records), year)
    yield "Wind tripled", changed(weather, ["wind_speed"], lambda v: v * 3, year)
    yield "Wind doubled for 3 months", changed(weather, ["wind_speed"], lambda v: v * 2, run)
    yield "6 K warmer for 2 months", changed(weather, AIR[:1], lambda v: v + 6, run[:2])
    yield "GHI halved for 1 month", changed(weather, ["ghi"], lambda v: v / 2, run[:1])


def pieces(weather: Weather, keys: np.ndarray) -> Iterator[Weather]:
    return (weather.at(np.flatnonzero(keys == key)) for key in np.unique(keys))


def cases(weather: Weather, group: str, number: int) -> Iterator[tuple[str, Weather]]:
    calendar = weather.calendar
    yield "As it is", weather
    for month in pieces(weather, calendar.groups("month").ids):
        yield "Each month alone", month
    if group != "Measured":
        yield from faults(weather, number % 12 + 1)


def published_years() -> Iterator[tuple[str, Weather]]:
    """Whole years of observed weather, but for the families with known faults."""
    for archive in ARCHIVES:
        for weather in read_archive(archive):
            is_faulty = any(mark in weather.name for mark in FAULTY_FAMILIES)
            if len(np.unique(weather.calendar.month)) == 12 and not is_faulty:
                yield "CSWD" if archive == "cswd.zip" else "Sound years", slim(weather)


def measured() -> Iterator[tuple[str, Weather]]:
    for archive in ("stations", "pairs.zip"):
        for weather in read_archive(archive):
            yield "Measured", slim(weather)


def slim(weather: Weather) -> Weather:
    """Only what the rule reads, so that all series fit in memory."""
    names = {*AIR, "relative_humidity", "ghi", "wind_speed", "pressure"} & weather.columns.keys()
    columns = {name: weather.column(name).copy() for name in names}
    return Weather(weather.site, weather.calendar, columns, weather.name)


def left_out_climates(weathers: Sequence[Weather]) -> list[Climate]:
    stations, grids, climates = read_stations(), read_grids(), {}
    for fold in range(FOLDS):
        sites = [each.site for each in weathers[fold::FOLDS]]
        fitted = fit(away_from(sites, stations), grids)
        climates |= {site: fitted.climate_at(site) for site in sites}
    return [climates[each.site] for each in weathers]


def report(series: Sequence[tuple[str, Weather]], climates: Sequence[Climate]) -> None:
    rules, results = load_rules(), defaultdict(lambda: defaultdict(list))
    scores = []
    for number, ((group, weather), climate) in enumerate(zip(series, climates, strict=True)):
        with patch.object(evidence, "climate_at", return_value=climate):
            for case, each in cases(weather, group, number):
                outcome = Assessment(each, rules).outcome("unlike-climate")
                is_error = outcome.count and outcome.severity == "error"
                if outcome.tested:
                    results[case][group].append((outcome.count, is_error))
                if case == "As it is":
                    found = outcome.quantities.evidence.climate.variables.values()
                    scores += [months.scores[months.known] for months in found]
                if outcome.count and (case == "As it is" or (is_error and "alone" in case)):
                    print(f"{Path(weather.name).name}: {outcome.severity}: {outcome.message}")
    groups = list(dict.fromkeys(group for group, _ in series))
    print(f"\n| Flagged (as errors) | {' | '.join(groups)} |\n|---|{'--:|' * len(groups)}")
    for case, by_group in results.items():
        print(f"| {case} | {' | '.join(_cell(by_group[group]) for group in groups)} |")
    inside = np.mean(np.abs(np.concatenate(scores)) < BAND_SPREADS)
    print(f"\n{inside:.1%} of the months lie within the band of the pages.\n")


def _cell(results: Sequence[tuple[int, bool]]) -> str:
    if not results:
        return ""
    flagged, errors = np.mean(results, axis=0)
    return f"{flagged:.1%} ({errors:.1%}) of {len(results):,}"


def report_map(weathers: Sequence[Weather]) -> None:
    """What the terrain map says when one of elevation and pressure is made wrong."""
    verdicts = defaultdict(Counter)
    for weather in (each for each in weathers if each.has("pressure")):
        site, pressure = weather.site, float(np.nanmedian(weather.column("pressure")))
        if abs(pressure / standard_pressure(site.elevation) - 1) > 0.015:
            continue  # the two disagree already
        too_high = replace(site, elevation=site.elevation + 600)
        verdicts["Elevation 600 m too high"][which_is_wrong(too_high, pressure)] += 1
        if site.elevation > 500:
            verdicts["Elevation 0"][which_is_wrong(replace(site, elevation=0), pressure)] += 1
            verdicts["Sea-level pressure"][which_is_wrong(site, SEA_LEVEL_PRESSURE)] += 1
    print("| Fault | Elevation named | Pressure named | Cannot tell |\n|---|--:|--:|--:|")
    for fault, count in verdicts.items():
        print(f"| {fault} | {count['elevation']} | {count['pressure']} | {count[None]} |")


def main() -> None:
    series = [*published_years(), *measured()]
    report_map([weather for _, weather in series])
    report(series, left_out_climates([weather for _, weather in series]))
    unseen = [each for archive, names in LEFT_OUT.items() for each in read_archive(archive, names)]
    report([("Shipped fit", each) for each in unseen], [climate_at(each.site) for each in unseen])


if __name__ == "__main__":
    main()
