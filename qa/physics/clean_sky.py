"""The cleanest sky that a site can have, and the upper bounds on irradiance that it gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import Calendar
from qa.physics import atmosphere, moisture
from qa.physics.sun import Sun

_DRIEST = 0.1  # cm of precipitable water, used where the dew point is unknown
_WATER_SHARE = 0.5  # of the estimate from the dew point; the upper air can be much drier
_AEROSOL_DEPTH = 0.27583 * 0.02 + 0.35 * 0.015  # broadband, from the depths at 380 and 500 nm
_OZONE = 0.3  # cm
_ALBEDO = 0.2
_FORWARD_SHARE = 0.85  # of the light that aerosol scatters
_LOWEST_SUN = 88.0  # degrees of zenith angle; the formulas do not hold beyond it
_TWILIGHT_ZENITH = 91.0  # degrees
_SCALE_HEIGHT = 8.4  # km, of the atmosphere

# Margins over the clean sky, set from measured hours. See docs/validation.md.
_DNI_CEILING_FACTOR, _DNI_CEILING_PER_KM, _DNI_CEILING_SLACK = 1.04, 0.012, 10.0
_REFRACTION = 1.0  # degrees
_CLOUD_EDGES = 320.0  # W/m² that cloud enhancement adds to an hourly mean, with the sun overhead
_CLOUD_EDGES_SHORT = 450.0  # W/m² more in the shortest records
_ESTIMATED_DNI_FACTOR, _ESTIMATED_GHI_FACTOR = 1.02, 1.1
_GHI_SLACK = 18.0  # W/m²


class Irradiance(NamedTuple):
    """Direct normal and global horizontal irradiance, in W/m²."""

    dni: Floats
    ghi: Floats


def bird(zenith: Floats, dni_extra: Floats, pressure: Floats, water: Floats | float) -> Irradiance:
    """Clear-sky irradiance by the Bird model, with almost no aerosol.

    pvlib has this model, but importing pvlib takes longer than checking a file.

    Parameters
    ----------
    zenith : ndarray
        Solar zenith angle, in degrees.
    dni_extra : ndarray
        Extraterrestrial normal irradiance, in W/m².
    pressure : ndarray
        Station pressure, in Pa.
    water : ndarray or float
        Precipitable water, in cm.

    Returns
    -------
    Irradiance
        In W/m². It is NaN at night.

    References
    ----------
    Bird and Hulstrom (1981).
    """
    # Single precision is accurate to 0.01 W/m², and takes a third of the time.
    zenith, dni_extra, pressure, water = map(_single, (zenith, dni_extra, pressure, water))
    mass = atmosphere.air_mass(zenith)
    air = mass * pressure / atmosphere.SEA_LEVEL_PRESSURE
    ozone, vapour = _OZONE * mass, water * mass
    mass_to, air_to = _powers(mass), _powers(air)
    rayleigh = np.exp(-0.0903 * air_to(0.84) * (1 + air - air_to(1.01)))
    absorbed_by_ozone = 0.1611 * ozone * _powers(1 + 139.48 * ozone)(-0.3034)
    absorbed_by_ozone += 0.002715 * ozone / (1 + 0.044 * ozone + 0.0003 * ozone**2)
    absorbed_by_water = 2.4959 * vapour / (_powers(1 + 79.034 * vapour)(0.6828) + 6.385 * vapour)
    gases = (1 - absorbed_by_ozone) * (1 - absorbed_by_water) * np.exp(-0.0127 * air_to(0.26))
    depth = _AEROSOL_DEPTH**0.873 * (1 + _AEROSOL_DEPTH - _AEROSOL_DEPTH**0.7088)
    aerosol = np.exp(-depth * mass_to(0.9108))
    unabsorbed = 1 - 0.1 * (1 - mass + mass_to(1.06)) * (1 - aerosol)
    scattered = 1 - aerosol / unabsorbed

    dni = 0.9662 * dni_extra * rayleigh * gases * aerosol
    downward = (0.5 * (1 - rayleigh) + _FORWARD_SHARE * scattered) / (1 - mass + mass_to(1.02))
    from_sky = 0.79 * dni_extra * gases * unabsorbed * downward
    sky_albedo = 0.0685 + (1 - _FORWARD_SHARE) * scattered
    ghi = (dni + from_sky) * np.cos(np.radians(zenith)) / (1 - _ALBEDO * sky_albedo)
    return Irradiance(dni.astype(np.float64), ghi.astype(np.float64))


def _single(values: Floats | float) -> Floats:
    return np.asarray(values).astype("float32")


def _powers(base: Floats) -> Callable[[float], Floats]:
    """A function that raises `base` to any power, in a third of the time that `**` takes."""
    logarithm = np.log(base)
    return lambda exponent: np.exp(exponent * logarithm)


@dataclass(frozen=True, eq=False)
class CleanSky:
    """Irradiance under a clean sky, and upper bounds, as means over each record.

    No valid measurement is above a *ceiling*. Estimates are limited to the *likely* bounds, which
    are lower: about one measured hour in a thousand exceeds them.

    Attributes
    ----------
    sun : Sun
    calendar : Calendar
    pressure : ndarray
        Station pressure in Pa, never missing.
    temp_dew : ndarray
        Dew point in °C, NaN where unknown.
    """

    sun: Sun
    calendar: Calendar
    pressure: Floats
    temp_dew: Floats

    @cached_property
    def irradiance(self) -> Irradiance:
        """DNI and GHI in W/m², with half the precipitable water that the dew point gives."""
        if np.isnan(self.temp_dew).all():
            return self.dry
        return self._with_water(_least_water(self.temp_dew))

    @cached_property
    def dry(self) -> Irradiance:
        """DNI and GHI in W/m², with 0.1 cm of precipitable water at any dew point."""
        return self._with_water(_DRIEST)

    def _with_water(self, water: Floats | float) -> Irradiance:
        sun = self.sun
        up = sun.cos_zenith > 0
        found = bird(
            np.minimum(sun.zenith_while_up[up], _LOWEST_SUN),
            sun.dni_extra[up],
            self.pressure[up],
            np.broadcast_to(water, len(up))[up],
        )
        dni, ghi = np.zeros((2, len(up)))
        dni[up] = found.dni * sun.sunlit[up]
        ghi[up] = found.ghi * sun.sunlit[up]
        return Irradiance(dni, ghi)

    @cached_property
    def dni_ceiling(self) -> Floats:
        """Ceiling of DNI in W/m², for the record's highest sun and the driest air of its day."""
        sun, days = self.sun, self.calendar.groups("day")
        water = days.spread(_least_water(days.reduce(np.fmin, self.temp_dew)))
        up = sun.gives_light
        zenith = np.clip(sun.min_zenith[up] - _REFRACTION, 0, _LOWEST_SUN)
        pressure = self.pressure[up]
        # The model has the same aerosol depth at every elevation, so the margin grows with height.
        height = np.maximum(_SCALE_HEIGHT * np.log(atmosphere.SEA_LEVEL_PRESSURE / pressure), 0)
        factor = _DNI_CEILING_FACTOR + _DNI_CEILING_PER_KM * height
        ceiling = np.full(len(up), _DNI_CEILING_SLACK)
        ceiling[up] += factor * bird(zenith, sun.dni_extra[up], pressure, water[up]).dni
        return ceiling

    @cached_property
    def ghi_ceiling(self) -> Floats:
        """Ceiling of GHI in W/m². It allows for cloud enhancement, which is stronger over snow."""
        edges = _CLOUD_EDGES * np.sqrt(self.sun.cos_zenith)
        return np.asarray(self.irradiance.ghi + edges + self._short_edges + _GHI_SLACK)

    @cached_property
    def likely_dni(self) -> Floats:
        """Upper bound for an estimate of DNI, in W/m²."""
        return _ESTIMATED_DNI_FACTOR * self.irradiance.dni

    @cached_property
    def likely_ghi(self) -> Floats:
        """Upper bound for an estimate of GHI, in W/m²; 0 at night."""
        bound = _ESTIMATED_GHI_FACTOR * self.irradiance.ghi + self._short_edges + _GHI_SLACK
        return np.where(self.sun.min_zenith < _TWILIGHT_ZENITH, bound, 0)

    @cached_property
    def _short_edges(self) -> Floats:
        shortness = max(1 - self.calendar.hours_per_record, 0)
        return np.asarray(_CLOUD_EDGES_SHORT * shortness * np.sqrt(self.sun.cos_zenith))


def _least_water(temp_dew: Floats) -> Floats:
    water = _WATER_SHARE * moisture.precipitable_water(temp_dew)
    return np.where(np.isnan(temp_dew), _DRIEST, water)
