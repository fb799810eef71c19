"""Air mass, standard pressure, and what a cloudless atmosphere does to sunlight."""

import numpy as np

from qa.core.arrays import Floats

SEA_LEVEL_PRESSURE = 101_325.0  # Pa


def standard_pressure(elevation: float) -> float:
    """Pressure in Pa of the standard atmosphere at `elevation` metres (ASHRAE Fundamentals)."""
    return float(SEA_LEVEL_PRESSURE * (1 - 2.25577e-5 * elevation) ** 5.2559)


def standard_elevation(pressure: float) -> float:
    """The height in metres at which the standard atmosphere has this pressure."""
    return float((1 - (pressure / SEA_LEVEL_PRESSURE) ** (1 / 5.2559)) / 2.25577e-5)


def usable_pressure(pressure: Floats, elevation: float) -> Floats:
    """Station pressure in Pa, with the standard one where it is missing or cannot be right."""
    standard = standard_pressure(elevation)
    return np.where(np.abs(pressure / standard - 1) < 0.1, pressure, standard)


def air_mass(zenith: Floats) -> Floats:
    """Relative optical air mass at `zenith` degrees (Kasten and Young 1989); NaN at night."""
    zenith = np.asarray(zenith)
    mass, is_up = np.full(zenith.shape, np.nan, np.result_type(zenith, np.float32)), zenith < 90
    up = zenith[is_up]
    curvature = 0.50572 * np.exp(-1.6364 * np.log(96.07995 - up))  # `**` takes twice as long
    mass[is_up] = 1 / (np.cos(np.radians(up)) + curvature)
    return mass


def rayleigh_diffuse(cos_zenith: Floats, pressure: Floats) -> Floats:
    """DHI in W/m² under a sky of air molecules alone, for pressure in Pa (Long and Shi 2008)."""
    molecules = np.polyval([287.85, -911.2, 1128.7, -708.3, 209.3, 0.0], cos_zenith)
    return np.asarray(molecules + 0.046725 * cos_zenith * pressure / 100)


def beam_transmittance(zenith: Floats, pressure: Floats, linke_turbidity: float) -> Floats:
    """The share of the beam that passes a cloudless sky (Kasten 1996); NaN at night."""
    mass = np.minimum(air_mass(zenith) * pressure / SEA_LEVEL_PRESSURE, 20)  # the fit ends at 20
    depth = 1 / np.polyval([-0.00013, 0.0065, -0.1202, 1.7513, 6.6296], mass)
    return np.asarray(np.exp(-linke_turbidity * depth * mass))
