"""The measured stations that benchmarks share."""

import argparse
import os
from pathlib import Path

import numpy as np

from qa.batch.sources import find_sources
from qa.weather import Site, Weather

NEIGHBOURS_KM = 100


def data_folder() -> Path:
    if not os.environ.get("WXQA_DATA"):
        raise SystemExit("Set WXQA_DATA to the folder of real data; see docs/architecture.md.")
    return Path(os.environ["WXQA_DATA"])


def stations_argument(parser: argparse.ArgumentParser) -> None:
    text = "station files with their stations.tsv (default: $WXQA_DATA/stations)"
    parser.add_argument("folder", nargs="?", type=Path, help=text)


def read_stations(folder: Path | None = None) -> list[Weather]:
    return [source.read() for source in find_sources([folder or data_folder() / "stations"])]


def are_neighbours(one: Site, other: Site) -> bool:
    """Stations this close share their weather, so they are left out of training together."""
    north = one.latitude - other.latitude
    east = (one.longitude - other.longitude) * np.cos(np.radians(one.latitude))
    return bool(111 * np.hypot(north, east) < NEIGHBOURS_KM)
