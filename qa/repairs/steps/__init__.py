"""The built-in steps. Importing a module registers its steps."""

from qa.repairs.step import STEPS
from qa.repairs.steps import (
    air,
    components,
    dependents,
    gaps,
    ghi,
    k_factor,
    restoring,
    structure,
    sunlight,
    timing,
)

__all__ = [
    "STEPS",
    "air",
    "components",
    "dependents",
    "gaps",
    "ghi",
    "k_factor",
    "restoring",
    "structure",
    "sunlight",
    "timing",
]
