"""Fit the shipped spectral coefficients to simulated skies: python -m benchmarks.fit_spectra

docs/spectra.md gives the ranges and the treatment of cloud.
"""

import numpy as np
import pvlib

from qa.core.arrays import Floats
from qa.models.spectral.coefficients import SHIPPED, Coefficients
from qa.models.spectral.equations import EVERYWHERE, WAVELENGTHS, Conditions
from qa.models.spectral.fitting import Sample, fit
from qa.physics.atmosphere import air_mass
from qa.physics.sun import SOLAR_CONSTANT

SEED, SKIES = 2011, 20_000
ABOUT = (
    "The coefficients are fitted to simulated skies. They are not Soga's, which are not published."
)
ASYMMETRY, DROPLET_NM = 0.85, 10_000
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
REFERENCE = pvlib.spectrum.get_reference_spectra()  # ASTM G173


def binned(wavelengths: Floats, values: Floats, width: float = 2) -> Floats:
    """The mean around each of WAVELENGTHS."""
    running = np.append(0, np.cumsum(np.diff(wavelengths) * (values[1:] + values[:-1]) / 2))
    low, high = (np.clip(WAVELENGTHS + side * width / 2, *wavelengths[[0, -1]]) for side in (-1, 1))
    energy = np.interp(high, wavelengths, running) - np.interp(low, wavelengths, running)
    return energy / np.where(high > low, high - low, np.nan)


EXTRATERRESTRIAL = binned(REFERENCE.index.to_numpy(), REFERENCE["extraterrestrial"].to_numpy())


def cloudless(cos_zenith: Floats, **air: Floats | float) -> tuple[Floats, Floats, Floats]:
    """SPECTRL2's wavelengths, and its beam and diffuse as shares of what is above the air."""
    zenith = np.degrees(np.arccos(cos_zenith))
    result = pvlib.spectrum.spectrl2(
        zenith, zenith, 0, relative_airmass=air_mass(zenith), dayofyear=np.ones_like(zenith), **air
    )
    above = result["dni_extra"]
    return result["wavelength"], (result["dni"] / above).T, (result["dhi"] / above / cos_zenith).T


def cloud_layer(wavelengths: Floats, depth: Floats) -> tuple[Floats, Floats]:
    """Transmittance and reflectance for diffuse light, by Eddington's two streams."""
    index = np.exp(np.interp(wavelengths, list(WATER_INDEX), np.log(list(WATER_INDEX.values()))))
    absorbed = np.minimum(0.85 * 4 * np.pi * index / wavelengths * DROPLET_NM, 0.45)
    forward = 1 - (1 - absorbed) * ASYMMETRY
    u = 2 / 3 * np.sqrt(3 * absorbed / forward)
    decay = np.exp(-np.outer(depth, np.sqrt(3 * absorbed * forward)))
    below = (1 + u) ** 2 - ((1 - u) * decay) ** 2
    return 4 * u * decay / below, (1 - u**2) * (1 - decay**2) / below


def simulate(count: int, seed: int) -> Sample:
    chance = np.random.default_rng(seed)

    def log_uniform(low: float, high: float) -> Floats:
        return np.exp(chance.uniform(np.log(low), np.log(high), count))

    cos_zenith, water = chance.uniform(0.05, 1, count), chance.uniform(0.2**0.5, 7**0.5, count) ** 2
    albedo, pressure = (
        chance.uniform(0.1, 0.3, count),
        101_325 * chance.triangular(0.65, 1, 1, count),
    )
    wavelengths, beam, diffuse = cloudless(
        cos_zenith,
        ground_albedo=albedo,
        surface_pressure=pressure,
        precipitable_water=water,
        ozone=chance.uniform(0.24, 0.4, count),
        aerosol_turbidity_500nm=log_uniform(0.02, 0.8),
        alpha=chance.uniform(0.5, 1.7, count),
    )

    passed, reflected = cloud_layer(wavelengths, log_uniform(2, 80))
    # What a cloud reflects, the air above sends partly back, and so does the ground below.
    rayleigh = np.outer(pressure / 101_325, 0.008735 * (wavelengths / 1000) ** -4.08)
    sent_back = (1 - reflected * rayleigh / (rayleigh + 4 / 3)) * (1 - reflected * albedo[:, None])
    overcast = (beam + diffuse) * np.minimum(passed / sent_back, 1)
    cover = np.clip(chance.uniform(-0.5, 1.5, count), 0, 1)[:, None]
    shaded = cover ** log_uniform(0.5, 2)[:, None]  # the share of the time without a beam
    diffuse = (1 - cover) * diffuse + cover * overcast
    beam = (1 - shaded) * beam

    fine = REFERENCE.index.to_numpy()
    hats = np.array([np.interp(fine, wavelengths, row) for row in np.eye(len(wavelengths))])
    lit = hats * REFERENCE["extraterrestrial"].to_numpy()
    to_index = np.trapezoid(lit, fine) / SOLAR_CONSTANT
    to_spectra = np.array([binned(fine, row) for row in lit])
    kb, kd = beam @ to_index, diffuse @ to_index
    spectra = {"ghi": beam + diffuse, "dhi": diffuse}
    return Sample(
        Conditions(cos_zenith, kb + kd, kd, kb, water),
        SOLAR_CONSTANT * cos_zenith,
        np.arange(count),
        {name: values @ to_spectra * cos_zenith[:, None] for name, values in spectra.items()},
    )


def fitted() -> Coefficients:
    return fit(simulate(SKIES, SEED), Coefficients("", EXTRATERRESTRIAL, {}), ABOUT, EVERYWHERE)[0]


if __name__ == "__main__":
    SHIPPED.write_bytes(fitted().to_json())
