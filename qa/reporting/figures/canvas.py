"""What all figures share: palette, style, and their way into a page."""

import base64
import io
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from qa.engine.assessment import Assessment

States = dict[str, Assessment]

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, VERMILION, GREEN, SKY = "#0072B2", "#E69F00", "#D55E00", "#009E73", "#56B4E9"
INK, GREY, PALE = "#1f2933", "#7b8794", "#eef1f4"

_WIDTH = 9.0  # inches
_DPI = 130
_STYLE: dict[Any, Any] = {
    "font.size": 10,
    "text.color": INK,
    "text.parse_math": False,  # a dollar sign in a file's name is not a formula
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.axisbelow": True,
    "grid.color": PALE,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
}


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str  # what to look for
    alternative: str  # what it shows, for those who cannot see it
    source: str  # a data URI
    width: int
    height: int


def styled_figures() -> AbstractContextManager[None]:
    return matplotlib.rc_context(_STYLE)


def panels(rows: int, columns: int, height: float, **options: Any) -> tuple[Figure, list[Axes]]:
    """Panels on the same scales. No pyplot, so a user's own figures and backend are untouched."""
    figure = Figure(figsize=(_WIDTH, height), dpi=_DPI, layout="constrained")
    options = {"sharex": True, "sharey": True} | options
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def legend(figure: Figure, *axes: Axes) -> None:
    entries = {
        label: handle
        for each in axes
        for handle, label in zip(*each.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        list(entries.values()),
        list(entries),
        loc="outside lower center",
        ncols=len(entries),
        markerscale=1.5,
    )


def finish(figure: Figure, title: str, caption: str, alternative: str) -> Picture:
    png = io.BytesIO()
    figure.savefig(png, format="png", metadata={"Software": None})
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    width, height = (round(side * _DPI) for side in figure.get_size_inches())
    return Picture(title, caption, alternative, source, width, height)
