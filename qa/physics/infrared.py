"""Infrared from the sky, as EnergyPlus estimates it."""

import numpy as np

from qa.core.arrays import Floats
from qa.core.units import KELVIN

_STEFAN_BOLTZMANN = 5.6697e-8  # EnergyPlus's value


def black_body(temperature: Floats) -> Floats:
    """The radiation that a black body emits.

    Parameters
    ----------
    temperature : ndarray
        In °C.

    Returns
    -------
    ndarray
        In W/m².
    """
    return _STEFAN_BOLTZMANN * np.square(np.square(temperature + KELVIN))


def sky_infrared(temp_air: Floats, temp_dew: Floats, opaque_cover: Floats) -> Floats:
    """Infrared radiation from the sky on a horizontal plane.

    Parameters
    ----------
    temp_air, temp_dew : ndarray
        In °C. The dew point is capped at the air temperature.
    opaque_cover : ndarray
        In tenths.

    Returns
    -------
    ndarray
        In W/m².

    References
    ----------
    Clark and Allen, with Walton's factor for cloud cover, as in EnergyPlus.
    """
    dew = np.minimum(temp_dew, temp_air) + KELVIN
    clear = 0.787 + 0.764 * np.log(np.where(dew > 0, dew, np.nan) / 273)
    return np.asarray(
        clear * np.polyval([0.00028, -0.0035, 0.0224, 1], opaque_cover) * black_body(temp_air)
    )
