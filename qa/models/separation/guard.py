"""The guard on every model's output: DNI and DHI are finite, physical, and close with GHI."""

from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats
from qa.core.parts import parts_of
from qa.core.weather import Weather
from qa.models.separation.registry import Model
from qa.models.separation.sky import Sky, require_ghi
from qa.physics import atmosphere, usual_sky
from qa.physics.closure import implied_dhi, implied_dni

_CLEAREST_AIR = 1.5  # Linke turbidity; the clearest hours measured have 1.6
_ROUNDING = 1.0  # W/m²
_LEAST_BLUE_SHARE = 0.2  # of the DHI of a Rayleigh sky; measured hours have more


class Components(NamedTuple):
    """Direct normal and diffuse horizontal irradiance, in W/m²."""

    dni: Floats
    dhi: Floats


def split(sky: Sky, model: Model) -> Components:
    """Split GHI into DNI and DHI with a model, and apply the guard.

    Parameters
    ----------
    sky : Sky
    model : Model

    Returns
    -------
    Components
        In W/m². Both are NaN where GHI is missing.
    """
    return close(sky, finite_dni(sky, model))


def split_weather(weather: Weather, model: Model) -> Components:
    """As `split`, for a series of any length. A long series is processed in parts.

    Parameters
    ----------
    weather : Weather
    model : Model

    Returns
    -------
    Components
        In W/m². Both are NaN where GHI is missing.

    Raises
    ------
    ReadError
        If the series has no GHI.
    """
    require_ghi(weather)
    found = np.empty((2, len(weather)))
    for part in parts_of(weather):
        components = np.array(split(Sky.of(part.weather), model))
        found[:, part.records[part.is_own]] = components[:, part.is_own]
    return Components(*found)


def finite_dni(sky: Sky, model: Model) -> Floats:
    """A model's DNI, with 0 in place of values that are negative or not finite.

    Parameters
    ----------
    sky : Sky
    model : Model

    Returns
    -------
    ndarray
        In W/m², with no upper limit.
    """
    with np.errstate(all="ignore"):  # the formulas are unstable at the horizon
        dni = model.estimate(sky)
    return np.where(np.isfinite(dni) & (dni > 0), dni, 0.0)


def close(sky: Sky, dni: Floats) -> Components:
    """Clip DNI to `possible_dni`, and calculate DHI as the rest of GHI.

    Parameters
    ----------
    sky : Sky
    dni : ndarray
        In W/m². NaN counts as 0.

    Returns
    -------
    Components
        In W/m², never negative. Both are NaN where GHI is missing.
    """
    lowest, highest = possible_dni(sky)
    dni = np.clip(np.nan_to_num(dni), lowest, highest)
    return Components(dni, np.maximum(implied_dhi(sky.ghi, dni, sky.sun.cos_zenith), 0))


def possible_dni(sky: Sky) -> tuple[Floats, Floats]:
    """The range of DNI that is physically possible with each record's GHI.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    lowest, highest : ndarray
        In W/m². Where GHI is so high that the bounds conflict, both equal the upper bound.
    """
    sun = sky.sun
    passed = atmosphere.beam_transmittance(sun.zenith_while_up, sky.pressure, _CLEAREST_AIR)
    beam = np.minimum(sun.dni_extra * sun.sunlit * passed, sky.clean.dni_ceiling - _ROUNDING)
    return _with_lowest(sky, capped_beam(sky, beam))


def likely_dni(sky: Sky) -> tuple[Floats, Floats]:
    """As `possible_dni`, without the highest values, which measurements rarely reach.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    lowest, highest : ndarray
        In W/m².
    """
    lowest, highest = possible_dni(sky)
    highest = np.minimum(highest, sky.clean.likely_dni)
    return np.minimum(lowest, highest), highest


def derivable_dni(sky: Sky) -> tuple[Floats, Floats]:
    """As `possible_dni`, but wider, to allow for the errors of measured GHI and DHI.

    Parameters
    ----------
    sky : Sky

    Returns
    -------
    lowest, highest : ndarray
        In W/m².
    """
    beam = sky.clean.dni_ceiling - _ROUNDING
    return _with_lowest(sky, capped_beam(sky, beam, _LEAST_BLUE_SHARE))


def capped_beam(sky: Sky, beam: Floats, blue_share: float = 1.0) -> Floats:
    """Cap DNI at the published limits, and so that GHI leaves enough DHI for a Rayleigh sky.

    Parameters
    ----------
    sky : Sky
    beam : ndarray
        DNI, in W/m².
    blue_share : float
        The fraction of a Rayleigh sky's DHI that must remain.

    Returns
    -------
    ndarray
        In W/m², never negative. It is NaN where GHI is missing.

    References
    ----------
    Long and Dutton, BSRN quality tests; Forstinger et al. (2021), IEA PVPS Task 16; Long and Shi
    (2008).
    """
    sun = sky.sun
    extremely_rare = 0.95 * sun.dni_extra * sun.cos_zenith**0.2  # BSRN
    at_this_height = 1100 + 0.03 * sky.site.elevation - _ROUNDING  # Task 16
    blue_sky = blue_share * atmosphere.rayleigh_diffuse(sun.cos_zenith, sky.pressure)
    highest = np.minimum(
        np.minimum(beam, extremely_rare), implied_dni(sky.ghi, blue_sky, sun.cos_zenith)
    )
    return np.where(np.isnan(sky.ghi), np.nan, np.minimum(np.fmax(highest, 0), at_this_height))


def _with_lowest(sky: Sky, highest: Floats) -> tuple[Floats, Floats]:
    most_diffuse = usual_sky.brightest_diffuse(sky.sun)
    lowest = np.fmax(implied_dni(sky.ghi, most_diffuse, sky.sun.cos_zenith), 0)
    return np.minimum(lowest, highest), highest
