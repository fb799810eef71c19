"""Dew point and relative humidity, by the Magnus formula (Alduchov and Eskridge 1996).

Relative humidity and dew point are defined over liquid water. The formula returns NaN for a
temperature beyond ±100 °C.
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
    """Relative humidity from air temperature and dew point.

    Parameters
    ----------
    temp_air, temp_dew : ndarray
        In °C.

    Returns
    -------
    ndarray
        In percent. It is above 100 where the dew point is above the air temperature.

    References
    ----------
    Alduchov and Eskridge (1996).
    """
    return np.asarray(100 * np.exp(_log_saturation(temp_dew) - _log_saturation(temp_air)))


def dew_point(temp_air: Floats, humidity: Floats) -> Floats:
    """Dew point from air temperature and relative humidity.

    Parameters
    ----------
    temp_air : ndarray
        In °C.
    humidity : ndarray
        In percent.

    Returns
    -------
    ndarray
        In °C. It is NaN where the humidity is not positive.

    References
    ----------
    Alduchov and Eskridge (1996).
    """
    vapour = np.log(np.where(humidity > 0, humidity, np.nan) / 100) + _log_saturation(temp_air)
    return np.asarray(_B * vapour / (_A - vapour))


def air_temperature(temp_dew: Floats, humidity: Floats) -> Floats:
    """Air temperature from dew point and relative humidity.

    Parameters
    ----------
    temp_dew : ndarray
        In °C.
    humidity : ndarray
        In percent.

    Returns
    -------
    ndarray
        In °C. It is NaN where the humidity is not positive.

    References
    ----------
    Alduchov and Eskridge (1996).
    """
    saturation = _log_saturation(temp_dew) - np.log(np.where(humidity > 0, humidity, np.nan) / 100)
    return np.asarray(_B * saturation / (_A - saturation))


def dew_point_of_wet_bulb(temp_air: Floats, wet_bulb: Floats, pressure: Floats) -> Floats:
    """Dew point from the wet-bulb temperature, by the equation of the ventilated psychrometer.

    Parameters
    ----------
    temp_air, wet_bulb : ndarray
        In °C.
    pressure : ndarray
        Station pressure, in Pa.

    Returns
    -------
    ndarray
        In °C. It is NaN where the equation gives no positive vapour pressure.
    """
    saturated = _SATURATION_AT_ZERO * np.exp(_log_saturation(wet_bulb))
    vapour = saturated - _PSYCHROMETER * pressure * (temp_air - wet_bulb)
    return dew_point(wet_bulb, 100 * vapour / saturated)


def frost_point(temp_dew: Floats) -> Floats:
    """The temperature at which the air's water vapour saturates over ice.

    Parameters
    ----------
    temp_dew : ndarray
        In °C.

    Returns
    -------
    ndarray
        In °C. From 0 °C upwards it is the dew point.
    """
    vapour = _log_saturation(temp_dew)
    return np.where(temp_dew < 0, _ICE_B * vapour / (_ICE_A - vapour), temp_dew)


def dew_point_of_frost(frost: Floats) -> Floats:
    """Dew point from the frost point: the inverse of `frost_point`.

    Parameters
    ----------
    frost : ndarray
        In °C.

    Returns
    -------
    ndarray
        In °C.
    """
    cold = np.clip(frost, -100, 0)
    vapour = _ICE_A * cold / (_ICE_B + cold)
    return np.where(frost < 0, _B * vapour / (_A - vapour), frost)


def usable_dew_point(temp_air: Floats, temp_dew: Floats, humidity: Floats) -> Floats:
    """The dew point, calculated from humidity where it is missing or implausible.

    Parameters
    ----------
    temp_air, temp_dew : ndarray
        In °C. A stated dew point is used if it is between -70 and 40 °C.
    humidity : ndarray
        In percent.

    Returns
    -------
    ndarray
        In °C. It is NaN where neither source gives a plausible value.
    """
    lowest, highest = _DEW_POINTS
    stated = np.where((temp_dew > lowest) & (temp_dew < highest), temp_dew, np.nan)
    if not np.isnan(stated).any():
        return stated
    derived = dew_point(temp_air, usable_humidity(humidity))
    return np.where(np.isnan(stated) & (derived < highest), derived, stated)


def usable_humidity(humidity: Floats) -> Floats:
    """Relative humidity without implausible values.

    Parameters
    ----------
    humidity : ndarray
        In percent.

    Returns
    -------
    ndarray
        In percent. It is NaN where the humidity is 1 or less, or above 110.
    """
    return np.where((humidity > 1) & (humidity <= 110), humidity, np.nan)


def precipitable_water(temp_dew: Floats) -> Floats:
    """Precipitable water, estimated from the dew point.

    Parameters
    ----------
    temp_dew : ndarray
        In °C.

    Returns
    -------
    ndarray
        In cm. It is `USUAL_WATER` where the dew point is missing or beyond ±70 °C.

    References
    ----------
    Perez et al. (1990), Solar Energy 44(5), 271-289.
    """
    water = np.exp(0.07 * np.clip(temp_dew, -70, 70) - 0.075)
    return np.where(np.abs(temp_dew) < 70, water, USUAL_WATER)


def _log_saturation(temperature: Floats) -> Floats:
    plausible = np.where(np.abs(temperature) < 100, temperature, np.nan)
    return np.asarray(_A * plausible / (_B + plausible))
