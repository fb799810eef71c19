"""Models that split GHI into DNI and DHI. A new one is a function under `@model`."""

from qa.models.separation import from_pvlib, learned, logistic, oke
from qa.models.separation.calibration import find_model
from qa.models.separation.guard import Components, close, possible_dni, split
from qa.models.separation.registry import DEFAULT_MODEL, MODELS, Model
from qa.models.separation.sky import Sky

__all__ = [
    "DEFAULT_MODEL",
    "MODELS",
    "Components",
    "Model",
    "Sky",
    "close",
    "find_model",
    "from_pvlib",
    "learned",
    "logistic",
    "oke",
    "possible_dni",
    "split",
]
