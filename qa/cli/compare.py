"""`wxqa compare`."""

from pathlib import Path
from typing import Any

import click

import qa
from qa.cli import options
from qa.cli.output import tell_notes
from qa.cli.progress import progress_bar
from qa.cli.streams import say, say_json, tell


@click.command()
@options.paths
@options.output("PAGE.html", "The page to write.", required=False)
@options.rules
@options.formats()
@options.simulation
@options.jobs
@options.tables
def compare(
    paths: tuple[Path, ...], output: Path | None, form: str, jobs: int | None, **given: Any
) -> int:
    """Compare two to six files, or two releases of a data set.

    Files are set side by side: before and after, or one source against another. Two folders or
    archives are compared file by file.
    """
    from qa.api.comparing import failures_of, files_to_compare

    tables = options.take_tables(given)
    result: qa.Comparison | qa.ReleaseComparison
    if (weathers := files_to_compare(paths, tables)) is not None:
        tell_notes(note for weather in weathers for note in weather.reading.notes)
        result = qa.compare(*weathers, **given)
    else:
        with progress_bar() as progress:
            result = qa.compare_releases(
                *paths, mapping=tables, jobs=jobs, progress=progress, **given
            )
    if output:
        result.to_html(output)
    if form == "json":
        say_json(result.to_dict())
    else:
        say(*str(result).split("\n"))
        if output:
            say("", f"Wrote {output}")
    for failure in (failures := failures_of(result)):
        tell(f"error: {failure}")
    return 2 if failures else 0
