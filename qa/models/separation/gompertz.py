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


def beam_transmittance(
    kt: Floats, sin_h: Floats, coefficients: Sequence[float] = PUBLISHED
) -> Floats:
    """Kn = A1·A2^(-A3·A2^(-A4·Kt))."""
    a1, a2, a3 = (np.polyval(coefficients[a:b], sin_h) for a, b in ((0, 3), (3, 6), (6, 8)))
    log_a2 = np.log(np.maximum(a2, 1))
    return np.asarray(a1 * np.exp(-log_a2 * a3 * np.exp(-log_a2 * coefficients[8] * kt)))


@model("gompertz", "Zhang 2004", "Hourly data of six Chinese cities and Tsukuba; sin h from 0.3")
def gompertz(sky: Sky, coefficients: Sequence[float] = PUBLISHED) -> Floats:
    kn = beam_transmittance(sky.kt(SOLAR_CONSTANT), sky.cos_zenith_or_nan, coefficients)
    return kn * sky.dni_extra(SOLAR_CONSTANT)


def fit(kt: Floats, sin_h: Floats, kn: Floats) -> tuple[float, ...]:
    """Least squares from the published values, which also hold what the data leaves open."""
    from scipy.optimize import least_squares  # slow to load

    start = np.array(PUBLISHED)

    def residuals(coefficients: Floats) -> Floats:
        error = beam_transmittance(kt, sin_h, coefficients.tolist()) - kn
        return np.concatenate([error, 0.02 * (coefficients - start)])

    return tuple(least_squares(residuals, start, max_nfev=200).x.tolist())
