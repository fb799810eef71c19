"""Speed and memory as ratios to peers in the same run: python -m benchmarks.speed

Needs the extra `benchmark`, and cswd.zip under WXQA_DATA.
"""

import shutil
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

import pandas as pd
import pvlib
from ladybug.epw import EPW
from pvanalytics.quality import irradiance

from benchmarks.stations import data_folder
from benchmarks.timing import best_times, command
from qa.batch.budget import Budget
from qa.batch.jobs import Job, RepairJob
from qa.batch.run import Run
from qa.batch.search import find_sources
from qa.engine.ruleset import load_rules
from qa.repairs.recipe import load_recipe

SAMPLE = 15  # every so many files of the set


def five_checks(path: Path) -> None:
    """What a user would write today."""
    data, site = pvlib.iotools.read_epw(path)
    times = data.index + pd.Timedelta("30min")
    data.index = times
    zenith = pvlib.solarposition.get_solarposition(times, site["latitude"], site["longitude"])[
        "zenith"
    ]
    extra = pvlib.irradiance.get_extra_radiation(times)
    irradiance.check_irradiance_limits_qcrad(zenith, extra, data["ghi"], data["dhi"], data["dni"])
    irradiance.check_irradiance_consistency_qcrad(zenith, data["ghi"], data["dhi"], data["dni"])


def per_file(folder: Path) -> None:
    sources = find_sources([folder / "in"])
    rules = load_rules()
    check = Job(rules, "error", None)
    repair = RepairJob(
        rules, "error", None, load_recipe("auto", rules), Budget(), folder / "out", False
    )

    def each(work: Callable[[Path], object]) -> Callable[[], object]:
        return lambda: [work(source.file) for source in sources]

    def ours(job: Job) -> Callable[[], None]:
        def run() -> None:
            assert all(
                not each.problem for each in Run(job, sources, workers=1).carry_out().overviews
            )
            shutil.rmtree(folder / "out", ignore_errors=True)  # or the next run would skip them

        return run

    times = best_times(
        ours(check),
        each(five_checks),
        each(lambda path: pd.read_csv(path, skiprows=8, header=None)),
        ours(repair),
        each(lambda path: EPW(str(path)).save(str(folder / "ladybug.epw"))),
        rounds=3,
    )
    checked, peer, floor, repaired, ladybug = (1000 * t / len(sources) for t in times)
    row("`check`, a file", f"pvlib and pvanalytics, five checks ({peer:.0f} ms)", checked / peer)
    row("`check`, a file", f"`pandas.read_csv` ({floor:.0f} ms)", checked / floor)
    against = f"ladybug-core's read and write ({ladybug:.0f} ms)"
    row("`repair --no-report`, a file", against, repaired / ladybug)


def row(what: str, against: str, ratio: float) -> None:
    print(f"| {what} | {against} | {ratio:.2f} |", flush=True)


def scaling(archive: Path, folder: Path) -> None:
    (folder / "many").mkdir()
    for copy in range(10):
        (folder / "many" / f"{copy}.zip").write_bytes(archive.read_bytes())
    for name, options, turns in (("check", (), 7), ("repair", ("--no-report", "--dry-run"), 3)):
        # They take turns, so that a busy machine slows them alike.
        rounds = [[command(name, archive, *options, "-j", n) for n in (1, 2)] for _ in range(turns)]
        one, two = map(min, zip(*rounds, strict=True))
        speed = median(alone[0] / paired[0] for alone, paired in rounds)
        row(f"`{name}`, speed with two jobs", f"One job ({one[0]:.0f} s)", speed)
        if name == "check":
            many = command(name, folder / "many", "-j", 2)
            row("`check` of 2,700 files, time for each", "Of 270", many[0] / 10 / two[0])
            row(
                "`check` of 2,700 files, peak memory", f"Of 270 ({two[1]:.0f} MB)", many[1] / two[1]
            )


def main() -> None:
    archive = data_folder() / "cswd.zip"
    print("| What | Against | Ratio |\n|---|---|--:|")
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(archive) as files:
        files.extractall(Path(scratch, "in"), sorted(files.namelist())[::SAMPLE])
        per_file(Path(scratch))
        if "--per-file" not in sys.argv:
            scaling(archive, Path(scratch))


if __name__ == "__main__":
    main()
