"""`wxqa compare`."""

from pathlib import Path
from typing import Annotated

import typer

from qa.cli import options
from qa.cli.groups import Table, grouped
from qa.cli.streams import say


@grouped
def compare(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE FILE...", help="Two to six weather files.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="PAGE.html", help="The page to write.")
    ],
    rules: options.Rules = "default",
    *,
    table: Table,
) -> None:
    """Set files side by side: before and after, or one source against another."""
    from qa import api
    from qa.batch.search import find_sources
    from qa.cli.inputs import hints_from, tell_notes
    from qa.formats.files import protect

    hints = hints_from(table)
    sources = [source for file in files for source in find_sources([file], hints)]
    protect([source.file for source in sources], [output])
    weathers = [source.read() for source in sources[: api.MOST_COMPARED + 1]]
    tell_notes(note for weather in weathers for note in weather.reading.notes)
    comparison = api.compare(list(weathers), rules=rules)
    comparison.to_html(output)
    say(*str(comparison).split("\n"), "", f"Wrote {output}")
