"""Put each fault into sound years of six climates, repair them, and print the table of outcomes."""

import argparse
import zipfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

from benchmarks.faults.catalogue import NOT_RESTORABLE, RESTORABLE
from benchmarks.faults.judging import OUTCOMES, Result, as_truth, judged
from benchmarks.faults.year import Year
from benchmarks.stations import data_folder

YEARS = {
    "Chicago": "chicago.epw",
    "Abilene": "USA_TX_Abilene.Rgnl.AP.722660_TMY3.epw",
    "Guam": "GUM_Andersen.AFB.912180_TMY3.epw",
    "Alamosa": "USA_CO_Alamosa.724620_TMY2.epw",
    "Santiago": "855740.epw",
    "Utqiagvik": "700260.epw",
}
KINDS = RESTORABLE | NOT_RESTORABLE


def results_for(content: bytes, wanted: str) -> dict[tuple[str, str], Result]:
    truth, usual = as_truth(Year(content))
    return {
        (kind, name): judged(truth, usual, damage)
        for kind, faults in KINDS.items()
        for name, damage in faults.items()
        if wanted in f"{kind}: {name}"
    }


def is_best(kind: str, result: Result) -> bool:
    return result.outcome == "restored" or (result.outcome == "reported" and kind in NOT_RESTORABLE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="other hourly EPW years to damage")
    parser.add_argument("--only", default="", help="the faults whose kind or name has this text")
    arguments = parser.parse_args()
    years = {path.stem: path.read_bytes() for path in arguments.files}
    if not years:
        with zipfile.ZipFile(data_folder() / "assorted.zip") as archive:
            years = {place: archive.read(name) for place, name in YEARS.items()}
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(results_for, years.values(), repeat(arguments.only)))

    counts: dict[str, Counter[str]] = {}
    for place, by_fault in zip(years, results, strict=True):
        for (kind, name), result in by_fault.items():
            if result.outcome == "undamaged":
                continue
            counts.setdefault(kind, Counter()).update([result.outcome])
            counts[kind]["best"] += is_best(kind, result)
            if not is_best(kind, result):
                figures = f"{result.error_left:.2f} left, {result.spoilt} spoilt"
                print(f"{result.outcome:9}{name}, {place}: {figures}; {', '.join(result.found)}")
    counts["**All**"] = sum(counts.values(), Counter())
    print("\n| Kind | Cases | Restored | Reported | Silent | Hidden | Harmed | At their best |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for kind, count in counts.items():
        cases = sum(count[each] for each in OUTCOMES)
        cells = (kind, cases, *(count[each] for each in OUTCOMES))
        print(f"| {' | '.join(map(str, cells))} | {count['best'] / cases:.0%} |")


if __name__ == "__main__":
    main()
