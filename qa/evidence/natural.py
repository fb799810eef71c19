"""Natural weather: measures of how one column behaves, whatever the other columns hold."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.columns import IRRADIANCE, MOISTURE
from qa.evidence.hours import daily_highest, daily_lowest, daily_mean, earlier, highest_around
from qa.evidence.measure import FEWEST_HOURS, FEWEST_SUNLIT_HOURS, Measure, Series, log_ratio
from qa.physics.daylight import USUAL_EFFICACY

_SATURATED = 97  # %; humidity stays there for days in fog
_HUMIDITY_ERROR = 7  # points, by which sensors differ near saturation
_LEAST_SHARE = 0.05  # a smaller share of a day's movement, or of a clear sky, says no more
_MORE_THAN_A_STEP = 1.5  # steps; those of a converted unit differ a little
_CEILING_DAYS = 3  # on each side of a day, in which to look for the highest or lowest value
_CLEAREST_DAYS = 5  # on each side of a day; so many days nearly always have a sunny hour
_SYMMETRIC = 0.01  # of `afternoon_excess`; a clock that is three minutes off gives as much
_LIT = 20  # W/m²; dimmer hours repeat their values by rounding alone
_HIGH_SUN = 0.6  # of cos z at noon
_FULL_SUN = 0.3  # cos z at noon, from which the sun drives a daily cycle
# Solar times at the middle of the hour at whose end the air is measured.
_WARMEST_HOUR = 14.3
_FASTEST_TIDE_HOUR = 7.0  # pressure rises fastest three hours before its peaks at 10:00 and 22:00
_LEAST_SPREAD = {"jumps": 0.15, "at_ceiling": 0.03, "smallest_step": 0.1}


@lru_cache(maxsize=3)
def _moving(column: Series) -> tuple[Floats, Floats, int]:
    """The values and steps that can show how the column moves, and the hours that a day needs."""
    if column.name not in IRRADIANCE:
        return column.values, column.step, FEWEST_HOURS
    values = np.where(column.sunlit > _LIT, column.values, np.nan)
    return values, column.step + 0 * values, FEWEST_SUNLIT_HOURS


def hourly_change(column: Series) -> Floats:
    return np.log(daily_mean(column.step, FEWEST_HOURS) + column.resolution / 4)


def bends(column: Series) -> Floats:
    """How much the change by the hour itself changes."""
    return np.log(daily_mean(column.bend, FEWEST_HOURS) + column.resolution / 4)


def daily_change(column: Series) -> Floats:
    return np.log(np.abs(np.diff(column.mean, prepend=np.nan)) + 3 * column.resolution)


def daily_swing(column: Series) -> Floats:
    return np.log(daily_mean(np.abs(column.cycle), FEWEST_HOURS) + column.resolution)


def roughness(column: Series) -> Floats:
    """The bends against the steps. It is low for a smooth curve, and high for noise."""
    _, step, fewest = _moving(column)
    bend = column.bend + 0 * step
    return log_ratio(
        daily_mean(bend, fewest), daily_mean(step + 0 * bend, fewest), column.resolution / 4
    )


def jumps(column: Series) -> Floats:
    """The movement in single jumps between repeated values, against all other movement.

    Rounding makes such jumps too, but only of the smallest step.
    """
    _, step, fewest = _moving(column)
    is_jump = earlier(column.step) + earlier(column.step, -1) == 0
    smallest = daily_lowest(np.where(column.step > 0, column.step, np.nan))
    is_jump &= step > _MORE_THAN_A_STEP * -highest_around(-smallest, _CEILING_DAYS)[:, None]
    in_jumps, in_all = daily_mean(step * is_jump, fewest), daily_mean(step, fewest)
    return log_ratio(in_jumps, in_all - in_jumps, _LEAST_SHARE * (in_all + column.resolution))


def smallest_step(column: Series) -> Floats:
    """The smallest difference between two values of a day."""
    values, _, _ = _moving(column)
    gaps = np.diff(np.sort(values, axis=1), axis=1)
    smallest = daily_lowest(np.where(gaps > 0, gaps, np.nan))
    return np.log(np.maximum(smallest, column.resolution))


def at_ceiling(column: Series) -> Floats:
    """The share of hours that equal the highest value of the days around."""
    values, _, fewest = _moving(column)
    ceiling = highest_around(daily_highest(values), _CEILING_DAYS)[:, None]
    if column.name == "relative_humidity":
        ceiling = np.where(ceiling < _SATURATED, ceiling, np.inf)
    return daily_mean((values == ceiling) + 0 * values, fewest)


def dampest(humidity: Series) -> Floats:
    """The highest value of the days around. In most climates some night comes near saturation."""
    highest = daily_highest(humidity.values) + 0 * humidity.mean
    deficit = 100 - np.minimum(highest_around(highest, _CLEAREST_DAYS), 100)
    return np.asarray(-np.log(deficit + _HUMIDITY_ERROR))


def _with_cycle(column: Series, wave: Floats) -> Floats:
    size = daily_mean(np.abs(column.cycle), FEWEST_HOURS) + column.resolution
    return daily_mean(column.cycle * wave, FEWEST_HOURS) / size


def _if_sun_drives(column: Series, daily: Floats) -> Floats:
    swing = column.grid.noon_cos_zenith - column.grid.midnight_cos_zenith
    return np.where(swing > _FULL_SUN, daily, np.nan)


def afternoon_peak(column: Series) -> Floats:
    """How much of the daily cycle is a wave that peaks in the afternoon."""
    wave = column.grid.wave(_WARMEST_HOUR)
    return _if_sun_drives(column, _with_cycle(column, wave))


def evening_peak(column: Series) -> Floats:
    """The same for a wave that peaks six hours later. It moves first when a column is late."""
    wave = column.grid.wave(_WARMEST_HOUR + 6)
    return _if_sun_drives(column, _with_cycle(column, wave))


def tide(column: Series) -> Floats:
    """The atmospheric tide, in Pa. The change by the hour is used, since weather hides it less."""
    wave = column.grid.wave(_FASTEST_TIDE_HOUR, cycles_a_day=2)
    return np.arcsinh(daily_mean(column.change * wave, FEWEST_HOURS) / column.resolution)


def tide_lag(column: Series) -> Floats:
    wave = column.grid.wave(_FASTEST_TIDE_HOUR + 3, cycles_a_day=2)
    return np.arcsinh(daily_mean(column.change * wave, FEWEST_HOURS) / column.resolution)


def lull(column: Series) -> Floats:
    """The day's lowest value against its mean. Real wind drops on most days."""
    return ratio(daily_lowest(column.values), column.mean)


def _clearest(column: Series, is_high: bool) -> Floats:
    """The highest share of a clear sky's value on the days around, under a high or a low sun."""
    grid = column.grid
    clear = grid.clear_dni if column.name == "dni" else grid.clear_ghi
    clear = clear * (USUAL_EFFICACY if column.name == "global_hor_illum" else 1)
    hours = (grid.cos_zenith > _HIGH_SUN * grid.noon_cos_zenith[:, None]) == is_high
    daily = daily_highest(np.where(hours, ratio(column.sunlit, clear), np.nan))
    clearest = highest_around(daily, _CLEAREST_DAYS) + 0 * daily
    return np.where(
        grid.noon_cos_zenith > _FULL_SUN, np.log(np.maximum(clearest, _LEAST_SHARE)), np.nan
    )


def clearest_noon(column: Series) -> Floats:
    return _clearest(column, is_high=True)


def clearest_low_sun(column: Series) -> Floats:
    """Against `clearest_noon`, so that it shows the shape of a clear day and not its level."""
    return _clearest(column, is_high=False) - clearest_noon(column)


def afternoon_excess(column: Series) -> Floats:
    """How far the day's light lies after solar noon."""
    light = np.maximum(column.values, 0)
    late = daily_mean(light * column.grid.wave(18), FEWEST_HOURS)
    return _if_sun_drives(column, late / (daily_mean(light, FEWEST_HOURS) + _LIT))


def lopsided(column: Series) -> Floats:
    """The side of noon that has more light. Clouds choose it anew each day; a fault does not."""
    return np.tanh(afternoon_excess(column) / _SYMMETRIC)


def _measures() -> Iterator[Measure]:
    air = (*MOISTURE, "pressure")
    wind = ("wind_speed", "wind_direction")
    out_of_phase = "is out of phase with the sun"
    # The most telling come first. Those without words go too far in too many sound years.
    for daily, columns, low, high in (
        (at_ceiling, (*air, "wind_speed", *IRRADIANCE), "", "is capped"),
        (jumps, (*air, *wind, "ghi", "dhi"), "", "is held between jumps"),
        (smallest_step, (*air, *wind, *IRRADIANCE), "", "is coarse"),
        (bends, (*MOISTURE, *wind), "is smoothed", "is noisy"),
        (roughness, (*MOISTURE, "wind_speed"), "is smoothed", "is noisy"),
        (roughness, IRRADIANCE, "", "is noisy"),
        (afternoon_peak, ("temp_air", "wind_speed"), out_of_phase, ""),
        (afternoon_peak, ("relative_humidity",), "", out_of_phase),
        (evening_peak, ("temp_air", "relative_humidity"), out_of_phase, out_of_phase),
        (afternoon_excess, ("ghi", "dhi"), out_of_phase, out_of_phase),
        (tide, ("pressure",), out_of_phase, ""),
        (tide_lag, ("pressure",), out_of_phase, out_of_phase),
        (daily_swing, MOISTURE, "varies too little within a day", "varies too much within a day"),
        (clearest_noon, ("ghi", "dhi"), "is too low at its peaks", "is too high at its peaks"),
        (lull, ("wind_speed",), "", "never drops to a lull"),
        (jumps, ("dni",), "", ""),
        (hourly_change, ("pressure",), "", ""),
        (daily_change, MOISTURE, "", ""),
        (afternoon_peak, ("temp_dew",), "", ""),
        (dampest, ("relative_humidity",), "", ""),
        (afternoon_excess, ("dni", "global_hor_illum"), "", ""),
        (clearest_noon, ("dni", "global_hor_illum"), "", ""),
        (lopsided, IRRADIANCE, "", ""),
        (clearest_low_sun, IRRADIANCE, "", ""),
    ):
        least = _LEAST_SPREAD.get(daily.__name__, 0.0)
        for name in columns:
            yield Measure(daily.__name__, (name,), "natural", daily, low, high, least)


NATURAL = tuple(_measures())
