"""The register of separation models."""

from collections.abc import Callable
from dataclasses import dataclass

from qa.arrays import Floats
from qa.errors import ConfigError, unknown
from qa.separation.sky import Sky

Estimate = Callable[[Sky], Floats]  # DNI in W/m², before the guard

DEFAULT_MODEL = "dirint"


@dataclass(frozen=True)
class Model:
    name: str
    source: str
    valid: str  # the data that it was fitted to, and the range in which it holds
    estimate: Estimate


MODELS: dict[str, Model] = {}


def model(name: str, source: str, valid: str) -> Callable[[Estimate], Estimate]:
    def register(estimate: Estimate) -> Estimate:
        MODELS[name] = Model(name, source, valid, estimate)
        return estimate

    return register


def find_model(name: str) -> Model:
    if name not in MODELS:
        raise ConfigError(unknown("model", name, MODELS))
    return MODELS[name]
