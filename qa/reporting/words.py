"""Phrases that the terminal and the HTML pages share."""

from collections.abc import Sequence
from pathlib import PurePath

from qa.core.columns import in_words
from qa.engine.rule import SEVERITIES
from qa.repairs.mending import StepReport
from qa.reporting.summary import CheckSummary, Finding, RepairSummary

UNEXPLAINED_RULE = "unexplained-contradiction"


def tidy(repair: RepairSummary) -> str:
    """Why a result is tidy CSV."""
    if repair.could_keep_format:
        return "The result is tidy CSV in SI units. With --keep-format it keeps the input's format."
    return "The result is tidy CSV in SI units, since the input's format cannot hold it."


def source(check: CheckSummary) -> str:
    kind = "" if check.reading.format == "EPW" else f"; {check.reading.format}"
    return f"{check.site}; {check.extent}{kind}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(share: float) -> str:
    """Never rounds something to nothing."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return f"{share:.1%}" if share < 0.0995 else f"{share:.0%}"


def rounded(number: float) -> str:
    """To three digits, or to a whole number if that is larger."""
    return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"


def extent(finding: Finding) -> str:
    """`3 days`, `959 records`, or `whole file`."""
    if not finding.count:
        return "none"
    return "whole file" if finding.per == "file" else counted(finding.count, finding.per)


def examples(finding: Finding) -> str:
    more = ", …" if finding.count > len(finding.examples) else ""
    return "" if finding.per == "file" else ", ".join(finding.examples) + more


def tallies(summary: CheckSummary) -> str:
    """`2 errors, 1 note`, or `no findings`."""
    parts = [counted(n, severity) for severity in SEVERITIES if (n := summary.tally(severity))]
    return ", ".join(parts) or "no findings"


def cell(value: float | int | str | None) -> str:
    if value is None:
        return "-"
    return f"{value:.2f}" if isinstance(value, float) else str(value)


def remedy(finding: Finding) -> str:
    """`auto` leaves notes alone, and a symptom goes with its cause."""
    if finding.cause:
        return "-"
    is_left = finding.severity == "note" and finding.recipe in ("auto", "perez")
    return "-" if is_left or not finding.recipe else finding.recipe


def excuses(finding: Finding) -> str:
    listed = ", ".join(f"{rule} {count:,}" for rule, count in finding.excuses.items())
    return f"The wrong clock alone causes further failures, which are not listed: {listed}."


def sentence(finding: Finding) -> str:
    """A finding in one line, for places that have no table."""
    where = "" if finding.per == "file" else f" {extent(finding).capitalize()}: {examples(finding)}"
    repair = f" Recipe: {recipe}." if (recipe := remedy(finding)) != "-" else ""
    if where and not where.endswith("…"):
        where += "."
    return f"{finding.message}{where}{repair}"


def estimated_shares(repair: RepairSummary) -> list[str]:
    """How much is estimated, and how unsure that makes the totals; or no sentence."""
    shares = [
        f"{percent(share)} of {in_words(name)}" for name, share in repair.estimated_shares.items()
    ]
    return [f"Now estimated: {', '.join(shares)}.", *_uncertainty(repair)] if shares else []


def _uncertainty(repair: RepairSummary) -> list[str]:
    parts = []
    for key, half in repair.uncertainty.items():
        name, _, kind = key.rpartition("_")
        if kind == "mean":
            parts.append(f"±{half:.2g} K in the mean {in_words(name)}")
        elif total := getattr(repair.after.stats, key):
            parts.append(f"±{half:g} kWh/m² ({percent(half / total)}) in {in_words(name)}")
    return [f"Uncertainty from the estimates, at 90%: {', '.join(parts)}."] if parts else []


def left(repair: RepairSummary) -> list[str]:
    """The causes that remain, in their own words, and the objections that they do not hold."""
    causes = [each for each in repair.after.findings if each.severity != "note" and not each.cause]
    said = [f"{each.rule}: {each.message}" for each in causes if each.is_worded]
    messages = (each["message"] for each in repair.objections)
    return said + [each for each in messages if not any(each in line for line in said)]


def declined(repair: RepairSummary) -> list[str]:
    """A sentence for each finding whose columns the repair left alone."""
    said = []
    for rule, columns in repair.declined.items():
        if columns:
            said.append(f"Left alone where {rule} fails: {in_words(*columns)}.")
            if len(columns) > 1 and rule == UNEXPLAINED_RULE:
                said[-1] += " If you know which is right, name it with --trust."
    return said


def step_table(step: StepReport) -> tuple[list[str], list[list[str]]]:
    header = [key.replace("_", " ") for key in step.table[0]]
    return header, [[cell(value) for value in row.values()] for row in step.table]


def short_names(paths: Sequence[str]) -> list[str]:
    """Each file's name, with as many of its folders as tell it from the others."""

    def tail(path: str, parts: int) -> str:
        return "/".join(PurePath(path).parts[-parts:])

    def shortest(path: str) -> str:
        others, most = set(paths) - {path}, len(PurePath(path).parts)
        distinct = (n for n in range(1, most) if all(tail(o, n) != tail(path, n) for o in others))
        return tail(path, next(distinct, most))

    return list(map(shortest, paths))
