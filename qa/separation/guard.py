"""The one guard between every model and its user: finite, physical, and closed with GHI."""

from typing import NamedTuple

import numpy as np

from qa.arrays import Floats
from qa.physics import atmosphere
from qa.separation.registry import Model
from qa.separation.sky import Sky


class Components(NamedTuple):
    dni: Floats
    dhi: Floats


def split(sky: Sky, model: Model) -> Components:
    """DNI and DHI wherever GHI is known."""
    with np.errstate(all="ignore"):  # models misbehave at the horizon; `close` mends that
        return close(sky, model.estimate(sky))


def close(sky: Sky, dni: Floats) -> Components:
    """Bring `dni` within what is possible, and give the rest of GHI to DHI."""
    lowest, highest = possible_dni(sky)
    dni = np.clip(np.nan_to_num(dni, nan=0.0, posinf=0.0, neginf=0.0), lowest, highest)
    return Components(dni, np.maximum(sky.ghi - dni * sky.sun.cos_zenith, 0))


def possible_dni(sky: Sky) -> tuple[Floats, Floats]:
    """The least and the most DNI that can go with GHI. Where GHI is impossible, the most wins."""
    sun = sky.sun
    clean_air = sun.dni_extra * atmosphere.clean_air_transmittance(sun.zenith, sky.pressure)
    extremely_rare = 0.95 * sun.dni_extra * sun.cos_zenith**0.2  # BSRN, less its 10 W/m² of slack
    at_this_height = 1099 + 0.03 * sky.site.elevation  # Task 16, less 1 for rounding
    leaves_blue_sky = (
        sky.ghi - atmosphere.rayleigh_diffuse(sun.cos_zenith, sky.pressure)
    ) / sky.lit
    highest = np.minimum(
        np.minimum(clean_air, extremely_rare), np.minimum(at_this_height, leaves_blue_sky)
    )
    brightest_diffuse = 0.75 * sun.dni_extra * sun.cos_zenith**1.2 + 29  # BSRN, less 1 likewise
    lowest = (sky.ghi - brightest_diffuse) / sky.lit
    unknown = sky.ghi * 0  # NaN where GHI is missing
    highest = np.fmax(highest, 0) + unknown
    return np.minimum(np.fmax(lowest, 0), highest), highest
