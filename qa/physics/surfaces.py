"""Sunlight on façades and on a PV array, from DNI and DHI as a simulation takes them."""

from collections.abc import Mapping

import numpy as np

from qa.core.arrays import Floats
from qa.physics.atmosphere import air_mass
from qa.physics.closure import implied_ghi
from qa.physics.sun import Sun

Plane = tuple[float, float]  # tilt, and azimuth clockwise from north, in degrees

SURFACES: Mapping[str, Plane] = {
    "roof": (0, 180),
    "north": (90, 0),
    "east": (90, 90),
    "south": (90, 180),
    "west": (90, 270),
}
_ALBEDO = 0.2

# The reference array has the defaults of PVWatts version 5.
_TILTS = (10, 45)  # degrees; between these, the tilt is the latitude
_POWER_PER_KELVIN = -0.0047
_SYSTEM_LOSSES = 0.14
_USUAL_AIR, _USUAL_WIND = 20.0, 1.0  # °C and m/s, where the weather has none


def on_planes(dni: Floats, dhi: Floats, sun: Sun, planes: Mapping[str, Plane]) -> dict[str, Floats]:
    """Irradiance on each plane, by Perez's transposition.

    Parameters
    ----------
    dni, dhi : ndarray
        In W/m². What is missing, negative or at night counts as zero.
    sun : Sun
    planes : mapping
        The tilt and the azimuth of each plane, in degrees.

    Returns
    -------
    dict of ndarray
        In W/m², with a ground albedo of 0.2.

    References
    ----------
    Perez et al. (1990), Solar Energy 44(5), 271-289.
    """
    from pvlib.irradiance import get_total_irradiance  # slow to load

    is_day = sun.cos_zenith > 0
    dni, dhi = np.fmax(dni[is_day], 0), np.fmax(dhi[is_day], 0)
    sky = {
        "solar_zenith": sun.zenith[is_day],
        "solar_azimuth": sun.azimuth[is_day],
        "dni": dni,
        "dhi": dhi,
        "ghi": implied_ghi(dni, dhi, sun.cos_zenith[is_day]),
        "dni_extra": sun.dni_extra[is_day],
        "airmass": air_mass(sun.zenith[is_day]),
    }
    found = {name: np.zeros(len(is_day)) for name in planes}
    with np.errstate(all="ignore"):
        for name, plane in planes.items():
            parts = get_total_irradiance(*plane, **sky, albedo=_ALBEDO, model="perez")
            found[name][is_day] = np.nan_to_num(parts["poa_global"])
    return found


def array_plane(latitude: float) -> Plane:
    """The orientation of the reference PV array, which faces the equator.

    Parameters
    ----------
    latitude : float
        In degrees, north positive.

    Returns
    -------
    tilt, azimuth : float
        In degrees. The tilt is the absolute latitude, limited to the range from 10 to 45.
    """
    return float(np.clip(abs(latitude), *_TILTS)), 180 if latitude >= 0 else 0


def array_power(irradiance: Floats, temp_air: Floats, wind_speed: Floats) -> Floats:
    """AC power of the reference PV array, an open rack of glass and polymer modules.

    Parameters
    ----------
    irradiance : ndarray
        On the plane of the array, in W/m².
    temp_air : ndarray
        In °C; 20 where it is missing.
    wind_speed : ndarray
        In m/s; 1 where it is missing.

    Returns
    -------
    ndarray
        In W for each kW of rated DC power. The inverter has the same rating.

    References
    ----------
    Dobos (2014), PVWatts Version 5 Manual, NREL/TP-6A20-62641.
    """
    from pvlib import inverter, pvsystem, temperature  # slow to load

    air = np.where(np.isnan(temp_air), _USUAL_AIR, temp_air)
    wind = np.where(wind_speed >= 0, wind_speed, _USUAL_WIND)
    mounting = temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"]["open_rack_glass_polymer"]
    cell = temperature.sapm_cell(irradiance, air, wind, **mounting)
    direct = pvsystem.pvwatts_dc(irradiance, cell, 1000, _POWER_PER_KELVIN) * (1 - _SYSTEM_LOSSES)
    with np.errstate(all="ignore"):
        return np.asarray(inverter.pvwatts(np.fmax(direct, 0), 1000))
