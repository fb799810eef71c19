"""The time and size of reports: python -m benchmarks.pages"""

import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.stations import data_folder
from benchmarks.timing import best_times

SHANGHAI = "CHN_Shanghai.Shanghai.583620_CSWD.epw"


def python(*arguments: object) -> None:
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)


def main() -> None:
    repair = ("-m", "qa", "repair", data_folder() / "cswd.zip" / SHANGHAI, "--dry-run")
    with tempfile.TemporaryDirectory() as scratch:
        page = Path(scratch, "page.html")
        with_page, without, imports = best_times(
            lambda: python(*repair, "--report", page),
            lambda: python(*repair),
            lambda: python("-c", "import pvlib, matplotlib.pyplot"),
            rounds=4,
        )
        size, figures = page.stat().st_size / 1e6, page.read_text().count("<figure")
    print(f"| Shanghai's repair page | {figures} figures, {size:.2f} MB |\n|---|--:|")
    against = f"importing pvlib and Matplotlib ({imports:.1f} s)"
    print(
        f"| What the page adds, its imports included, over {against} | "
        f"{(with_page - without) / imports:.2f} |"
    )
    print(f"| The whole command, over the same | {with_page / imports:.2f} |")


if __name__ == "__main__":
    main()
