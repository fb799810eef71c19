"""Train the default separation model: python -m benchmarks.train_model [FOLDER] [-o WEIGHTS]"""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.stations import climate_of, read_stations, stations_argument
from qa.core.arrays import Floats, Singles
from qa.core.calendar import Calendar
from qa.models.separation.learned import WEIGHTS, full_dni
from qa.models.separation.learned.features import HUMIDITY, NAMES, features
from qa.models.separation.learned.network import Ensemble, Layer, activations
from qa.models.separation.measured import Measured
from qa.physics.sun import sun_over

SEED = 2004
NETWORKS = 6
HIDDEN = (32, 16)
STEPS = 9000
BATCH = 256
LEARNING_RATE = 0.01
WEIGHT_DECAY = 0.08
HIDE_HUMIDITY = 0.3  # share of examples that are shown without it, so that it stays optional
# Minutes late, and the share of examples shown so. Many files are mistimed, and without these the
# networks take the lopsided clear days of such a file for cloud.
CLOCKS = {0: 0.88, -30: 0.04, 30: 0.04, -60: 0.02, 60: 0.02}
HUBER = 2.0  # errors beyond this, in 100 W/m², count linearly: some are faults of the sensor
PERCENTILES = np.array([0.05, 0.95], dtype=np.float32)
FULL_CLIMATE = 110.0  # a climate counts less if the roots of its stations' hours add up to less


class Examples(NamedTuple):
    features: Singles
    highest: Floats  # the most DNI that is possible, in 100 W/m²
    dni: Floats  # in 100 W/m²
    chance: Floats  # of being drawn, relative to other examples

    @classmethod
    def joined(cls, parts: Iterable["Examples"]) -> "Examples":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


@cache
def examples_of(station: Measured) -> Examples:
    return Examples.joined(_under_clock(station, *clock) for clock in CLOCKS.items())


def _under_clock(station: Measured, minutes_late: int, share: float) -> Examples:
    """The station as a wrong clock would show it: the same direct light under a misplaced sun."""
    true = station.sky
    calendar = Calendar(true.calendar.start + 60 * minutes_late, true.calendar.step)
    sky = replace(true, calendar=calendar, sun=sun_over(calendar, true.site))
    highest = full_dni(sky)
    records = np.flatnonzero(station.sound & (highest > 0))
    dni = (station.dni * true.sun.cos_zenith / sky.cos_zenith_or_nan)[records]
    dni = np.minimum(dni, highest[records]) if minutes_late else dni
    chance = np.full(len(records), share / len(records))
    return Examples(features(sky, records), highest[records] / 100, dni / 100, chance)


def station_weights(stations: Sequence[Measured]) -> list[float]:
    """Each climate counts the same, and within it each station by the root of its hours."""
    roots = np.sqrt([station.sound.sum() for station in stations])
    climates = np.array([climate_of(station) for station in stations])
    totals = np.array([roots[climates == climate].sum() for climate in climates])
    return list(roots / np.maximum(totals, FULL_CLIMATE))


def train(stations: Sequence[Measured], networks: int = NETWORKS, steps: int = STEPS) -> Ensemble:
    pooled = Examples.joined(
        examples._replace(chance=examples.chance * weight)
        for examples, weight in zip(
            map(examples_of, stations), station_weights(stations), strict=True
        )
    )
    chance = pooled.chance / pooled.chance.sum()
    centre = pooled.features.mean(axis=0, dtype=np.float64)
    scale = np.maximum(pooled.features.std(axis=0, dtype=np.float64), 0.01)
    centre[HUMIDITY], scale[HUMIDITY] = 0, 1
    lowest, highest = np.quantile(pooled.features, [0.0005, 0.9995], axis=0)
    lowest[HUMIDITY], highest[HUMIDITY] = (
        np.minimum(lowest[HUMIDITY], 0),
        np.maximum(highest[HUMIDITY], 0),
    )
    scaling = Ensemble(centre, scale, lowest, highest, [])
    inputs = scaling.standardised(pooled.features)
    targets = np.array([pooled.highest, pooled.dni], dtype=np.float32)
    generators = np.random.default_rng(SEED).spawn(networks)
    fitted = [_fit(inputs, targets, chance, steps, rng) for rng in generators]
    return Ensemble.from_json(replace(scaling, networks=fitted).to_json())  # as it will be stored


def _fit(
    inputs: Singles, targets: Singles, chance: Floats, steps: int, rng: np.random.Generator
) -> list[Layer]:
    """AdamW with a short warm-up and a cosine schedule."""
    layers = [
        (
            rng.normal(0, rows**-0.5, (rows, columns)).astype(np.float32),
            np.zeros(columns, np.float32),
        )
        for rows, columns in pairwise((len(NAMES), *HIDDEN, 1 + len(PERCENTILES)))
    ]
    parameters = [array for layer in layers for array in layer]
    moments = [(np.zeros_like(array), np.zeros_like(array)) for array in parameters]
    for step, batch in enumerate(rng.choice(len(inputs), (steps, BATCH), p=chance), start=1):
        shown = inputs[batch]
        shown[:, HUMIDITY] *= rng.random((BATCH, 1)) > HIDE_HUMIDITY
        gradients = _gradients(layers, shown, *targets[:, batch, None])
        rate = float(LEARNING_RATE * min(1, step / 50) * (1 + np.cos(np.pi * step / steps)) / 2)
        for array, gradient, (mean, square) in zip(parameters, gradients, moments, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            decay = WEIGHT_DECAY * array if array.ndim == 2 else 0
            array -= rate * (mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-8) + decay)
    return layers


def _gradients(
    layers: list[Layer], inputs: Singles, highest: Singles, dni: Singles
) -> list[Singles]:
    *values, share = activations(layers, inputs)
    errors = share * highest - dni
    slopes = np.hstack([np.clip(errors[:, :1], -HUBER, HUBER), (errors[:, 1:] > 0) - PERCENTILES])
    delta = slopes * highest * share * (1 - share) / BATCH
    gradients: list[Singles] = []
    for (weights, _), value in zip(reversed(layers), reversed(values), strict=True):
        gradients[:0] = [value.T @ delta, delta.sum(axis=0)]
        delta = (delta @ weights.T) * (1 - value**2)
    return gradients


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    stations_argument(parser)
    parser.add_argument("-o", "--output", type=Path, default=WEIGHTS)
    arguments = parser.parse_args()
    stations = [Measured.of(weather) for weather in read_stations(arguments.folder)]
    arguments.output.write_text(train(stations).to_json(), encoding="utf-8")
    print(f"Wrote {arguments.output} from {sum(each.sound.sum() for each in stations):,} records.")


if __name__ == "__main__":
    main()
