"""The named quantities that rules can use. A new one is a function under `@quantity`."""

from qa.engine.quantities import place, sky
from qa.engine.quantities.registry import QUANTITIES, Quantities

__all__ = ["QUANTITIES", "Quantities", "place", "sky"]
