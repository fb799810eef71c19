"""The register of separation models."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from qa.core.arrays import Floats
from qa.models.separation.sky import Sky

EstimateDni = Callable[[Sky], Floats]  # DNI in W/m², before the guard
EstimateT = TypeVar("EstimateT", bound=EstimateDni)

DEFAULT_MODEL = "wxqa"


@dataclass(frozen=True)
class Model:
    """A separation model.

    Attributes
    ----------
    name : str
        The name that `--model` takes.
    source : str
        Its publication or other origin.
    valid : str
        The data that it was fitted to, and the range in which it is valid.
    estimate : callable
        Takes a `Sky` and returns DNI in W/m², before the guard.
    """

    name: str
    source: str
    valid: str
    estimate: EstimateDni


MODELS: dict[str, Model] = {}


def model(name: str, source: str, valid: str) -> Callable[[EstimateT], EstimateT]:
    """Register the decorated function as a separation model.

    Parameters
    ----------
    name, source, valid : str
        As in `Model`.

    Returns
    -------
    callable
        A decorator that adds the function to `MODELS` and returns it unchanged.
    """

    def register(estimate: EstimateT) -> EstimateT:
        MODELS[name] = Model(name, source, valid, estimate)
        return estimate

    return register
