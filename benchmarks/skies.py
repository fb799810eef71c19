"""Simulated skies and their spectra. docs/spectra.md gives the ranges and what is left out."""

from typing import NamedTuple

import numpy as np

from benchmarks import clear_air
from benchmarks.clear_air import BINS, IN_MODEL
from benchmarks.two_stream import Layer, transmittance
from qa.core.arrays import Floats
from qa.models.spectral.equations import Conditions
from qa.models.spectral.fitting import Sample
from qa.physics.atmosphere import air_mass
from qa.physics.sun import SOLAR_CONSTANT

AEROSOL_ASYMMETRY, CLOUD_ASYMMETRY, DROPLET_NM = 0.65, 0.85, 10_000
# The imaginary index of refraction of liquid water, by nm (Hale and Querry 1973).
WATER_INDEX = {
    300: 1.6e-8,
    500: 1e-9,
    700: 3.35e-8,
    800: 1.25e-7,
    900: 4.86e-7,
    975: 3.48e-6,
    1000: 2.89e-6,
    1200: 9.89e-6,
    1400: 1.38e-4,
    1600: 8.55e-5,
    1800: 1.15e-4,
    2000: 1.1e-3,
    2200: 2.89e-4,
    2400: 9.56e-4,
    2600: 3.17e-3,
    3000: 0.272,
    4000: 4.6e-3,
}

# Scattering changes slowly with wavelength, so it is solved at these and interpolated.
_NODES = np.union1d(np.r_[285, 325:500:25, 550:1000:50, 1100:1800:200], list(WATER_INDEX))
_TO_BINS = np.array([np.interp(BINS, _NODES, row) for row in np.eye(len(_NODES))])
_ENERGY = clear_air.bin_energy("extraterrestrial")

# The share of a column that lies above a level is the relative pressure to these powers.
_LOW_LYING, _DRY_GAS = 4, 2  # vapour and aerosol thin out in 2 km, and air in 8 km
_THICKNESS = 0.02  # of a cloud, in relative pressure, over the root of its optical depth
_TRACE = 0.05  # the optical depth of an absorber that measures the path of diffuse light
_DARK = 1e-30  # two streams can give less than nothing below a thick cloud that absorbs strongly
_BLOCK = 250  # skies at a time


class Skies(NamedTuple):
    """Each is a column with a row for each sky."""

    cos_zenith: Floats
    water: Floats  # cm
    albedo: Floats
    pressure: Floats  # atmospheres
    ozone: Floats  # cm
    aerosol: Floats  # optical depth at 500 nm
    angstrom: Floats
    cloud_depth: Floats
    cloud_base: Floats  # its pressure over that at the ground
    cover: Floats
    shaded: Floats  # the share of the time without a beam

    @classmethod
    def random(cls, count: int, seed: int) -> "Skies":
        chance, shape = np.random.default_rng(seed), (count, 1)

        def log_uniform(low: float, high: float) -> Floats:
            return np.exp(chance.uniform(np.log(low), np.log(high), shape))

        cover = np.clip(chance.uniform(-0.5, 1.5, shape), 0, 1)
        return cls(
            cos_zenith=chance.uniform(0.05, 1, shape),
            water=chance.uniform(0.2**0.5, 7**0.5, shape) ** 2,
            albedo=chance.uniform(0.1, 0.3, shape),
            pressure=chance.triangular(0.65, 1, 1, shape),
            ozone=chance.uniform(0.24, 0.4, shape),
            aerosol=log_uniform(0.02, 0.8),
            angstrom=chance.uniform(0.5, 1.7, shape),
            cloud_depth=log_uniform(2, 80),
            cloud_base=chance.uniform(0.6, 0.95, shape),
            cover=cover,
            shaded=cover ** log_uniform(0.5, 2),
        )


def simulate(skies: Skies) -> Sample:
    count = len(skies.water)
    kb, kd = np.empty((2, count))
    ghi, dhi = np.empty((2, count, IN_MODEL.sum()))
    for start in range(0, count, _BLOCK):
        rows = slice(start, start + _BLOCK)
        beam, diffuse = _clearness(Skies(*(values[rows] for values in skies)))
        kb[rows], kd[rows] = beam @ _ENERGY / SOLAR_CONSTANT, diffuse @ _ENERGY / SOLAR_CONSTANT
        above = skies.cos_zenith[rows] * _ENERGY[IN_MODEL] / np.gradient(BINS[IN_MODEL])
        ghi[rows], dhi[rows] = (beam + diffuse)[:, IN_MODEL] * above, diffuse[:, IN_MODEL] * above
    sky = Conditions(skies.cos_zenith[:, 0], kb + kd, kd, kb, skies.water[:, 0])
    return Sample(sky, SOLAR_CONSTANT * sky.cos_zenith, np.arange(count), {"ghi": ghi, "dhi": dhi})


def _clearness(skies: Skies) -> tuple[Floats, Floats]:
    """Beam and diffuse light at BINS, as shares of what is above the air."""
    mass = air_mass(np.degrees(np.arccos(skies.cos_zenith)))
    depth = skies.pressure * clear_air.rayleigh_depth(BINS)
    depth += clear_air.aerosol_depth(BINS, skies.aerosol, skies.angstrom)
    path = np.broadcast_to(mass, depth.shape)
    beam = (1 - skies.shaded) * np.exp(-mass * depth) * _through_gases(skies, path, path)
    clear, overcast = (
        _diffuse(skies, mass, cloud) for cloud in (0 * skies.cloud_depth, skies.cloud_depth)
    )
    clear *= clear_air.skylight_factor(BINS)
    ozone = clear_air.ozone_transmittance(skies.ozone, skies.cos_zenith)
    return ozone * beam, ozone * ((1 - skies.cover) * clear + skies.cover * overcast)


def _through_gases(skies: Skies, vapour_mass: Floats, dry_mass: Floats) -> Floats:
    return clear_air.gas_transmittance(skies.water * vapour_mass, skies.pressure**2 * dry_mass)


def _diffuse(skies: Skies, mass: Floats, cloud_depth: Floats) -> Floats:
    """Gases absorb diffuse light along its own mean path, which is longer than the beam's in a
    cloud and shorter under a low sun. A trace of absorber that lies like the gas measures it."""
    top = skies.cloud_base - _THICKNESS * np.sqrt(skies.cloud_depth)
    levels = np.array([0 * top, top, skies.cloud_base, np.ones_like(top)])
    layers = _layers(skies, levels, cloud_depth)

    def log_diffuse(absorber: Floats) -> Floats:
        """The logarithm of the diffuse transmittance, with this depth added to each layer."""
        dimmed = [
            layer._replace(absorption=layer.absorption + more)
            for layer, more in zip(layers, absorber, strict=True)
        ]
        beam = np.exp(-mass * sum(layer.scattering + layer.absorption for layer in dimmed))
        return np.log(np.maximum(transmittance(dimmed, 1 / mass, skies.albedo) - beam, _DARK))

    def mean_mass(power: int) -> Floats:
        loss = plain - log_diffuse(_TRACE * np.diff(levels**power, axis=0))
        return np.maximum(loss, 0) / _TRACE @ _TO_BINS

    plain = log_diffuse(np.zeros(len(layers)))
    gases = _through_gases(skies, mean_mass(_LOW_LYING), mean_mass(_DRY_GAS))
    # The earth is round, so a low sun stands higher over the air that scatters its light.
    curvature = 1 / (mass * skies.cos_zenith)
    return curvature * np.exp(plain @ _TO_BINS) * gases


def _layers(skies: Skies, levels: Floats, cloud_depth: Floats) -> list[Layer]:
    """Above, within and below the cloud, at _NODES."""
    air = np.diff(levels, axis=0) * skies.pressure * clear_air.rayleigh_depth(_NODES)
    aerosol = np.diff(levels**_LOW_LYING, axis=0) * clear_air.aerosol_depth(
        _NODES, skies.aerosol, skies.angstrom
    )
    cloud = np.array([0 * cloud_depth, cloud_depth, 0 * cloud_depth])
    by_aerosol, by_cloud = aerosol * clear_air.aerosol_albedo(_NODES), cloud * _droplet_albedo()
    scattering = air + by_aerosol + by_cloud
    absorption = aerosol - by_aerosol + cloud - by_cloud
    asymmetry = (AEROSOL_ASYMMETRY * by_aerosol + CLOUD_ASYMMETRY * by_cloud) / scattering
    return [Layer(*each) for each in zip(scattering, absorption, asymmetry, strict=True)]


def _droplet_albedo() -> Floats:
    index = np.exp(np.interp(_NODES, list(WATER_INDEX), np.log(list(WATER_INDEX.values()))))
    return 1 - np.minimum(0.85 * 4 * np.pi * index / _NODES * DROPLET_NM, 0.45)
