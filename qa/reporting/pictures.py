"""What a page needs to show a figure, however it was drawn.

Each panel is drawn by itself, so that panels stand side by side on a desk and one above the other
on a phone. Titles and names from files stay HTML, where any script has a font.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, VERMILION, GREEN, SKY = "#0072B2", "#E69F00", "#D55E00", "#009E73", "#56B4E9"
PURPLE, INK, GREY, PALE, SAND = "#CC79A7", "#1f2933", "#7b8794", "#e9edf1", "#f5d58a"


class Look(NamedTuple):
    """Series differ in their dashes too, so that they stay distinct in a grey print."""

    colour: str
    dashes: str = ""  # lengths of dash and gap, as in SVG


_LOOKS = (
    Look(VERMILION, "5 3"),
    Look(BLUE),
    Look(GREEN, "8 3 2 3"),
    Look(PURPLE, "2 3"),
    Look(ORANGE, "12 3"),
    Look(INK, "3 6"),
)


def look_of(place: int, count: int) -> Look:
    """For one of `count` series. A single one looks like the `after` of a pair."""
    return _LOOKS[place if count > 1 else 1]


class Key(NamedTuple):
    """An entry of a legend."""

    label: str
    look: Look
    shape: str = "line"  # or dot, cross or box


@dataclass(frozen=True)
class ColourBar:
    """A colour bar."""

    colours: Sequence[str]
    low: float
    high: float
    unit: str


@dataclass(frozen=True)
class Panel:
    title: str
    drawing: Markup  # an img or svg element, with a text for those who cannot see it
    legend: Sequence[Key] = ()
    scale: ColourBar | None = None


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str  # what to look for
    panels: Sequence[Panel]
