"""Illuminance from irradiance: the luminous efficacy models of Perez et al. (1990)."""

from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats
from qa.physics.atmosphere import air_mass
from qa.physics.moisture import precipitable_water
from qa.physics.sun import Sun

USUAL_EFFICACY = 110.0  # lm/W, of global daylight

_CLEARNESS_EDGES = (1.065, 1.230, 1.500, 1.950, 2.800, 4.500, 6.200)

# a, b, c and d for each bin of sky clearness, from overcast to clear.
_GLOBAL = np.array(
    [
        (96.63, -0.47, 11.50, -9.16),
        (107.54, 0.79, 1.79, -1.19),
        (98.73, 0.70, 4.40, -6.95),
        (92.72, 0.56, 8.36, -8.31),
        (86.73, 0.98, 7.10, -10.94),
        (88.34, 1.39, 6.06, -7.60),
        (78.63, 1.47, 4.93, -11.37),
        (99.65, 1.86, -4.46, -3.15),
    ]
)
_DIRECT = np.array(
    [
        (57.20, -4.55, -2.98, 117.12),
        (98.99, -3.46, -1.21, 12.38),
        (109.83, -4.90, -1.71, -8.81),
        (110.34, -5.84, -1.99, -4.56),
        (106.36, -3.97, -1.75, -6.16),
        (107.19, -1.25, -1.51, -26.73),
        (105.75, 0.77, -1.26, -34.44),
        (101.18, 1.58, -1.10, -8.29),
    ]
)
_DIFFUSE = np.array(
    [
        (97.24, -0.46, 12.00, -8.91),
        (107.22, 1.15, 0.59, -3.95),
        (104.97, 2.96, -5.53, -8.77),
        (102.39, 5.59, -13.95, -13.90),
        (100.71, 5.94, -22.75, -23.74),
        (106.42, 3.83, -36.15, -28.83),
        (141.88, 1.90, -53.24, -14.03),
        (152.23, 0.35, -45.27, -7.98),
    ]
)
_ZENITH = np.array(
    [
        (40.86, 26.77, -29.59, -45.75),
        (26.58, 14.73, 58.46, -21.25),
        (19.34, 2.28, 100.00, 0.25),
        (13.25, -1.39, 124.79, 15.66),
        (14.47, -5.09, 160.09, 9.13),
        (19.76, -3.88, 154.61, -19.21),
        (28.39, -9.67, 151.58, -69.39),
        (42.91, -19.62, 130.80, -164.08),
    ]
)


class Daylight(NamedTuple):
    """The daylight columns of a weather file.

    Attributes
    ----------
    global_hor_illum, direct_normal_illum, diffuse_horizontal_illum : ndarray
        In lx.
    zenith_luminance : ndarray
        In cd/m².
    """

    global_hor_illum: Floats
    direct_normal_illum: Floats
    diffuse_horizontal_illum: Floats
    zenith_luminance: Floats


def daylight(ghi: Floats, dni: Floats, dhi: Floats, temp_dew: Floats, sun: Sun) -> Daylight:
    """Illuminance and zenith luminance from irradiance.

    In twilight, the sun is taken to be on the horizon.

    Parameters
    ----------
    ghi, dni, dhi : ndarray
        In W/m².
    temp_dew : ndarray
        Dew point, in °C. Where it is missing, 2 cm of precipitable water is assumed.
    sun : Sun

    Returns
    -------
    Daylight
        In lx and cd/m², never negative.

    References
    ----------
    Perez et al. (1990), Solar Energy 44(5), 271-289.
    """
    degrees = np.minimum(sun.zenith, 89.9)
    zenith, diffuse = np.radians(degrees), np.maximum(dhi, 0.1)
    clearness = ((diffuse + dni) / diffuse + 1.041 * zenith**3) / (1 + 1.041 * zenith**3)
    brightness = diffuse * air_mass(degrees) / sun.dni_extra
    water = precipitable_water(temp_dew)
    bins = np.searchsorted(_CLEARNESS_EDGES, clearness, side="right")

    def scaled(irradiance: Floats, table: Floats, *terms: Floats) -> Floats:
        a, b, c, d = table[bins].T
        return np.asarray(
            np.maximum(irradiance * (a + b * terms[0] + c * terms[1] + d * terms[2]), 0)
        )

    horizontal = water, np.cos(zenith), np.log(brightness)
    return Daylight(
        scaled(ghi, _GLOBAL, *horizontal),
        scaled(dni, _DIRECT, water, np.exp(5.73 * zenith - 5), brightness),
        scaled(dhi, _DIFFUSE, *horizontal),
        scaled(dhi, _ZENITH, np.cos(zenith), np.exp(-3 * zenith), brightness),
    )
