"""The public functions and their results."""

from qa.api.functions import (
    MOST_COMPARED,
    check,
    compare,
    convert,
    read,
    repair,
    schema,
    spectrum,
    split,
)
from qa.api.results import CheckResult, Comparison, RepairResult
from qa.api.spectrum_result import SpectrumResult
from qa.reporting.summary import Finding

__all__ = [
    "MOST_COMPARED",
    "CheckResult",
    "Comparison",
    "Finding",
    "RepairResult",
    "SpectrumResult",
    "check",
    "compare",
    "convert",
    "read",
    "repair",
    "schema",
    "spectrum",
    "split",
]
