"""One file's result in a few hundred bytes, for tables and pages that cover a whole data set."""

import sys
from dataclasses import dataclass, fields, replace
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
    accepted: tuple[Failure, ...]  # by a waiver or a baseline
    ghi_total: float | None
    dni_total: float | None
    dhi_total: float | None
    simulated_share: float | None
    cloud_ratio: float | None
    time_offset_minutes: int | None

    @classmethod
    def of(cls, summary: CheckSummary) -> "CheckOverview":
        failures, accepted = (
            tuple(Failure(sys.intern(each.rule), each.severity, each.count) for each in findings)
            for findings in (summary.findings, summary.accepted)
        )
        return cls(failures, accepted, **{name: getattr(summary.stats, name) for name in FIGURES})

    def with_accepted(self) -> "CheckOverview":
        """With the accepted findings among the failures. A rule can have some of each."""
        merged = {each.rule: each for each in self.failures}
        for each in self.accepted:
            other = merged[each.rule].count if each.rule in merged else 0
            merged[each.rule] = each._replace(count=each.count + other)
        return replace(self, failures=tuple(merged.values()))

    def tally(self, severity: Severity) -> int:
        return sum(failure.severity == severity for failure in self.failures)


FIGURES = tuple(
    each.name for each in fields(CheckOverview) if each.name not in ("failures", "accepted")
)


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
    loads: tuple[tuple[str, str], ...] = ()  # label and text, of heating and of cooling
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
            _loads(summary),
            bool(summary.impact and summary.impact.failure),
        )

    def with_accepted(self) -> "Overview":
        """For a page, which must not show an accepted finding as a repaired one."""
        before, after = (each and each.with_accepted() for each in (self.before, self.after))
        return replace(self, before=before, after=after)


def _against_others(check: CheckSummary) -> tuple[tuple[str, str], ...]:
    found = (*check.findings, *check.accepted)
    return tuple((each.rule, each.message) for each in found if each.is_over_data_set)


def _loads(summary: RepairSummary) -> tuple[tuple[str, str], ...]:
    rows = summary.impact.energies if summary.impact else ()
    return tuple((row.label, " → ".join(row.cells)) for row in rows)
