"""The built-in steps. Importing a module registers its steps."""

from qa.repairs.steps import (
    air,
    components,
    dependents,
    gaps,
    ghi,
    k_factor,
    structure,
    sunlight,
    timing,
    units,
)

__all__ = [
    "air",
    "components",
    "dependents",
    "gaps",
    "ghi",
    "k_factor",
    "structure",
    "sunlight",
    "timing",
    "units",
]
