"""The named quantities that rules can use. A new one is a function under `@quantity`."""

from qa.engine.quantities import (
    air,
    climate,
    data_set,
    diagnosed,
    place,
    reading,
    sky,
    structure,
    terrain,
    timing,
    unnatural,
)
from qa.engine.quantities.registry import PHRASES, QUANTITIES, Quantities

__all__ = [
    "PHRASES",
    "QUANTITIES",
    "Quantities",
    "air",
    "climate",
    "data_set",
    "diagnosed",
    "place",
    "reading",
    "sky",
    "structure",
    "terrain",
    "timing",
    "unnatural",
]
