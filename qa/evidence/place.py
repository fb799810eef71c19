"""What the place and the season lead one to expect, and measures of a day against that."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.evidence.climate import climate_at
from qa.evidence.hours import HOURS_A_DAY, Grid, daily_highest, daily_lowest, daily_mean
from qa.evidence.measure import Measure, Series, log_ratio
from qa.physics.atmosphere import standard_pressure
from qa.physics.infrared import sky_infrared
from qa.physics.moisture import relative_humidity

_HALF_COVER = np.array(5.0)  # tenths
_DIM = 30.0  # W/m² of a day's mean, added so that a dark winter's ratios say little
_CALM = 0.3  # m/s, the same for wind
_FLAT = 1.0  # K, the same for the daily range


@lru_cache(maxsize=16)
def normals(grid: Grid, name: str) -> Floats:
    """The climate's value for each day."""
    day_of_year = grid.by_day(grid.calendar.day_of_year.astype(np.float64))
    return climate_at(grid.site).normal(name).on_days(day_of_year)


@lru_cache(maxsize=2)
def setting(grid: Grid) -> Floats:
    """For each day, the numbers from which the usual value of a measure is predicted.

    None of them depends on the file's values, so a fault cannot excuse itself.

    Returns
    -------
    ndarray
        Shape (8, days). NaN stands for the mean of the years that the model was fitted to.
    """
    air, dew, swing, ghi, wind = (
        normals(grid, name) for name in ("temp_air", "temp_dew", "daily_range", "ghi", "wind_speed")
    )
    clearness = ratio(ghi + _DIM / 2, daily_mean(grid.ghi_extra, HOURS_A_DAY) + _DIM)
    latitude = np.full(grid.days, np.sin(np.radians(abs(grid.site.latitude))))
    elevation = np.full(grid.days, grid.site.elevation)
    return np.array(
        [
            *(grid.noon_cos_zenith, latitude, elevation, clearness),
            *(air, np.log(np.maximum(air - dew, 0) + _FLAT), np.log(swing), np.log(wind)),
        ]
    )


def warmth(column: Series) -> Floats:
    return column.mean - normals(column.grid, column.name)


def dampness(humidity: Series) -> Floats:
    usual = relative_humidity(*(normals(humidity.grid, name) for name in ("temp_air", "temp_dew")))
    return humidity.mean - usual


def daily_range(air: Series) -> Floats:
    own = daily_highest(air.cycle) - daily_lowest(air.cycle)
    return log_ratio(own, normals(air.grid, "daily_range"), _FLAT)


def sunshine(ghi: Series) -> Floats:
    at_night = np.where(ghi.grid.cos_zenith == 0, 0.0, ghi.values)
    return log_ratio(daily_mean(at_night, HOURS_A_DAY), normals(ghi.grid, "ghi"), _DIM)


def windiness(wind: Series) -> Floats:
    return log_ratio(wind.mean, normals(wind.grid, "wind_speed"), _CALM)


def sky_warmth(sky: Series) -> Floats:
    usual = sky_infrared(normals(sky.grid, "temp_air"), normals(sky.grid, "temp_dew"), _HALF_COVER)
    return log_ratio(sky.mean, usual, _DIM)


def excess_pressure(pressure: Series) -> Floats:
    """In percent of the standard atmosphere's."""
    return 100 * (pressure.mean / standard_pressure(pressure.grid.site.elevation) - 1)


def pressure_level(pressure: Series) -> Floats:
    """Against the median of the series, since many stated elevations are a little off."""
    excess = excess_pressure(pressure)
    known = excess[~np.isnan(excess)]
    return excess - np.median(known) if len(known) else excess


def _measures() -> Iterator[Measure]:
    for daily, name in (
        (warmth, "temp_air"),
        (warmth, "temp_dew"),
        (dampness, "relative_humidity"),
        (daily_range, "temp_air"),
        (sunshine, "ghi"),
        (windiness, "wind_speed"),
        (excess_pressure, "pressure"),
        (sky_warmth, "ghi_infrared"),
    ):
        yield Measure(daily.__name__, (name,), "climate", daily)
    low, high = "is far lower than usual", "is far higher than usual"
    yield Measure("level", ("pressure",), "natural", pressure_level, low, high)


OF_THE_PLACE = tuple(_measures())
