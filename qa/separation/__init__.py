"""Models that split GHI into DNI and DHI. A new one is a function under `@model`."""

from qa.separation import from_pvlib, learned, logistic, oke
from qa.separation.calibration import find_model
from qa.separation.guard import Components, close, possible_dni, split
from qa.separation.registry import DEFAULT_MODEL, MODELS, Model
from qa.separation.sky import Sky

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
