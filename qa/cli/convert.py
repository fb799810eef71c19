"""`wxqa convert`."""

from pathlib import Path
from typing import Any

import click

import qa
from qa.cli import options
from qa.cli.output import read_and_tell
from qa.cli.streams import say


@click.command()
@options.file
@options.output("OUT", "An .epw, or a tidy .csv.")
@options.model
@options.tables
def convert(file: Path, output: Path, model: str | None, **given: Any) -> None:
    """Write weather as EPW for EnergyPlus, or as tidy CSV.

    Where only GHI is given, the EPW gets DNI and DHI from a model. Faults stay: see repair.
    """
    from qa.models.separation import DEFAULT_MODEL

    weather = read_and_tell(file, given, output)
    say(*qa.convert(weather, output, model=model or DEFAULT_MODEL), f"Wrote {output}")
