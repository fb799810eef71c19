"""`wxqa spectrum` and `fit-spectrum`."""

import warnings
from pathlib import Path
from typing import Any

import click

import qa
from qa.cli import options
from qa.cli.output import read_and_tell, tell_notes
from qa.cli.streams import say, say_json, show, tell


@click.command()
@options.file
@options.output("OUT", "A .csv of band totals, or a .parquet of spectra.")
@click.option(
    "--coefficients", type=options.PATH, metavar="FILE", help="Your own, from fit-spectrum."
)
@options.report
@options.tables
def spectrum(
    file: Path, output: Path, coefficients: Path | None, report: Path | None, **given: Any
) -> None:
    """Estimate each record's spectrum, from 350 to 1700 nm."""
    weather = read_and_tell(file, given, output, report)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # it is told below
        result = qa.spectrum(weather, coefficients=coefficients)
    if result.warning:
        tell(f"warning: {result.warning}")
    result.write(output)
    say(*str(result).splitlines(), f"Wrote {output}")
    if report:
        result.to_html(report)
        say(f"Wrote {report}")


@click.command("fit-spectrum")
@options.file
@options.output("FILE", "For spectrum --coefficients FILE.")
@click.option(
    "--water-everywhere", is_flag=True, help="Fit a term in water vapour outside its bands too."
)
@options.formats()
@options.tables
def fit_spectrum(file: Path, output: Path, water_everywhere: bool, form: str, **given: Any) -> None:
    """Fit the spectral model to your own measured spectra.

    FILE is CSV or Parquet, with the weather and columns such as ghi_550.
    """
    from qa.api import fitting
    from qa.reporting import spectra

    fit, notes = fitting.fit_spectrum(file, output, options.take_tables(given), water_everywhere)
    tell_notes(notes)
    if form == "json":
        say_json({"schema": 1, **spectra.fit_to_dict(fit)})
    else:
        show(spectra.fit_lines(fit))
        say(f"Wrote {output}; use it with spectrum --coefficients {output}")
