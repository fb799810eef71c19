"""Typical relations between direct and diffuse irradiance, and upper bounds on GHI and DHI."""

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.physics.atmosphere import air_mass
from qa.physics.sun import Sun

# Medians of DHI over extraterrestrial horizontal irradiance, and the spread of their logarithms,
# by `beam_index`. They are from the hourly records of 21 measuring stations.
_BEAM_INDEX = (0.0, 0.03, 0.12, 0.3, 0.5, 0.7, 0.85, 0.95, 1.05)
_DIFFUSE_INDEX = (0.19, 0.32, 0.35, 0.33, 0.28, 0.21, 0.145, 0.105, 0.085)
_LOG_SPREAD = (0.65, 0.30, 0.26, 0.24, 0.22, 0.25, 0.28, 0.36, 0.42)
# The beam's usual share of GHI, as a function of GHI divided by clean-sky GHI.
_CLEARNESS = (0.35, 0.5, 0.65, 0.8, 0.95)
_BEAM_SHARE = (0.0, 0.12, 0.35, 0.62, 0.87)
_PRIOR_ENERGY = 1000.0  # W/m² summed over records; a site with less keeps the usual values
_HORIZON_AIR_MASS = air_mass(np.array([89.0]))  # air mass is not defined below the horizon
_TWILIGHT_ZENITH = 91  # degrees


def clear_dni(sun: Sun) -> Floats:
    """DNI under a typical cloudless sky.

    Parameters
    ----------
    sun : Sun

    Returns
    -------
    ndarray
        In W/m²; 0 at night.
    """
    dni, up = np.zeros(len(sun.cos_zenith)), sun.cos_zenith > 0
    mass = np.fmin(sun.air_mass[up], _HORIZON_AIR_MASS)
    path = np.sqrt(mass * np.sqrt(mass))  # mass ** 0.75
    dni[up] = 0.86 * sun.dni_extra[up] * np.exp(-0.16 * path)
    return dni


def beam_index(dni: Floats, sun: Sun) -> Floats:
    """DNI divided by `clear_dni`.

    Parameters
    ----------
    dni : ndarray
        In W/m².
    sun : Sun

    Returns
    -------
    ndarray
        Unitless; NaN at night.
    """
    return ratio(dni, clear_dni(sun))


def usual_diffuse_index(beam: Floats) -> Floats:
    """The median of DHI divided by extraterrestrial horizontal irradiance.

    Parameters
    ----------
    beam : ndarray
        The `beam_index`.

    Returns
    -------
    ndarray
        Unitless.
    """
    return np.asarray(np.interp(beam, _BEAM_INDEX, _DIFFUSE_INDEX))


def diffuse_log_spread(beam: Floats) -> Floats:
    """The standard deviation of the logarithm of DHI.

    Parameters
    ----------
    beam : ndarray
        The `beam_index`.

    Returns
    -------
    ndarray
        Unitless.
    """
    return np.asarray(np.interp(beam, _BEAM_INDEX, _LOG_SPREAD))


def brightest_ghi(sun: Sun) -> Floats:
    """An upper bound on clear-sky GHI that depends only on the sun.

    Parameters
    ----------
    sun : Sun

    Returns
    -------
    ndarray
        In W/m². It is a little above any clear sky, allows for some twilight, and is 0 at night.
    """
    return np.where(sun.min_zenith < _TWILIGHT_ZENITH, sun.dni_extra * sun.cos_zenith**1.1 + 15, 0)


def brightest_diffuse(sun: Sun) -> Floats:
    """BSRN's "extremely rare" limit for DHI, minus 1 W/m² for rounding.

    Parameters
    ----------
    sun : Sun

    Returns
    -------
    ndarray
        In W/m².

    References
    ----------
    Long and Dutton, BSRN quality tests.
    """
    return np.asarray(0.75 * sun.dni_extra * sun.cos_zenith**1.2 + 29)


def diffuse_for_beam(dni: Floats, dhi: Floats, sun: Sun) -> Floats:
    """The DHI that is typical for a DNI, adjusted to the site's records that have both.

    Parameters
    ----------
    dni, dhi : ndarray
        In W/m²; NaN where unknown.
    sun : Sun

    Returns
    -------
    ndarray
        In W/m². It is NaN where DNI is unknown.
    """
    beam = np.nan_to_num(beam_index(np.maximum(dni, 0), sun))
    usual = usual_diffuse_index(beam) * sun.ghi_extra
    classes, both = np.digitize(beam, _BEAM_INDEX), ~np.isnan(dni + dhi)
    own, general = (
        np.bincount(classes[both], each[both], len(_BEAM_INDEX) + 1) + _PRIOR_ENERGY
        for each in (dhi, usual)
    )
    return np.where(np.isnan(dni), np.nan, usual * (own / general)[classes])


def beam_for_ghi(ghi: Floats, clean_ghi: Floats) -> Floats:
    """The direct irradiance on a horizontal plane that is typical for a GHI.

    Parameters
    ----------
    ghi, clean_ghi : ndarray
        GHI, and GHI under a clean sky, in W/m².

    Returns
    -------
    ndarray
        In W/m².
    """
    return np.asarray(
        ghi * np.interp(np.nan_to_num(ratio(ghi, clean_ghi)), _CLEARNESS, _BEAM_SHARE)
    )
