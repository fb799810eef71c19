"""Models that are piecewise in the clearness index Kt. h is the solar elevation."""

import numpy as np

from qa.core.arrays import Floats
from qa.models.separation.gompertz import SOLAR_CONSTANT as ZHANG_CONSTANT
from qa.models.separation.registry import model
from qa.models.separation.sky import Sky

OKE_CONSTANT = 1353.0


@model("udagawa-kimura", "Udagawa and Kimura 1978", "Hourly data of Tsukuba; sin h from 0.3")
def udagawa_kimura(sky: Sky) -> Floats:
    """DNI by the Udagawa-Kimura model.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Udagawa and Kimura (1978), as in Zhang (2004), Eq. 7.
    """
    kt, sin_h = sky.kt(ZHANG_CONSTANT), sky.cos_zenith_or_nan
    clear = kt >= 0.5163 + 0.333 * sin_h + 0.00803 * sin_h**2
    kn = np.where(clear, 1.43 * kt - 0.43, (2.277 - 1.258 * sin_h + 0.2396 * sin_h**2) * kt**3)
    return kn * sky.dni_extra(ZHANG_CONSTANT)


@model("watanabe", "Watanabe et al. 1983", "Hourly data of Fukuoka")
def watanabe(sky: Sky) -> Floats:
    """DNI by the Watanabe model.

    The exponent of 1 - Kt is 3. Some implementations use 2, which doubles the error.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Watanabe et al. (1983), as in Zhang (2004), Eq. 8.
    """
    kt, sin_h = sky.kt(ZHANG_CONSTANT), sky.cos_zenith_or_nan
    kds = np.where(
        kt >= 0.4268 + 0.1934 * sin_h,
        kt - (1.107 + 0.03569 * sin_h + 1.681 * sin_h**2) * (1 - kt) ** 3,
        (3.996 - 3.862 * sin_h + 1.540 * sin_h**2) * kt**3,
    )
    return np.asarray(sky.dni_extra(ZHANG_CONSTANT) * kds * (1 - kt) / (1 - kds))


@model("iea", "IEA, as in Oke et al. 2005", "Hourly data; any solar elevation")
def iea(sky: Sky) -> Floats:
    """DNI by the IEA model, which is linear in Kt.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    ndarray
        In W/m², from 0 to 1000, before the guard.

    References
    ----------
    Oke et al. (2005), Eq. 14.
    """
    return np.clip(1791 * sky.kt(OKE_CONSTANT) - 517, 0, 1000)


@model("reindl", "Reindl, Beckman and Duffie 1990", "Hourly data; 28 to 60° N")
def reindl(sky: Sky) -> Floats:
    """DNI by the Reindl model, with Reindl's own limits on the cloud ratio in each range of Kt.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Reindl, Beckman and Duffie (1990), as in Oke et al. (2005), Eq. 22 to 24.
    """
    kt, sin_h = sky.kt(OKE_CONSTANT), sky.cos_zenith_or_nan
    overcast = np.minimum(1.020 - 0.254 * kt + 0.0123 * sin_h, 1)
    broken = np.clip(1.400 - 1.749 * kt + 0.177 * sin_h, 0.1, 0.97)
    clear = np.maximum(0.486 * kt - 0.182 * sin_h, 0.1)
    return sky.dni_for(np.select([kt <= 0.3, kt < 0.78], [overcast, broken], clear))
