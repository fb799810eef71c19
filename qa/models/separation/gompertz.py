"""Zhang's Gompertz model (2004), Eq. 2 to 5, and a refit of its coefficients."""

from collections.abc import Sequence

import numpy as np

from qa.core.arrays import Floats
from qa.models.separation.registry import model
from qa.models.separation.sky import Sky

SOLAR_CONSTANT = 1382.0
# A1 and A2 are quadratic in sin h and A3 is linear, highest power first. The last is A4, which
# the paper's conclusion misprints as 0.2990.
PUBLISHED = (-0.1556, 0.1028, 1.3748, 0.7973, 0.1509, 3.035, 5.4307, 7.2182, 2.990)
_PENALTY = 0.02  # weight of a coefficient's distance from its published value, in a refit


def beam_transmittance(
    kt: Floats, sin_h: Floats, coefficients: Sequence[float] = PUBLISHED
) -> Floats:
    """The Gompertz function Kn = A1·A2^(-A3·A2^(-A4·Kt)).

    Parameters
    ----------
    kt, sin_h : ndarray
        The clearness index, and the sine of the solar elevation.
    coefficients : sequence of float
        Nine values, in the order of `PUBLISHED`.

    Returns
    -------
    ndarray
        Kn: DNI divided by extraterrestrial normal irradiance. It is not capped at 1.

    References
    ----------
    Zhang (2004), Eq. 2 to 5.
    """
    a1, a2, a3 = (np.polyval(coefficients[a:b], sin_h) for a, b in ((0, 3), (3, 6), (6, 8)))
    log_a2 = np.log(np.maximum(a2, 1))
    return np.asarray(a1 * np.exp(-log_a2 * a3 * np.exp(-log_a2 * coefficients[8] * kt)))


@model("gompertz", "Zhang 2004", "Hourly data of six Chinese cities and Tsukuba; sin h from 0.3")
def gompertz(sky: Sky, coefficients: Sequence[float] = PUBLISHED) -> Floats:
    """DNI by Zhang's Gompertz model.

    Parameters
    ----------
    sky : Sky
    coefficients : sequence of float
        Nine values, in the order of `PUBLISHED`.

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Zhang (2004), Eq. 2 to 5.
    """
    kn = beam_transmittance(sky.kt(SOLAR_CONSTANT), sky.cos_zenith_or_nan, coefficients)
    return kn * sky.dni_extra(SOLAR_CONSTANT)


def fit(kt: Floats, sin_h: Floats, kn: Floats) -> tuple[float, ...]:
    """Refit the coefficients by least squares.

    The fit starts from the published values. A weak penalty keeps a coefficient near its published
    value if the data does not determine it.

    Parameters
    ----------
    kt, sin_h, kn : ndarray
        The clearness index, the sine of the solar elevation, and the measured Kn; all unitless.

    Returns
    -------
    tuple of float
        Nine values, in the order of `PUBLISHED`.
    """
    from scipy.optimize import least_squares  # slow to load

    start = np.array(PUBLISHED)

    def residuals(coefficients: Floats) -> Floats:
        error = beam_transmittance(kt, sin_h, coefficients.tolist()) - kn
        return np.concatenate([error, _PENALTY * (coefficients - start)])

    return tuple(least_squares(residuals, start, max_nfev=200).x.tolist())
