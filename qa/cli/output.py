"""Results to standard output, messages to standard error, and the exit status."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import PurePath

import typer
from rich.text import Text

from qa.batch.jobs import RepairJob
from qa.batch.run import Run
from qa.cli.inputs import tell_notes
from qa.cli.progress import with_progress
from qa.cli.streams import show, tell, write
from qa.reporting import as_csv, as_json, for_ci, terminal, words
from qa.reporting.overview import Overview
from qa.reporting.summary import RepairSummary, Summary, Unreadable

_MOST_IN_FULL = 5  # more files than this get a line each


def conclude(run: Run, form: str, verbose: bool) -> typer.Exit:
    """Carry out the run, print each result as it comes, and return its exit."""
    totals, files = terminal.Totals(), len(run.sources)
    is_brief = files > _MOST_IN_FULL and not verbose
    notes: Counter[str] = Counter()

    def results() -> Iterator[Summary]:
        for summary in with_progress(run, files):
            totals.add(summary)
            if isinstance(summary, Unreadable):
                tell(f"error: {summary.error}")
            notes.update(_notes_of(summary))
            yield summary

    if form == "text":
        show(_text(results(), files, is_brief, verbose))
        if files > 1:
            show(totals.lines("left" if isinstance(run.job, RepairJob) else "rule"))
    else:
        writers: dict[str, Callable[[Iterable[Summary]], Iterable[str]]] = {
            "json": as_json.stream,
            "junit": for_ci.junit,
            "sarif": partial(for_ci.sarif, rules=run.job.rules),
            "github": for_ci.github,
            "csv": _csv,
        }
        for piece in writers[form](results()):
            write(sys.stdout, piece)
    if form != "json" and (is_brief or form != "text"):  # the others show them with each file
        tell_notes(notes)
    for remark in run.remarks:
        tell(remark)
    failed = totals.statuses["failed"] and not run.new_baseline  # writing a baseline accepts them
    return typer.Exit(2 if totals.statuses["unreadable"] else 1 if failed else 0)


def _notes_of(summary: Summary) -> list[str]:
    if isinstance(summary, Unreadable):
        return []
    if not isinstance(summary, RepairSummary):
        return list(summary.reading.notes)
    is_converted = summary.is_tidy and summary.written
    return [*summary.before.reading.notes, *([words.tidy(summary)] if is_converted else [])]


def _csv(summaries: Iterable[Summary]) -> Iterator[str]:
    yield as_csv.summary_table(
        [Overview.of(each, PurePath(each.path)) for each in summaries]
    ).decode("utf-8-sig")


def _text(summaries: Iterable[Summary], files: int, brief: bool, verbose: bool) -> Iterator[Text]:
    for summary in summaries:
        if brief:
            yield terminal.in_brief(summary)
        elif not isinstance(summary, Unreadable):
            yield from terminal.in_full(summary, verbose)
            if files > 1:
                yield Text()
    if brief:
        yield Text()
