"""Edit sound EPW files at random, and compare the check and the repair with EnergyPlus."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat

from benchmarks.energyplus.judging import DISAGREEMENTS, judged_edit

LEAST_SHARE_MENDED = 0.8  # of the edits that stop EnergyPlus


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--verbose", action="store_true", help="print every edit")
    arguments = parser.parse_args()
    verdicts = []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for number, verdict in enumerate(
            pool.map(judged_edit, repeat(arguments.seed), range(arguments.edits))
        ):
            verdicts.append(verdict)
            if verdict.disagreements or arguments.verbose:
                print(number, verdict, flush=True)

    fatal = [each for each in verdicts if each.stops]
    mended = sum(each.runs_after_repair for each in fatal)
    counts = {
        "All": len(verdicts),
        "Stops EnergyPlus": len(fatal),
        "Stops it, and runs after `repair`": mended,
        "Stops it, and our reader refuses it": sum(each.is_refused for each in fatal),
        "Runs, and our reader refuses it": sum(e.is_refused and not e.stops for e in verdicts),
    }
    for name in DISAGREEMENTS:
        counts[name.capitalize()] = sum(name in each.disagreements for each in verdicts)
    print("\n| Edited file | Count |\n|---|--:|")
    for name, count in counts.items():
        print(f"| {name} | {count:,} |")
    is_met = mended >= LEAST_SHARE_MENDED * len(fatal)
    return 0 if is_met and not any(each.disagreements for each in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
