"""What a report says first, in plain sentences, and the few figures that go with them."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from qa.reporting import words
from qa.reporting.impact import MEASURES, SET_EFFECTS
from qa.reporting.overview import Overview
from qa.reporting.summary import CheckSummary, Finding, RepairSummary

_MOST_CAUSES = 3
_FIGURES = {
    "GHI, kWh/m²": ("ghi_total", "{:,.0f}"),
    "DNI, kWh/m²": ("dni_total", "{:,.0f}"),
    "DHI, kWh/m²": ("dhi_total", "{:,.0f}"),
    "Sun that a simulation sees, of GHI": ("simulated_share", "{:.1%}"),
    "Cloud ratio": ("cloud_ratio", "{:.2f}"),
    "Radiation late by, minutes": ("time_offset_minutes", "{:d}"),
}


class Verdict(NamedTuple):
    tone: str  # passed, doubtful or failed
    headline: str
    sentences: Sequence[str]
    causes: Mapping[str, Sequence[tuple[str, str]]]  # the rule and its words, under a heading
    advice: str = ""


def of_check(check: CheckSummary) -> Verdict:
    tone, causes = _tone(check), {"What is wrong": _causes(check.findings)}
    if tone == "failed":
        said = [_sun_seen(check, "A simulation gets")]
        helps = any(each.recipe == "auto" for each in check.findings if each.severity == "error")
        advice = "“wxqa repair” mends what it safely can, and logs each change." if helps else ""
        return Verdict(tone, "Do not simulate with this file as it is.", said, causes, advice)
    if tone == "doubtful":
        return Verdict(
            tone, "Nothing in this file is impossible, but some of it is unlikely.", [], causes
        )
    if not any((check.stats.ghi_total, check.stats.dni_total, check.stats.dhi_total)):
        said = ["The other values gave no error and no warning."]
        return Verdict("doubtful", "No sunlight was read, so none was checked.", said, {})
    tested = sum(each.tested > 0 for each in (*check.findings, *check.others))
    return Verdict(
        tone,
        "No fault was found in this file.",
        [
            f"{words.counted(tested, 'rule')} could be tested on it, and none gave an error or a "
            "warning."
        ],
        {},
    )


def of_repair(repair: RepairSummary) -> Verdict:
    if not repair.changed:
        verdict = of_check(repair.after)
        return verdict._replace(
            sentences=[
                f"The recipe {repair.recipe} changed nothing: the output is the input.",
                *words.declined(repair),
            ],
            advice="",
        )
    tone = _tone(repair.after)
    tone = "doubtful" if tone == "passed" and repair.is_doubtful else tone
    headline = {
        "passed": "The repaired file has no errors and no warnings.",
        "doubtful": "The repaired file has no errors, but warnings remain.",
        "failed": "Errors remain after this repair.",
    }[tone]
    estimates = (
        f"{repair.estimated:,} of them are estimates"
        if repair.estimated
        else "none of them is an estimate"
    )
    said = [
        f"The recipe {repair.recipe} changed {words.counted(repair.changed, 'value')}; {estimates}."
    ]
    said += [each["message"] for each in repair.objections if not each["heeded"]]
    said += words.declined(repair)
    if _sun_seen(repair.before, "") and repair.after.stats.simulated_share:
        said.append(
            f"{_sun_seen(repair.before, 'A simulation got')} It now gets "
            f"{repair.after.stats.simulated_share:.0%}."
        )
    left = _causes(repair.after.findings)
    still = {each.rule for each in repair.after.findings if each.severity != "note"}
    mended = _causes([each for each in repair.before.findings if each.rule not in still])
    return Verdict(tone, headline, said, {"What was wrong": mended, "What is left": left})


def key_figures(checks: Sequence[CheckSummary]) -> list[list[str]]:
    """A row for each figure that any of them has: its name, then a cell for each."""
    rows = [
        [f"{name}s".capitalize(), *(str(each.tally(name)) for each in checks)]
        for name in ("error", "warning")
    ]
    for label, (key, style) in _FIGURES.items():
        values = [getattr(each.stats, key) for each in checks]
        if any(value is not None for value in values):
            rows.append(
                [label, *("-" if value is None else style.format(value) for value in values)]
            )
    return rows


def _tone(check: CheckSummary) -> str:
    return "failed" if check.tally("error") else "doubtful" if check.tally("warning") else "passed"


def _sun_seen(check: CheckSummary, subject: str) -> str:
    share = check.stats.simulated_share
    return (
        f"{subject} {share:.0%} of the sunlight that the file states."
        if share is not None and abs(share - 1) > 0.015
        else ""
    )


def _causes(findings: Sequence[Finding]) -> list[tuple[str, str]]:
    roots = [each for each in findings if each.severity != "note" and not each.cause]
    causes = [(each.rule, _cause(each)) for each in roots]
    if len(causes) > _MOST_CAUSES + 1:
        causes[_MOST_CAUSES:] = [
            (causes[_MOST_CAUSES][0], f"And {len(causes) - _MOST_CAUSES} more.")
        ]
    return causes


def _cause(finding: Finding) -> str:
    return (
        finding.message
        if finding.is_worded
        else f"{finding.message.removesuffix('.')} ({words.extent(finding)})."
    )


def data_set_totals(files: Sequence[Overview]) -> list[list[str]]:
    stages = [[f.before for f in files if f.before], [f.after for f in files if f.after]]
    stages = [states for states in stages if states]
    rows = [
        [
            f"Files with {name}s",
            *(f"{sum(s.tally(name) > 0 for s in states):,}" for states in stages),
        ]
        for name in ("error", "warning")
    ]
    for label, pick, key, style in (
        ("Median minutes late", median, "time_offset_minutes", "{:.0f}"),
        ("Sun that a simulation sees, median", median, "simulated_share", "{:.1%}"),
        ("The same, lowest", min, "simulated_share", "{:.1%}"),
    ):
        values = [[v for s in states if (v := getattr(s, key)) is not None] for states in stages]
        if values and all(values):
            rows.append([label, *(style.format(pick(each)) for each in values)])
    if len(stages) > 1:
        rows.append(["Values changed", "", f"{sum(each.changed or 0 for each in files):,}"])
        rows.append(["Of them, estimates", "", f"{sum(each.estimated or 0 for each in files):,}"])
    return rows


def data_set_effects(shares: Sequence[Sequence[float | None]]) -> list[list[str]]:
    """From the changes in SET_EFFECTS of each file: the lowest, the median and the highest."""
    rows = []
    for place, key in enumerate(SET_EFFECTS):
        known = [share for each in shares if each and (share := each[place]) is not None]
        if any(known):
            rows.append(
                [MEASURES[key].label, *(f"{pick(known):+.1%}" for pick in (min, median, max))]
            )
    return rows
