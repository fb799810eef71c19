"""Results as JUnit XML, SARIF and GitHub annotations, each within its consumer's limits."""

import heapq
import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, NamedTuple
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from qa.core.version import __version__
from qa.core.visible import visible
from qa.engine.rule import SEVERITIES, Severity
from qa.engine.ruleset import RuleSet
from qa.reporting import words
from qa.reporting.summary import RepairSummary, Summary, Unreadable

MOST_SARIF_RESULTS = 5000  # GitHub shows no more of a run
MOST_ANNOTATIONS = 10  # of each level; GitHub drops the rest of a step's
_MOST_LINES = 10
_LONGEST_MESSAGE = 1000
_NOT_XML = re.compile("[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_OWN_RULES = {
    "unreadable": "The file could not be read.",
    "repair-budget": "The repair changed more than the budget allows.",
}


class Problem(NamedTuple):
    path: str
    lines: tuple[int, ...]
    rule: str
    severity: Severity
    message: str
    fails: bool


def _problems(summary: Summary) -> Iterator[Problem]:
    """After a repair, what is left; its lines are those of the repaired file."""
    if isinstance(summary, Unreadable):
        yield Problem(
            summary.path,
            (summary.error.line or 1,),
            "unreadable",
            "error",
            summary.error.cause,
            True,
        )
        return
    path, check = summary.path, summary
    if isinstance(check, RepairSummary):
        for overrun in check.overruns:
            yield Problem(path, (1,), "repair-budget", "error", overrun, True)
        path, check = next(iter(check.written), path), check.after
    for finding in check.findings:
        lines = tuple(
            line for line in finding.lines[:_MOST_LINES] if line and finding.per != "file"
        )
        message = words.sentence(finding)[:_LONGEST_MESSAGE]
        yield Problem(
            path,
            lines or (1,),
            finding.rule,
            finding.severity,
            message,
            check.is_failed_by(finding),
        )


def junit(summaries: Iterable[Summary]) -> Iterator[str]:
    """A suite for each file, and a case for each finding; or one case that passes."""
    totals: Counter[str] = Counter()
    with TemporaryFile("w+", encoding="utf-8") as suites:  # the totals must come first
        for summary in summaries:
            suite, counts = _suite(summary)
            totals += counts
            indent(suite, level=1)
            text = _NOT_XML.sub("?", tostring(suite, encoding="unicode"))
            suites.write("  " + text.encode("ascii", "xmlcharrefreplace").decode() + "\n")
        counted = " ".join(f'{key}="{totals[key]}"' for key in ("tests", "failures", "errors"))
        yield f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="wxqa" {counted}>\n'
        suites.seek(0)
        yield from suites
    yield "</testsuites>\n"


def _suite(summary: Summary) -> tuple[Element, Counter[str]]:
    suite, counts = Element("testsuite", name=summary.path), Counter[str]()
    for problem in _problems(summary):
        place = {"file": problem.path, "line": str(problem.lines[0])}
        case = SubElement(
            suite, "testcase", {"classname": summary.path, "name": problem.rule, **place}
        )
        text = visible(f"{problem.path}:{problem.lines[0]}: {problem.severity}: {problem.message}")
        if problem.fails:
            kind = "error" if problem.rule == "unreadable" else "failure"
            SubElement(case, kind, message=problem.message, type=problem.severity).text = text
            counts[f"{kind}s"] += 1
        else:
            SubElement(case, "system-out").text = text
    if not len(suite):
        SubElement(suite, "testcase", classname=summary.path, name="all rules", file=summary.path)
    counts["tests"] = len(suite)
    suite.attrib |= {key: str(counts[key]) for key in ("tests", "failures", "errors")}
    return suite, counts


def sarif(summaries: Iterable[Summary], rules: RuleSet) -> Iterator[str]:
    found: Counter[str] = Counter()
    problems = _counting(summaries, found)
    kept = heapq.nsmallest(MOST_SARIF_RESULTS, problems, key=lambda p: SEVERITIES.index(p.severity))
    ids = list(dict.fromkeys(problem.rule for problem in kept))
    invocation: dict[str, Any] = {"executionSuccessful": True}
    if found.total() > len(kept):
        text = f"Only the gravest {len(kept):,} of {found.total():,} findings are listed."
        invocation["toolExecutionNotifications"] = [{"level": "warning", "message": {"text": text}}]
    run = {
        "tool": {
            "driver": {
                "name": "wxqa",
                "version": __version__,
                "rules": [_descriptor(i, rules) for i in ids],
            }
        },
        "invocations": [invocation],
        "results": [_result(problem, ids.index(problem.rule)) for problem in kept],
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    yield json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=1) + "\n"


def _descriptor(rule_id: str, rules: RuleSet) -> dict[str, Any]:
    if rule_id not in rules.rules:
        return {"id": rule_id, "shortDescription": {"text": _OWN_RULES[rule_id]}}
    rule = rules.rule(rule_id)
    texts = {
        "shortDescription": rule.summary,
        "fullDescription": rule.text.why,
        "help": rule.text.fix,
    }
    described = {
        key: {"text": (text.strip() or rule.summary)[:_LONGEST_MESSAGE]}
        for key, text in texts.items()
    }
    return {"id": rule_id, **described, "defaultConfiguration": {"level": rule.text.severity}}


def _result(problem: Problem, rule_index: int) -> dict[str, Any]:
    path = Path(_from_here(problem.path))
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
    first, *others = (
        {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": {"startLine": line}}}
        for line in problem.lines
    )
    return {
        "ruleId": problem.rule,
        "ruleIndex": rule_index,
        "level": problem.severity,
        "message": {"text": problem.message},
        "locations": [first],
        "relatedLocations": [{"id": number, **each} for number, each in enumerate(others)],
    }


def github(summaries: Iterable[Summary]) -> Iterator[str]:
    found: Counter[str] = Counter()
    for problem in _counting(summaries, found):
        path, line = _from_here(problem.path), problem.lines[0]
        if found[problem.severity] <= MOST_ANNOTATIONS:
            level = problem.severity.replace("note", "notice")
            file, title = (
                _escaped(each).replace(":", "%3A").replace(",", "%2C")
                for each in (path, problem.rule)
            )
            yield f"::{level} file={file},line={line},title={title}::{_escaped(problem.message)}\n"
        else:  # still in the log, where no text from a file may start a command
            yield (
                f"{problem.severity} "
                + _escaped(f"{path}:{line}: {problem.rule}: {problem.message}").replace(
                    "##[", "# #["
                )
                + "\n"
            )
    tallies = ", ".join(words.counted(found[severity], severity) for severity in SEVERITIES)
    if max(found.values(), default=0) > MOST_ANNOTATIONS:
        tallies += f"; the first {MOST_ANNOTATIONS} of each are annotated"
    yield f"wxqa: {tallies}.\n"


def _counting(summaries: Iterable[Summary], found: Counter[str]) -> Iterator[Problem]:
    for problem in (each for summary in summaries for each in _problems(summary)):
        found[problem.severity] += 1
        yield problem


def _from_here(path: str) -> str:
    """Consumers match paths against the checkout, so one inside it is made relative."""
    absolute = Path(os.path.normpath(Path(path).absolute()))
    return (
        absolute.relative_to(Path.cwd()) if absolute.is_relative_to(Path.cwd()) else absolute
    ).as_posix()


def _escaped(text: str) -> str:
    return visible(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))
