"""Igawa's sky indices of 2004, as Yuan, Emura and Farnham (2015) use them.

Kc and Cle are near 1 under a standard cloudless sky. The revision of 2014 has other constants.
"""

import numpy as np

from qa.core.arrays import Floats


def clear_sky_index(ghi: Floats, air_mass: Floats) -> Floats:
    """Kc: GHI divided by the GHI of a standard cloudless sky (Linke turbidity 2.5).

    Parameters
    ----------
    ghi : ndarray
        In W/m².
    air_mass : ndarray
        Relative optical air mass.

    Returns
    -------
    ndarray
        Unitless.

    References
    ----------
    Igawa (2004), as in Yuan, Emura and Farnham (2015).
    """
    return np.asarray(ghi / (0.84 * 1367 / air_mass * np.exp(-0.0675 * air_mass)))


def standard_cloud_ratio(air_mass: Floats) -> Floats:
    """Ces: DHI divided by GHI under a standard cloudless sky.

    Parameters
    ----------
    air_mass : ndarray
        Relative optical air mass.

    Returns
    -------
    ndarray
        Unitless.

    References
    ----------
    Igawa (2004), as in Yuan, Emura and Farnham (2015), who misprint the constant as 0.01229.
    """
    return np.asarray(np.polyval([-1.031e-6, 1.054e-4, -3.857e-3, 0.07698, 0.01299], air_mass))


def cloudless_index(cloud_ratio: Floats, air_mass: Floats) -> Floats:
    """Cle: the direct fraction of GHI, divided by that of a standard cloudless sky.

    Parameters
    ----------
    cloud_ratio : ndarray
        DHI divided by GHI.
    air_mass : ndarray
        Relative optical air mass.

    Returns
    -------
    ndarray
        Unitless.

    References
    ----------
    Igawa (2004), as in Yuan, Emura and Farnham (2015).
    """
    return (1 - cloud_ratio) / (1 - standard_cloud_ratio(air_mass))
