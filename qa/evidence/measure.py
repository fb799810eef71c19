"""A measure: one number for each day, which sound weather keeps near a usual value."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from qa.core.arrays import Floats
from qa.evidence.hours import Grid, daily_mean, earlier

Source = Literal["natural", "physics", "climate"]

FEWEST_HOURS = 16  # of a day, to measure a column of the air
FEWEST_SUNLIT_HOURS = 3  # of a day, to measure sunlight
_USUAL_HUMIDITY = 60  # %, at which the even scale is in points
LOW_SUN = 0.1  # cos z, a sun 6° high; below it, horizons and refraction matter


class Series:
    """One column as days by hours, with what several measures need."""

    def __init__(self, name: str, values: Floats, grid: Grid, resolution: float) -> None:
        self.name, self.values, self.grid = name, values, grid
        self.resolution = resolution  # the finest step that matters, in the column's unit

    @cached_property
    def _even(self) -> Floats:
        """The values on a scale on which they vary alike in all climates.

        Humidity changes by a factor for each kelvin, so by few points in a desert.
        """
        is_humidity = self.name == "relative_humidity"
        return _USUAL_HUMIDITY * np.log(np.maximum(self.values, 1)) if is_humidity else self.values

    @cached_property
    def change(self) -> Floats:
        """From the hour before."""
        change = self._even - earlier(self._even)
        return change - 360 * np.round(change / 360) if self.name == "wind_direction" else change

    @cached_property
    def step(self) -> Floats:
        """The size of that change."""
        return np.abs(self.change)

    @cached_property
    def bend(self) -> Floats:
        """The size of the difference between that change and the one before."""
        return np.abs(self.change - earlier(self.change))

    @cached_property
    def mean(self) -> Floats:
        """Of each day."""
        return daily_mean(self.values, FEWEST_HOURS)

    @cached_property
    def cycle(self) -> Floats:
        """The departure from the day's mean."""
        return self._even - daily_mean(self._even, FEWEST_HOURS)[:, None]

    @cached_property
    def sunlit(self) -> Floats:
        """The values, with NaN under a low sun."""
        return np.where(self.grid.cos_zenith > LOW_SUN, self.values, np.nan)


@dataclass(frozen=True, eq=False)
class Measure:
    """One aspect of a column, or of a relation between columns.

    Attributes
    ----------
    aspect : str
        A word for what is measured. With the columns, it is the key of the fitted scale.
    columns : tuple of str
    source : {"natural", "physics", "climate"}
        Whether it looks at one column, at a relation of several, or at the climate of the place.
    daily : callable
        From a `Series` for each of the columns, to a value for each day; NaN if it cannot be told.
    low, high : str
        What a value that is far too low or too high means, after the name of the first column.
        A side without words is no fault. A measure with none at all gives evidence on both sides
        for or against a repair, but never a finding.
    least_spread : float
        The smallest difference that matters. Some measures hardly vary in sound files.
    """

    aspect: str
    columns: tuple[str, ...]
    source: Source
    daily: Callable[..., Floats]
    low: str = ""
    high: str = ""
    least_spread: float = 0.0

    @property
    def key(self) -> str:
        return f"{'+'.join(self.columns)}:{self.aspect}"

    @property
    def gives_findings(self) -> bool:
        return bool(self.low or self.high)

    def words(self, residual: float) -> str:
        """What a residual of this sign means."""
        if said := self.high if residual > 0 else self.low:
            return said
        if self.source == "climate":
            return f"is {'high' if residual > 0 else 'low'} for the place and season"
        return "is unlike natural weather"

    def counts(self, residual: float) -> bool:
        """Whether a residual of this sign is evidence of a fault."""
        return bool(self.high if residual > 0 else self.low) or not self.gives_findings


def log_ratio(top: Floats, bottom: Floats, floor: Floats | float) -> Floats:
    """ln(top / bottom), with `floor` added to both so that values near zero say little."""
    return np.asarray(np.log((np.maximum(top, 0) + floor) / (np.maximum(bottom, 0) + floor)))


def agreement(one: Floats, other: Floats, fewest_hours: int) -> Floats:
    """For each day, from 1 where two departures always have one sign, to -1 where never."""
    product = one * other
    size = daily_mean(np.abs(product), fewest_hours)
    return daily_mean(product, fewest_hours) / np.where(size > 0, size, np.nan)
