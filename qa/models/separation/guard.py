"""The one guard between every model and its user: finite, physical, and closed with GHI."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats
from qa.models.separation.registry import Model
from qa.models.separation.sky import Sky
from qa.physics import atmosphere, usual_sky

_LEAST_BLUE_SHARE = 0.2  # of the DHI of a Rayleigh sky; measured hours have more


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


def possible_dni(sky: Sky, is_derived: bool = False) -> tuple[Floats, Floats]:
    """The least and the most DNI that can go with GHI. Where GHI is impossible, the most wins."""
    lowest = np.fmax((sky.ghi - usual_sky.brightest_diffuse(sky.sun)) / sky.lit, 0)
    highest = highest_derived_dni(sky) if is_derived else highest_dni(sky)
    return np.minimum(lowest, highest), highest


@lru_cache(maxsize=1)  # the default model asks too
def highest_dni(sky: Sky) -> Floats:
    """The most DNI of an estimate: clean air passes it, and it leaves a blue sky."""
    return capped_beam(sky, sky.clean.likely_dni, blue_share=1)


def highest_derived_dni(sky: Sky) -> Floats:
    """The most DNI that may follow from a stated GHI and DHI, which have errors of their own."""
    return capped_beam(sky, sky.clean.dni_ceiling, _LEAST_BLUE_SHARE)


def capped_beam(sky: Sky, beam: Floats, blue_share: float) -> Floats:
    """`beam`, held to the published limits and to what GHI leaves; NaN where GHI is missing."""
    sun = sky.sun
    extremely_rare = 0.95 * sun.dni_extra * sun.cos_zenith**0.2  # BSRN
    at_this_height = 1099 + 0.03 * sky.site.elevation  # Task 16, less 1 for rounding
    blue_sky = blue_share * atmosphere.rayleigh_diffuse(sun.cos_zenith, sky.pressure)
    highest = np.minimum(np.minimum(beam, extremely_rare), (sky.ghi - blue_sky) / sky.lit)
    return np.where(np.isnan(sky.ghi), np.nan, np.clip(np.fmax(highest, 0), 0, at_this_height))
