"""The equations of Soga (2011), and the conditions of the sky that they take.

Each gives a clearness index for each wavelength: irradiance over its value above the atmosphere.
All have the form (terms · coefficients) × exp(absorption × W), with W the precipitable water. The
paper also has a constant under the exponent, which is part of the coefficients here.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.weather import Weather
from qa.models.separation import Sky
from qa.physics import moisture

WAVELENGTHS = np.arange(350, 1701, 2)  # nm

SUNNY_FROM_KB = 0.1
_WATER_BANDS = ((702, 750), (782, 858), (882, 1038), (1072, 1238), (1272, 1538), (1632, 1700))
IN_WATER_BANDS = np.any(
    [(low <= WAVELENGTHS) & (high >= WAVELENGTHS) for low, high in _WATER_BANDS], axis=0
)
EVERYWHERE = np.ones(len(WAVELENGTHS), dtype=bool)


class Conditions(NamedTuple):
    """The sky conditions of each record, which are the inputs of the equations.

    Attributes
    ----------
    cos_zenith : ndarray
    kt, kd, kb : ndarray
        Global, diffuse and direct horizontal irradiance, each divided by extraterrestrial
        horizontal irradiance.
    water : ndarray
        Precipitable water, in cm.
    """

    cos_zenith: Floats
    kt: Floats
    kd: Floats
    kb: Floats
    water: Floats

    @classmethod
    def of(cls, weather: Weather) -> "Conditions":
        """The conditions of a series. In twilight, Kb is 0 and the sun is on the horizon."""
        sky = Sky.of(weather)
        above = np.maximum(sky.sun.ghi_extra, 0.01 * sky.sun.dni_extra)
        kt = ratio(sky.ghi, above)
        kd = np.clip(ratio(weather.column("dhi"), above), 0, kt)
        kb = np.where(sky.sun.cos_zenith > 0, kt - kd, 0)
        return cls(sky.sun.cos_zenith, kt, kd, kb, moisture.precipitable_water(sky.temp_dew))

    def at(self, records: Mask | Ints | slice) -> "Conditions":
        """The conditions of the selected records."""
        return Conditions(*(values[records] for values in self))


class Equation(NamedTuple):
    """One equation of the model, for one component and one class of sky.

    Attributes
    ----------
    component : {"ghi", "dhi"}
    is_sunny : bool
        Whether it is for Kb from `SUNNY_FROM_KB` upwards, or for Kb below that.
    terms : callable
        Takes `Conditions` and returns the unitless terms that the coefficients multiply.

    References
    ----------
    Soga (2011), Eq. 3 to 5.
    """

    component: str
    is_sunny: bool
    terms: Callable[[Conditions], list[Floats]]

    def holds(self, sky: Conditions) -> Mask:
        """Which records are in the class of sky that this equation is for."""
        return sky.kb >= SUNNY_FROM_KB if self.is_sunny else sky.kb < SUNNY_FROM_KB


def _global(sky: Conditions) -> list[Floats]:
    """The terms of Eq. 3.

    The paper counts one coefficient more than it prints. Its text says that solar elevation matters
    more under a clearer sky, so the last term is taken to be the product of cos z and Kt.
    """
    return [sky.kt * each for each in (1, sky.cos_zenith, sky.kt, sky.cos_zenith * sky.kt)]


def _cloudy_diffuse(sky: Conditions) -> list[Floats]:
    """Eq. 4."""
    return [sky.kd]


def _sunny_diffuse(sky: Conditions) -> list[Floats]:
    """Eq. 5."""
    return [*(sky.kb**power * sky.kd for power in range(5)), np.ones_like(sky.kd)]


EQUATIONS = {
    "global_cloudy": Equation("ghi", False, _global),
    "global_sunny": Equation("ghi", True, _global),
    "diffuse_cloudy": Equation("dhi", False, _cloudy_diffuse),
    "diffuse_sunny": Equation("dhi", True, _sunny_diffuse),
}
