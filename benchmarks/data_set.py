"""How often the rules over a data set find a planted fault: python -m benchmarks.data_set

Each file of CSWD's eastern provinces gets each fault in turn, while the others stay as they are.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from benchmarks.stations import data_folder
from qa.batch.search import find_sources
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.data_set.profile import Profile
from qa.engine.data_set.standing import standings
from qa.engine.ruleset import load_rules

EAST = ("Anhui", "Fujian", "Hebei", "Henan", "Hubei", "Jiangsu", "Jiangxi", "Shandong", "Zhejiang")

Fault = Callable[[Weather, Weather], Weather]  # from a file and another
FAULTS: dict[str, tuple[str, Fault]] = {
    "GHI cut by 30%": (
        "unlike-neighbours",
        lambda own, _: own.with_columns({"ghi": 0.7 * own.column("ghi")}),
    ),
    "6 K too warm": (
        "unlike-neighbours",
        lambda own, _: own.with_columns({"temp_air": own.column("temp_air") + 6}),
    ),
    "Another site's values": ("copied-data", lambda own, other: replace(other, site=own.site)),
}


def flagged(weathers: Sequence[Weather], profiles: Sequence[Profile], rule: str) -> np.ndarray:
    places = standings(profiles, [each.name for each in weathers])
    assessments = (
        Assessment(weather, load_rules(), place)
        for weather, place in zip(weathers, places, strict=True)
    )
    return np.array([each.outcome(rule).count > 0 for each in assessments])


def main() -> None:
    sources = find_sources([data_folder() / "cswd.zip"])
    weathers = [each.read() for each in sources if each.output.name[4:].startswith(EAST)]
    profiles = list(map(Profile.of, weathers))
    print(f"| Fault | Rule | Found, of {len(weathers)} | Flagged without a fault |")
    print("|---|---|--:|--:|")
    for name, (rule, fault) in FAULTS.items():
        found = 0
        for place, own in enumerate(weathers):
            damaged = list(profiles)
            damaged[place] = Profile.of(fault(own, weathers[place - 1]))
            found += flagged(weathers, damaged, rule)[place]
        print(f"| {name} | `{rule}` | {found} | {flagged(weathers, profiles, rule).sum()} |")


if __name__ == "__main__":
    main()
