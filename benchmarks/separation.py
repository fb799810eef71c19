"""The default model against DIRINT, on stations that it was trained without.

python -m benchmarks.separation [FOLDER]
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

import qa
from benchmarks.estimates import alternate_days
from benchmarks.left_out import QUICK, never_seen
from benchmarks.markdown import print_table
from benchmarks.stations import read_stations, stations_argument
from benchmarks.timing import best_times
from qa.core.weather import Weather
from qa.models.separation import DEFAULT_MODEL, MODELS, Sky, split
from qa.models.separation.learned import predict
from qa.models.separation.measured import Measured
from qa.models.separation.scoring import Errors, errors_of


def rmse(station: Measured, model: str) -> float:
    return Errors.of(*errors_of(station, MODELS[model])).dni_rmse


def scores(weather: Weather, station: Measured, stations: list[Measured], **training: int) -> dict:
    theirs = rmse(station, "dirint")
    unknown = np.full(len(station.dni), np.nan)
    dry = replace(station, sky=replace(station.sky, temp_dew=unknown, relative_humidity=unknown))
    found = {"Hours": station.scored.sum(), "DIRINT": theirs}
    with never_seen(station, stations, **training):
        general = predict(station.sky)
        is_held = (station.dni >= general.low) & (station.dni <= general.high)
        found["Ratio"] = rmse(station, DEFAULT_MODEL) / theirs
        found["No humidity"] = rmse(dry, DEFAULT_MODEL) / rmse(dry, "dirint")
        found["Interval holds"] = is_held[station.scored].mean()
        found["Adapted"] = alternate_days(weather, station)["Error over blind"]
    with never_seen(station, stations, whole_climate=True, **training):
        return found | {"Climate left out": rmse(station, DEFAULT_MODEL) / theirs}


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
    parser.add_argument("--quick", action="store_true", help="train smaller models")
    arguments = parser.parse_args()
    weathers = read_stations(arguments.folder)
    stations = [Measured.of(weather) for weather in weathers]
    training = QUICK if arguments.quick else {}
    print_table(
        "Station",
        (
            (weather.site.name, scores(weather, station, stations, **training))
            for weather, station in zip(weathers, stations, strict=True)
        ),
    )
    print_speed()
