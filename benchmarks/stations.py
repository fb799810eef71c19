"""The measured stations that benchmarks share."""

import argparse
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from qa.batch.search import find_sources
from qa.core.weather import Site, Weather
from qa.models.separation.measured import Measured

NEIGHBOURS_KM = 100
CLIMATES = {
    "West African, dusty": ("navrongo", "sunyani"),
    "Humid tropical": ("brasilia", "cachoeira_paulista", "lanyu"),
    "Arid": ("de_aar", "desert_rock", "graaff_reinet"),
    "High steppe": ("golden", "table_mountain"),
    "Dry summer": ("ashland", "burns", "hermiston"),
    "Cold continental": ("fort_peck", "qiqihar", "sioux_falls"),
    "Humid continental": ("bondville", "goodwin_creek", "penn_state"),
    "Maritime": ("lyngby", "potsdam", "trier"),
    "Ice cap": ("south_pole",),
}


def data_folder() -> Path:
    if not os.environ.get("WXQA_DATA"):
        raise SystemExit("Set WXQA_DATA to the folder of real data; see docs/architecture.md.")
    return Path(os.environ["WXQA_DATA"])


def stations_argument(parser: argparse.ArgumentParser) -> None:
    text = "station files with their stations.tsv (default: $WXQA_DATA/stations)"
    parser.add_argument("folder", nargs="?", type=Path, help=text)


def read_stations(folder: Path | None = None) -> list[Weather]:
    return [source.read() for source in find_sources([folder or data_folder() / "stations"])]


def climate_of(station: Measured) -> str:
    """A station that is not listed is a climate of its own."""
    name = Path(station.name).stem
    return next((climate for climate, names in CLIMATES.items() if name in names), name)


def are_neighbours(one: Site, other: Site) -> bool:
    """Stations that share their weather, or their dust, are left out of training together."""
    north = one.latitude - other.latitude
    east = (one.longitude - other.longitude) * np.cos(np.radians(one.latitude))
    share_dust = {one.name, other.name} == set(CLIMATES["West African, dusty"])
    return bool(share_dust or 111 * np.hypot(north, east) < NEIGHBOURS_KM)


def measured_years(
    weathers: Sequence[Weather], stations: Sequence[Measured]
) -> Iterator[tuple[Measured, pd.DataFrame]]:
    """The fullest year of each station that has most of one on the clock hour, with its sun."""
    for weather, station in zip(weathers, stations, strict=True):
        frame = weather.to_frame().assign(
            dni=station.dni, dhi=station.dhi, cos_zenith=station.sky.sun.cos_zenith
        )
        frame[["ghi", "dni", "dhi"]] = frame[["ghi", "dni", "dhi"]].clip(lower=0)
        fullest = pd.Series(station.sound).groupby(frame.index.year).sum()
        if weather.calendar.is_regular and fullest.max() > 2500:
            yield station, frame[frame.index.year == fullest.idxmax()]
