"""The register of separation models."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from qa.core.arrays import Floats
from qa.models.separation.sky import Sky

Estimate = Callable[[Sky], Floats]  # DNI in W/m², before the guard
EstimateT = TypeVar("EstimateT", bound=Estimate)

DEFAULT_MODEL = "wxqa"


@dataclass(frozen=True)
class Model:
    name: str
    source: str
    valid: str  # the data that it was fitted to, and the range in which it holds
    estimate: Estimate


MODELS: dict[str, Model] = {}


def model(name: str, source: str, valid: str) -> Callable[[EstimateT], EstimateT]:
    def register(estimate: EstimateT) -> EstimateT:
        MODELS[name] = Model(name, source, valid, estimate)
        return estimate

    return register
