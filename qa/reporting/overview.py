"""One file's result in a few hundred bytes, for tables and pages that cover a whole data set."""

import sys
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

from qa.core.weather import Site
from qa.engine.rule import Severity
from qa.reporting.impact import SET_EFFECTS
from qa.reporting.summary import CheckSummary, RepairSummary, Status, Summary, Unreadable


class Failure(NamedTuple):
    rule: str
    severity: Severity
    count: int  # type: ignore[assignment]


@dataclass(frozen=True, slots=True)
class CheckOverview:
    failures: tuple[Failure, ...]
    ghi_total: float | None
    dni_total: float | None
    dhi_total: float | None
    simulated_share: float | None
    cloud_ratio: float | None
    time_offset_minutes: int | None

    @classmethod
    def of(cls, summary: CheckSummary) -> "CheckOverview":
        failures = tuple(Failure(sys.intern(f.rule), f.severity, f.count) for f in summary.findings)
        return cls(failures, **{name: getattr(summary.stats, name) for name in FIGURES})

    def tally(self, severity: Severity) -> int:
        return sum(failure.severity == severity for failure in self.failures)


FIGURES = tuple(name for name in CheckOverview.__dataclass_fields__ if name != "failures")


@dataclass(frozen=True, slots=True)
class Overview:
    path: PurePath
    status: Status
    site: Site | None = None
    before: CheckOverview | None = None
    after: CheckOverview | None = None  # only of a repair
    changed: int | None = None
    estimated: int | None = None
    problem: str = ""
    against_others: tuple[tuple[str, str], ...] = ()  # rule and message, of rules over the set
    effects: tuple[float | None, ...] = ()  # the change in each of SET_EFFECTS, as a share
    lacks_loads: bool = False  # its simulation was asked for, and failed

    @classmethod
    def of(cls, summary: Summary, path: PurePath) -> "Overview":
        if isinstance(summary, Unreadable):
            line = f"line {summary.error.line}: " if summary.error.line else ""
            return cls(path, summary.status, problem=line + summary.error.cause)
        if not isinstance(summary, RepairSummary):
            state, against = CheckOverview.of(summary), _against_others(summary)
            return cls(path, summary.status, summary.site, state, against_others=against)
        states = CheckOverview.of(summary.before), CheckOverview.of(summary.after)
        problem = "; ".join(summary.overruns)
        return cls(
            path,
            summary.status,
            summary.before.site,
            *states,
            summary.changed,
            summary.estimated,
            problem,
            _against_others(summary.after),
            summary.impact.shares(SET_EFFECTS) if summary.impact else (),
            bool(summary.impact and summary.impact.failure),
        )


def _against_others(check: CheckSummary) -> tuple[tuple[str, str], ...]:
    return tuple((each.rule, each.message) for each in check.findings if each.is_over_data_set)
