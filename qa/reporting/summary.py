"""Results as plain data: small, free of the weather behind them, and the base of every output."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from qa.core.calendar import Period, date_label
from qa.core.errors import WxqaError
from qa.core.weather import Reading, Site
from qa.engine.assessment import CLOCK_RULE, FAIL_LEVELS, Assessment
from qa.engine.outcome import Outcome
from qa.engine.rule import Severity
from qa.engine.statistics import Statistics
from qa.repairs.mending import StepReport
from qa.repairs.runner import Repair
from qa.reporting.impact import Impact

Status = Literal["passed", "failed", "unreadable"]

_EXAMPLES = 3
_NOWHERE = {"line": np.zeros(0, np.int64)}  # shared, so that a worker sends it only once
_PLACE_KEYS = {"file": 0, "month": 2, "day": 3, "record": 5}


@dataclass(frozen=True, eq=False)
class Finding:
    """What one rule found.

    Attributes
    ----------
    rule : str
    severity : {"error", "warning", "note"}
    per : {"record", "day", "month", "file"}
        What the rule judges, and so what is counted.
    count, tested, untested : int
        How many failed, how many failed or passed, and how many were not testable.
    share : float
        `count` over `tested`.
    message : str
    recipe : str or None
        The repair that helps.
    cause : str or None
        The rule of which this finding is a symptom.
    excuses : dict
        For a wrong clock: the failures of other rules that it alone causes, by rule.
    records : list of dict
        The line, the date and the values of each failure.
    """

    rule: str
    severity: Severity
    per: Period
    count: int
    tested: int
    untested: int
    message: str
    recipe: str | None
    cause: str | None
    excuses: Mapping[str, int]
    accepted: str | None  # why it does not count: a waiver's reason, or the baseline
    is_worded: bool  # the message says more than the examples do
    is_over_data_set: bool
    _places: Mapping[str, NDArray[Any]] = field(repr=False)
    _values: Mapping[str, NDArray[Any]] = field(repr=False)
    _several_years: bool = field(repr=False)

    @property
    def lines(self) -> list[int]:
        return list(self._places["line"].tolist())

    @property
    def examples(self) -> list[str]:
        """The first failures, as `12 Mar 13:00`."""
        dates = (
            {key: int(v[row]) for key, v in self._places.items()}
            for row in range(min(self.count, _EXAMPLES))
        )
        return [date_label(date, self._several_years) for date in dates]

    @property
    def times(self) -> list[str]:
        """A key for each failure that holds when lines move, such as `2005-03-12T13:60`."""
        columns = [values.tolist() for key, values in self._places.items() if key != "line"]
        pattern = "".join(["{}", "-{:02}", "-{:02}", "T{:02}", ":{:02}"][: len(columns)])
        return [pattern.format(*each) for each in zip(*columns, strict=True)] or [
            "file"
        ] * self.count

    def only(self, kept: list[bool]) -> "Finding":
        places, values = (
            {key: v[kept] for key, v in each.items()} for each in (self._places, self._values)
        )
        return replace(self, count=sum(kept), _places=places, _values=values)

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
    text, others = outcome.rule.text, assessment.outcomes if outcome.rule.id == CLOCK_RULE else ()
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
        excuses={each.rule.id: each.excused for each in others if each.excused},
        is_worded=outcome.is_worded,
        is_over_data_set=outcome.rule.is_over_data_set,
        accepted=assessment.rules.waived.get(outcome.rule.id),
        _places=_places(outcome) if outcome.count else _NOWHERE,
        _values=outcome.values if outcome.count else {},
        _several_years=assessment.weather.calendar.spans_years,
    )


def _with_objection(findings: list[Finding], objection: Mapping[str, Any]) -> list[Finding]:
    """Add its message to the gravest of the findings that the change would have removed."""
    kept = next((each for each in findings if each.rule in objection["rules"]), None)
    return [
        replace(each, message=f"{each.message} {objection['message']}") if each is kept else each
        for each in findings
    ]


def _places(outcome: Outcome) -> dict[str, NDArray[Any]]:
    weather, failures = outcome.quantities.weather, outcome.failures
    lines = np.zeros_like(failures) if weather.lines is None else weather.lines[failures]
    keys = ("year", "month", "day", "hour", "minute")[: _PLACE_KEYS[outcome.rule.text.per]]
    calendar = weather.calendar.at(failures)
    return {"line": lines} | {key: getattr(calendar, key) for key in keys}


@dataclass(frozen=True)
class CheckSummary:
    path: str
    site: Site
    extent: str
    reading: Reading
    fail_on: str
    stats: Statistics
    findings: tuple[Finding, ...]  # the gravest first
    others: tuple[Finding, ...]  # the rules that found nothing
    accepted: tuple[Finding, ...]
    stale: tuple[str, ...] = ()  # entries of the baseline that no longer apply

    @classmethod
    def of(
        cls, assessment: Assessment, fail_on: str, objections: Sequence[Mapping[str, Any]] = ()
    ) -> "CheckSummary":
        """After a repair, a finding also says why the gate `objections` kept it."""
        weather = assessment.weather
        found = [finding_of(assessment, outcome) for outcome in assessment.findings]
        for objection in (each for each in objections if each["heeded"]):
            found = _with_objection(found, objection)
        return cls(
            weather.name,
            weather.site,
            weather.extent,
            weather.reading,
            fail_on,
            assessment.statistics,
            tuple(each for each in found if not each.accepted),
            tuple(finding_of(assessment, each) for each in assessment.outcomes if not each.count),
            tuple(each for each in found if each.accepted),
        )

    @property
    def passed(self) -> bool:
        return not any(map(self.is_failed_by, self.findings))

    @property
    def is_doubtful(self) -> bool:
        """Whether the file is believed to have a fault, whatever the status."""
        return any(each.severity != "note" for each in self.findings)

    def is_failed_by(self, finding: Finding) -> bool:
        return finding.severity in FAIL_LEVELS[self.fail_on]

    @property
    def status(self) -> Status:
        return "passed" if self.passed else "failed"

    def tally(self, severity: Severity) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    def of_rule(self, rule: str) -> Finding:
        return next(
            each for each in (*self.findings, *self.accepted, *self.others) if each.rule == rule
        )


@dataclass(frozen=True)
class RepairSummary:
    recipe: str
    before: CheckSummary
    after: CheckSummary
    steps: tuple[StepReport, ...]  # those that changed something, or say why not
    changed: int
    estimated: int
    changed_records: int
    is_tidy: bool  # the result is tidy CSV, since the input's format cannot hold it
    written: tuple[str, ...] = ()
    hashes: Mapping[str, str] = field(default_factory=dict)
    overruns: tuple[str, ...] = ()  # of the repair budget
    skipped: bool = False  # an earlier run had done it
    estimated_shares: Mapping[str, float] = field(default_factory=dict)  # of each column
    uncertainty: Mapping[str, float] = field(default_factory=dict)  # that estimates add to totals
    declined: Mapping[str, list[str]] = field(default_factory=dict)  # columns left alone, by rule
    objections: Sequence[Mapping[str, Any]] = ()  # of the gate
    could_keep_format: bool = False  # it is tidy CSV only because nobody asked otherwise
    mapping: Mapping[str, Any] | None = None  # how a table was read, so that it can be reverted
    impact: Impact | None = None  # of the input and the result, where it is shown

    @classmethod
    def of(cls, repair: Repair, fail_on: str, written: tuple[str, ...] = ()) -> "RepairSummary":
        return cls(
            repair.recipe.name,
            CheckSummary.of(repair.before, fail_on),
            CheckSummary.of(repair.after, fail_on, repair.objections),
            tuple(step for step in repair.steps if step.changed or step.notes),
            len(repair.changes),
            repair.changes.estimates.total(),
            repair.changes.records,
            repair.is_tidy,
            written,
            estimated_shares=repair.estimated_shares,
            uncertainty=repair.uncertainty,
            declined=repair.declined,
            objections=repair.objections,
            could_keep_format=repair.before.weather.could_keep_format,
        )

    @property
    def path(self) -> str:
        return self.before.path

    @property
    def status(self) -> Status:
        return "failed" if self.overruns else self.after.status

    @property
    def is_doubtful(self) -> bool:
        """Whether a fault is believed to remain, whatever the status."""
        return bool(self.objections or self.after.is_doubtful)


def last_check(summary: CheckSummary | RepairSummary) -> CheckSummary:
    return summary.after if isinstance(summary, RepairSummary) else summary


def side_by_side(checks: Sequence[CheckSummary]) -> list[list[Finding]]:
    """For each rule that failed in any of the checks, its result in all of them."""
    rules = dict.fromkeys(
        each.rule for check in checks for each in (*check.findings, *check.accepted)
    )
    return [[check.of_rule(rule) for check in checks] for rule in rules]


@dataclass(frozen=True)
class Unreadable:
    """A file that could not be read, or whose results could not be written."""

    path: str
    error: WxqaError
    status: Status = "unreadable"


Summary = CheckSummary | RepairSummary | Unreadable
