"""The wait for one file's repair and report: python -m benchmarks.pages

The peer is an earlier release, taken from the git history. It needs the extra `benchmark`.
"""

import io
import shutil
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.stations import data_folder
from benchmarks.timing import best_times

ROOT = Path(__file__).parent.parent
RELEASE = "230241a"
SHANGHAI = "CHN_Shanghai.Shanghai.583620_CSWD.epw"


def repair(checkout: Path, output: Path, *options: str) -> None:
    shutil.rmtree(output, ignore_errors=True)  # or the file would be skipped
    file = data_folder().absolute() / "cswd.zip" / SHANGHAI
    command = [sys.executable, "-m", "qa", "repair", file, "-o", output, *options]
    subprocess.run(command, cwd=checkout, check=True, capture_output=True)


def main() -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as scratch:
        released, output = Path(scratch, "released"), Path(scratch, "out")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(released, filter="data")
        for checkout in (released, ROOT):  # as pip does on installing
            subprocess.run([sys.executable, "-m", "compileall", "-q", checkout / "qa"], check=True)
        earlier, without_page, with_page = best_times(
            partial(repair, released, output),
            partial(repair, ROOT, output, "--no-report"),
            partial(repair, ROOT, output),
            rounds=5,
        )
        size = next(output.glob("*.html")).stat().st_size / 1e6
    print("| What | Against | Ratio |\n|---|---|--:|")
    what = f"`repair` of Shanghai with its page of {size:.2f} MB"
    print(f"| {what} | Commit {RELEASE} ({earlier:.1f} s) | {with_page / earlier:.2f} |")
    print(f"| The same | `--no-report` ({without_page:.1f} s) | {with_page / without_page:.2f} |")


if __name__ == "__main__":
    main()
