"""The correction of Oke et al. (2005): DNI times A + B·Kt + C·sin h, in five classes of Kt.

Their one-class form (Table 2) is left out: as printed, it gives errors of 200 to 400 W/m².
"""

from collections.abc import Sequence

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.models.separation.piecewise import OKE_CONSTANT, iea, reindl
from qa.models.separation.registry import model
from qa.models.separation.sky import Sky

Table = Sequence[Sequence[float]]  # A, B and C for each class

CLASS_EDGES = (0.2, 0.4, 0.6, 0.8)
_VALID = "Hourly data of 14 Japanese stations, 1991 to 2000"
_IEA = (  # Table 3
    (-0.00065, 0.722, -0.111),
    (-0.435, 3.280, 0.0712),
    (0.209, 1.070, -0.163),
    (0.0785, 0.938, 0.223),
    (0.660, -0.0458, 0.553),
)
_REINDL = (
    (0.317, 16.3, -2.74),
    (2.500, -1.820, -0.587),
    (0.976, -0.619, 0.552),
    (0.811, -0.583, 0.804),
    (0.114, 0.297, 1.090),
)
_PENALTY = 100.0  # W/m²; keeps the factor near 1 in a class with little data


def kt_class(kt: Floats) -> Ints:
    """The class of each clearness index.

    Parameters
    ----------
    kt : ndarray

    Returns
    -------
    ndarray
        From 0 to 4. A value equal to one of `CLASS_EDGES` is in the lower class.
    """
    return np.searchsorted(CLASS_EDGES, kt)


def factor(kt: Floats, sin_h: Floats, table: Table) -> Floats:
    """Oke's correction factor, A + B·Kt + C·sin h.

    Parameters
    ----------
    kt, sin_h : ndarray
        The clearness index, and the sine of the solar elevation.
    table : sequence
        A, B and C for each class of Kt.

    Returns
    -------
    ndarray
        Unitless.

    References
    ----------
    Oke et al. (2005), Eq. 26 and 27.
    """
    a, b, c = np.array(table)[kt_class(kt)].T
    return np.asarray(a + b * kt + c * sin_h)


def corrected(sky: Sky, dni: Floats, table: Table) -> Floats:
    """Multiply a base model's DNI by Oke's correction factor.

    Parameters
    ----------
    sky : Sky
    dni : ndarray
        In W/m².
    table : sequence
        A, B and C for each class of Kt.

    Returns
    -------
    ndarray
        In W/m², before the guard.
    """
    return dni * factor(sky.kt(OKE_CONSTANT), sky.cos_zenith_or_nan, table)


@model("iea-oke", "Oke et al. 2005", _VALID)
def iea_oke(sky: Sky) -> Floats:
    """DNI by the IEA model with Oke's correction.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Oke et al. (2005), Table 3.
    """
    return corrected(sky, iea(sky), _IEA)


@model("reindl-oke", "Oke et al. 2005", _VALID)
def reindl_oke(sky: Sky) -> Floats:
    """DNI by the Reindl model with Oke's correction.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    ndarray
        In W/m², before the guard.

    References
    ----------
    Oke et al. (2005), Table 3.
    """
    return corrected(sky, reindl(sky), _REINDL)


def fit(kt: Floats, sin_h: Floats, estimated: Floats, measured: Floats) -> Table:
    """Fit the correction table by least squares in DNI.

    Parameters
    ----------
    kt, sin_h : ndarray
        The clearness index, and the sine of the solar elevation.
    estimated, measured : ndarray
        The base model's DNI and the measured DNI, in W/m².

    Returns
    -------
    tuple
        A, B and C for each class of Kt. A class with little data gets a factor near 1.
    """
    terms = estimated[:, None] * np.column_stack([np.ones_like(kt), kt, sin_h])
    table = []
    for number in range(len(CLASS_EDGES) + 1):
        inside = kt_class(kt) == number
        design = np.vstack([terms[inside], _PENALTY * np.eye(3)])
        wanted = np.concatenate([measured[inside], [_PENALTY, 0, 0]])
        table.append(tuple(np.linalg.lstsq(design, wanted)[0].tolist()))
    return tuple(table)
