"""Dew point and relative humidity, by the Magnus formula (Alduchov and Eskridge 1996).

Temperatures are in °C and humidity in percent, over water.
"""

import numpy as np

from qa.core.arrays import Floats

_A, _B = 17.625, 243.04
_ICE_A, _ICE_B = 22.587, 273.86
_SATURATION_AT_ZERO = 610.94  # Pa
_PSYCHROMETER = 6.6e-4  # per K
_DEW_POINTS = (-70, 40)  # °C
USUAL_WATER = 2.0  # cm


def relative_humidity(temp_air: Floats, temp_dew: Floats) -> Floats:
    return np.asarray(100 * np.exp(_log_saturation(temp_dew) - _log_saturation(temp_air)))


def dew_point(temp_air: Floats, humidity: Floats) -> Floats:
    vapour = np.log(np.where(humidity > 0, humidity, np.nan) / 100) + _log_saturation(temp_air)
    return np.asarray(_B * vapour / (_A - vapour))


def air_temperature(temp_dew: Floats, humidity: Floats) -> Floats:
    saturation = _log_saturation(temp_dew) - np.log(np.where(humidity > 0, humidity, np.nan) / 100)
    return np.asarray(_B * saturation / (_A - saturation))


def dew_point_of_wet_bulb(temp_air: Floats, wet_bulb: Floats, pressure: Floats) -> Floats:
    """By the equation of the ventilated psychrometer, for pressure in Pa."""
    saturated = _SATURATION_AT_ZERO * np.exp(_log_saturation(wet_bulb))
    vapour = saturated - _PSYCHROMETER * pressure * (temp_air - wet_bulb)
    return dew_point(wet_bulb, 100 * vapour / saturated)


def frost_point(temp_dew: Floats) -> Floats:
    """Below freezing, the temperature at which the same vapour saturates air over ice."""
    vapour = _log_saturation(temp_dew)
    return np.where(temp_dew < 0, _ICE_B * vapour / (_ICE_A - vapour), temp_dew)


def dew_point_of_frost(frost: Floats) -> Floats:
    """The inverse of `frost_point`."""
    cold = np.clip(frost, -100, 0)
    vapour = _ICE_A * cold / (_ICE_B + cold)
    return np.where(frost < 0, _B * vapour / (_A - vapour), frost)


def usable_dew_point(temp_air: Floats, temp_dew: Floats, humidity: Floats) -> Floats:
    """The dew point, or else that of the humidity; NaN where neither can be right."""
    lowest, highest = _DEW_POINTS
    stated = np.where((temp_dew > lowest) & (temp_dew < highest), temp_dew, np.nan)
    if not np.isnan(stated).any():
        return stated
    derived = dew_point(temp_air, usable_humidity(humidity))
    return np.where(np.isnan(stated) & (derived < highest), derived, stated)


def usable_humidity(humidity: Floats) -> Floats:
    return np.where((humidity > 1) & (humidity <= 110), humidity, np.nan)


def precipitable_water(temp_dew: Floats) -> Floats:
    """In cm (Perez et al. 1990); a usual value if unknown."""
    water = np.exp(0.07 * np.clip(temp_dew, -70, 70) - 0.075)
    return np.where(np.abs(temp_dew) < 70, water, USUAL_WATER)


def _log_saturation(temperature: Floats) -> Floats:
    earthly = np.where(np.abs(temperature) < 100, temperature, np.nan)
    return np.asarray(_A * earthly / (_B + earthly))
