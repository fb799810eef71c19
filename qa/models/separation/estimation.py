"""DNI and DHI for the records that lack them, with their 90% intervals."""

from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.models.separation.adaptation import adapt
from qa.models.separation.guard import Components, close, possible_dni, split
from qa.models.separation.learned import Prediction, predict
from qa.models.separation.registry import DEFAULT_MODEL, Model
from qa.models.separation.sky import Sky
from qa.physics import margins
from qa.physics.filling import hours_from_known
from qa.physics.margins import Margin

_FEWEST_HOURS = 24  # of sound daylight records, needed for adaptation
_CLOSURE_SHARE, _CLOSURE_OFFSET = 0.03, 2.0  # closure error of sensors: fraction of GHI, W/m²
# Fractions of the error variance that last for a few days, and for the whole series.
_GENERAL_PERSISTENCE, _ADAPTED_PERSISTENCE = (0.2, 0.1), (0.07, 0.002)
_LEAST_MARGIN = 2.0  # W/m²
_NEAR_DAYS, _FAR_DAYS = 3, 45  # from a sound record; the gain of adaptation fades between these
_FAR_SHARE = 0.6  # weight of the general margins from _FAR_DAYS on


@dataclass(frozen=True, eq=False)
class SoundSplit:
    """The data of a series, other than GHI, to which the default model is adapted.

    Attributes
    ----------
    dni, dhi : ndarray
        In W/m²; NaN where they are not sound.
    cover : ndarray
        Cloud cover, in tenths.
    """

    dni: Floats
    dhi: Floats
    cover: Floats


@dataclass(frozen=True, eq=False)
class Estimate:
    """Estimated DNI and DHI, with their 90% intervals.

    Attributes
    ----------
    components : Components
        In W/m².
    margins : dict of Margin
        For "dni" and "dhi", in W/m². They assume that GHI is correct.
    is_adapted : bool
        Whether the model was adapted to the series.
    """

    components: Components
    margins: dict[str, Margin]
    is_adapted: bool = False


def estimate(sky: Sky, model: Model, wanted: Mask, evidence: SoundSplit | None) -> Estimate:
    """Estimate DNI and DHI from GHI, with their 90% intervals.

    Parameters
    ----------
    sky : Sky
    model : Model
        Only the default model is adapted. Any other is used as it was published.
    wanted : ndarray of bool
        The records to estimate. The result is valid only at these.
    evidence : SoundSplit or None
        The data to adapt to; None for no adaptation.

    Returns
    -------
    Estimate
        In W/m².
    """
    general = predict(sky, wanted=True if evidence else wanted)
    if model.name != DEFAULT_MODEL:
        components = split(sky, model)
        return Estimate(components, general_margins(sky, general, components.dni))
    if evidence and (adapted := _adapted(sky, general, wanted, evidence)):
        return adapted
    return Estimate(close(sky, general.dni), general_margins(sky, general, general.dni))


def general_margins(sky: Sky, general: Prediction, dni: Floats) -> dict[str, Margin]:
    """The default model's 90% interval, as margins around any estimate of DNI.

    Parameters
    ----------
    sky : Sky
    general : Prediction
        The default model's prediction, without adaptation.
    dni : ndarray
        The estimate, in W/m².

    Returns
    -------
    dict of Margin
        For "dni" and "dhi", in W/m². The margin of DHI includes the closure error of the sensors.
    """
    below, above = np.maximum(dni - general.low, 0), np.maximum(general.high - dni, 0)
    of_dni = Margin(below, above, *_GENERAL_PERSISTENCE)
    closure = _CLOSURE_SHARE * np.nan_to_num(sky.ghi) + _CLOSURE_OFFSET
    of_dhi = of_dni.reversed().times(sky.sun.cos_zenith)
    return {"dni": of_dni, "dhi": of_dhi.plus(Margin.around(closure, *_GENERAL_PERSISTENCE))}


def _adapted(sky: Sky, general: Prediction, wanted: Mask, evidence: SoundSplit) -> Estimate | None:
    """The adapted estimate, or None if there is too little sound data.

    If adaptation does not reduce the error on the days left out, the general DNI is kept and only
    the margins are calibrated.
    """
    sound_hours = np.count_nonzero(~np.isnan(evidence.dni[general.records]))
    if sound_hours * sky.calendar.hours_per_record < _FEWEST_HOURS:
        return None
    bounds = possible_dni(sky)
    fitted = adapt(sky, general, evidence.dni, wanted, evidence.cover)
    dni, left_out = (np.clip(each, *bounds) for each in fitted)
    tried = ~np.isnan(left_out)
    if not tried.any():
        return None
    before, after = (np.sum((each - evidence.dni)[tried] ** 2) for each in (general.dni, left_out))
    is_better = bool(after < before)
    if not is_better:
        dni, left_out = general.dni, np.where(tried, general.dni, np.nan)

    prior = general_margins(sky, general, general.dni)
    errors = {
        "dni": evidence.dni - left_out,
        "dhi": evidence.dhi - (sky.ghi - left_out * sky.sun.cos_zenith),
    }
    sunniness = general.dni / np.maximum(sky.clean.likely_dni, 1)
    days_away = hours_from_known(np.isnan(evidence.dni), sky.calendar) / 24
    far = np.interp(days_away, [_NEAR_DAYS, _FAR_DAYS], [0, _FAR_SHARE])
    found = {name: _calibrated(prior[name], errors[name], sunniness, far) for name in prior}
    return Estimate(close(sky, dni), found, is_better)


def _calibrated(prior: Margin, errors: Floats, sunniness: Floats, far: Floats) -> Margin:
    """`prior`, scaled so that it covers 90% of the errors on the days that were left out."""
    relative = errors / np.where(errors < 0, prior.below, prior.above)
    factors = margins.from_errors(relative, sunniness, sunniness, default=1.0)
    below, above = (each + far * np.maximum(1 - each, 0) for each in (factors.below, factors.above))
    daily, lasting = (
        near + far * (general - near)
        for near, general in zip(_ADAPTED_PERSISTENCE, _GENERAL_PERSISTENCE, strict=True)
    )
    below, above = np.maximum([prior.below * below, prior.above * above], _LEAST_MARGIN)
    return Margin(below, above, daily, lasting)
