"""`wxqa split`, `models`, `score` and `calibrate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import qa
from qa.cli import options
from qa.cli.output import read_and_tell, tell_notes
from qa.cli.streams import say, say_json, show, tell

if TYPE_CHECKING:
    from qa.models.separation.calibration import Method


@click.command()
@options.file
@options.output("OUT", "An .epw, or a tidy .csv.")
@options.model
@options.tables
def split(file: Path, output: Path, model: str | None, **given: Any) -> None:
    """Estimate DNI and DHI from GHI alone."""
    from qa.models.separation import DEFAULT_MODEL

    weather = read_and_tell(file, given, output)
    frame = qa.split(weather, model=model or DEFAULT_MODEL, output=output)
    ghi, dni, dhi = frame.sum() * weather.calendar.hours_per_record / 1000
    totals = f"GHI {ghi:,.1f}, DNI {dni:,.1f} and DHI {dhi:,.1f} kWh/m²"
    ratio = f"; cloud ratio {dhi / ghi:.2f}" if ghi > 0 else ""
    say(*frame.attrs["notes"], f"{totals}{ratio}.", f"Wrote {output}")


@click.command()
def models() -> None:
    """List the models that split GHI into DNI and DHI."""
    from qa.reporting.catalogue import list_models

    show(list_models())


@click.command()
@options.paths
@click.option(
    "--model", multiple=True, metavar="NAMES|FILE", help="Score only these models or calibrations."
)
@options.formats()
@options.report
@click.option(
    "--verbose", "-v", is_flag=True, help="A full table for each station and class of Kt."
)
@options.tables
def score(
    paths: tuple[Path, ...],
    model: tuple[str, ...],
    form: str,
    report: Path | None,
    verbose: bool,
    **given: Any,
) -> int:
    """Score separation models against measured DNI and DHI."""
    from qa.api import fitting
    from qa.reporting import scores

    stations = fitting.read_stations(paths, options.take_tables(given), report)
    tell_notes(stations.notes)
    for problem in stations.problems:
        tell(f"error: {problem}")
    if stations.measured:
        board = fitting.score(stations, model, report)
        if form == "json":
            say_json(scores.to_dict(board), indent=1)
        else:
            show(scores.lines(board, verbose))
    return 2 if stations.problems else 0


@click.command()
@options.paths
@options.output("FILE", "The calibration, for use as --model FILE.")
@click.option(
    "--method",
    type=click.Choice(["oke", "gompertz"]),
    default="oke",
    show_default=True,
    help="Correct a base model by class of Kt, or refit the Gompertz model.",
)
@click.option("--model", "--base", metavar="NAME", help="The base model of oke.  [default: iea]")
@options.formats()
@options.tables
def calibrate(
    paths: tuple[Path, ...],
    output: Path,
    method: "Method",
    model: str | None,
    form: str,
    **given: Any,
) -> None:
    """Fit a separation model to your own measurements."""
    from qa.api import fitting
    from qa.reporting import scores

    stations = fitting.read_stations(paths, options.take_tables(given), output)
    tell_notes(stations.notes)
    fit = fitting.calibrate(stations, output, method, model)
    if form == "json":
        say(*scores.fit_to_json(fit, stations.measured).splitlines())
    else:
        show(scores.fit_lines(fit, output))
