"""The inputs of the networks. None of them identifies a place or a date.

`k` is Perez's zenith-independent clearness index, about 0.75 under a clear sky at any solar
elevation. The context of a record comes from hourly means, so it does not depend on the interval.
"""

import numpy as np

from qa.core.arrays import Floats, Ints, Singles, ratio
from qa.models.separation.learned import surroundings
from qa.models.separation.learned.grid import SEASON, HourGrid, known_or, mean, quantiles, window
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
    *surroundings.NAMES,
    "has_humidity",
    "humidity",
)
HUMIDITY = slice(-2, None)  # both are 0 where it is unknown

_TYPICAL_CLEAR = 0.75
_BRIGHTEST = 1.2


def features(sky: Sky, records: Ints) -> Singles:
    """Calculate the inputs of the networks.

    Parameters
    ----------
    sky : Sky
    records : ndarray
        Indices of records that have sun and GHI.

    Returns
    -------
    ndarray
        Unitless, with a row for each of `records` and a column for each of `NAMES`.
    """
    sun = sky.sun
    mass = sun.air_mass * sky.pressure / atmosphere.SEA_LEVEL_PRESSURE
    kt = np.minimum(sky.ghi / (sun.dni_extra * sky.cos_zenith_or_nan), _BRIGHTEST)
    k = np.minimum(
        kt / (1.031 * np.exp(-1.4 / (0.9 + 9.4 / np.minimum(mass, 20))) + 0.1), _BRIGHTEST
    )
    grid = HourGrid(sky, k, records)
    own, humidity = k[records], sky.relative_humidity[records]
    columns = {
        "kt": kt[records],
        "k": own,
        "cos_zenith": sun.cos_zenith[records],
        "log_air_mass": np.log(mass[records]),
        **_neighbours(grid, own),
        **_day_and_season(grid, own),
        **surroundings.haze_and_snow(sky, records),
        "has_humidity": ~np.isnan(humidity),
        "humidity": np.nan_to_num((humidity - 60) / 25),
    }
    return np.stack([columns[name] for name in NAMES], axis=1, dtype=np.float32)


def _neighbours(grid: HourGrid, own: Floats) -> dict[str, Floats]:
    hours = np.pad(grid.above(0.06).ravel(), 2, constant_values=np.nan)
    earlier, before, after, later = (hours[grid.cell + 2 + lag] for lag in (-2, -1, 1, 2))
    one_neighbour = np.isnan(before + after).astype(np.float64)
    before, after = known_or(known_or(before, after), own), known_or(known_or(after, before), own)
    earlier, later = known_or(earlier, before), known_or(later, after)
    # Square roots spread out the small differences between a clear sky and thin cloud.
    return {
        "darker_neighbour": np.minimum(before, after),
        "brighter_neighbour": np.maximum(before, after),
        "one_neighbour": one_neighbour,
        "step": np.sqrt((np.abs(own - before) + np.abs(own - after)) / 2),
        "curvature": np.sqrt(np.abs(own - (before + after) / 2)),
        "outer_neighbours": (earlier + later) / 2,
        "outer_step": np.sqrt((np.abs(earlier - before) + np.abs(later - after)) / 2),
    }


def _day_and_season(grid: HourGrid, own: Floats) -> dict[str, Floats]:
    lit, high = grid.above(0.06), grid.above(0.15)
    weights = np.where(np.isnan(lit), 0, grid.cos_zenith)
    day_mean = ratio(np.nansum(lit * weights, axis=1), weights.sum(axis=1))
    step, curvature = (mean(np.abs(np.diff(high, order))) / order for order in (1, 2))

    # A few days may have no clear sky, so in a short series a typical value gets more weight.
    upper_days = window(quantiles(high, 0.75)[0])
    trust = np.minimum(np.count_nonzero(~np.isnan(upper_days), axis=-1) / SEASON, 1)[grid.day]

    def clear_sky(seen: Floats) -> Floats:
        return np.asarray(_TYPICAL_CLEAR + trust * np.nan_to_num(seen - _TYPICAL_CLEAR))

    season_clear = clear_sky(quantiles(upper_days, 0.9)[0][grid.day])
    (envelope,) = grid.season_quantiles(0.95)
    hour_clear = clear_sky(envelope.ravel()[grid.cell])
    # A wrong clock tilts all clear days equally. Dividing by the clearest days removes the tilt.
    clear_hours = np.where(grid.cos_zenith > 0.15, envelope, np.nan)
    tilt = np.abs(mean(np.diff(clear_hours)))
    relative = np.pad((lit / np.maximum(envelope, 0.3)).ravel(), 1, constant_values=np.nan)
    steps = np.abs(relative[grid.cell[:, None] + [0, 2]] - relative[grid.cell + 1, None])
    return {
        "day_mean": known_or(day_mean[grid.day], own),
        "day_step": np.sqrt(known_or(step[grid.day], 0.1)),
        "day_curvature": np.sqrt(known_or(curvature[grid.day], 0.1)),
        "day_highest": known_or(np.fmax.reduce(high, axis=1)[grid.day], own),
        "season_clear": season_clear,
        "over_season_clear": own / np.maximum(season_clear, 0.3),
        "season_median": known_or(quantiles(window(day_mean), 0.5)[0][grid.day], 0.5),
        "hour_clear": hour_clear,
        "tilt": trust * np.nan_to_num(tilt[grid.day]),
        "step_over_clear": np.sqrt(known_or(mean(steps), 0.1)),
        "over_hour_clear": np.minimum(own / np.maximum(hour_clear, 0.3), 1.3),
    }
