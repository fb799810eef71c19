"""Put random faults into years that no fit has seen, repair them, and count the outcomes."""

import argparse
import zipfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

import numpy as np

from benchmarks.faults.drawing import Fault, damage_at_random
from benchmarks.faults.judging import OUTCOMES, Result, as_truth, judged
from benchmarks.faults.year import Year
from benchmarks.left_out_years import LEFT_OUT
from benchmarks.stations import data_folder

Case = tuple[str, list[Fault], Result]


@cache
def years_of(files: tuple[Path, ...]) -> dict[str, bytes]:
    """The content of these files, or else of the years that were left out of the fits."""
    years = {path.name: path.read_bytes() for path in files}
    for archive_name, members in () if files else LEFT_OUT.items():
        with zipfile.ZipFile(data_folder() / archive_name) as archive:
            years |= {name: archive.read(name) for name in members}
    return years


@cache
def truth_of(content: bytes) -> tuple[Year, set[str]]:
    return as_truth(Year(content))


def case_of(files: tuple[Path, ...], seed: int) -> Case:
    years, random = years_of(files), np.random.default_rng(seed)
    names = list(years)
    place = seed % len(names)
    other = Year(years[names[(place + random.integers(1, len(names))) % len(names)]])
    faults: list[Fault] = []
    result = judged(
        *truth_of(years[names[place]]),
        lambda year: faults.extend(damage_at_random(year, other, random)),
    )
    return names[place], faults, result


def print_counts(title: str, cases: list[Case], key: Callable[[list[Fault]], str]) -> None:
    counts: dict[str, Counter[str]] = {}
    for _, faults, result in cases:
        counts.setdefault(key(faults), Counter())[result.outcome] += 1
    counts = dict(sorted(counts.items())) | {"**All**": sum(counts.values(), Counter())}
    print(f"\n| {title} | Cases | {' | '.join(each.capitalize() for each in OUTCOMES)} |")
    print(f"|---|--:|{'--:|' * len(OUTCOMES)}")
    for name, count in counts.items():
        print(f"| {name} | {count.total()} | {' | '.join(str(count[o]) for o in OUTCOMES)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="two or more other hourly EPW years")
    parser.add_argument("--cases", type=int, default=600)
    parser.add_argument("--seed", type=int, default=0, help="of the first case; the rest follow")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--all", action="store_true", help="also list the cases that went well")
    arguments = parser.parse_args()
    seeds, cases = range(arguments.seed, arguments.seed + arguments.cases), []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        results = pool.map(partial(case_of, tuple(arguments.files)), seeds)
        for seed, (name, faults, result) in zip(seeds, results, strict=True):
            cases.append((name, faults, result))
            if arguments.all or result.outcome not in ("restored", "reported"):
                figures = f"{result.error_left:.2f} left, {result.spoilt} spoilt"
                what = "; ".join(map(str, faults))
                print(f"{result.outcome:9}{seed} {name}: {what}: {figures}; {result.found}")
    print_counts("Fault", cases, lambda faults: faults[0].kind if len(faults) == 1 else "two")


if __name__ == "__main__":
    main()
