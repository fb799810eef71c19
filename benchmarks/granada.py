"""Global spectra measured in Granada (Hernández-Andrés et al. 2001), each with its nearest sky.

They have no times. So the sun's height, Kt, the class of Kb and the water are unknown, and are
chosen to fit. What remains is a lower limit of the model's error.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from qa.core.arrays import Floats, Mask
from qa.models.spectral import fitting
from qa.models.spectral.coefficients import Coefficients
from qa.models.spectral.equations import SUNNY_FROM_KB, WAVELENGTHS, Conditions
from qa.physics.sun import SOLAR_CONSTANT

STEP = 10  # nm
CHANNELS = np.arange(360, 1101, STEP)  # the file's wavelengths that lie well within the model's
INFRARED = CHANNELS >= 900
BANDWIDTH = 11  # nm at half height; with it, G173 has solar lines and gas bands like the file's
DAYLIGHT_FROM = 50  # W/m² in CHANNELS, which a clear sky gives with the sun 5 to 6° high

# The skies that are possible at 37° N and 680 m.
_COS_ZENITH = np.geomspace(0.05, 0.97, 30)
_WATER = np.geomspace(0.4, 4, 16)  # cm
_SHARE_OF_CLEAREST = np.geomspace(0.04, 1, 40)
_CLEAREST_KT, _CLEAREST_DEPTH = 0.86, 0.05  # Kt is at most the first times exp(-second / cos z)
_SUNNY_FROM_KT, _CLOUDY_UP_TO_KT = 0.25, 0.55
_LEVEL_WITHIN = 1.06  # a factor, for the distance from the sun and the calibration


class Pairs(NamedTuple):
    """W/m²/nm at CHANNELS, with a row for each spectrum."""

    measured: Floats
    model: Floats

    @property
    def level(self) -> Floats:
        """W/m²."""
        return self.measured.sum(axis=1) * STEP

    def between(self, low: float, high: float = np.inf) -> "Pairs":
        rows = (low <= self.level) & (self.level < high)
        return Pairs(self.measured[rows], self.model[rows])

    def error(self, channels: Mask | slice = slice(None)) -> float:
        """RMSE over the mean, with the same weight for each spectrum."""
        measured, model = self._shapes(channels)
        return float(np.sqrt(np.mean((model - measured) ** 2)) / measured.mean())

    def bias(self, low: int, high: int) -> float:
        measured, model = self._shapes((low <= CHANNELS) & (high >= CHANNELS))
        return float(model.sum() / measured.sum() - 1)

    def _shapes(self, channels: Mask | slice) -> list[Floats]:
        return [each[:, channels] / self.level[:, None] for each in self]


def read(folder: Path) -> Floats:
    return pd.read_csv(folder / "granada_global.csv")[list(map(str, CHANNELS))].to_numpy()


def as_measured(spectra: Floats, channels: Floats, bandwidth: float) -> Floats:
    """What an instrument with a Gaussian slit reads from spectra at WAVELENGTHS."""
    slit = 0.5 ** ((2 * (WAVELENGTHS[:, None] - channels) / bandwidth) ** 2)
    return spectra @ (slit / slit.sum(axis=0))


def possible_spectra(fitted: Coefficients) -> Floats:
    """At CHANNELS. A global spectrum depends on Kd only through the class of Kb."""
    grid = np.meshgrid(_COS_ZENITH, _SHARE_OF_CLEAREST, [0, SUNNY_FROM_KB], _WATER)
    cos_zenith, share, kb, water = (each.ravel() for each in grid)
    kt = share * _CLEAREST_KT * np.exp(-_CLEAREST_DEPTH / cos_zenith)
    is_possible = np.where(kb > 0, kt >= _SUNNY_FROM_KT, kt <= _CLOUDY_UP_TO_KT)
    sky = Conditions(cos_zenith, kt, kt - kb, kb, water).at(is_possible)
    sample = fitting.Sample(sky, SOLAR_CONSTANT * sky.cos_zenith, 0 * sky.kt, {"ghi": None})
    return as_measured(fitting.predicted(sample, fitted)["ghi"], CHANNELS, BANDWIDTH)


def nearest(measured: Floats, possible: Floats, using: Mask | slice = slice(None)) -> Pairs:
    """Of the spectra about as bright, the nearest in shape, scaled to the same energy.

    Only the channels in `using` are looked at. If none is about as bright, the next one is taken.
    """
    possible = possible[np.argsort(possible[:, using].sum(axis=1))]
    levels = possible[:, using].sum(axis=1)
    shapes = possible[:, using] / levels[:, None]
    squares = (shapes**2).sum(axis=1)
    model = np.empty_like(measured)
    for row, spectrum in enumerate(measured[:, using]):
        level = spectrum.sum()
        start, stop = np.searchsorted(levels[:-1], [level / _LEVEL_WITHIN, level * _LEVEL_WITHIN])
        near = slice(start, max(stop, start + 1))
        best = start + np.argmin(squares[near] - 2 * shapes[near] @ (spectrum / level))
        model[row] = possible[best] * level / levels[best]
    return Pairs(measured, model)
