"""The one guard between every model and its user: finite, physical, and closed with GHI."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.models.separation.registry import Model
from qa.models.separation.sky import Sky
from qa.physics import atmosphere, usual_sky

_CLEAREST_AIR = 1.5  # Linke turbidity; the clearest hours measured have 1.6


class Components(NamedTuple):
    dni: Floats
    dhi: Floats


def split(sky: Sky, model: Model) -> Components:
    """DNI and DHI wherever GHI is known."""
    return close(sky, finite_dni(sky, model))


def finite_dni(sky: Sky, model: Model) -> Floats:
    with np.errstate(all="ignore"):  # formulas misbehave at the horizon
        dni = model.estimate(sky)
    return np.where(np.isfinite(dni) & (dni > 0), dni, 0.0)


def close(sky: Sky, dni: Floats) -> Components:
    """Bring `dni` within what is possible, and give the rest of GHI to DHI."""
    lowest, highest = possible_dni(sky)
    dni = np.clip(np.nan_to_num(dni), lowest, highest)
    return Components(dni, np.maximum(sky.ghi - dni * sky.sun.cos_zenith, 0))


def possible_dni(sky: Sky) -> tuple[Floats, Floats]:
    """The least and the most DNI that can go with GHI. Where GHI is impossible, the most wins."""
    lowest = np.fmax((sky.ghi - usual_sky.brightest_diffuse(sky.sun)) / sky.lit, 0)
    highest = highest_dni(sky)
    return np.minimum(lowest, highest), highest


@lru_cache(maxsize=1)  # the default model asks too
def highest_dni(sky: Sky) -> Floats:
    """The most DNI that the air can pass and that leaves a blue sky; NaN where GHI is missing."""
    sun = sky.sun
    while_up = np.degrees(np.arccos(np.minimum(ratio(sun.cos_zenith, sun.sunlit), 1)))
    passed = sun.sunlit * atmosphere.beam_transmittance(while_up, sky.pressure, _CLEAREST_AIR)
    extremely_rare = 0.95 * sun.cos_zenith**0.2  # BSRN
    beam = sun.dni_extra * np.minimum(passed, extremely_rare)
    at_this_height = 1099 + 0.03 * sky.site.elevation  # Task 16, less 1 for rounding
    blue_sky = atmosphere.rayleigh_diffuse(sun.cos_zenith, sky.pressure)
    highest = np.minimum(np.minimum(beam, at_this_height), (sky.ghi - blue_sky) / sky.lit)
    return np.where(np.isnan(sky.ghi), np.nan, np.fmax(highest, 0))
