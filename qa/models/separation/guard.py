"""The one guard between every model and its user: finite, physical, and closed with GHI."""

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
    dni: Floats
    dhi: Floats


def split(sky: Sky, model: Model) -> Components:
    """DNI and DHI wherever GHI is known."""
    return close(sky, finite_dni(sky, model))


def split_weather(weather: Weather, model: Model) -> Components:
    """As `split`, for a series of any length."""
    require_ghi(weather)
    found = np.empty((2, len(weather)))
    for part in parts_of(weather):
        components = np.array(split(Sky.of(part.weather), model))
        found[:, part.records[part.is_own]] = components[:, part.is_own]
    return Components(*found)


def finite_dni(sky: Sky, model: Model) -> Floats:
    with np.errstate(all="ignore"):  # formulas misbehave at the horizon
        dni = model.estimate(sky)
    return np.where(np.isfinite(dni) & (dni > 0), dni, 0.0)


def close(sky: Sky, dni: Floats) -> Components:
    """Bring `dni` within what is possible, and give the rest of GHI to DHI."""
    lowest, highest = possible_dni(sky)
    dni = np.clip(np.nan_to_num(dni), lowest, highest)
    return Components(dni, np.maximum(implied_dhi(sky.ghi, dni, sky.sun.cos_zenith), 0))


def possible_dni(sky: Sky) -> tuple[Floats, Floats]:
    """The least and the most DNI that can go with GHI. Where GHI is impossible, the most wins."""
    sun = sky.sun
    passed = atmosphere.beam_transmittance(sun.zenith_while_up, sky.pressure, _CLEAREST_AIR)
    beam = np.minimum(sun.dni_extra * sun.sunlit * passed, sky.clean.dni_ceiling - _ROUNDING)
    return _with_lowest(sky, capped_beam(sky, beam))


def likely_dni(sky: Sky) -> tuple[Floats, Floats]:
    """As `possible_dni`, without the brightest values, which only rare measurements reach."""
    lowest, highest = possible_dni(sky)
    highest = np.minimum(highest, sky.clean.likely_dni)
    return np.minimum(lowest, highest), highest


def derivable_dni(sky: Sky) -> tuple[Floats, Floats]:
    """As `possible_dni`, with room for the errors of a measured GHI and DHI."""
    beam = sky.clean.dni_ceiling - _ROUNDING
    return _with_lowest(sky, capped_beam(sky, beam, _LEAST_BLUE_SHARE))


def capped_beam(sky: Sky, beam: Floats, blue_share: float = 1.0) -> Floats:
    """`beam`, held to the published limits and so low that GHI leaves a blue sky."""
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
