"""Results to standard output, and messages to standard error."""

import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import qa
from qa.cli.options import take_tables
from qa.cli.streams import show, tell, write

_MOST_NOTES = 20


def print_run(result: "qa.RunResult", form: str, verbose: bool) -> None:
    from qa.api.run_result import printout

    run = printout(result, verbose)
    errors, notes = run.messages(form)
    for error in errors:
        tell(f"error: {error}")
    if form == "text":
        show(run.lines())
    else:
        for piece in run.pieces(form):
            write(sys.stdout, piece)
    tell_notes(notes)
    for remark in result.remarks:
        tell(remark)


def read_and_tell(file: Path, given: dict[str, Any], *outputs: Path | None) -> "qa.Weather":
    """The one file that a command takes. None of its `outputs` may replace it."""
    from qa.api.reading import refuse_as_outputs

    weather = qa.read(file, mapping=take_tables(given))
    refuse_as_outputs([weather], *outputs)
    tell_notes(weather.reading.notes)
    return weather


def tell_notes(notes: Iterable[str] | Counter[str]) -> None:
    """What was assumed in reading, each once, so that nothing is assumed silently."""
    counts = Counter(notes)
    for note, count in counts.most_common(_MOST_NOTES):
        tell(f"note: {note} ({count:,} files)" if count > 1 else f"note: {note}")
    if len(counts) > _MOST_NOTES:
        tell("note: There are more; check a file by itself to see its own.")
