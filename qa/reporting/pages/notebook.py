"""Results as a few lines of HTML, which a notebook shows under a cell."""

from collections.abc import Sequence
from string import ascii_uppercase

from qa.reporting import releases, verdict, words
from qa.reporting.advice import Advice
from qa.reporting.impact import Impact, ImpactRow
from qa.reporting.overview import Overview
from qa.reporting.pages.rendering import render
from qa.reporting.summary import CheckSummary, RepairSummary, side_by_side

Table = tuple[Sequence[str], Sequence[Sequence[object]]]  # its header and its rows

_MOST_ROWS = 20


def fragment(title: str, sentences: Sequence[str], *tables: Table) -> str:
    return render("notebook.html", title=title, sentences=sentences, tables=tables)


def of_check(check: CheckSummary) -> str:
    rows = [(each.severity, each.rule, words.extent(each), each.message) for each in check.findings]
    said = [words.source(check), verdict.of_check(check).headline]
    return fragment(check.path, said, (("", "Rule", "Failed", "Finding"), rows))


def of_repair(repair: RepairSummary) -> str:
    judged = verdict.of_repair(repair)
    rows = [
        (before.rule, words.extent(before), words.extent(after))
        for before, after in side_by_side([repair.before, repair.after])
    ]
    changed = [row for row in repair.impact.rows if row.has_changed] if repair.impact else []
    return fragment(
        repair.path,
        [judged.headline, *judged.sentences],
        (("Rule", "Before", "After"), rows),
        _effects(changed, ("Before", "After")),
    )


def of_comparison(checks: Sequence[CheckSummary], impact: Impact, advice: Advice) -> str:
    names = words.short_names([each.path for each in checks])
    figures = (("", *names), verdict.key_figures(checks))
    lettered = ", ".join(f"{a}: {name}" for a, name in zip(ascii_uppercase, names, strict=False))
    said = [lettered, f"{advice.headline} {advice.reason}", *impact.remarks(names)]
    climate = ((advice.TITLE, *names), advice.rows)
    return fragment("Comparison", said, figures, _effects(impact.rows, names), climate)


def of_run(title: str, files: Sequence[Overview], remarks: Sequence[str]) -> str:
    rows = []
    for file in (each for each in files if each.status != "passed"):
        state = file.after or file.before
        rules = ", ".join(each.rule for each in state.failures) if state else ""
        rows.append((file.path, file.status, file.problem or rules))
    return fragment(title, remarks, (("File", "Status", "Why"), rows[:_MOST_ROWS]))


def of_releases(files: Sequence[releases.FileChange]) -> str:
    rows = [(each.path, each.status, each.description) for each in files if each.is_listed]
    return fragment(releases.headline(files), [], (("File", "Status", ""), rows[:_MOST_ROWS]))


def _effects(rows: Sequence[ImpactRow], labels: Sequence[str]) -> Table:
    return ("Effect on results", *labels), [(row.label, *row.cells) for row in rows]
