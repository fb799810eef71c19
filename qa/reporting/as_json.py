"""Results as JSON. Keys are only ever added, so that programs that read them keep working."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

from qa.core.version import __version__
from qa.reporting.summary import CheckSummary, Finding, RepairSummary, Summary, Unreadable

SCHEMA = 1


def to_dict(summary: Summary) -> dict[str, Any]:
    head = {"path": summary.path, "status": summary.status}
    match summary:
        case Unreadable(error=error):
            cause = {"message": str(error), "cause": error.cause, "line": error.line}
            return head | {"error": cause, "stats": {}, "findings": []}
        case CheckSummary():
            return head | _source(summary) | _check(summary)
        case RepairSummary():
            return (
                head
                | _source(summary.before)
                | {
                    "output_format": "tidy CSV"
                    if summary.is_tidy
                    else summary.before.reading.format,
                    "recipe": summary.recipe,
                    "changed": summary.changed,
                    "estimated": summary.estimated,
                    "estimated_shares": dict(summary.estimated_shares),
                    "uncertainty": dict(summary.uncertainty),
                    "declined": dict(summary.declined),
                    "objections": list(summary.objections),
                    "changed_records": summary.changed_records,
                    "overruns": list(summary.overruns),
                    "written": list(summary.written),
                    "steps": [asdict(step) for step in summary.steps],
                    "before": {"status": summary.before.status} | _check(summary.before),
                    "after": {"status": summary.after.status} | _check(summary.after),
                }
                | (summary.impact.to_dict() if summary.impact else {})
            )


def document(files: list[dict[str, Any]]) -> dict[str, Any]:
    return {"schema": SCHEMA, "version": __version__, "files": files}


def stream(summaries: Iterable[Summary]) -> Iterator[str]:
    """The document in pieces, a line for each file, so that no run has to fit in memory."""
    yield f'{{"schema": {SCHEMA}, "version": "{__version__}", "files": ['
    for position, summary in enumerate(summaries):
        yield ("," if position else "") + "\n" + json.dumps(to_dict(summary), allow_nan=False)
    yield "\n]}\n"


def _source(summary: CheckSummary) -> dict[str, Any]:
    reading = summary.reading
    return {"site": asdict(summary.site), "format": reading.format, "notes": list(reading.notes)}


def _check(summary: CheckSummary) -> dict[str, Any]:
    stats = asdict(summary.stats)
    return {
        "stats": {key: list(v) if isinstance(v, tuple) else v for key, v in stats.items()},
        "findings": [_finding(finding) for finding in summary.findings],
        "accepted": [
            {"rule": each.rule, "count": each.count, "reason": each.accepted}
            for each in summary.accepted
        ],
        "stale": list(summary.stale),
        "rules": {
            each.rule: {"count": each.count, "tested": each.tested, "untested": each.untested}
            for each in (*summary.accepted, *summary.findings, *summary.others)
        },
    }


def _finding(finding: Finding) -> dict[str, Any]:
    keys = (
        "rule",
        "severity",
        "per",
        "count",
        "tested",
        "untested",
        "message",
        "recipe",
        "cause",
        "excuses",
        "records",
    )
    return {key: getattr(finding, key) for key in keys}
