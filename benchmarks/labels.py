"""How often the sun tells the label of a table's times, and how often it tells a wrong one.

python -m benchmarks.labels FOLDER_OF_STATIONS
"""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np

from benchmarks.stations import read_stations
from qa.core.calendar import DAY
from qa.core.table_options import PAST_START
from qa.core.weather import Weather
from qa.formats.labels import label_from_sun

CUTS = 20  # of each length from each station
LENGTHS = (2, 7, 30, None)  # days; None is the whole series


def outcomes(weather: Weather, days: int | None) -> Counter[str]:
    """Each cut is stamped at the start, the middle and the end of its records in turn."""
    start, step, ghi = weather.calendar.start, weather.calendar.step, weather.column("ghi")
    cuts = [np.ones(len(start), dtype=bool)]
    if days:
        firsts = np.linspace(start[0], max(start[-1] - days * DAY, start[0]), CUTS) // DAY * DAY
        cuts = [(start >= first) & (start < first + days * DAY) for first in np.unique(firsts)]
    counts = Counter[str]()
    for cut in (each for each in cuts if np.any(ghi[each] > 0)):
        for label, past in PAST_START.items():
            told = label_from_sun(start[cut] + round(past * step), step, weather.site, ghi[cut])
            counts["undecided" if told is None else "right" if told == label else "wrong"] += 1
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stations", type=Path)
    stations = list(read_stations(parser.parse_args().stations))
    print("| Days | Right | Undecided | Wrong | Wrong at |\n|---|--:|--:|--:|---|")
    for days in LENGTHS:
        each = {weather.site.name: outcomes(weather, days) for weather in stations}
        total = sum(each.values(), Counter[str]())
        wrong = ", ".join(f"{name} ({n['wrong']})" for name, n in each.items() if n["wrong"])
        counts = " | ".join(f"{total[key]:,}" for key in ("right", "undecided", "wrong"))
        print(f"| {days or 'All'} | {counts} | {wrong} |")


if __name__ == "__main__":
    main()
