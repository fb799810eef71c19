"""Fitting a calibration, and cross-validating it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, Mask
from qa.core.calendar import DAY
from qa.core.errors import ConfigError, unknown
from qa.models.separation import gompertz, oke
from qa.models.separation.calibration import Calibration, Method
from qa.models.separation.guard import finite_dni
from qa.models.separation.measured import Measured, pooled
from qa.models.separation.piecewise import OKE_CONSTANT
from qa.models.separation.registry import MODELS
from qa.models.separation.scoring import Errors, errors_of

FOLDS = 5
_FEWEST_DAYS = 10


@dataclass(frozen=True)
class SeparationFit:
    """A calibration and its errors.

    Attributes
    ----------
    calibration : Calibration
        Fitted to all scored records.
    before : Errors
        The errors of the base model, in W/m².
    left_out : Errors
        The errors in cross-validation, in W/m²: each record is scored by a fit that excluded it.
    """

    calibration: Calibration
    before: Errors
    left_out: Errors


def calibrate(stations: Sequence[Measured], method: Method, base: str | None) -> SeparationFit:
    """Fit a separation model to measurements, with five-fold cross-validation.

    Parameters
    ----------
    stations : sequence of Measured
    method : {"oke", "gompertz"}
        Fit Oke's correction of a base model, or refit the Gompertz model.
    base : str or None
        The name of the base model. The default for "oke" is "iea", which the paper chose.

    Returns
    -------
    SeparationFit

    Raises
    ------
    ConfigError
        If the base model is unknown or does not suit the method, or there are fewer than ten days.

    References
    ----------
    Oke et al. (2005); Zhang (2004).
    """
    base = base or {"oke": "iea"}.get(method, method)
    if base not in MODELS:
        raise ConfigError(unknown("base model", base, MODELS))
    if method == "gompertz" and base != "gompertz":
        raise ConfigError("the method gompertz refits that model, and takes no other")

    data = _Data(stations, method, base)
    folds = _folds(pooled(stations, [station.sky.calendar.timeline // DAY for station in stations]))
    errors = np.empty((2, len(folds)))
    for fold in range(FOLDS):
        held_out = folds == fold
        errors[:, held_out] = data.errors(data.fit(~held_out))[:, held_out]
    before = data.errors(None)
    return SeparationFit(data.fit(folds >= 0), Errors.of(*before), Errors.of(*errors))


def _folds(days: Floats) -> Ints:
    """Whole runs of days are left out together, since neighbouring hours share their weather."""
    distinct, day = np.unique(days, return_inverse=True)
    if len(distinct) < _FEWEST_DAYS:
        raise ConfigError(
            f"a calibration needs {_FEWEST_DAYS} days of measurements; these have {len(distinct)}"
        )
    return day // min(7, len(distinct) // (2 * FOLDS)) % FOLDS


class _Data:
    def __init__(self, stations: Sequence[Measured], method: Method, base: str) -> None:
        self._stations, self._method, self._base = stations, method, base
        skies = [station.sky for station in stations]
        constant = OKE_CONSTANT if method == "oke" else gompertz.SOLAR_CONSTANT
        self._kt = pooled(stations, [sky.kt(constant) for sky in skies])
        self._sin_h = pooled(stations, [sky.cos_zenith_or_nan for sky in skies])
        self._extra = pooled(stations, [sky.dni_extra(constant) for sky in skies])
        self._estimated = pooled(stations, [finite_dni(sky, MODELS[base]) for sky in skies])
        self._measured = pooled(stations, [station.dni for station in stations])

    def fit(self, records: Mask) -> Calibration:
        kt, sin_h, measured = self._kt[records], self._sin_h[records], self._measured[records]
        if self._method == "oke":
            table = oke.fit(kt, sin_h, self._estimated[records], measured)
        else:
            table = [gompertz.fit(kt, sin_h, measured / self._extra[records])]
        return Calibration(
            method=self._method, base=self._base, coefficients=np.round(table, 5).tolist()
        )

    def errors(self, calibration: Calibration | None) -> Floats:
        """The errors in DNI and in DHI, of a calibration or of the base model."""
        model = calibration.as_model("") if calibration else MODELS[self._base]
        return np.hstack([errors_of(station, model) for station in self._stations])
