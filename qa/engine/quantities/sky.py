"""Quantities that describe the sky, from the three irradiance components."""

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.engine.quantities.registry import Quantities, quantity
from qa.physics import atmosphere, igawa
from qa.physics.closure import implied_ghi


@quantity("W/m²")
def component_sum(q: Quantities) -> Floats:
    """DNI·cos z + DHI: the horizontal irradiance that a simulation sees."""
    return implied_ghi(q["dni"], q["dhi"], q["cos_zenith"])


@quantity()
def kt(q: Quantities) -> Floats:
    """Clearness index: GHI over `ghi_extra`."""
    return ratio(q["ghi"], q["ghi_extra"])


@quantity()
def kn(q: Quantities) -> Floats:
    """Beam transmittance: DNI over `dni_extra`."""
    return q["dni"] / q["dni_extra"]


@quantity()
def cloud_ratio(q: Quantities) -> Floats:
    """DHI over GHI, also called the diffuse fraction."""
    return ratio(q["dhi"], q["ghi"])


@quantity()
def kc(q: Quantities) -> Floats:
    """Igawa's clear-sky index: GHI over that of a standard cloudless sky."""
    return igawa.clear_sky_index(q["ghi"], q["air_mass"])


@quantity()
def cle(q: Quantities) -> Floats:
    """Igawa's cloudless index: the direct share of GHI over its share under that sky."""
    return igawa.cloudless_index(q["cloud_ratio"], q["air_mass"])


@quantity()
def sky_index(q: Quantities) -> Floats:
    """Igawa's Kc + √Cle, from 0 (overcast) to about 2 (clear)."""
    return q["kc"] + np.sqrt(np.maximum(q["cle"], 0))


@quantity("Pa")
def air_pressure(q: Quantities) -> Floats:
    """`pressure`, or `standard_pressure` where that is missing or more than 10% from it."""
    return atmosphere.usable_pressure(q["pressure"], q.site.elevation)


@quantity("W/m²")
def rayleigh_dhi(q: Quantities) -> Floats:
    """DHI under a sky of air molecules alone (Long and Shi 2008)."""
    return atmosphere.rayleigh_diffuse(q["cos_zenith"], q["air_pressure"])


@quantity("W/m²", needs_sun=True)
def clean_ghi(q: Quantities) -> Floats:
    """GHI under Bird's cloudless sky with almost no aerosol and half the usual water vapour."""
    return q.clean_sky.irradiance.ghi


@quantity("W/m²", needs_sun=True)
def ghi_ceiling(q: Quantities) -> Floats:
    """`clean_ghi`, and the most that bright clouds add over a record of this length."""
    return q.clean_sky.ghi_ceiling


@quantity("W/m²", needs_sun=True)
def dni_ceiling(q: Quantities) -> Floats:
    """The most DNI that the cleanest air passes, with room for the error of a sensor."""
    return q.clean_sky.dni_ceiling
