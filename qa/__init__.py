"""Check and repair the weather files behind building and solar simulation.

Only the names in `__all__` are public. They load on first use, so that `wxqa --help` does not
wait for the numeric libraries.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from qa.core.errors import ConfigError, ReadError, WriteError, WxqaError
from qa.core.version import __version__

if TYPE_CHECKING:
    from qa.api import check, compare, convert, read, repair, schema, spectrum, split
    from qa.api.results import CheckResult, Comparison, RepairResult
    from qa.api.spectrum_result import SpectrumResult
    from qa.core.weather import Site, Weather
    from qa.reporting.summary import Finding

__all__ = [
    "CheckResult",
    "Comparison",
    "ConfigError",
    "Finding",
    "ReadError",
    "RepairResult",
    "Site",
    "SpectrumResult",
    "Weather",
    "WriteError",
    "WxqaError",
    "__version__",
    "check",
    "compare",
    "convert",
    "read",
    "repair",
    "schema",
    "spectrum",
    "split",
]

_HOMES = ("qa.core.weather", "qa.api")


def __getattr__(name: str) -> object:
    if name in __all__:
        for home in map(import_module, _HOMES):
            if hasattr(home, name):
                return getattr(home, name)
    raise AttributeError(f"module 'qa' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
