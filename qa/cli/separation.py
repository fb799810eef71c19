"""`wxqa split`, `models`, `score` and `calibrate`."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from qa.cli import options
from qa.cli.groups import Table, grouped
from qa.cli.streams import say, say_json, show, tell


class Method(StrEnum):
    OKE = "oke"
    GOMPERTZ = "gompertz"


@grouped
def split(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Weather with GHI.")],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="OUT", help="An .epw, or a tidy .csv."),
    ],
    model: options.Model = None,
    *,
    table: Table,
) -> None:
    """Estimate DNI and DHI from GHI alone."""
    from qa.batch.splitting import split_file
    from qa.cli.inputs import read_one
    from qa.reporting.terminal import split_lines

    show(split_lines(split_file(read_one(file, table, output), output, model)))


def models() -> None:
    """List the models that split GHI into DNI and DHI."""
    from qa.reporting.catalogue import list_models

    show(list_models())


@grouped
def score(
    paths: options.Paths,
    model: Annotated[
        list[str] | None,
        typer.Option(metavar="NAMES|FILE", help="Score only these models or calibrations."),
    ] = None,
    form: options.FormatOption = options.Format.TEXT,
    report: options.Report = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="A full table for each station and class of Kt.")
    ] = False,
    *,
    table: Table,
) -> None:
    """Score separation models against measured DNI and DHI."""
    from qa.batch.splitting import read_measured
    from qa.cli.inputs import hints_from, tell_notes
    from qa.formats.saving import save
    from qa.models.separation import MODELS, find_model
    from qa.models.separation.scoring import Scoreboard
    from qa.reporting import scores

    names = [
        name
        for given in model or MODELS
        for name in ([given] if Path(given).is_file() else given.split(","))
    ]
    chosen = list(map(find_model, dict.fromkeys(names)))
    stations, problems, notes = read_measured(paths, hints_from(table), report)
    tell_notes(notes)
    for problem in problems:
        tell(f"error: {problem}")
    if stations:
        board = Scoreboard(stations, chosen)
        if form == "json":
            say_json(scores.to_dict(board), indent=1)
        else:
            show(scores.lines(board, verbose))
        if report:
            from qa.reporting.html import score_page

            save(report, score_page(board).encode())
    raise typer.Exit(2 if problems else 0)


@grouped
def calibrate(
    paths: options.Paths,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help="The calibration, for use as --model FILE."
        ),
    ],
    method: Annotated[
        Method,
        typer.Option(help="Correct a base model by class of Kt, or refit the Gompertz model."),
    ] = Method.OKE,
    model: Annotated[
        str | None,
        typer.Option(
            "--model", "--base", metavar="NAME", help="The base model of oke.  [default: iea]"
        ),
    ] = None,
    form: options.FormatOption = options.Format.TEXT,
    *,
    table: Table,
) -> None:
    """Fit a separation model to your own measurements."""
    from qa.batch.splitting import read_measured
    from qa.cli.inputs import hints_from, tell_notes
    from qa.formats.saving import save
    from qa.models.separation import fitting
    from qa.reporting import scores

    stations, problems, notes = read_measured(paths, hints_from(table), output)
    tell_notes(notes)
    if problems:
        raise problems[0]
    fit = fitting.calibrate(stations, method.value, model)
    stored = json.dumps(scores.fit_to_dict(fit, stations), indent=1)
    save(output, stored.encode() + b"\n")
    if form == "json":
        say(*stored.splitlines())
    else:
        show(scores.fit_lines(fit, output))
