"""Results to standard output, messages to standard error, and the exit status."""

import sys
from collections.abc import Iterable, Iterator

import typer
from rich.console import Console
from rich.text import Text

from qa.reporting import as_json, terminal
from qa.reporting.summary import Summary, Unreadable

_MOST_IN_FULL = 5  # more files than this get a line each


def show(lines: Iterable[Text]) -> None:
    console = Console(soft_wrap=True, highlight=False)
    for line in lines:
        console.print(line)


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def conclude(
    summaries: Iterable[Summary], files: int, form: str, verbose: bool, heading: str
) -> typer.Exit:
    """Print each result as it comes, and return the run's exit."""
    totals = terminal.Totals()

    def counted() -> Iterator[Summary]:
        for summary in summaries:
            totals.add(summary)
            if isinstance(summary, Unreadable):
                tell(f"error: {summary.error}")
            yield summary

    if form == "json":
        sys.stdout.writelines(as_json.stream(counted()))
    else:
        show(_text(counted(), files, verbose))
        if files > 1:
            show(totals.lines(heading))
    statuses = totals.statuses
    return typer.Exit(2 if statuses["unreadable"] else 1 if statuses["failed"] else 0)


def _text(summaries: Iterable[Summary], files: int, verbose: bool) -> Iterator[Text]:
    brief = files > _MOST_IN_FULL and not verbose
    for summary in summaries:
        if brief:
            yield terminal.in_brief(summary)
        elif not isinstance(summary, Unreadable):
            yield from terminal.in_full(summary, verbose)
            if files > 1:
                yield Text()
    if brief:
        yield Text()
