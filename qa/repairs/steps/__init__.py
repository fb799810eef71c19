"""The built-in steps. Importing a module registers its steps."""

from qa.repairs.steps import components, darkness, k_factor

__all__ = ["components", "darkness", "k_factor"]
