"""What skies usually look like: the diffuse light that goes with a beam, and the upper bounds."""

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.physics.atmosphere import air_mass
from qa.physics.sun import Sun

# Medians of DHI over extraterrestrial horizontal irradiance, and the spread of their logarithms,
# by `beam_index`. They are from the hourly records of 21 measuring stations.
_BEAM_INDEX = (0.0, 0.03, 0.12, 0.3, 0.5, 0.7, 0.85, 0.95, 1.05)
_DIFFUSE_INDEX = (0.19, 0.32, 0.35, 0.33, 0.28, 0.21, 0.145, 0.105, 0.085)
_LOG_SPREAD = (0.65, 0.30, 0.26, 0.24, 0.22, 0.25, 0.28, 0.36, 0.42)
# The beam's usual share of GHI, by GHI over that of a clean sky.
_CLEARNESS = (0.35, 0.5, 0.65, 0.8, 0.95)
_BEAM_SHARE = (0.0, 0.12, 0.35, 0.62, 0.87)
_PRIOR_ENERGY = 1000.0  # W/m² summed over records; a site with less keeps the usual values
_HORIZON_AIR_MASS = air_mass(np.array([89.0]))  # it is not defined for a much lower sun


def clear_dni(sun: Sun) -> Floats:
    """DNI in W/m² under a usual cloudless sky; 0 at night."""
    dni, up = np.zeros(len(sun.cos_zenith)), sun.cos_zenith > 0
    mass = np.fmin(sun.air_mass[up], _HORIZON_AIR_MASS)
    dni[up] = (
        0.86 * sun.dni_extra[up] * np.exp(-0.16 * np.sqrt(mass * np.sqrt(mass)))
    )  # mass ** 0.75
    return dni


def beam_index(dni: Floats, sun: Sun) -> Floats:
    """DNI over `clear_dni`."""
    return ratio(dni, clear_dni(sun))


def usual_diffuse_index(beam: Floats) -> Floats:
    """DHI over extraterrestrial horizontal irradiance, for a `beam_index`."""
    return np.asarray(np.interp(beam, _BEAM_INDEX, _DIFFUSE_INDEX))


def diffuse_log_spread(beam: Floats) -> Floats:
    """The standard deviation of the logarithm of DHI, for a `beam_index`."""
    return np.asarray(np.interp(beam, _BEAM_INDEX, _LOG_SPREAD))


def brightest_ghi(sun: Sun) -> Floats:
    """A little more than any clear sky and some twilight, from the sun alone."""
    return np.where(sun.min_zenith < 91, sun.dni_extra * sun.cos_zenith**1.1 + 15, 0)


def brightest_diffuse(sun: Sun) -> Floats:
    """BSRN's extremely rare limit for DHI, less 1 W/m² for rounding."""
    return np.asarray(0.75 * sun.dni_extra * sun.cos_zenith**1.2 + 29)


def diffuse_for_beam(dni: Floats, dhi: Floats, sun: Sun) -> Floats:
    """The DHI that usually goes with `dni`, adjusted to the records of the site that have both."""
    beam = np.nan_to_num(beam_index(np.maximum(dni, 0), sun))
    usual = usual_diffuse_index(beam) * sun.ghi_extra
    classes, both = np.digitize(beam, _BEAM_INDEX), ~np.isnan(dni + dhi)
    own, general = (
        np.bincount(classes[both], each[both], len(_BEAM_INDEX) + 1) + _PRIOR_ENERGY
        for each in (dhi, usual)
    )
    return np.where(np.isnan(dni), np.nan, usual * (own / general)[classes])


def beam_for_ghi(ghi: Floats, clean_ghi: Floats) -> Floats:
    """The direct light on a horizontal plane that usually goes with `ghi`."""
    return np.asarray(
        ghi * np.interp(np.nan_to_num(ratio(ghi, clean_ghi)), _CLEARNESS, _BEAM_SHARE)
    )
