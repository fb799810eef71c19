"""Cloud cover from sunlight, against that of typical years: python -m benchmarks.cloud_cover

Each year is converted without its cover and infrared. EnergyPlus's own choice is a constant 5.
"""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import qa
from benchmarks.markdown import print_table
from benchmarks.stations import data_folder
from qa.batch.search import find_sources
from qa.core.weather import Weather
from qa.physics.infrared import sky_infrared

CONSTANT_COVER = 5
REMOVED = ["total_sky_cover", "opaque_sky_cover", "ghi_infrared"]


def scores(year: Weather, folder: Path) -> dict[str, float]:
    qa.convert(
        year.to_frame().drop(columns=REMOVED, errors="ignore"), folder / "x.epw", site=year.site
    )
    air, dew, true = map(year.column, ("temp_air", "temp_dew", "opaque_sky_cover"))
    covers = {
        "estimate": qa.read(folder / "x.epw").column("opaque_sky_cover"),
        "constant": np.full(len(year), CONSTANT_COVER),
    }
    found = {}
    for name, cover in covers.items():
        infrared = sky_infrared(air, dew, cover) - sky_infrared(air, dew, true)
        found[f"RMSE, {name}"] = float(np.sqrt(np.nanmean((cover - true) ** 2)))
        found[f"Infrared bias, {name}"] = float(np.nanmean(infrared))
    return dict(sorted(found.items(), reverse=True))


def rows() -> Iterator[tuple[str, dict[str, float]]]:
    with tempfile.TemporaryDirectory() as folder:
        for source in find_sources([data_folder() / "assorted.zip"]):
            if re.search("TMY3|chicago", source.name):
                year = source.read()
                yield year.site.name, scores(year, Path(folder))


if __name__ == "__main__":
    print_table("TMY3 year", rows())
