"""Scores of separation models, and calibrations, as text and as JSON."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from rich.text import Text

from qa.models.separation import DEFAULT_MODEL
from qa.models.separation.fitting import FOLDS, SeparationFit
from qa.models.separation.measured import HIGHEST_ZENITH, Measured
from qa.models.separation.scoring import Errors, Scoreboard
from qa.reporting import words
from qa.reporting.as_json import SCHEMA
from qa.reporting.terminal import table

HEADER = ("model", "DNI RMSE", "DNI bias", "DHI RMSE", "DHI bias")


def figures(errors: Errors) -> list[str]:
    bias = [f"{round(value):+d}" for value in (errors.dni_bias, errors.dhi_bias)]
    return [f"{errors.dni_rmse:.0f}", bias[0], f"{errors.dhi_rmse:.0f}", bias[1]]


def remarks(board: Scoreboard) -> list[str]:
    said = [
        f"In W/m², on {words.counted(len(board.kt), 'record')} with the zenith under "
        f"{HIGHEST_ZENITH:.0f}° whose components agree. Bias is estimate less measurement."
    ]
    for component in ("dni", "dhi"):
        if names := [station.name for station in board.stations if station.derived == component]:
            said.append(
                f"{component.upper()} follows from the other two components at {', '.join(names)}."
            )
    if any(score.model.name == DEFAULT_MODEL for score in board.scores):
        said.append(f"{DEFAULT_MODEL} scores too well where it was trained; see docs/models.md.")
    return said


def lines(board: Scoreboard, verbose: bool) -> Iterator[Text]:
    scores = board.scores
    classes, stations = list(scores[0].by_kt), list(scores[0].by_station)
    title = stations[0] if len(stations) == 1 else f"Mean of {len(stations)} stations"
    yield from _titled(title, HEADER, ranking({s.model.name: s.overall for s in scores}))
    if verbose:
        for groups in rankings(board).values():
            for title, rows in groups.items():
                yield from _titled(title, HEADER, rows)
    else:
        rows = [[s.model.name, *(f"{s.by_kt[c].dni_rmse:.0f}" for c in classes)] for s in scores]
        yield from _titled("DNI RMSE by class of Kt", ["model", *classes], rows)
        if len(stations) > 1:
            best = scores[:6]
            rows = [[n, *(f"{s.by_station[n].dni_rmse:.0f}" for s in best)] for n in stations]
            header = ["station", *(score.model.name for score in best)]
            yield from _titled("DNI RMSE by station (-v shows all models)", header, rows)
    yield from (Text(remark, "dim") for remark in remarks(board))


def to_dict(board: Scoreboard) -> dict[str, Any]:
    models = [
        {
            "model": score.model.name,
            **_rounded(score.overall),
            "by_station": {name: _rounded(errors) for name, errors in score.by_station.items()},
            "by_kt": {label: _rounded(errors) for label, errors in score.by_kt.items()},
        }
        for score in board.scores
    ]
    stations = [
        {"station": s.name, "derived": s.derived, "site": asdict(s.sky.site)}
        for s in board.stations
    ]
    return {"schema": SCHEMA, "stations": stations, "models": models}


def fit_to_json(fit: SeparationFit, stations: Sequence[Measured]) -> str:
    return json.dumps(fit_to_dict(fit, stations), indent=1) + "\n"


def fit_lines(fit: SeparationFit, output: Path) -> Iterator[Text]:
    records = words.counted(fit.left_out.records, "record")
    title = f"Error in W/m² on {records}, each left out of one of {FOLDS} fits"
    rows = [[fit.calibration.base, *figures(fit.before)], ["calibrated", *figures(fit.left_out)]]
    yield from _titled(title, HEADER, rows)
    if fit.left_out.dni_rmse >= fit.before.dni_rmse:
        yield Text(f"The calibration is no better than {fit.calibration.base} itself.", "yellow")
    yield Text(f"Wrote {output}; use it with --model {output}")


def fit_to_dict(fit: SeparationFit, stations: Sequence[Measured]) -> dict[str, Any]:
    """The content of a calibration file."""
    about = {
        "stations": [station.name for station in stations],
        "base": _rounded(fit.before),
        "left_out": _rounded(fit.left_out),
    }
    return fit.calibration.model_dump() | {"about": about}


def ranking(by_model: Mapping[str, Errors]) -> list[list[str]]:
    order = sorted(by_model, key=lambda name: by_model[name].dni_rmse)
    return [[name, *figures(by_model[name])] for name in order]


def rankings(board: Scoreboard) -> dict[str, dict[str, list[list[str]]]]:
    """A ranking for each class of Kt, and for each station."""
    scores = board.scores
    return {
        "By class of Kt": {
            f"Kt {label}": ranking({score.model.name: score.by_kt[label] for score in scores})
            for label in scores[0].by_kt
        },
        "By station": {
            name: ranking({score.model.name: score.by_station[name] for score in scores})
            for name in scores[0].by_station
        },
    }


def _titled(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[Text]:
    yield Text(title, "bold")
    yield from table(header, rows, "<" + ">" * (len(header) - 1))
    yield Text()


def _rounded(errors: Errors) -> dict[str, float]:
    return {key: round(value, 2) for key, value in asdict(errors).items()}
