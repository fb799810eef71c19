"""The default model: small neural networks, blended with classical models and kept physical."""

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

_LEAST_WEIGHT = 0.1  # of the classical models, except near the horizon
_OVER_DRY_SKY = 1.03
# What a site that was not in training adds to each side of the interval: a share of DNI, W/m²,
# and a multiple of the networks' standard deviation.
_NEW_SITE_SHARE, _SENSOR_OFFSET, _NEW_SITE_SPREAD = 0.04, 3.0, 2.0


class Prediction(NamedTuple):
    """The default model's DNI, with its 90% interval.

    Attributes
    ----------
    dni, low, high : ndarray
        In W/m². At a new site, 90% of measurements lie from `low` to `high`.
    records : ndarray
        Indices of the wanted records that can have direct light.
    features : ndarray
        The inputs of the networks, with a row for each of `records`.
    """

    dni: Floats
    low: Floats
    high: Floats
    records: Ints
    features: Singles

    def feature(self, name: str) -> Floats:
        """One input of the networks, by its name in `NAMES`, for each of `records`."""
        return self.features[:, NAMES.index(name)].astype(np.float64)


@model(DEFAULT_MODEL, "weather-qa", "Hourly data of 23 stations, 90° S to 56° N, up to 2,810 m")
def learned(sky: Sky, ensemble: Ensemble | None = None) -> Floats:
    """DNI by the default model.

    Parameters
    ----------
    sky : Sky
    ensemble : Ensemble, optional
        The default is the shipped networks.

    Returns
    -------
    ndarray
        In W/m².
    """
    return predict(sky, ensemble).dni


def predict(sky: Sky, ensemble: Ensemble | None = None, wanted: Mask | bool = True) -> Prediction:
    """DNI by the default model, with its 90% interval.

    Parameters
    ----------
    sky : Sky
    ensemble : Ensemble, optional
        The default is the shipped networks.
    wanted : ndarray of bool, or bool
        The records to predict. The result is valid only at these.

    Returns
    -------
    Prediction
        In W/m².
    """
    full = full_dni(sky)
    sunny = np.flatnonzero((full > 0) & wanted)
    inputs = features(sky, sunny)
    shares = (ensemble or shipped()).shares(inputs)
    dni, low, high, disagreement = values = np.zeros((4, len(full)))
    values[:, sunny] = full[sunny] * np.vstack([shares.mean(axis=0).T, shares[..., 0].std(axis=0)])
    haze = np.zeros(len(full))
    haze[sunny] = inputs[:, NAMES.index("season_depth")]
    with np.errstate(all="ignore"):  # the formulas are unstable at the horizon
        classical = np.clip((gompertz(sky) + brl(sky)) / 2, 0, full)
        dni = np.nan_to_num(dni + _classical_weight(sky, disagreement, haze) * (classical - dni))
    dni = np.clip(dni, *likely_dni(sky))
    of_new_site = np.hypot(_NEW_SITE_SHARE * dni + _SENSOR_OFFSET, _NEW_SITE_SPREAD * disagreement)
    below, above = (np.hypot(np.maximum(side, 0), of_new_site) for side in (dni - low, high - dni))
    return Prediction(dni, dni - below, dni + above, sunny, inputs)


def full_dni(sky: Sky) -> Floats:
    """The reference DNI. The networks predict DNI as a fraction of it.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    ndarray
        In W/m²: a little above a clean, dry sky, and limited by `capped_beam`. It depends on
        altitude but needs no humidity.
    """
    return capped_beam(sky, _OVER_DRY_SKY * sky.clean.dry.dni)


def _classical_weight(sky: Sky, disagreement: Floats, haze: Floats) -> Floats:
    """The weight of Gompertz and BRL, whose data has kinds of sites that the training data lacks.

    It rises where the sky is brighter, or the site higher, than in training, and in haze for which
    the networks disagree. It is zero at the horizon, where these models are not valid.
    """
    brighter = np.interp(
        sky.ghi / (sky.sun.dni_extra * sky.cos_zenith_or_nan), [0.9, 1.1], [_LEAST_WEIGHT, 1]
    )
    higher = np.interp(sky.site.elevation, [2810, 3500], [_LEAST_WEIGHT, 0.6])
    unsure = np.interp(disagreement, [4, 16], [0, 0.4]) * np.interp(haze, [0.12, 0.22], [0, 1])
    weight = np.maximum(np.maximum(brighter, higher), unsure)
    return np.asarray(weight * np.interp(sky.cos_zenith_or_nan, [0.1, 0.2], [0, 1]))


@cache
def shipped() -> Ensemble:
    """The trained networks that come with the package."""
    return Ensemble.from_json(WEIGHTS.read_text(encoding="utf-8"))
