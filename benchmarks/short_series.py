"""Cut sound years into stretches of a few days, repair each, and count those that change.

A year counts as sound once its own repair has been made. A second repair of each whole year must
change nothing either.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import qa
from benchmarks.faults.at_random import years_of
from qa.core.table_options import TableOptions
from qa.formats.registry import parse

LENGTHS = (3, 7, 30)  # days


def changed_cuts(cuts: int, seed: int, name: str, content: bytes) -> list[tuple[int, str]]:
    """The length of each stretch that changes, with a line that describes it."""
    year = qa.repair(parse(content, name, TableOptions())).weather
    days, random, found = year.calendar.groups("day").ids, np.random.default_rng(seed), []
    stretches = [(365, 0)] + [(n, d) for n in LENGTHS for d in random.choice(365 - n, cuts, False)]
    for length, first in stretches:
        log = qa.repair(year.at(np.flatnonzero((days >= first) & (days < first + length)))).changes
        if len(log):
            why = log.groupby(["step", "rule"]).size().to_dict()
            found.append((length, f"{name}, {length} days from day {first}: {why}"))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="other EPW years")
    parser.add_argument("--cuts", type=int, default=20, help="of each length, in each year")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    years = years_of(tuple(arguments.files))
    seeds = range(arguments.seed, arguments.seed + len(years))
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(changed_cuts, arguments.cuts), seeds, years, years.values())
        found = [each for result in results for each in result]
    print("\n".join(line for _, line in found))
    for length in LENGTHS:
        count = sum(each == length for each, _ in found)
        print(f"{length} days: {count} of {arguments.cuts * len(years)} changed")


if __name__ == "__main__":
    main()
