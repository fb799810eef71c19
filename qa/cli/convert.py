"""`wxqa convert`."""

from pathlib import Path
from typing import Annotated

import typer

from qa.cli import options
from qa.cli.groups import Table, grouped
from qa.cli.streams import say


@grouped
def convert(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Weather in any format.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT", help="An .epw, or a tidy .csv.")
    ],
    model: options.Model = None,
    *,
    table: Table,
) -> None:
    """Write weather as an EPW file that EnergyPlus runs, or as tidy CSV.

    Where only GHI is given, the EPW gets DNI and DHI from a model. Faults stay: see repair.
    """
    from qa import api
    from qa.cli.inputs import read_one
    from qa.models.separation import DEFAULT_MODEL

    weather = read_one(file, table, output)
    say(*api.convert(weather, output, model=model or DEFAULT_MODEL), f"Wrote {output}")
