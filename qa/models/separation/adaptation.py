"""Adapting the default model to the sound DNI of the series that it fills.

The model's errors are treated as a Gaussian process. They are correlated under similar skies, on
nearby days (haze, snow), at similar solar positions (shade, a tilted sensor), and in proportion to
DNI (calibration). Far from all sound records the correction falls to zero.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, Singles
from qa.core.calendar import DAY, HOUR
from qa.models.separation.learned import Prediction, full_dni
from qa.models.separation.sky import Sky
from qa.physics.filling import hours_from_known
from qa.physics.margins import Margin

_BLOCK_DAYS = 90  # the records of this many days are corrected with one fit
_NEAREST, _OTHERS = 700, 300  # sound records in a fit: the nearest, and a sample of the rest
_OUTLIER = 4.0  # standard deviations, at which errors are clipped
_CHUNK = 4096  # records at a time, to bound memory


class ErrorCause(NamedTuple):
    """One term of the error covariance. The sizes were fitted on the model card's stations.

    Attributes
    ----------
    size : float
        The standard deviation, as a fraction of the input `scale`.
    scale : str
        The name of an input in W/m²: "deviation" or "dni".
    days : float
        The correlation time, in days.
    distances : mapping
        The correlation length for each input, in the unit of that input.
    """

    size: float
    scale: str
    days: float
    distances: Mapping[str, float]


_OF_THE_SKY = {
    "share": 0.35,
    "cos_zenith": 0.6,
    "curvature": 0.7,
    "over_hour_clear": 0.11,
    "day_mean": 0.8,
    "humidity": 0.6,
    "over_clean": 0.17,
    "brighter_by": 0.28,
    "cover": 8.0,
}
_TERMS = (
    ErrorCause(0.35, "deviation", 300, _OF_THE_SKY),
    ErrorCause(0.2, "deviation", 50, {"share": 0.5, "cos_zenith": 1.0, "over_clean": 0.8}),
    ErrorCause(0.3, "deviation", 1.5, {"share": 0.3, "cos_zenith": 0.8, "over_clean": 0.8}),
    ErrorCause(0.25, "deviation", 1000, {"share": 0.35, "hour_angle": 0.4, "declination": 0.4}),
    ErrorCause(0.02, "dni", 10, {"hour_angle": 3.4}),
    ErrorCause(0.08, "dni", 300, {"share": 1.0}),
)


class Adapted(NamedTuple):
    """DNI after adaptation, in W/m².

    Attributes
    ----------
    dni : ndarray
        The adapted estimate at the wanted records, and the general estimate elsewhere.
    left_out : ndarray
        At the sound records used in a fit, the estimate without their own day; NaN elsewhere.
    """

    dni: Floats
    left_out: Floats


def adapt(sky: Sky, general: Prediction, sound: Floats, wanted: Mask, cover: Floats) -> Adapted:
    """Correct the default model's DNI with its errors on the sound records.

    Parameters
    ----------
    sky : Sky
    general : Prediction
        The default model's prediction, without adaptation.
    sound : ndarray
        The DNI to learn from, in W/m²; NaN at the other records.
    wanted : ndarray of bool
        The records to correct.
    cover : ndarray
        Cloud cover, in tenths. Missing values are replaced by the mean.

    Returns
    -------
    Adapted
        In W/m², not yet clipped to physical limits.

    References
    ----------
    Rasmussen and Williams (2006), section 5.4.2, for the cross-validation.
    """
    records = general.records
    inputs = _inputs(sky, general, cover)
    errors = (sound - general.dni)[records]
    # Records within an hour of each other add little information.
    usable = np.flatnonzero(~np.isnan(errors))[:: max(HOUR // sky.calendar.step, 1)]
    dni, left_out = general.dni.copy(), np.full(len(sound), np.nan)
    targets = np.flatnonzero(wanted[records])
    blocks = inputs["days"][targets] // _BLOCK_DAYS
    for block in (targets[blocks == each] for each in np.unique(blocks)):
        is_outside = np.ones(len(sound), dtype=bool)
        is_outside[records[block]] = False
        training = _training_records(hours_from_known(is_outside, sky.calendar)[records], usable)
        fit = _ErrorFit(_at(inputs, training), errors[training])
        for chunk in np.array_split(block, 1 + len(block) // _CHUNK):
            dni[records[chunk]] += fit.correction(_at(inputs, chunk))
        left_out[records[training]] = general.dni[records[training]] + fit.left_out()
    return Adapted(dni, left_out)


def _inputs(sky: Sky, general: Prediction, cover: Floats) -> dict[str, Floats]:
    records, sun = general.records, sky.sun
    timeline = sky.calendar.timeline
    is_known = (cover >= 0) & (cover <= 10)
    of_records = {
        "dni": general.dni,
        "deviation": Margin(general.dni - general.low, general.high - general.dni).deviation,
        "days": (timeline - timeline.min() // DAY * DAY) / DAY,
        "hour_angle": sun.hour_angle,
        "declination": sun.declination,
        "cover": np.where(is_known, cover, cover[is_known].mean() if is_known.any() else 0),
    }
    inputs = {name: values[records] for name, values in of_records.items()}
    inputs["share"] = inputs["dni"] / full_dni(sky)[records]
    inputs["brighter_by"] = general.feature("brighter_neighbour") - general.feature("k")
    return inputs | {name: general.feature(name) for name in _OF_THE_SKY if name not in inputs}


def _at(inputs: Mapping[str, Floats], places: Ints) -> dict[str, Floats]:
    return {name: values[places] for name, values in inputs.items()}


def _training_records(hours_away: Floats, usable: Ints) -> Ints:
    """The nearest sound records, and an even sample of the others."""
    by_distance = usable[np.argsort(hours_away[usable], kind="stable")]
    others = np.sort(by_distance[_NEAREST:])
    return np.union1d(by_distance[:_NEAREST], others[:: 1 + len(others) // _OTHERS])


class _ErrorFit:
    def __init__(self, inputs: dict[str, Floats], errors: Floats) -> None:
        from scipy.linalg import cho_factor, cho_solve  # slow to load

        self._inputs = inputs
        deviation = inputs["deviation"]
        self._errors = np.clip(errors, -_OUTLIER * deviation, _OUTLIER * deviation)
        covariance = _covariance(inputs, inputs)
        covariance[np.diag_indices(len(errors))] += deviation**2
        self._inverse = cho_solve(cho_factor(covariance), np.eye(len(errors), dtype=np.float32))
        self._weights = self._inverse @ self._errors

    def correction(self, inputs: Mapping[str, Floats]) -> Floats:
        return np.asarray(_covariance(inputs, self._inputs) @ self._weights)

    def left_out(self) -> Floats:
        """The correction of each record by the other days (Rasmussen and Williams 2006, 5.4.2)."""
        corrections = np.empty(len(self._errors))
        days = np.floor(self._inputs["days"])
        for own in (np.flatnonzero(days == day) for day in np.unique(days)):
            missed = np.linalg.solve(self._inverse[np.ix_(own, own)], self._weights[own])
            corrections[own] = self._errors[own] - missed
        return corrections


def _covariance(one: Mapping[str, Floats], other: Mapping[str, Floats]) -> Singles:
    days_apart = np.abs(np.subtract.outer(one["days"], other["days"])).astype(np.float32)
    total = np.zeros_like(days_apart)
    for term in _TERMS:
        left, right = (_scaled(each, term) for each in (one, other))
        exponent = 2 * left @ right.T - days_apart / np.float32(term.days)
        exponent -= np.square(left).sum(axis=1, keepdims=True)
        exponent -= np.square(right).sum(axis=1)
        correlation = np.exp(np.maximum(exponent, -30))  # tiny floats are slow to process
        sizes = [(term.size * each[term.scale]).astype(np.float32) for each in (one, other)]
        total += correlation * np.outer(*sizes)
    return total


def _scaled(inputs: Mapping[str, Floats], term: ErrorCause) -> Singles:
    columns = [inputs[name] / distance for name, distance in term.distances.items()]
    return np.column_stack(columns).astype(np.float32)
