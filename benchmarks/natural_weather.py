"""How often the rules on natural weather flag sound series, and columns with a known fault.

Each series is judged by a fit that was made without its fold, and without any station within 30 km.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from benchmarks.faults import drawing
from benchmarks.faults.year import HOURS
from benchmarks.fit_weather import Sample, fit
from benchmarks.sound_years import sound_series
from qa.core.weather import Site, Weather
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.evidence.evidence import Evidence
from qa.evidence.scales import Scales

FOLDS = 8
NEIGHBOURS_KM = 30
RULES = ("unnatural-column", "unlike-other-columns")
COLUMNS = ("temp_air", "relative_humidity", "wind_speed", "ghi")
KINDS = (drawing.hold, drawing.cap, drawing.rounding, drawing.noise, drawing.smoothing)


def are_near(one: Site, other: Site) -> bool:
    east = (one.longitude - other.longitude) * np.cos(np.radians(one.latitude))
    return bool(111 * np.hypot(one.latitude - other.latitude, east) < NEIGHBOURS_KM)


def left_out_scales(series: Sequence[Weather]) -> list[Scales]:
    """The fit for each fold."""
    samples = [(each.site, Sample.of(each)) for each in series]
    folds = (series[fold::FOLDS] for fold in range(FOLDS))
    return [
        fit([each for site, each in samples if not any(are_near(site, w.site) for w in fold)])
        for fold in folds
    ]


def message(weather: Weather, scales: Scales, rule: str) -> str | None:
    assessment = Assessment(weather, load_rules())
    assessment.quantities.evidence = Evidence(weather, scales)
    outcome = assessment.outcome(rule)
    return outcome.message if outcome.count else None


def main() -> None:
    series = list(sound_series())
    scales, random = left_out_scales(series), np.random.default_rng(0)
    alarms, found = defaultdict(list), defaultdict(list)
    for number, weather in enumerate(series):
        own = scales[number % FOLDS]
        group = "Published years" if weather.name.endswith(".epw") else "Stations"
        for rule in RULES:
            if said := message(weather, own, rule):
                print(f"{rule}: {weather.name}: {said}")
            alarms[rule, group].append(bool(said))
        for name in filter(weather.has, COLUMNS) if len(weather) == HOURS else ():
            kind = KINDS[random.integers(len(KINDS))]
            values, rows = weather.column(name).copy(), drawing.stretch(random)
            wrong = drawing.in_range(kind(random, None)[0](values, name), name)
            values[rows] = weather.rounded(name, wrong)[rows]
            alone = Evidence(Weather(weather.site, weather.calendar, {name: values}), own)
            found[name, kind].append(bool(alone.oddities("natural")))
    for (rule, group), flagged in alarms.items():
        print(f"{rule}, {group}: {sum(flagged)} of {len(flagged)}")
    print(
        f"\n| Column | {' | '.join(each.__name__ for each in KINDS)} |\n|---|{'--:|' * len(KINDS)}"
    )
    for name in COLUMNS:
        print(f"| {name} | {' | '.join(f'{np.mean(found[name, kind]):.0%}' for kind in KINDS)} |")


if __name__ == "__main__":
    main()
