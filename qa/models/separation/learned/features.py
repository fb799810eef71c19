"""The inputs of the networks. None is a place or a date, so none can stand for a station.

`k` is Perez's zenith-independent clearness index, about 0.75 under a clear sky at any height.
What surrounds a record is taken from hourly means, so that any interval gives the same context.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.calendar import DAY, HOUR
from qa.models.separation.sky import Sky
from qa.physics import atmosphere

NAMES = (
    "kt",
    "k",
    "cos_zenith",
    "log_air_mass",
    "darker_neighbour",
    "brighter_neighbour",
    "one_neighbour",
    "step",
    "curvature",
    "outer_neighbours",
    "outer_step",
    "day_mean",
    "day_step",
    "day_curvature",
    "day_highest",
    "season_clear",
    "over_season_clear",
    "season_median",
    "hour_clear",
    "over_hour_clear",
    "tilt",
    "step_over_clear",
    "has_humidity",
    "humidity",
)
HUMIDITY = slice(-2, None)  # both are 0 where it is unknown

_SEASON = 10  # days on each side
_TYPICAL_CLEAR = 0.75
_BRIGHTEST = 1.2


def features(sky: Sky, records: Ints) -> Floats:
    """A row of NAMES for each of `records`, which must have sun and GHI."""
    sun = sky.sun
    mass = atmosphere.air_mass(sun.zenith) * sky.pressure / atmosphere.SEA_LEVEL_PRESSURE
    kt = np.minimum(sky.ghi / (sun.dni_extra * sky.lit), _BRIGHTEST)
    k = np.minimum(
        kt / (1.031 * np.exp(-1.4 / (0.9 + 9.4 / np.minimum(mass, 20))) + 0.1), _BRIGHTEST
    )
    grid = _HourGrid(sky, k, records)
    own, humidity = k[records], sky.relative_humidity[records]
    columns = {
        "kt": kt[records],
        "k": own,
        "cos_zenith": sun.cos_zenith[records],
        "log_air_mass": np.log(mass[records]),
        **_neighbours(grid, own),
        **_day_and_season(grid, own),
        "has_humidity": ~np.isnan(humidity),
        "humidity": np.nan_to_num((humidity - 60) / 25),
    }
    return np.column_stack([columns[name] for name in NAMES])


class _HourGrid:
    """Hourly means of `k` with a row for each day, and the cells of the records in question."""

    def __init__(self, sky: Sky, k: Floats, records: Ints) -> None:
        # Days begin at solar midnight, so that no zone cuts a day's sunlight in two.
        solar = sky.calendar.timeline + round(sky.site.longitude / 15 - sky.site.utc_offset) * HOUR
        cell = (solar - solar.min() // DAY * DAY) // HOUR
        size = (int(cell.max()) // 24 + 1) * 24
        known = ~np.isnan(k)

        def summed(weights: Floats | Mask) -> Floats:
            return np.bincount(cell[known], weights[known], size).astype(np.float64).reshape(-1, 24)

        weight = summed(sky.sun.cos_zenith)
        self.cos_zenith = ratio(weight, summed(known))
        self.k = ratio(summed(k * sky.sun.cos_zenith), weight)
        self.cell = cell[records]
        self.day = self.cell // 24

    def above(self, cos_zenith: float) -> Floats:
        return np.where(self.cos_zenith > cos_zenith, self.k, np.nan)


def _neighbours(grid: _HourGrid, own: Floats) -> dict[str, Floats]:
    hours = np.pad(grid.above(0.06).ravel(), 2, constant_values=np.nan)
    earlier, before, after, later = (hours[grid.cell + 2 + lag] for lag in (-2, -1, 1, 2))
    one_neighbour = np.isnan(before + after).astype(np.float64)
    before, after = _or(_or(before, after), own), _or(_or(after, before), own)
    earlier, later = _or(earlier, before), _or(later, after)
    # Square roots spread out the small differences that tell a clear sky from thin cloud.
    return {
        "darker_neighbour": np.minimum(before, after),
        "brighter_neighbour": np.maximum(before, after),
        "one_neighbour": one_neighbour,
        "step": np.sqrt((np.abs(own - before) + np.abs(own - after)) / 2),
        "curvature": np.sqrt(np.abs(own - (before + after) / 2)),
        "outer_neighbours": (earlier + later) / 2,
        "outer_step": np.sqrt((np.abs(earlier - before) + np.abs(later - after)) / 2),
    }


def _day_and_season(grid: _HourGrid, own: Floats) -> dict[str, Floats]:
    lit, high = grid.above(0.06), grid.above(0.15)
    weights = np.where(np.isnan(lit), 0, grid.cos_zenith)
    day_mean = ratio(np.nansum(lit * weights, axis=1), weights.sum(axis=1))
    step, curvature = (_mean(np.abs(np.diff(high, order))) / order for order in (1, 2))

    # A few days may hold no clear sky, so a short series leans on a typical one.
    upper_days = _window(_quantile(high, 0.75))
    trust = np.minimum(np.count_nonzero(~np.isnan(upper_days), axis=-1) / _SEASON, 1)[grid.day]

    def clear_sky(seen: Floats) -> Floats:
        return np.asarray(_TYPICAL_CLEAR + trust * np.nan_to_num(seen - _TYPICAL_CLEAR))

    season_clear = clear_sky(_quantile(upper_days, 0.9)[grid.day])
    envelope = _quantile(_window(grid.k), 0.95)
    hour_clear = clear_sky(envelope.ravel()[grid.cell])
    # A wrong clock tilts every clear day alike, and dividing by the clearest days undoes that.
    clear_hours = np.where(grid.cos_zenith > 0.15, envelope, np.nan)
    tilt = np.abs(_mean(np.diff(clear_hours)))
    relative = np.pad((lit / np.maximum(envelope, 0.3)).ravel(), 1, constant_values=np.nan)
    steps = np.abs(relative[grid.cell[:, None] + [0, 2]] - relative[grid.cell + 1, None])
    return {
        "day_mean": _or(day_mean[grid.day], own),
        "day_step": np.sqrt(_or(step[grid.day], 0.1)),
        "day_curvature": np.sqrt(_or(curvature[grid.day], 0.1)),
        "day_highest": _or(np.fmax.reduce(high, axis=1)[grid.day], own),
        "season_clear": season_clear,
        "over_season_clear": own / np.maximum(season_clear, 0.3),
        "season_median": _or(_quantile(_window(day_mean), 0.5)[grid.day], 0.5),
        "hour_clear": hour_clear,
        "tilt": trust * np.nan_to_num(tilt[grid.day]),
        "step_over_clear": np.sqrt(_or(_mean(steps), 0.1)),
        "over_hour_clear": np.minimum(own / np.maximum(hour_clear, 0.3), 1.3),
    }


def _window(by_day: Floats) -> Floats:
    """For each day, the days around it along a new last axis."""
    padding = [(_SEASON, _SEASON)] + [(0, 0)] * (by_day.ndim - 1)
    return sliding_window_view(
        np.pad(by_day, padding, constant_values=np.nan), 2 * _SEASON + 1, axis=0
    )


def _quantile(values: Floats, share: float) -> Floats:
    """Along the last axis, skipping NaN; np.nanquantile would loop in Python."""
    ranked = np.sort(values, axis=-1)
    rank = share * np.maximum(np.count_nonzero(~np.isnan(values), axis=-1, keepdims=True) - 1, 0)
    below, above = (
        np.take_along_axis(ranked, to(rank).astype(np.int64), -1) for to in (np.floor, np.ceil)
    )
    return np.asarray(below + (above - below) * (rank % 1))[..., 0]


def _mean(values: Floats) -> Floats:
    return ratio(np.nansum(values, axis=1), (~np.isnan(values)).sum(axis=1))


def _or(values: Floats, fallback: Floats | float) -> Floats:
    return np.where(np.isnan(values), fallback, values)
