"""The sunlight on a building's roof and façades, from DNI and DHI as a simulation takes them."""

import numpy as np

from qa.core.arrays import Floats
from qa.physics.atmosphere import air_mass
from qa.physics.sun import Sun

# Tilt and azimuth in degrees.
SURFACES = {
    "Roof": (0, 180),
    "North": (90, 0),
    "East": (90, 90),
    "South": (90, 180),
    "West": (90, 270),
}
_ALBEDO = 0.2


def on_surfaces(dni: Floats, dhi: Floats, sun: Sun) -> dict[str, Floats]:
    """W/m² by Perez's transposition. What is missing, or falls at night, counts as nothing."""
    from pvlib.irradiance import get_total_irradiance  # slow to load

    dni, dhi = (np.fmax(each, 0) * (sun.cos_zenith > 0) for each in (dni, dhi))
    sky: dict[str, object] = {
        "dni": dni,
        "dhi": dhi,
        "ghi": dni * sun.cos_zenith + dhi,
        "albedo": _ALBEDO,
    }
    sky |= {"dni_extra": sun.dni_extra, "airmass": air_mass(sun.zenith), "model": "perez"}
    with np.errstate(all="ignore"):
        planes = {
            name: get_total_irradiance(*facing, sun.zenith, sun.azimuth, **sky)
            for name, facing in SURFACES.items()
        }
    return {name: np.nan_to_num(plane["poa_global"]) for name, plane in planes.items()}
