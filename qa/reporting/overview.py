"""One file's result in a few hundred bytes, for tables and pages that cover a whole data set."""

import sys
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

from qa.core.weather import Site
from qa.engine.rule import Severity
from qa.reporting.summary import CheckSummary, RepairSummary, Status, Summary, Unreadable


class Failure(NamedTuple):
    rule: str
    severity: Severity
    count: int  # type: ignore[assignment]


@dataclass(frozen=True, slots=True)
class State:
    failures: tuple[Failure, ...]
    ghi_total: float | None
    dni_total: float | None
    dhi_total: float | None
    simulated_share: float | None
    cloud_ratio: float | None
    time_offset_minutes: int | None

    @classmethod
    def of(cls, summary: CheckSummary) -> "State":
        failures = tuple(Failure(sys.intern(f.rule), f.severity, f.count) for f in summary.findings)
        return cls(failures, **{name: getattr(summary.stats, name) for name in FIGURES})

    def tally(self, severity: Severity) -> int:
        return sum(failure.severity == severity for failure in self.failures)


FIGURES = tuple(name for name in State.__dataclass_fields__ if name != "failures")


@dataclass(frozen=True, slots=True)
class Overview:
    path: PurePath
    status: Status
    site: Site | None = None
    before: State | None = None
    after: State | None = None  # only of a repair
    changed: int | None = None
    estimated: int | None = None
    problem: str = ""

    @classmethod
    def of(cls, summary: Summary, path: PurePath) -> "Overview":
        if isinstance(summary, Unreadable):
            line = f"line {summary.error.line}: " if summary.error.line else ""
            return cls(path, summary.status, problem=line + summary.error.cause)
        if not isinstance(summary, RepairSummary):
            return cls(path, summary.status, summary.site, State.of(summary))
        states = State.of(summary.before), State.of(summary.after)
        problem = "; ".join(summary.overruns)
        return cls(
            path,
            summary.status,
            summary.before.site,
            *states,
            summary.changed,
            summary.estimated,
            problem,
        )
