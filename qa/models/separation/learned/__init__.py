"""The project's own model: small neural networks, held to physics and to classical models."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, Singles
from qa.models.separation.gompertz import gompertz
from qa.models.separation.guard import capped_beam, likely_dni
from qa.models.separation.learned.features import NAMES, features
from qa.models.separation.learned.network import Ensemble
from qa.models.separation.logistic import brl
from qa.models.separation.registry import DEFAULT_MODEL, model
from qa.models.separation.sky import Sky

WEIGHTS = Path(__file__).with_name("weights.json")

_ALWAYS = 0.1  # the least weight of the classical models
_OVER_DRY_SKY = 1.03
# What a site that was not in training adds to each side of the interval: a share of DNI, W/m²,
# and a multiple of the networks' standard deviation.
_NEW_SITE_SHARE, _SENSOR_OFFSET, _NEW_SITE_SPREAD = 0.04, 3.0, 2.0


class Prediction(NamedTuple):
    """DNI in W/m². At a new site, 90% of measurements lie from `low` to `high`."""

    dni: Floats
    low: Floats
    high: Floats
    records: Ints  # those that can have a beam
    features: Singles  # a row for each of them

    def feature(self, name: str) -> Floats:
        return self.features[:, NAMES.index(name)].astype(np.float64)


@model(DEFAULT_MODEL, "weather-qa", "Hourly data of 23 stations, 90° S to 56° N, up to 2,810 m")
def learned(sky: Sky, ensemble: Ensemble | None = None) -> Floats:
    return predict(sky, ensemble).dni


def predict(sky: Sky, ensemble: Ensemble | None = None, wanted: Mask | bool = True) -> Prediction:
    """The result holds only at the records that are `wanted`."""
    full = full_dni(sky)
    sunny = np.flatnonzero((full > 0) & wanted)
    inputs = features(sky, sunny)
    shares = (ensemble or shipped()).shares(inputs)
    dni, low, high, disagreement = values = np.zeros((4, len(full)))
    values[:, sunny] = full[sunny] * np.vstack([shares.mean(axis=0).T, shares[..., 0].std(axis=0)])
    haze = np.zeros(len(full))
    haze[sunny] = inputs[:, NAMES.index("season_depth")]
    with np.errstate(all="ignore"):  # formulas misbehave at the horizon
        classical = np.clip((gompertz(sky) + brl(sky)) / 2, 0, full)
        dni = np.nan_to_num(dni + _classical_weight(sky, disagreement, haze) * (classical - dni))
    dni = np.clip(dni, *likely_dni(sky))
    of_new_site = np.hypot(_NEW_SITE_SHARE * dni + _SENSOR_OFFSET, _NEW_SITE_SPREAD * disagreement)
    below, above = (np.hypot(np.maximum(side, 0), of_new_site) for side in (dni - low, high - dni))
    return Prediction(dni, dni - below, dni + above, sunny, inputs)


def full_dni(sky: Sky) -> Floats:
    """The networks give DNI as a share of this, which follows altitude but needs no humidity."""
    return capped_beam(sky, _OVER_DRY_SKY * sky.clean.dry.dni)


def _classical_weight(sky: Sky, disagreement: Floats, haze: Floats) -> Floats:
    """Gompertz and BRL have seen sites of kinds that the training data lacks.

    They gain weight where the sky is brighter, or the site higher, than the networks know, and
    in haze about which the networks disagree. They are left out at the horizon, where they do
    not hold.
    """
    brighter = np.interp(
        sky.ghi / (sky.sun.dni_extra * sky.cos_zenith_or_nan), [0.9, 1.1], [_ALWAYS, 1]
    )
    higher = np.interp(sky.site.elevation, [2810, 3500], [_ALWAYS, 0.6])
    unsure = np.interp(disagreement, [4, 16], [0, 0.4]) * np.interp(haze, [0.12, 0.22], [0, 1])
    weight = np.maximum(np.maximum(brighter, higher), unsure)
    return np.asarray(weight * np.interp(sky.cos_zenith_or_nan, [0.1, 0.2], [0, 1]))


@cache
def shipped() -> Ensemble:
    return Ensemble.from_json(WEIGHTS.read_text(encoding="utf-8"))
