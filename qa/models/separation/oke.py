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
_PULL = 100.0  # W/m²; holds a class with little data near no correction


def kt_class(kt: Floats) -> Ints:
    return np.searchsorted(CLASS_EDGES, kt)


def factor(kt: Floats, sin_h: Floats, table: Table) -> Floats:
    a, b, c = np.array(table)[kt_class(kt)].T
    return np.asarray(a + b * kt + c * sin_h)


def corrected(sky: Sky, dni: Floats, table: Table) -> Floats:
    return dni * factor(sky.kt(OKE_CONSTANT), sky.cos_zenith_or_nan, table)


@model("iea-oke", "Oke et al. 2005", _VALID)
def iea_oke(sky: Sky) -> Floats:
    return corrected(sky, iea(sky), _IEA)


@model("reindl-oke", "Oke et al. 2005", _VALID)
def reindl_oke(sky: Sky) -> Floats:
    return corrected(sky, reindl(sky), _REINDL)


def fit(kt: Floats, sin_h: Floats, estimated: Floats, measured: Floats) -> Table:
    """The table that gives the least squared error in DNI."""
    terms = estimated[:, None] * np.column_stack([np.ones_like(kt), kt, sin_h])
    table = []
    for number in range(len(CLASS_EDGES) + 1):
        inside = kt_class(kt) == number
        design = np.vstack([terms[inside], _PULL * np.eye(3)])
        wanted = np.concatenate([measured[inside], [_PULL, 0, 0]])
        table.append(tuple(np.linalg.lstsq(design, wanted)[0].tolist()))
    return tuple(table)
