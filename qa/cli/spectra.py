"""`wxqa spectrum` and `fit-spectrum`."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from qa.cli import options
from qa.cli.groups import Table, grouped
from qa.cli.streams import say, say_json, show, tell


@grouped
def spectrum(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Weather with GHI.")],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="OUT", help="A .csv of band totals, or a .parquet of spectra."
        ),
    ],
    coefficients: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Your own, from fit-spectrum.")
    ] = None,
    report: options.Report = None,
    *,
    table: Table,
) -> None:
    """Estimate spectral irradiance from 350 to 1700 nm for each record."""
    from qa import api
    from qa.cli.inputs import read_one

    weather = read_one(file, table, output, report)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # it is told below
        result = api.spectrum(weather, coefficients=coefficients)
    if result.warning:
        tell(f"warning: {result.warning}")
    result.write(output)
    say(*str(result).splitlines(), f"Wrote {output}")
    if report:
        result.to_html(report)
        say(f"Wrote {report}")


@grouped
def fit_spectrum(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="CSV or Parquet: weather, and columns such as ghi_550."
        ),
    ],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="For spectrum --coefficients FILE."),
    ],
    water_everywhere: Annotated[
        bool,
        typer.Option(
            "--water-everywhere", help="Fit a term in water vapour outside its bands too."
        ),
    ] = False,
    form: options.FormatOption = options.Format.TEXT,
    *,
    table: Table,
) -> None:
    """Fit the spectral model to your own measured spectra."""
    from qa.batch.spectra import fit_file
    from qa.cli.inputs import hints_from, tell_notes
    from qa.reporting import spectra

    fit, notes = fit_file(file, output, hints_from(table), water_everywhere)
    tell_notes(notes)
    if form == "json":
        say_json({"schema": 1, **spectra.fit_to_dict(fit)})
    else:
        show(spectra.fit_lines(fit))
        say(f"Wrote {output}; use it with spectrum --coefficients {output}")
