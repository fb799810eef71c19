"""How time and memory grow with the length of a series: python -m benchmarks.scale"""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import qa
from benchmarks.timing import best_times, command, peak_memory

SAMPLE = Path(__file__).parent.parent / "fixtures" / "faulty.epw"
SITE = ("--lat", "36.1", "--lon", "-79.95", "--elevation", "273")
COLUMNS = ["ghi", "dni", "dhi", "temp_air", "relative_humidity", "pressure"]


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


def main() -> None:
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

        minutes = repeated(10, 1, COLUMNS)
        minutes.index = np.datetime_as_string(minutes.index.tz_convert(None).to_numpy(), "s", "UTC")
        minutes.to_csv(file := folder / "minutes.csv", index_label="time_start")
        records = len(minutes)
        del minutes
        _, mebibytes = command("check", file, *SITE, "--fail-on", "never", statuses=(0,))
        size = f"{records:,} records of six quantities, {file.stat().st_size / 1e6:.0f} MB"
        peak = mebibytes * 2**20 / 1e9
        print(f"\nA check of ten years of minutes ({size}) peaks at {peak:.1f} GB.")


if __name__ == "__main__":
    main()
