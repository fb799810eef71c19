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
    cos_zenith: Floats
    kt: Floats  # GHI over the horizontal irradiance above the atmosphere
    kd: Floats  # the same for DHI
    kb: Floats  # and for the beam
    water: Floats  # cm

    @classmethod
    def of(cls, weather: Weather) -> "Conditions":
        """In twilight, light is diffuse and the sun is on the horizon."""
        sky = Sky.of(weather)
        above = np.maximum(sky.sun.ghi_extra, 0.01 * sky.sun.dni_extra)
        kt = ratio(sky.ghi, above)
        kd = np.clip(ratio(weather.column("dhi"), above), 0, kt)
        kb = np.where(sky.sun.cos_zenith > 0, kt - kd, 0)
        return cls(sky.sun.cos_zenith, kt, kd, kb, moisture.precipitable_water(sky.temp_dew))

    def at(self, records: Mask | Ints | slice) -> "Conditions":
        return Conditions(*(values[records] for values in self))


class Equation(NamedTuple):
    component: str  # ghi or dhi
    is_sunny: bool
    terms: Callable[[Conditions], list[Floats]]

    def holds(self, sky: Conditions) -> Mask:
        return sky.kb >= SUNNY_FROM_KB if self.is_sunny else sky.kb < SUNNY_FROM_KB


def _global(sky: Conditions) -> list[Floats]:
    """Eq. 3. The paper counts one coefficient more than it prints. Its text has the sun's height
    matter more as the sky clears, so the last term is taken to be the product."""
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
