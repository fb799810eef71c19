"""What the figures in Matplotlib share: their style, and their way into a page."""

import base64
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from PIL import Image

from qa.core.calendar import MONTH_NAMES
from qa.reporting.pictures import GREY, INK, PALE, ColourBar, Panel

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


@contextmanager
def styled_figures() -> Iterator[None]:
    """A user's own Matplotlib settings neither reach the figures nor are changed by them."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield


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


def scale_of(shading: ScalarMappable, unit: str) -> ColourBar:
    colours = shading.get_cmap()(np.linspace(0, 1, 11))
    return ColourBar([to_hex(each) for each in colours], *shading.get_clim(), unit)


def panel(axes: Axes, title: str, alternative: str, scale: ColourBar | None = None) -> Panel:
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
    element = Markup('<img src="{}" alt="{}" width="{}" height="{}">')
    return Panel(title, element.format(source, alternative, *image.size), scale=scale)
