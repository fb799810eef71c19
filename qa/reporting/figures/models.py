"""The plots by which the papers judge separation models, with a panel for each."""

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, LogNorm

from qa.core.arrays import Floats
from qa.models.separation.scoring import Scoreboard
from qa.reporting.figures.canvas import new_axes, panel, styled_figures
from qa.reporting.pictures import BLUE, INK, SKY, VERMILION, Panel, Picture

_DENSITY = LinearSegmentedColormap.from_list("density", ["#e3f1fa", SKY, BLUE, INK])


def draw_scores(board: Scoreboard) -> list[Picture]:
    estimates = {score.model.name: score.dni for score in board.scores}
    with styled_figures():
        bands = [
            _density(name, board.kt, dni / board.dni_extra, 1, ("Kt", "Kn"))
            for name, dni in ({"measured": board.dni} | estimates).items()
        ]
        diagonals = [
            _density(
                f"{s.model.name}: {s.overall.dni_rmse:.0f}",
                board.dni,
                s.dni,
                1150,
                ("Measured DNI", "Estimated DNI"),
            )
            for s in board.scores
        ]
    return [
        Picture(
            "Kn against Kt",
            "Darker means more records. Measurements make a wide band, since one Kt can be haze "
            "or broken cloud. A model that draws a thin line cannot tell them apart.",
            bands,
        ),
        Picture(
            "Estimate against measurement",
            "A perfect model lies on the diagonal. The number is the RMSE in W/m².",
            diagonals,
        ),
    ]


def _density(title: str, x: Floats, y: Floats, top: float, labels: tuple[str, str]) -> Panel:
    axes = new_axes(2.15, top=0.06, bottom=0.48, left=0.66, right=0.14, width=2.4)
    counts, _, _ = np.histogram2d(y, x, bins=70, range=((0, top), (0, top)))
    scale = LogNorm(1, max(len(x) / 200, 2))
    axes.imshow(
        counts, _DENSITY, scale, origin="lower", extent=(0, top, 0, top), interpolation="nearest"
    )
    axes.plot([0, top], [0, top], color=VERMILION, linewidth=0.7)
    axes.set(xlabel=labels[0], ylabel=labels[1])
    axes.locator_params(nbins=3)
    return panel(axes, title, f"Density of records by {labels[0]} and {labels[1]}: {title}.")
