"""What all figures share: palette, style, and their way into a page.

Each panel is an image of its own, so that panels stand side by side on a desk and one above the
other on a phone. Titles and names from files stay HTML, where any script has a font and no text
can be taken for a formula.
"""

import base64
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from PIL import Image

from qa.core.calendar import MONTH_NAMES
from qa.engine.assessment import Assessment

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, VERMILION, GREEN, SKY = "#0072B2", "#E69F00", "#D55E00", "#009E73", "#56B4E9"
PURPLE, INK, GREY, PALE = "#CC79A7", "#1f2933", "#7b8794", "#e9edf1"

_WIDTH = 4.6  # inches
_DPI = 160
_STYLE: dict[Any, Any] = {
    "font.size": 9.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": PALE,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "axes.titley": 1.0,  # else each axes measures all its ticks to place a title that it has not
}
# Series differ in line and marker too, so that they survive a grey print.
_LOOKS = [
    (VERMILION, "--", "s"),
    (BLUE, "-", "o"),
    (GREEN, "-.", "^"),
    (PURPLE, ":", "D"),
    (ORANGE, "-", "v"),
    (INK, "--", "x"),
]


@dataclass(frozen=True)
class State:
    """One of the things that a page sets side by side."""

    label: str  # short and plain, for legends
    title: str
    assessment: Assessment


States = Sequence[State]


@dataclass(frozen=True)
class Scale:
    """A colour bar. The page draws it: in Matplotlib it would cost as much as its panel."""

    colours: Sequence[str]
    low: float
    high: float
    unit: str


@dataclass(frozen=True)
class Panel:
    title: str
    alternative: str  # what it shows, for those who cannot see it
    source: str  # a data URI
    width: int
    height: int
    scale: Scale | None


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str  # what to look for
    panels: Sequence[Panel]


@contextmanager
def styled_figures() -> Iterator[None]:
    """A user's own Matplotlib settings neither reach the figures nor are changed by them."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield


def look(place: int, of: int) -> dict[str, Any]:
    colour, line, marker = _LOOKS[place % len(_LOOKS) if of > 1 else 1]
    return {"color": colour, "linestyle": line, "marker": marker, "markersize": 4}


def new_axes(
    height: float = 2.9,
    left: float = 0.62,
    right: float = 0.12,
    bottom: float = 0.5,
    top: float = 0.3,
    width: float = _WIDTH,
) -> Axes:
    """Margins are fixed, in inches: automatic layout would draw everything twice."""
    figure = Figure(figsize=(width, height), dpi=_DPI)
    axes = figure.add_axes(
        (left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height)
    )
    across, up = axes.get_position().get_points().mean(axis=0)
    axes.yaxis.set_label_coords(0.18 / width, up, figure.transFigure)
    axes.xaxis.set_label_coords(across, 0.2 / height, figure.transFigure)
    axes.locator_params(nbins=6)
    return axes


def mark_months(axes: Axes, label: str) -> None:
    """For twelve values that were plotted at 0 to 11. `label` says what they are."""
    axes.set(xlim=(-0.5, 11.5), ylabel=label)
    axes.set_xticks(range(12), MONTH_NAMES, fontsize=8.5)
    axes.grid(axis="y")


def legend(axes: Axes, handles: Sequence[Any] | None = None, markerscale: float = 1) -> None:
    handles = handles or axes.get_legend_handles_labels()[0]
    options = {"borderaxespad": 0.1, "columnspacing": 1.2, "handletextpad": 0.4, "borderpad": 0.1}
    axes.legend(
        handles=handles,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=6,
        markerscale=markerscale,
        **options,
    )


def scale_of(shading: ScalarMappable, unit: str) -> Scale:
    colours = shading.get_cmap()(np.linspace(0, 1, 11))
    return Scale([to_hex(each) for each in colours], *shading.get_clim(), unit)


def panel(axes: Axes, title: str, alternative: str, scale: Scale | None = None) -> Panel:
    assert isinstance(axes.figure, Figure)
    canvas = FigureCanvasAgg(axes.figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]
    png = io.BytesIO()
    # A palette makes the image a third of the size.
    image = image.quantize(255, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    palette = np.reshape(image.getpalette() or [], (-1, 3))
    palette[palette.min(axis=1) >= 248] = 255  # the background must stay the page's white
    image.putpalette(palette.ravel().tolist())
    image.save(png, "png")
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    return Panel(title, alternative, source, image.width, image.height, scale)
