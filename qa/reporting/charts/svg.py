"""One pair of axes, and the marks that can be drawn on it."""

import base64
import io
import math
from collections.abc import Iterable, Sequence

import numpy as np
from markupsafe import Markup
from numpy.typing import ArrayLike
from PIL import Image, ImageColor

from qa.core.arrays import Floats, runs
from qa.reporting.pictures import PALE, ColourBar, Key, Look, Panel

Limits = tuple[float, float]
Ticks = Iterable[tuple[float, str]]

_WIDTH, _LEFT, _RIGHT, _TOP = 440, 56, 10, 8  # pixels
_MISSING = "#c9ced4"
_SHADES = 255  # and one for what is missing
_CROSS = "m-3-3 6 6m0-6-6 6"


class Chart:
    """What lies beyond the limits is drawn at their edge."""

    def __init__(
        self, x: Limits, y: Limits, y_label: str = "", x_label: str = "", height: int = 220
    ) -> None:
        self._x, self._y, self._height = x, y, height
        self._bottom = height - (40 if x_label else 24)
        self._marks: list[str] = []
        self._legend: list[Key] = []
        middle = (_TOP + self._bottom) / 2
        self._text(-middle, 13, y_label, more=' transform="rotate(-90)"')
        self._text((_LEFT + _WIDTH - _RIGHT) / 2, height - 5, x_label)

    def x_ticks(self, ticks: Ticks | None = None) -> None:
        for value, label in round_ticks(self._x) if ticks is None else ticks:
            self._text(float(self._across(value)), self._bottom + 16, label)

    def y_ticks(self, ticks: Ticks | None = None, grid: bool = True) -> None:
        for value, label in round_ticks(self._y) if ticks is None else ticks:
            y = float(self._up(value))
            self._text(_LEFT - 6, y + 4, label, "end")
            if grid:
                self._marks.append(f'<path class="grid" d="M{_LEFT} {y:.0f}H{_WIDTH - _RIGHT}"/>')

    def line(self, x: ArrayLike, y: ArrayLike, look: Look, label: str = "") -> None:
        """A missing value breaks it, and a lone value is a dot."""
        path = "".join(f"M{points}h0" for points in self._stretches(x, y))
        dashes = f' stroke-dasharray="{look.dashes}"' if look.dashes else ""
        self._marks.append(f'<path class="line" stroke="{look.colour}"{dashes} d="{path}"/>')
        self.key(label, look, "line")

    def area(self, x: Floats, low: Floats | float, high: Floats | float) -> None:
        """A pale region between two curves."""
        low, high = np.broadcast_to(low, x.shape), np.broadcast_to(high, x.shape)
        for part in runs(~np.isnan(low + high)):
            across, up = np.append(x[part], x[part][::-1]), np.append(low[part], high[part][::-1])
            self._marks.append(f'<path fill="{PALE}" d="M{self._stretches(across, up)[0]}z"/>')

    def dots(self, x: Floats, y: Floats, colour: str, label: str = "", shape: str = "dot") -> None:
        known = ~np.isnan(x + y)
        across, up = (each.round().astype(int).tolist() for each in self._at(x[known], y[known]))
        mark = _CROSS if shape == "cross" else "h0"
        if path := "".join(f"M{a} {b}{mark}" for a, b in sorted(set(zip(across, up, strict=True)))):
            self._marks.append(f'<path class="{shape}" stroke="{colour}" d="{path}"/>')
            self.key(label, Look(colour), shape)

    def box(self, x: Limits, y: Limits, colour: str, link: str = "", tip: str = "") -> None:
        (left, right), (low, high) = (sorted(each) for each in self._at(x, y))
        size = f'width="{right - left:.1f}" height="{high - low:.1f}"'
        title = Markup("<title>{}</title>").format(tip) if tip else ""
        box = f'<rect x="{left:.1f}" y="{low:.1f}" {size} fill="{colour}">{title}</rect>'
        anchor = Markup('<a href="{}" tabindex="-1">').format(link)
        self._marks.append(f"{anchor}{box}</a>" if link else box)

    def shading(self, grid: Floats, scale: ColourBar, column: str | None) -> None:
        """Fill the axes with `grid`, whose first row is the lowest.

        With `column`, a click opens that column in the explorer, at the day under the pointer.
        """
        size = f'width="{_WIDTH - _LEFT - _RIGHT}" height="{self._bottom - _TOP}"'
        opens = f' data-column="{column}"' if column else ""
        self._marks.append(
            f'<image x="{_LEFT}" y="{_TOP}" {size} preserveAspectRatio="none"{opens} '
            f'href="data:image/png;base64,{_png(grid[::-1], scale)}"/>'
        )

    def key(self, label: str, look: Look, shape: str) -> None:
        if label:
            self._legend.append(Key(label, look, shape))

    def panel(self, title: str, alternative: str, scale: ColourBar | None = None) -> Panel:
        opening = Markup('<svg viewBox="0 0 {} {}" role="img" aria-label="{}">').format(
            _WIDTH, self._height, alternative
        )
        return Panel(title, opening + Markup("".join(self._marks) + "</svg>"), self._legend, scale)

    def _text(self, x: float, y: float, text: str, anchor: str = "middle", more: str = "") -> None:
        if text:
            place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{more}'
            self._marks.append(f"<text {place}>{Markup.escape(text)}</text>")

    def _stretches(self, x: ArrayLike, y: ArrayLike) -> list[str]:
        across, up = self._at(x, y)
        points = [f"{a:.1f} {b:.1f}" for a, b in zip(across.tolist(), up.tolist(), strict=True)]
        return [" ".join(points[part]) for part in runs(~np.isnan(across + up))]

    def _at(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        return self._across(x), self._up(y)

    def _across(self, x: ArrayLike) -> Floats:
        return _LEFT + _share(x, self._x) * (_WIDTH - _LEFT - _RIGHT)

    def _up(self, y: ArrayLike) -> Floats:
        return self._bottom - _share(y, self._y) * (self._bottom - _TOP)


def limits_of(*series: ArrayLike, from_zero: bool = False) -> Limits:
    """A range that holds all values, with a little room."""
    values = np.concatenate([np.ravel(np.asarray(each, dtype=float)) for each in series])
    values = np.append(values[np.abs(values) < 1e30], [0.0] if from_zero else [])
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    room = 0.04 * (high - low) or max(1.0, 0.01 * abs(high))
    return (0.0 if low == 0 else low - room), high + room


def round_ticks(limits: Limits, most: int = 6) -> list[tuple[float, str]]:
    low, high = limits
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * each for each in (1, 2, 5, 10) if (high - low) / (power * each) <= most)
    numbers = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(number * step, f"{number * step:.6g}") for number in numbers]


def _share(values: ArrayLike, limits: Limits) -> Floats:
    low, high = limits
    return np.asarray(((np.asarray(values, dtype=float) - low) / (high - low)).clip(0, 1))


def _png(grid: Floats, scale: ColourBar) -> str:
    shares = _share(grid, (scale.low, scale.high))
    shades = np.where(np.isnan(grid), _SHADES, np.nan_to_num(shares) * (_SHADES - 1) + 0.5)
    image = Image.fromarray(shades.astype(np.uint8))
    image.putpalette([*_palette(scale.colours), *ImageColor.getrgb(_MISSING)])
    png = io.BytesIO()
    image.save(png, "png")
    return base64.b64encode(png.getvalue()).decode()


def _palette(colours: Sequence[str]) -> list[int]:
    stops = np.array([ImageColor.getrgb(each) for each in colours])
    places, wanted = np.linspace(0, 1, len(stops)), np.linspace(0, 1, _SHADES)
    channels = [np.interp(wanted, places, channel) for channel in stops.T]
    return list(np.column_stack(channels).round().astype(int).ravel().tolist())
