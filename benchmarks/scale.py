"""How time and memory grow with the length of a series.

python -m benchmarks.scale            years of hours, in Python
python -m benchmarks.scale --minutes  each command on one and on ten years of minutes
python -m benchmarks.scale --limit    check and repair on the longest file that is accepted
"""

import sys
import tempfile
from collections.abc import Sequence
from contextlib import chdir
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import qa
from benchmarks.timing import best_times, command, peak_memory

SAMPLE = Path(__file__).parent.parent / "fixtures" / "faulty.epw"
SITE = ("--lat", "36.1", "--lon", "-79.95", "--elevation", "273")
COLUMNS = ["ghi", "dni", "dhi", "temp_air", "relative_humidity"]
YEARS_AT_THE_LIMIT = 38  # of minutes, in 19,985,760 lines
COMMANDS = (
    "check",
    "check --report out/page.html",
    "repair --no-report -o out",
    "revert out -o out/back",
    "repair -o out/with-report",
    "split -o out/split.csv",
    "convert -o out/hours.epw",
    "score --model wxqa",
    "spectrum -o out/bands.csv",
)


def repeated(years: int, minutes: int, columns: list[str] | None = None) -> pd.DataFrame:
    """The faulty sample, year after year."""
    year = qa.read(SAMPLE).to_frame()
    index = pd.date_range(
        "2005", str(2005 + years), freq=f"{minutes}min", inclusive="left", tz=year.index.tz
    )
    hours = (
        (np.minimum(index.day_of_year, 365) - 1) * 24
        + index.hour
        + (index.minute + minutes / 2) / 60
        - 0.5
    )
    values = {
        name: np.interp(hours, np.arange(8760), year[name]).round(1) for name in columns or year
    }
    return pd.DataFrame(values, index=index)


def hours() -> None:
    print("| Ten years of hours, over one year | Time | Memory |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for suffix, kind in ((".epw", "EPW"), (".csv", "table")):
            files = [folder / f"{years}{suffix}" for years in (1, 10)]
            for file in files:
                qa.convert(repeated(int(file.stem), 60), file, site=qa.read(SAMPLE).site)
            for action in (qa.check, qa.repair):
                jobs = [partial(action, file) for file in files]
                short, long = best_times(*jobs, rounds=3)
                little, much = map(peak_memory, jobs)
                print(f"| `{action.__name__}`, {kind} | {long / short:.1f} | {much / little:.1f} |")


def save_minutes(years: int, file: Path) -> int:
    frame = repeated(years, 1, COLUMNS)
    frame.index = np.datetime_as_string(frame.index.tz_convert(None).to_numpy(), "s", "UTC")
    frame.to_csv(file, index_label="time_start")
    return len(frame)


def minutes(years: int, commands: Sequence[str]) -> None:
    print("| Command | Seconds | Over one year's | GB | Bytes a record |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name, chdir(name):
        for folder, length in (("short", 1), ("long", years)):
            Path(folder).mkdir()
            records = save_minutes(length, Path(folder, "minutes.csv"))
        for line in commands:
            action, *options = line.split()
            inputs = [] if action == "revert" else ["minutes.csv", *SITE]
            with chdir("short"):
                short, _ = command(action, *inputs, *options)
            with chdir("long"):
                long, mebibytes = command(action, *inputs, *options)
            peak = mebibytes * 2**20
            figures = f"{long:.0f} | {long / short:.1f} | {peak / 1e9:.2f} | {peak / records:.0f}"
            print(f"| `{line}` | {figures} |", flush=True)


if __name__ == "__main__":
    if "--limit" in sys.argv:
        minutes(YEARS_AT_THE_LIMIT, ["check", "repair --no-report -o out"])
    elif "--minutes" in sys.argv:
        minutes(10, COMMANDS)
    else:
        hours()
