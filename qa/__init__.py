"""Check and repair the weather files behind building and solar simulation.

Only the names in `__all__` are public. They load on first use, so that `wxqa --help` does not
wait for the numeric libraries.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from qa.core.errors import ConfigError, ReadError, WriteError, WxqaError
from qa.core.version import __version__

if TYPE_CHECKING:
    from qa import extend
    from qa.api.comparing import Comparison, ReleaseComparison, compare, compare_releases
    from qa.api.deriving import convert, spectrum, split
    from qa.api.many_files import check_many, repair_many, revert
    from qa.api.one_file import check, repair, schema
    from qa.api.reading import read
    from qa.api.results import CheckResult, RepairResult
    from qa.api.run_result import FileResult, RunResult
    from qa.api.spectrum_result import SpectrumResult
    from qa.batch.revert import Reverted
    from qa.core.weather import Site, Weather
    from qa.reporting.summary import Finding

__all__ = [
    "CheckResult",
    "Comparison",
    "ConfigError",
    "FileResult",
    "Finding",
    "ReadError",
    "ReleaseComparison",
    "RepairResult",
    "Reverted",
    "RunResult",
    "Site",
    "SpectrumResult",
    "Weather",
    "WriteError",
    "WxqaError",
    "__version__",
    "check",
    "check_many",
    "compare",
    "compare_releases",
    "convert",
    "extend",
    "read",
    "repair",
    "repair_many",
    "revert",
    "schema",
    "spectrum",
    "split",
]

_NAMES_BY_MODULE = {
    "qa.api.comparing": ("Comparison", "ReleaseComparison", "compare", "compare_releases"),
    "qa.api.deriving": ("convert", "spectrum", "split"),
    "qa.api.many_files": ("check_many", "repair_many", "revert"),
    "qa.api.one_file": ("check", "repair", "schema"),
    "qa.api.reading": ("read",),
    "qa.api.results": ("CheckResult", "RepairResult"),
    "qa.api.run_result": ("FileResult", "RunResult"),
    "qa.api.spectrum_result": ("SpectrumResult",),
    "qa.batch.revert": ("Reverted",),
    "qa.core.weather": ("Site", "Weather"),
    "qa.reporting.summary": ("Finding",),
}


def __getattr__(name: str) -> object:
    if name == "extend":
        return import_module("qa.extend")
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'qa' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
