"""Air mass, standard pressure, and the effect of a cloudless atmosphere on sunlight."""

import numpy as np

from qa.core.arrays import Floats

SEA_LEVEL_PRESSURE = 101_325.0  # Pa

_PRESSURE_TOLERANCE = 0.1  # fraction of the standard pressure


def standard_pressure(elevation: float) -> float:
    """Pressure of the standard atmosphere at an elevation.

    Parameters
    ----------
    elevation : float
        In m above sea level.

    Returns
    -------
    float
        In Pa.

    References
    ----------
    ASHRAE Fundamentals.
    """
    return float(SEA_LEVEL_PRESSURE * (1 - 2.25577e-5 * elevation) ** 5.2559)


def standard_elevation(pressure: float) -> float:
    """Elevation at which the standard atmosphere has a pressure.

    Parameters
    ----------
    pressure : float
        In Pa.

    Returns
    -------
    float
        In m above sea level. This is the inverse of `standard_pressure`.
    """
    return float((1 - (pressure / SEA_LEVEL_PRESSURE) ** (1 / 5.2559)) / 2.25577e-5)


def usable_pressure(pressure: Floats, elevation: float) -> Floats:
    """Station pressure, with missing and implausible values replaced.

    Parameters
    ----------
    pressure : ndarray
        In Pa.
    elevation : float
        In m above sea level.

    Returns
    -------
    ndarray
        In Pa. The standard pressure replaces values that are missing or 10% or more away from it.
    """
    standard = standard_pressure(elevation)
    return np.where(np.abs(pressure / standard - 1) < _PRESSURE_TOLERANCE, pressure, standard)


def air_mass(zenith: Floats) -> Floats:
    """Relative optical air mass, not corrected for pressure.

    Parameters
    ----------
    zenith : ndarray
        Solar zenith angle, in degrees.

    Returns
    -------
    ndarray
        Unitless. It is NaN at night (a zenith angle of 90° or more).

    References
    ----------
    Kasten and Young (1989).
    """
    zenith = np.asarray(zenith)
    mass, is_up = np.full(zenith.shape, np.nan, np.result_type(zenith, np.float32)), zenith < 90
    up = zenith[is_up]
    curvature = 0.50572 * np.exp(-1.6364 * np.log(96.07995 - up))  # `**` takes twice as long
    mass[is_up] = 1 / (np.cos(np.radians(up)) + curvature)
    return mass


def rayleigh_diffuse(cos_zenith: Floats, pressure: Floats) -> Floats:
    """DHI under a Rayleigh sky, which has only air molecules.

    Parameters
    ----------
    cos_zenith : ndarray
    pressure : ndarray
        Station pressure, in Pa.

    Returns
    -------
    ndarray
        In W/m².

    References
    ----------
    Long and Shi (2008).
    """
    molecules = np.polyval([287.85, -911.2, 1128.7, -708.3, 209.3, 0.0], cos_zenith)
    return np.asarray(molecules + 0.046725 * cos_zenith * pressure / 100)


def beam_transmittance(zenith: Floats, pressure: Floats, linke_turbidity: float) -> Floats:
    """Fraction of the direct beam that passes through a cloudless sky.

    Parameters
    ----------
    zenith : ndarray
        Solar zenith angle, in degrees.
    pressure : ndarray
        Station pressure, in Pa.
    linke_turbidity : float

    Returns
    -------
    ndarray
        From 0 to 1. It is NaN at night.

    References
    ----------
    Kasten (1996).
    """
    mass = np.minimum(air_mass(zenith) * pressure / SEA_LEVEL_PRESSURE, 20)  # the fit ends at 20
    depth = 1 / np.polyval([-0.00013, 0.0065, -0.1202, 1.7513, 6.6296], mass)
    return np.asarray(np.exp(-linke_turbidity * depth * mass))
