"""Physics: measures of how well columns fit each other.

Most relations have two. The *bias* shows a gain or an offset, and the *scatter* shows the rest.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.columns import ILLUMINANCE, IRRADIANCE, MOISTURE, in_words
from qa.evidence.hours import daily_mean, earlier, unlike_days_beside
from qa.evidence.measure import (
    FEWEST_HOURS,
    FEWEST_SUNLIT_HOURS,
    Measure,
    Series,
    agreement,
    log_ratio,
)
from qa.physics import infrared, moisture, usual_sky
from qa.physics.closure import implied_ghi

_DIM = 30.0  # W/m², added to a day's light so that errors of a few W/m² say little
_DIM_LUX = 3000.0  # the same for illuminance
_CLEAR_SHARE = 0.8  # GHI under a clean sky, over the clear curve
_FROST_DEGREES = 20.0  # K of frost at which errors count half; hygrometers are poor in the cold
_SUNNY = 0.3  # of the DNI of a clear sky; under it, DNI says little about DHI
_EXACT_CLOSURE = 0.01  # share of GHI; rounding and the sun's position cause so much
_EXACT_HUMIDITY = 1.0  # points of relative humidity, by rounding
_EXACT_INFRARED = 1.0  # W/m², by rounding
_EXACT_EFFICACY = 0.02  # by which the sky changes the efficacy within a day
_LEAST_SPREAD = 0.2  # of a bias or scatter, in units of those errors
_LEAST_HUMIDITY_SPREAD = 0.5  # the same, since formulas for saturation differ by a point or two
_LEAST_EFFICACY_SPREAD = 0.035  # by which models of the efficacy differ
_LEAST_CALM_SPREAD = 0.1  # of the calm hours
_USUAL_SKY_ERROR = 0.05  # of GHI

# A relation gives each hour's error, and the size against which a day's errors are taken. Its
# last result is cached, since the bias and the scatter both need it.
Errors = Callable[..., tuple[Floats, Floats | float]]


def _daylight(light: Floats) -> Floats:
    return np.maximum(daily_mean(light, FEWEST_SUNLIT_HOURS), 0)


@lru_cache(maxsize=1)
def closure(ghi: Series, dni: Series, dhi: Series) -> tuple[Floats, Floats]:
    error = ghi.sunlit - implied_ghi(dni.values, dhi.values, ghi.grid.cos_zenith)
    return error, _daylight(ghi.sunlit - error / 2) + _DIM


@lru_cache(maxsize=1)
def psychrometry(air: Series, dew: Series, humidity: Series) -> tuple[Floats, float]:
    """In points of humidity. In frost, the nearest convention on ice and water is taken."""
    error = np.minimum(moisture.relative_humidity(air.values, dew.values), 100) - humidity.values
    cold = dew.values < 0
    airs, dews = (
        (each.values[cold], moisture.dew_point_of_frost(each.values[cold])) for each in (air, dew)
    )
    computed = np.array([moisture.relative_humidity(a, d) for a in airs for d in dews])
    errors = np.minimum(computed, 100) - humidity.values[cold]
    error[cold] = np.take_along_axis(errors, np.abs(errors).argmin(axis=0)[None], axis=0)[0]
    return error / (1 + np.maximum(-dew.values, 0) / _FROST_DEGREES), 1.0


@lru_cache(maxsize=1)
def sky_emission(sky: Series, air: Series, dew: Series, cover: Series) -> tuple[Floats, float]:
    """In W/m², against EnergyPlus's formula, from which most files have their infrared."""
    return sky.values - infrared.sky_infrared(air.values, dew.values, cover.values), 1.0


@lru_cache(maxsize=1)
def beam_for_global(dni: Series, ghi: Series) -> tuple[Floats, Floats]:
    usual = usual_sky.beam_for_ghi(ghi.sunlit, _CLEAR_SHARE * ghi.grid.clear_ghi)
    return dni.values * ghi.grid.cos_zenith - usual, _daylight(ghi.sunlit) + _DIM


@lru_cache(maxsize=1)
def diffuse_for_global(dhi: Series, ghi: Series) -> tuple[Floats, Floats]:
    beam = usual_sky.beam_for_ghi(ghi.sunlit, _CLEAR_SHARE * ghi.grid.clear_ghi)
    return dhi.values - (ghi.sunlit - beam), _daylight(ghi.sunlit) + _DIM


@lru_cache(maxsize=1)
def diffuse_for_beam(dhi: Series, dni: Series) -> tuple[Floats, Floats]:
    beam = ratio(dni.sunlit, dni.grid.clear_dni)
    usual = usual_sky.usual_diffuse_index(beam) * dni.grid.ghi_extra
    usual = np.where(beam > _SUNNY, usual, np.nan)
    return dhi.values - usual, _daylight((usual + dhi.values) / 2) + _DIM


def _bias(errors: Errors, exact: float, fewest: int, *columns: Series) -> Floats:
    error, size = errors(*columns)
    return np.arcsinh(daily_mean(error, fewest) / size / exact)


def _scatter(errors: Errors, exact: float, fewest: int, *columns: Series) -> Floats:
    error, size = errors(*columns)
    return np.log(daily_mean(np.abs(error), fewest) / size + exact)


def steady_excess(*columns: Series) -> Floats:
    """The bias of infrared, against how much its error varies within the day.

    Measured infrared is far from the formula, by another amount in each hour. A steady error means
    that it was computed with the formula, but from other temperatures.
    """
    error, _ = sky_emission(*columns)
    bias = daily_mean(error, FEWEST_HOURS)
    varying = daily_mean(np.abs(error - bias[:, None]), FEWEST_HOURS)
    return np.arcsinh(bias / (varying + _EXACT_INFRARED))


@lru_cache(maxsize=1)
def _daily_light(lux: Series, irradiance: Series) -> tuple[Floats, Floats]:
    """The means of both over the same hours."""
    unknown = 0 * (lux.sunlit + irradiance.sunlit)
    return _daylight(lux.values + unknown), _daylight(irradiance.values + unknown)


def efficacy(lux: Series, irradiance: Series) -> Floats:
    light, energy = _daily_light(lux, irradiance)
    return log_ratio(light * _DIM / _DIM_LUX, energy, _DIM)


def efficacy_scatter(lux: Series, irradiance: Series) -> Floats:
    """How far the hours are from the efficacy of their day."""
    light, energy = _daily_light(lux, irradiance)
    expected = irradiance.sunlit * ((light + _DIM_LUX) / (energy + _DIM))[:, None]
    return np.log(_daylight(np.abs(lux.values - expected)) / (light + _DIM_LUX) + _EXACT_EFFICACY)


def follows_sunshine(air: Series, ghi: Series) -> Floats:
    """Whether the column is higher by day when the day is sunnier than those beside it."""
    sunshine = unlike_days_beside((ghi.sunlit + earlier(ghi.values)) / 2)
    return agreement(unlike_days_beside(air.cycle), sunshine, FEWEST_SUNLIT_HOURS)


def follows_clouds(column: Series, ghi: Series) -> Floats:
    """Whether the column rises in the same hour as the sunlight."""
    sunshine = unlike_days_beside(ghi.change + 0 * ghi.sunlit)
    return agreement(unlike_days_beside(column.change), sunshine, FEWEST_SUNLIT_HOURS)


def follows_cover(cover: Series, light: Series) -> Floats:
    of_light, of_cover = (unlike_days_beside(each.sunlit) for each in (light, cover))
    return agreement(of_light, of_cover, FEWEST_SUNLIT_HOURS)


def steadiness(direction: Series, speed: Series) -> Floats:
    """Whether the direction changes more in light wind."""
    turn = np.sqrt(direction.step)
    both = speed.cycle + earlier(speed.cycle)
    return agreement(turn - daily_mean(turn, FEWEST_HOURS)[:, None], both, FEWEST_HOURS)


def direction_in_calm(direction: Series, speed: Series) -> Floats:
    """The share of calm hours that have a direction. Most sources write 0 for it."""
    return daily_mean(np.where(speed.values == 0, np.sign(direction.values % 360), np.nan), 1)


def _measures() -> Iterator[Measure]:
    sky = ("ghi_infrared", "temp_air", "temp_dew", "opaque_sky_cover")
    for errors, columns, exact in (
        (closure, IRRADIANCE, _EXACT_CLOSURE),
        (psychrometry, MOISTURE, _EXACT_HUMIDITY),
        (sky_emission, sky, _EXACT_INFRARED),
        (beam_for_global, ("dni", "ghi"), _USUAL_SKY_ERROR),
        (diffuse_for_global, ("dhi", "ghi"), _USUAL_SKY_ERROR),
        (diffuse_for_beam, ("dhi", "dni"), _USUAL_SKY_ERROR),
    ):
        fewest = FEWEST_SUNLIT_HOURS if columns[0] in IRRADIANCE else FEWEST_HOURS
        others = in_words(*columns[1:])
        bias, scatter = (partial(each, errors, exact, fewest) for each in (_bias, _scatter))
        low, high = f"is too low for {others}", f"is too high for {others}"
        least_bias = _LEAST_SPREAD
        if errors is psychrometry:  # a dry bulb that is too high gives too little humidity
            low, high, least_bias = high, low, _LEAST_HUMIDITY_SPREAD
        if errors is sky_emission:
            yield Measure(
                "steady_excess", columns, "physics", steady_excess, low, high, _LEAST_SPREAD
            )
        yield Measure("bias", columns, "physics", bias, low, high, least_bias)
        yield Measure(
            "scatter", columns, "physics", scatter, "", f"does not fit {others}", _LEAST_SPREAD
        )
    for name, lux in ILLUMINANCE.items():
        low, high = f"is too low for {in_words(name)}", f"is too high for {in_words(name)}"
        misfit = f"does not fit {in_words(name)}"
        if name == "dni":  # sources differ by a factor of two in the efficacy of the beam
            low = high = misfit = ""
        yield Measure("bias", (lux, name), "physics", efficacy, low, high, _LEAST_EFFICACY_SPREAD)
        yield Measure("scatter", (lux, name), "physics", efficacy_scatter, high=misfit)
    unmoved = "does not follow the sunshine"
    for daily in (follows_sunshine, follows_clouds):
        yield Measure(daily.__name__, ("temp_air", "ghi"), "physics", daily, low=unmoved)
        yield Measure(daily.__name__, ("relative_humidity", "ghi"), "physics", daily, high=unmoved)
    for name in ("ghi", "dni"):
        columns = ("total_sky_cover", name)
        yield Measure(
            "follows", columns, "physics", follows_cover, high=f"does not go with {in_words(name)}"
        )
    wind = ("wind_direction", "wind_speed")
    apart = "does not go with wind speed"
    yield Measure("follows", wind, "physics", steadiness, high=apart)
    yield Measure("in_calm", wind, "physics", direction_in_calm, "", apart, _LEAST_CALM_SPREAD)


RELATIONS = tuple(_measures())
