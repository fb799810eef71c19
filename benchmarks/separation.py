"""The default model against DIRINT, with each station left out of training in turn.

python -m benchmarks.separation [FOLDER]
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

import qa
from benchmarks.left_out import model_without
from benchmarks.stations import read_stations, stations_argument
from benchmarks.timing import best_times
from qa.models.separation import DEFAULT_MODEL, MODELS, Model, Sky, split
from qa.models.separation.measured import Measured
from qa.models.separation.scoring import Errors, errors_of


def rmse(station: Measured, model: Model) -> float:
    return Errors.of(*errors_of(station, model)).dni_rmse


def print_accuracy(stations: list[Measured]) -> None:
    print("| Station | Hours | DIRINT | Ours | Ratio | Ratio without humidity |")
    print("|---|--:|--:|--:|--:|--:|")
    rows = []
    for station in stations:
        ours = model_without(station.sky.site, stations)
        unknown = np.full(len(station.dni), np.nan)
        dry = replace(
            station, sky=replace(station.sky, temp_dew=unknown, relative_humidity=unknown)
        )
        theirs, own = rmse(station, MODELS["dirint"]), rmse(station, ours)
        rows.append((theirs, own, own / theirs, rmse(dry, ours) / rmse(dry, MODELS["dirint"])))
        figures = "{:.0f} | {:.0f} | {:.2f} | {:.2f}".format(*rows[-1])
        print(f"| {Path(station.name).stem} | {station.scored.sum():,} | {figures} |", flush=True)
    print("| **Mean** | | {:.0f} | {:.0f} | **{:.3f}** | {:.3f} |".format(*np.mean(rows, axis=0)))


def print_speed() -> None:
    weather = qa.read(Path(__file__).parent.parent / "fixtures" / "sound.epw")
    frame = weather.to_frame()
    zenith = pd.Series(Sky.of(weather).sun.zenith, frame.index)
    ours, theirs = best_times(
        lambda: split(Sky.of(weather), MODELS[DEFAULT_MODEL]),
        lambda: pvlib.irradiance.dirint(
            frame["ghi"], zenith, frame.index, frame["pressure"], temp_dew=frame["temp_dew"]
        ),
    )
    print(f"\nA year takes {ours / theirs:.2f} of pvlib's dirint ({theirs * 1000:.0f} ms).")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    stations_argument(parser)
    print_accuracy([Measured.of(weather) for weather in read_stations(parser.parse_args().folder)])
    print_speed()
