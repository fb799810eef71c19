"""Results as plain data: small, free of the weather behind them, and the base of every output."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from qa.calendar import Period
from qa.engine.assessment import CLOCK_RULE, Assessment
from qa.engine.outcome import Outcome
from qa.engine.rule import Severity
from qa.engine.statistics import Statistics
from qa.errors import WxqaError
from qa.repairs.runner import Repair, StepReport
from qa.weather import Site

Status = Literal["passed", "failed", "unreadable"]

_EXAMPLES = 3
_PLACE_KEYS = {"file": 0, "month": 2, "day": 3, "record": 5}


@dataclass(frozen=True, eq=False)
class Finding:
    """What one rule found. The counts are of records, days or months, as `per` says."""

    rule: str
    severity: Severity
    per: Period
    count: int
    tested: int
    untested: int
    message: str
    recipe: str | None  # the repair that helps
    cause: str | None  # the finding of which this one is a symptom
    excuses: Mapping[str, int]  # of a wrong clock: failures of other rules that it alone causes
    examples: tuple[str, ...]
    is_worded: bool  # the message says more than the examples do
    _places: Mapping[str, NDArray[Any]] = field(repr=False)
    _values: Mapping[str, NDArray[Any]] = field(repr=False)

    @property
    def share(self) -> float:
        """Failures as a share of what could be tested."""
        return self.count / self.tested if self.tested else 0.0

    @property
    def records(self) -> list[dict[str, Any]]:
        """Every failure: its line, its date, and under `values` the figures that it failed on."""
        places = {key: column.tolist() for key, column in self._places.items()}
        places["line"] = [line or None for line in places["line"]]
        values = {
            name: [None if not math.isfinite(v) else v for v in np.round(column, 4).tolist()]
            for name, column in self._values.items()
        }
        return [
            {key: column[row] for key, column in places.items()}
            | {"values": {name: column[row] for name, column in values.items()}}
            for row in range(self.count)
        ]


def finding_of(assessment: Assessment, outcome: Outcome) -> Finding:
    weather, failures, text = outcome.quantities.weather, outcome.failures, outcome.rule.text
    calendar = weather.calendar
    dates = {
        "year": calendar.year,
        "month": calendar.month,
        "day": calendar.day,
        "hour": calendar.hour,
        "minute": calendar.end_minute - 60 * (calendar.hour - 1),
    }
    lines = np.zeros_like(failures) if weather.lines is None else weather.lines[failures]
    places = {key: dates[key][failures] for key in list(dates)[: _PLACE_KEYS[text.per]]}
    return Finding(
        rule=outcome.rule.id,
        severity=outcome.severity,
        per=text.per,
        count=outcome.count,
        tested=outcome.tested,
        untested=outcome.untested,
        message=outcome.message,
        recipe=text.recipe,
        cause=assessment.causes.get(outcome.rule.id),
        excuses={
            each.rule.id: each.excused
            for each in assessment.outcomes
            if outcome.rule.id == CLOCK_RULE and each.excused
        },
        is_worded=text.per == "file" or text.message is not None,
        examples=tuple(outcome.examples(_EXAMPLES)),
        _places={"line": lines, **places},
        _values=outcome.values if outcome.count else {},
    )


@dataclass(frozen=True)
class CheckSummary:
    path: str
    site: Site
    extent: str
    passed: bool
    stats: Statistics
    findings: tuple[Finding, ...]  # the gravest first
    others: tuple[Finding, ...]  # the rules that found nothing

    @classmethod
    def of(cls, assessment: Assessment, fail_on: str) -> "CheckSummary":
        weather = assessment.weather
        return cls(
            weather.name,
            weather.site,
            weather.extent,
            not assessment.fails(fail_on),
            assessment.statistics,
            tuple(finding_of(assessment, outcome) for outcome in assessment.findings),
            tuple(
                finding_of(assessment, outcome)
                for outcome in assessment.outcomes
                if not outcome.count
            ),
        )

    @property
    def status(self) -> Status:
        return "passed" if self.passed else "failed"

    def tally(self, severity: Severity) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    def of_rule(self, rule: str) -> Finding:
        return next(each for each in (*self.findings, *self.others) if each.rule == rule)


@dataclass(frozen=True)
class RepairSummary:
    recipe: str
    before: CheckSummary
    after: CheckSummary
    steps: tuple[StepReport, ...]  # those that changed something, or say why not
    changed: int
    estimated: int
    written: tuple[str, ...]

    @classmethod
    def of(cls, repair: Repair, fail_on: str, written: tuple[str, ...] = ()) -> "RepairSummary":
        return cls(
            repair.recipe.name,
            CheckSummary.of(repair.before, fail_on),
            CheckSummary.of(repair.after, fail_on),
            tuple(step for step in repair.steps if step.changed or step.notes),
            len(repair.changes),
            sum(change.estimate for change in repair.changes),
            written,
        )

    @property
    def path(self) -> str:
        return self.before.path

    @property
    def status(self) -> Status:
        return self.after.status

    @property
    def pairs(self) -> list[tuple[Finding, Finding]]:
        """Before and after, for each rule that failed at either time."""
        findings = (*self.before.findings, *self.after.findings)
        rules = dict.fromkeys(finding.rule for finding in findings)
        return [(self.before.of_rule(rule), self.after.of_rule(rule)) for rule in rules]


@dataclass(frozen=True)
class Unreadable:
    """A file that could not be read, or whose results could not be written."""

    path: str
    error: WxqaError
    status: Status = "unreadable"


Summary = CheckSummary | RepairSummary | Unreadable
