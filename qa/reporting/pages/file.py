"""The page of one file: its check, or its repair."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from qa.engine.assessment import Assessment
from qa.repairs.changes import ChangeLog
from qa.repairs.runner import Repair
from qa.reporting import provenance, verdict
from qa.reporting.charts import months
from qa.reporting.charts.choice import Choice
from qa.reporting.impact import Impact
from qa.reporting.pages import explorer
from qa.reporting.pages.rendering import render
from qa.reporting.summary import CheckSummary, Finding, RepairSummary, side_by_side
from qa.reporting.versions import Version, Versions

_ROWS_ON_FIRST_SCREEN = 7


class Cause(NamedTuple):
    """A finding and its symptoms, each with its result in every version."""

    results: Sequence[Finding]
    symptoms: Sequence[Sequence[Finding]]


def check_page(assessment: Assessment) -> str:
    check = CheckSummary.of(assessment, "error")
    return _page(
        [Version("Found", "This file", assessment)],
        [check],
        Impact.of([assessment]),
        verdict.of_check(check),
        provenance.of_check(assessment),
    )


def repair_page(repair: Repair, summary: RepairSummary) -> str:
    assert summary.impact
    versions = [Version("Before", "Before", repair.before), Version("After", "After", repair.after)]
    if not summary.changed:
        versions = [Version("Found", "This file", repair.before)]
    return _page(
        versions,
        [summary.before, summary.after][: len(versions)],
        summary.impact.of_first(len(versions)),
        verdict.of_repair(summary),
        provenance.of_repair(repair, summary.impact),
        repair.changes,
        summary,
    )


def _page(
    each: Sequence[Version],
    checks: Sequence[CheckSummary],
    impact: Impact,
    judged: verdict.Verdict,
    origin: Mapping[str, str],
    log: ChangeLog | None = None,
    summary: RepairSummary | None = None,
) -> str:
    versions = Versions(each)
    choice, labels = Choice(versions), [version.label for version in each]
    return render(
        "file.html",
        repair=summary,
        fields=[] if log is None else _changes_by_column(log),
        checks=dict(zip(labels, checks, strict=True)),
        rules=each[0].assessment.rules,
        verdict=judged,
        impact=impact,
        main_effects=impact.largest(_ROWS_ON_FIRST_SCREEN) if len(each) > 1 else impact.usual,
        remarks=impact.remarks(["the input", "the repaired file"][: len(each)]),
        loads=months.loads(each, impact),
        causes=_causes(side_by_side(checks)),
        choice=choice,
        explorer=choice.start and explorer.packed(versions, log, choice.start),
        provenance=origin,
    )


def _changes_by_column(log: ChangeLog) -> list[tuple[str, str, str]]:
    estimates = log.estimates
    return [
        (name, f"{count:,}", f"{estimates[name]:,}") for name, count in log.counts.most_common()
    ]


def _causes(rows: Sequence[Sequence[Finding]]) -> list[Cause]:
    cause_of = {row[0].rule: next(each for each in row if each.count).cause for row in rows}

    def root(rule: str) -> str:
        cause = cause_of[rule]
        return cause if cause in cause_of and cause_of[cause] is None else rule

    return [
        Cause(row, [each for each in rows if each is not row and root(each[0].rule) == row[0].rule])
        for row in rows
        if root(row[0].rule) == row[0].rule
    ]
