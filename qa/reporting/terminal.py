"""Results as lines for a terminal. They are never wrapped, so logs stay easy to search."""

from collections.abc import Iterable, Iterator, Sequence
from string import ascii_uppercase

from rich.text import Text

from qa.core.visible import visible
from qa.repairs.mending import StepReport
from qa.reporting import words
from qa.reporting.advice import Advice
from qa.reporting.impact import LOADS, Impact, ImpactRow
from qa.reporting.summary import (
    CheckSummary,
    Finding,
    RepairSummary,
    Summary,
    Unreadable,
    last_check,
    side_by_side,
)
from qa.reporting.verdict import key_figures

STYLES = {
    "error": "bold red",
    "warning": "yellow",
    "note": "cyan",
    "passed": "bold green",
    "doubtful": "bold yellow",
    "failed": "bold red",
    "unreadable": "bold magenta",
    "added": "green",
    "removed": "red",
    "changed": "yellow",
    "unchanged": "dim",
}

Cell = str | Text


def table(header: Sequence[str], rows: Iterable[Sequence[Cell]], align: str) -> Iterator[Text]:
    """Columns under a dim header. `align` has a `<` or `>` for each of them."""
    grid = [[Text(title, "dim") for title in header]] if header else []
    grid += [[Text.assemble(cell) for cell in row] for row in rows]
    widths = [max(cell.cell_len for cell in column) for column in zip(*grid, strict=True)]
    for row in grid:
        for cell, width, side in zip(row, widths, align, strict=True):
            cell.align("right" if side == ">" else "left", width)
        line = Text("  ") + Text("  ").join(row)
        line.rstrip()
        yield line


def styled(word: str) -> Text:
    return Text(word, STYLES[word])


def in_full(summary: CheckSummary | RepairSummary, verbose: bool) -> Iterator[Text]:
    first = summary if isinstance(summary, CheckSummary) else summary.before
    yield Text(summary.path, "bold")
    yield Text(words.source(first), "dim")
    yield from (Text(note, "dim") for note in first.reading.notes)
    yield Text()
    yield from _check(summary, verbose) if isinstance(summary, CheckSummary) else _repair(summary)


def in_brief(summary: Summary) -> Text:
    match summary:
        case Unreadable(error=error):
            detail = error.cause
        case CheckSummary():
            detail = words.tallies(summary)
        case RepairSummary():
            detail = f"{words.counted(summary.changed, 'value')} changed; {_left(summary)}"
            detail += "".join(f"; {overrun}" for overrun in summary.overruns)
            for row in summary.impact.energies if summary.impact else ():
                detail += f"; {row.key.removesuffix('_kwh')} {' to '.join(row.cells)} kWh"
    return status_line(_outcome(summary), summary.path, detail)


def status_line(status: str, path: str, detail: str) -> Text:
    return Text.assemble(styled(status), " " * (12 - len(status)), path, (f"  {detail}", "dim"))


def comparison_lines(
    checks: Sequence[CheckSummary], impact: Impact, advice: Advice
) -> Iterator[Text]:
    letters = ascii_uppercase[: len(checks)]
    yield from table(
        (), [(Text(a, "bold"), each.path) for a, each in zip(letters, checks, strict=True)], "<<"
    )
    yield Text()
    yield from table(("", *letters), key_figures(checks), "<" + ">" * len(checks))
    if impact.rows:
        yield Text()
        yield from effect_lines(impact.rows, letters)
    yield from map(Text, impact.remarks(letters))
    if advice.rows:
        yield Text()
        yield from table((advice.TITLE, *letters), advice.rows, "<" + ">" * len(checks))
    yield Text()
    yield Text.assemble((advice.headline, "bold"), f" {advice.reason}")


def plain(lines: Iterable[Text]) -> str:
    return "\n".join(visible(line.plain) for line in lines)


def _check(summary: CheckSummary, verbose: bool) -> Iterator[Text]:
    rows = [_finding_row(finding, summary) for finding in summary.findings]
    rows += [_accepted_row(finding) for finding in summary.accepted]
    rows += [_quiet_row(finding) for finding in summary.others if verbose]
    if rows:
        yield from table(
            ("", "rule", "failed", "share", "repair", "first examples"), rows, "<<>><<"
        )
        yield Text()
    for finding in (each for each in summary.findings if each.excuses):
        yield Text(words.excuses(finding), "dim")
    untestable = sum(not each.tested for each in summary.others)
    rest = f"{words.counted(len(summary.others) - untestable, 'rule')} passed"
    rest += f" and {untestable} could not be tested" if untestable else ""
    yield Text.assemble(_verdict(summary), f": {words.tallies(summary)}. {rest}.")


def _outcome(summary: Summary) -> str:
    """The status, but a file has not passed while a fault is believed to remain."""
    if isinstance(summary, Unreadable) or summary.status != "passed":
        return summary.status
    return "doubtful" if summary.is_doubtful else "passed"


def _verdict(summary: CheckSummary | RepairSummary) -> tuple[str, str]:
    if summary.status == "passed" and last_check(summary).tally("error"):
        return "Not gated (--fail-on never)", "bold"
    return _outcome(summary).capitalize(), STYLES[_outcome(summary)]


def _finding_row(finding: Finding, summary: CheckSummary) -> Sequence[Cell]:
    whole = finding.per == "file"
    return (
        styled(finding.severity),
        _rule_name(finding, any(each.rule == finding.cause for each in summary.findings)),
        words.extent(finding),
        "" if whole else words.percent(finding.share),
        words.remedy(finding),
        finding.message if finding.is_worded else words.examples(finding),
    )


def _rule_name(finding: Finding, is_under_its_cause: bool) -> Text:
    return Text(f"- {finding.rule}") if is_under_its_cause else Text(finding.rule, "bold")


def _accepted_row(finding: Finding) -> Sequence[Cell]:
    cells = ("accepted", finding.rule, words.extent(finding), "", "", finding.accepted or "")
    return [Text(cell, "dim") for cell in cells]


def _quiet_row(finding: Finding) -> Sequence[Cell]:
    detail = f"{finding.tested:,} tested, {finding.untested:,} not testable"
    status = Text("passed", "green") if finding.tested else Text("untested", "dim")
    return status, finding.rule, "", "", "", Text(detail, "dim")


def _advice(summary: RepairSummary) -> Iterator[str]:
    """What can be done about the errors and warnings that are left."""
    left = [each for each in summary.after.findings if each.severity != "note" and not each.cause]
    for each in left:
        if each.recipe not in (None, summary.recipe, "auto"):
            yield f"For {each.rule}, try --recipe {each.recipe}."
    if left:
        yield f"'wxqa rules {left[0].rule}' says what can be done about that finding."


def _repair(summary: RepairSummary) -> Iterator[Text]:
    for step in summary.steps:
        yield from _step(step)
    rows = [
        (
            Text("accepted", "dim")
            if after.accepted
            else styled((after if after.count else before).severity),
            _rule_name(before, bool(before.cause)),
            words.extent(before),
            Text(words.extent(after), "" if after.count else "green"),
        )
        for before, after in side_by_side([summary.before, summary.after])
    ]
    if rows:
        yield from table(("", "rule", "before", "after"), rows, "<<>>")
        yield Text()
    changed = (
        f"changed {words.counted(summary.changed, 'value')}"
        if summary.changed
        else "changed nothing"
    )
    estimates = f", {summary.estimated:,} of them estimates" if summary.estimated else ""
    yield Text.assemble(
        _verdict(summary), f": recipe {summary.recipe} {changed}{estimates}; {_left(summary)}."
    )
    yield from map(Text, words.estimated_shares(summary))
    yield from map(Text, words.left(summary) + words.declined(summary))
    yield from map(Text, _advice(summary))
    old, new = summary.before.stats.ghi_total, summary.after.stats.ghi_total
    if old and new and old != new:
        yield Text(f"GHI was {old:,} kWh/m² and is now {new:,}.")
    if summary.impact:
        yield from _impact_of_repair(summary.impact)
    yield from (Text(f"Over budget: {overrun}.", "red") for overrun in summary.overruns)
    if summary.is_tidy and summary.written:
        yield Text(words.tidy(summary))
    for path in summary.written:
        yield Text(f"{'Kept' if summary.skipped else 'Wrote'} {path}", "dim")


def _impact_of_repair(impact: Impact) -> Iterator[Text]:
    rows = [row for row in impact.rows if row.has_changed or row.key in LOADS]
    if rows:
        yield Text()
        yield from effect_lines(rows, ("before", "after"))
        yield Text()
    if not impact.failure:  # which goes to standard error
        yield from map(Text, impact.remarks(("the input", "the repaired file")))


def effect_lines(rows: Sequence[ImpactRow], labels: Sequence[str]) -> Iterator[Text]:
    header = ["effect on results", *labels]
    cells = [[row.label, *row.cells] for row in rows]
    if len(labels) == 2:
        header.append("change")
        cells = [[*each, row.change] for each, row in zip(cells, rows, strict=True)]
    yield from table(header, cells, "<" + ">" * (len(header) - 1))


def _left(summary: RepairSummary) -> str:
    return f"{words.tallies(summary.after)} left"


def _step(step: StepReport) -> Iterator[Text]:
    yield Text.assemble(
        "  ", (step.name, "bold"), f" ({words.counted(step.changed, 'value')}): {step.summary}"
    )
    for note in step.notes:
        yield Text(f"    {note}", "dim")
    if step.table:
        header, rows = words.step_table(step)
        for line in table(header, rows, ">" * len(header)):
            yield Text("  ") + line
    yield Text()
