"""The plots by which the papers judge separation models, with a panel for each."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.figure import Figure

from qa.arrays import Floats
from qa.reporting.figures.canvas import (
    BLUE,
    INK,
    SKY,
    VERMILION,
    Picture,
    finish,
    panels,
    styled_figures,
)
from qa.separation.scoring import Scoreboard

_ACROSS = 5
_DENSITY = LinearSegmentedColormap.from_list("density", ["#e3f1fa", SKY, BLUE, INK])


def draw_scores(board: Scoreboard) -> list[Picture]:
    with styled_figures():
        return [_kn_against_kt(board), _against_measurement(board)]


def _kn_against_kt(board: Scoreboard) -> Picture:
    series = {"measured": board.dni} | {score.model.name: score.dni for score in board.scores}
    figure, all_axes = _grid(len(series), "Clearness index Kt", "Beam transmittance Kn")
    for axes, (name, dni) in zip(all_axes, series.items(), strict=True):
        _density(axes, name, board.kt, dni / board.dni_extra, 1)
    return finish(
        figure,
        "Kn against Kt",
        "Darker means more records. Measurements make a wide band, since one Kt can be haze or "
        "broken cloud. A model that draws a thin line cannot tell them apart.",
        "Density of Kn against Kt, for the measurements and for each model.",
    )


def _against_measurement(board: Scoreboard) -> Picture:
    figure, all_axes = _grid(len(board.scores), "Measured DNI, W/m²", "Estimated DNI, W/m²")
    for axes, score in zip(all_axes, board.scores, strict=True):
        _density(
            axes, f"{score.model.name}: {score.overall.dni_rmse:.0f}", board.dni, score.dni, 1150
        )
    return finish(
        figure,
        "Estimate against measurement",
        "A perfect model lies on the diagonal. The number is the RMSE in W/m².",
        "Density of estimated against measured DNI for each model, the best first.",
    )


def _grid(count: int, x_label: str, y_label: str) -> tuple[Figure, list[Axes]]:
    across = max(min(count, _ACROSS), 3)
    rows = math.ceil(count / across)
    figure, all_axes = panels(rows, across, 0.5 + rows * 9 / across)
    for place in range(count, len(all_axes)):
        all_axes[place].remove()
        if place >= across:
            all_axes[place - across].tick_params(labelbottom=True)
    figure.supxlabel(x_label, fontsize=10)
    figure.supylabel(y_label, fontsize=10)
    return figure, all_axes[:count]


def _density(axes: Axes, title: str, x: Floats, y: Floats, top: float) -> None:
    counts, _, _ = np.histogram2d(y, x, bins=70, range=((0, top), (0, top)))
    scale = LogNorm(1, max(len(x) / 200, 2))
    axes.imshow(
        counts,
        origin="lower",
        extent=(0, top, 0, top),
        cmap=_DENSITY,
        norm=scale,
        interpolation="nearest",
    )
    axes.plot([0, top], [0, top], color=VERMILION, linewidth=0.7)
    axes.set_title(title, fontsize=9)
