"""How much a cloudless atmosphere scatters and absorbs at each wavelength.

Air, aerosol and ozone are those of SPECTRL2 (Bird and Riordan 1984). Its other gas bands are too
coarse and too shallow, so their depths are read from the direct spectrum of ASTM G173.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
import pvlib

from qa.core.arrays import Floats, Mask
from qa.models.spectral.equations import WAVELENGTHS

REFERENCE = pvlib.spectrum.get_reference_spectra()  # ASTM G173
G173_AIR_MASS, G173_WATER, G173_OZONE, G173_AEROSOL, G173_ANGSTROM = 1.5, 1.42, 0.34, 0.084, 1.14

# Bins for the whole solar spectrum: those of the model, and wider ones on both sides.
_EDGES = np.r_[280, 299:349:10, WAVELENGTHS - 1, 1701:3999:20, 4000].astype(np.float64)
BINS = (_EDGES[1:] + _EDGES[:-1]) / 2
IN_MODEL = np.isin(BINS, WAVELENGTHS)

# Where G173 shows no band, in nm. Below the first, bands are too weak to read.
_WINDOWS = (456, 494, 676, 752, 872, 1030, 1246, 1558)
# Each bin belongs to the gas that absorbs most there. All that are not listed are water vapour's.
_DRY_LINES = (
    *((626, 634), (684, 694), (756, 774)),  # O₂
    *((1564, 1684), (1990, 2090), (2190, 2350)),  # CO₂ and CH₄
)
_OXYGEN_PAIRS = ((456, 494), (512, 586), (606, 624), (1032, 1080), (1248, 1284))
_OPAQUE = 1e-12  # a transmittance
_OZONE_HEIGHT = 22 / 6370  # over the radius of the earth


def bin_energy(column: str) -> Floats:
    """W/m² of one of G173's spectra in each of BINS."""
    return energy_between(REFERENCE.index.to_numpy(), REFERENCE[column].to_numpy(), _EDGES)


def energy_between(wavelengths: Floats, values: Floats, edges: Floats) -> Floats:
    running = np.append(0, np.cumsum(np.diff(wavelengths) * (values[1:] + values[:-1]) / 2))
    return np.diff(np.interp(edges, wavelengths, running))


def binned(wavelengths: Floats, values: Floats) -> Floats:
    """The mean around each of WAVELENGTHS; NaN beyond the given ones."""
    edges = np.clip(np.append(WAVELENGTHS - 1, WAVELENGTHS[-1] + 1), *wavelengths[[0, -1]])
    widths = np.diff(edges)
    return energy_between(wavelengths, values, edges) / np.where(widths > 0, widths, np.nan)


def standard(column: str) -> Floats:
    """One of G173's spectra at WAVELENGTHS."""
    return binned(REFERENCE.index.to_numpy(), REFERENCE[column].to_numpy())


def rayleigh_depth(wavelengths: Floats) -> Floats:
    """At sea level."""
    microns = wavelengths / 1000
    return 1 / (microns**4 * (115.6406 - 1.3366 / microns**2))


def aerosol_depth(wavelengths: Floats, at_500: Floats | float, angstrom: Floats | float) -> Floats:
    return at_500 * (wavelengths / 500) ** -angstrom


def aerosol_albedo(wavelengths: Floats) -> Floats:
    """The share of a rural aerosol's depth that is scattering."""
    return 0.945 * np.exp(-0.095 * np.log(wavelengths / 400) ** 2)


def skylight_factor(wavelengths: Floats) -> Floats:
    """SPECTRL2's empirical correction of cloudless skylight, below 450 nm."""
    return np.minimum(((wavelengths + 550) / 1000) ** 1.8, 1)


def ozone_transmittance(ozone: Floats | float, cos_zenith: Floats | float) -> Floats:
    """At BINS, for a column in cm."""
    path = (1 + _OZONE_HEIGHT) / np.sqrt(cos_zenith**2 + 2 * _OZONE_HEIGHT)
    return np.exp(-_ozone_depth() * ozone * path)


def gas_transmittance(water_path: Floats, dry_path: Floats) -> Floats:
    """Both have a row for each sky and a column for each of BINS.

    `water_path` is the water along the light's way, in cm. `dry_path` is the air mass times the
    square of the pressure in atmospheres, because pressure also widens lines and forms pairs.
    """
    depth = np.zeros(water_path.shape)
    for gas in _gases():
        path = (water_path if gas.is_water else dry_path)[:, gas.bins]
        depth[:, gas.bins] = gas.growth(path * gas.strength)
    return np.exp(-depth)


class _Gas(NamedTuple):
    bins: Mask
    is_water: bool
    growth: Callable[[Floats], Floats]  # from strength times path to optical depth
    strength: Floats


@cache
def _gases() -> list[_Gas]:
    """The strengths with which SPECTRL2's curves of growth give G173's depths in G173's air."""

    def within(bands: tuple[tuple[int, int], ...]) -> Mask:
        return np.any([(low <= BINS) & (high >= BINS) for low, high in bands], axis=0)

    def gas(bins: Mask, is_water: bool, growth: Callable[[Floats], Floats]) -> _Gas:
        tried = np.geomspace(1e-6, 1e7, 2000)
        path = G173_AIR_MASS * (G173_WATER if is_water else 1)
        return _Gas(bins, is_water, growth, np.interp(depth[bins], growth(tried), tried, 0) / path)

    depth, lines, pairs = _g173_band_depth(), within(_DRY_LINES), within(_OXYGEN_PAIRS)
    return [
        gas(~lines & ~pairs, True, lambda x: 0.2385 * x / (1 + 20.07 * x) ** 0.45),
        gas(lines, False, lambda x: 1.41 * x / (1 + 118.93 * x) ** 0.45),
        gas(pairs, False, lambda x: x),
    ]


def _g173_band_depth() -> Floats:
    """What G173's beam loses beyond air, aerosol and ozone, above its level in the windows."""
    smooth = rayleigh_depth(BINS) + aerosol_depth(BINS, G173_AEROSOL, G173_ANGSTROM)
    expected = np.exp(-G173_AIR_MASS * smooth) * ozone_transmittance(G173_OZONE, 1 / G173_AIR_MASS)
    passed = np.maximum(bin_energy("direct") / bin_energy("extraterrestrial"), _OPAQUE)
    depth = np.log(expected / passed)
    depth -= np.interp(BINS, _WINDOWS, np.interp(_WINDOWS, BINS, depth))
    return np.where(_WINDOWS[0] < BINS, np.maximum(depth, 0), 0)


@cache
def _ozone_depth() -> Floats:
    """Of 1 cm. pvlib keeps the table private, so it is read from two beams from the zenith."""
    result = pvlib.spectrum.spectrl2(0, 0, 0, 0, 101_325, 1, 0, np.array([0, 1]), 0, dayofyear=1)
    without, through = result["dni"].T
    return np.interp(BINS, result["wavelength"], np.log(without / through))
