"""The project's own model: small neural networks, held to physics and to classical models."""

from functools import cache
from pathlib import Path

import numpy as np

from qa.core.arrays import Floats
from qa.models.separation.gompertz import gompertz
from qa.models.separation.guard import highest_dni
from qa.models.separation.learned.features import features
from qa.models.separation.learned.network import Ensemble
from qa.models.separation.logistic import brl
from qa.models.separation.registry import DEFAULT_MODEL, model
from qa.models.separation.sky import Sky

WEIGHTS = Path(__file__).with_name("weights.json")

_ALWAYS = 0.1  # the least weight of the classical models


@model(DEFAULT_MODEL, "weather-qa", "Hourly data of 19 stations, 31° S to 56° N, up to 1,829 m")
def learned(sky: Sky, ensemble: Ensemble | None = None) -> Floats:
    """The networks give DNI as a share of the most that is possible, which follows altitude."""
    highest = highest_dni(sky)
    sunny = np.flatnonzero(highest > 0)
    dni = np.zeros_like(highest)
    dni[sunny] = highest[sunny] * (ensemble or _shipped()).share(features(sky, sunny))
    classical = np.clip((gompertz(sky) + brl(sky)) / 2, 0, highest)
    return np.asarray(dni + _classical_weight(sky) * (classical - dni))


def _classical_weight(sky: Sky) -> Floats:
    """Gompertz and BRL have seen hazy, tropical and high sites, which the training data lacks.

    They gain weight where the sky is brighter, or the site higher, than the networks know. They
    are left out at the horizon, where they do not hold.
    """
    brighter = np.interp(sky.ghi / (sky.sun.dni_extra * sky.lit), [0.9, 1.1], [_ALWAYS, 1])
    higher = np.interp(sky.site.elevation, [1830, 3500], [_ALWAYS, 0.6])
    return np.asarray(np.maximum(brighter, higher) * np.interp(sky.lit, [0.1, 0.2], [0, 1]))


@cache
def _shipped() -> Ensemble:
    return Ensemble.from_json(WEIGHTS.read_text(encoding="utf-8"))
