"""Faults that are drawn at random: any columns, any distortion, any stretch."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.faults.judging import NOTICEABLE
from benchmarks.faults.year import HOURS, Year

AIR = ("temp_air", "temp_dew", "relative_humidity")
SUNLIGHT = ("ghi", "dni", "dhi")
OTHERS = ("pressure", "wind_speed", "wind_direction", "ghi_infrared", "global_hor_illum")
# The columns from which a fault takes its subset, and how often.
GROUPS = {AIR: 0.35, SUNLIGHT: 0.35, OTHERS: 0.15, AIR + SUNLIGHT + OTHERS: 0.15}
WHOLE_YEAR_SHARE = 0.25
TWO_FAULTS_SHARE = 0.2
SHORTEST_DAYS = 14

# The unit of an offset, of noise and of rounding.
_SIZE = {
    "temp_air": 2,
    "temp_dew": 2,
    "relative_humidity": 8,
    "pressure": 1000,
    "ghi": 40,
    "dni": 60,
    "dhi": 30,
    "wind_speed": 1,
    "wind_direction": 40,
    "ghi_infrared": 25,
    "global_hor_illum": 5000,
}
_OF_THE_SUN = (*SUNLIGHT, "global_hor_illum")

# From a column's values and name to its wrong values.
Distortion = Callable[[np.ndarray, str], np.ndarray]
Drawn = tuple[Distortion, str]  # with its size in words


class Fault(NamedTuple):
    columns: tuple[str, ...]
    kind: str
    size: str
    rows: np.ndarray

    def __str__(self) -> str:
        days = f"days {self.rows[0] // 24} to {self.rows[-1] // 24}"
        return f"{self.kind} {self.size} in {'+'.join(self.columns)}, {days}"


def gain(random: Generator, _: Year) -> Drawn:
    factor = random.uniform(1.15, 2) ** random.choice([-1, 1])
    # A barometer that is a fifth off would be too easy to find.
    return lambda x, name: x * factor ** (0.1 if name == "pressure" else 1), f"{factor:.2f}"


def offset(random: Generator, _: Year) -> Drawn:
    size = random.uniform(1, 4) * random.choice([-1, 1])
    return lambda x, name: x + size * _SIZE[name] * _is_measured(x, name), f"{size:+.1f}"


def shift(random: Generator, _: Year) -> Drawn:
    hours = random.choice([1, 1, 2, 3, 5, 8, 12, 24, 72, 240, 720, 4368]) * random.choice([-1, 1])
    return lambda x, _: np.roll(x, hours), f"{hours:+} h"


def hold(random: Generator, _: Year) -> Drawn:
    hours = random.choice([2, 3, 4, 6, 12, 24])
    return lambda x, _: x[np.arange(HOURS) // hours * hours], f"{hours} h"


def smoothing(random: Generator, _: Year) -> Drawn:
    hours = random.choice([3, 5, 7, 13, 25])
    lags = range(-(hours // 2), hours // 2 + 1)
    return lambda x, _: np.mean([np.roll(x, lag) for lag in lags], axis=0), f"{hours} h"


def cap(random: Generator, _: Year) -> Drawn:
    share = random.uniform(0.4, 0.9)

    def capped(x: np.ndarray, name: str) -> np.ndarray:
        return np.minimum(x, np.nanquantile(x[_is_measured(x, name)], share))

    return capped, f"{share:.0%}"


def noise(random: Generator, _: Year) -> Drawn:
    size = random.uniform(0.5, 2)

    def noisy(x: np.ndarray, name: str) -> np.ndarray:
        return x + random.normal(0, size * _SIZE[name], HOURS) * _is_measured(x, name)

    return noisy, f"{size:.1f}"


def rounding(random: Generator, _: Year) -> Drawn:
    size = random.choice([1, 2, 2.5, 5])
    return lambda x, name: np.round(x / (size * _SIZE[name])) * size * _SIZE[name], f"{size:g}"


def curve(random: Generator, _: Year) -> Drawn:
    power = random.uniform(1.25, 2) ** random.choice([-1, 1])

    def bent(x: np.ndarray, _: str) -> np.ndarray:
        low, span = np.nanmin(x), np.nanmax(x) - np.nanmin(x)
        return low + span * ((x - low) / span) ** power if span else x

    return bent, f"{power:.2f}"


def other_file(_: Generator, other: Year) -> Drawn:
    return lambda x, name: np.where(np.isnan(other[name]), x, other[name]), other.header[0][1]


DISTORTIONS = (gain, offset, shift, hold, smoothing, cap, noise, rounding, curve, other_file)


def damage_at_random(year: Year, other: Year, random: Generator) -> list[Fault]:
    """Put one fault into `year`, or sometimes two. `other` lends its values."""
    count = 1 + (random.random() < TWO_FAULTS_SHARE)
    return [_put_fault(year, other, random) for _ in range(count)]


def _put_fault(year: Year, other: Year, random: Generator) -> Fault:
    """Draw until the RMS error of some column is noticeable, and write that fault."""
    while True:
        columns, rows = _columns(year, random), stretch(random)
        kind = DISTORTIONS[random.integers(len(DISTORTIONS))]
        distort, size = kind(random, other)
        wrong = {name: in_range(distort(year[name], name), name) for name in columns}
        errors = [(wrong[name] - year[name])[rows] / NOTICEABLE[name] for name in columns]
        if any(np.mean(np.nan_to_num(each) ** 2) > 1 for each in errors):
            for name, values in wrong.items():
                year.put(name, values, rows)
            return Fault(columns, kind.__name__, size, rows)


def _columns(year: Year, random: Generator) -> tuple[str, ...]:
    group = list(GROUPS)[random.choice(len(GROUPS), p=list(GROUPS.values()))]
    present = [name for name in group if np.any(year[name] > 0)]
    count = min(random.choice([1, 2, 3], p=[0.45, 0.3, 0.25]), len(present))
    chosen = random.choice(present, count, replace=False)
    return tuple(name for name in group if name in chosen)


def stretch(random: Generator) -> np.ndarray:
    if random.random() < WHOLE_YEAR_SHARE:
        return np.arange(HOURS)
    days = round(np.exp(random.uniform(np.log(SHORTEST_DAYS), np.log(300))))
    return 24 * random.integers(365 - days + 1) + np.arange(24 * days)


def _is_measured(values: np.ndarray, name: str) -> np.ndarray:
    """Light at night is found at once, so faults leave the nights dark."""
    return values > 0 if name in _OF_THE_SUN else ~np.isnan(values)


def in_range(values: np.ndarray, name: str) -> np.ndarray:
    """Keep a column within its format's range, so that the range does not give a fault away."""
    if name == "wind_direction":
        return np.where((values < 0) | (values > 360), values % 360, values)
    if name == "relative_humidity":
        return values.clip(1, 100)
    return values if name.startswith("temp_") else values.clip(0)
