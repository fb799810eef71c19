"""The spectral model against spectra that it was not fitted to: python -m benchmarks.spectra"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

import qa
from benchmarks import granada
from benchmarks.clear_air import REFERENCE, binned, standard
from benchmarks.fit_spectra import SEED
from benchmarks.skies import Skies, simulate
from benchmarks.stations import data_folder
from benchmarks.timing import best_times, peak_memory
from qa.core.arrays import Floats
from qa.models.spectral import fitting
from qa.models.spectral.coefficients import shipped
from qa.models.spectral.equations import WAVELENGTHS, Conditions
from qa.physics import moisture
from qa.physics.atmosphere import air_mass
from qa.physics.sun import SOLAR_CONSTANT, sun_over

SAMPLE = Path(__file__).parent.parent / "fixtures" / "sound.epw"
SINGAPORE = qa.Site(1.34, 103.96, 8)
SINGAPORE_BANDWIDTH = 8  # nm at half height; it is not stated, and this fits best
SKY_TYPES = {"CS": "clear", "IS": "intermediate", "OS": "overcast"}
AIR = {"ground_albedo": 0.2, "surface_pressure": 101_325, "ozone": 0.34}
SHORT = WAVELENGTHS < 900
G173_INCIDENCE = np.cos(np.radians(48.19 - 37))  # of the beam on the plane of its global spectrum
GRANADA_LEVELS = {  # W/m²
    "From 500": (500, np.inf),
    "200 to 500": (200, 500),
    "50 to 200": (granada.DAYLIGHT_FROM, 200),
    "All from 50": (granada.DAYLIGHT_FROM, np.inf),
    "20 to 50": (20, granada.DAYLIGHT_FROM),
    "Under 20": (0, 20),
}
GRANADA_BANDS = (  # nm
    *((360, 400), (410, 500), (510, 690), (700, 890), (900, 1100)),
    *((760, 760), (930, 960)),  # oxygen and water
)


def shape_error(estimated: Floats, measured: Floats) -> float:
    """RMSE over the mean, below 900 nm, once both hold the same energy there."""
    known = SHORT & ~np.isnan(measured)
    ours, theirs = (each[known] / each[known].mean() for each in (estimated, measured))
    return float(np.sqrt(np.mean((ours - theirs) ** 2)))


def cloudless(cos_zenith: Floats, **air: Floats | float) -> tuple[Floats, Floats, Floats]:
    """SPECTRL2's wavelengths, and its beam and diffuse as shares of what is above the air."""
    zenith = np.degrees(np.arccos(cos_zenith))
    result = pvlib.spectrum.spectrl2(
        zenith, zenith, 0, relative_airmass=air_mass(zenith), dayofyear=np.ones_like(zenith), **air
    )
    above = result["dni_extra"]
    return result["wavelength"], (result["dni"] / above).T, (result["dhi"] / above / cos_zenith).T


def plain_spectrl2(cos_zenith: float, water: float, aerosol: float) -> tuple[Floats, Floats]:
    """Direct normal and global, as pvlib gives them."""
    zenith = np.degrees(np.arccos([cos_zenith]))
    result = pvlib.spectrum.spectrl2(
        zenith,
        zenith,
        0,
        relative_airmass=pvlib.atmosphere.get_relative_airmass(zenith),
        precipitable_water=water,
        aerosol_turbidity_500nm=aerosol,
        dayofyear=np.array([94]),
        **AIR,
    )
    dni, ghi = (
        np.interp(WAVELENGTHS, result["wavelength"], result[key][:, 0])
        for key in ("dni", "poa_global")
    )
    return dni, ghi


def singapore(folder: Path) -> Iterator[tuple[str, float, float]]:
    """The sky type, our error and SPECTRL2's, for each spectrum with the sun above 15°.

    GHI is from a separate station, or else from illuminance at 110 lm/W, and is split by the
    default model. The air is taken as 28 °C with a dew point of 24 °C.
    """
    for row in pd.read_csv(folder / "metadata.csv").itertuples():
        (file,) = folder.glob(f"datasets/{row.MonthYear}-{row.Time.replace(':', '')}-*")
        measured = binned(*pd.read_csv(file).to_numpy().T)
        time = pd.to_datetime(f"{row.MonthYear} {row.Time} +0800", format="%d%b%y %H:%M %z")
        ghi = row.GlobalIllum / 110 if np.isnan(row.GlobalIrrad) else row.GlobalIrrad
        index = pd.date_range(time, periods=2, freq="min")
        frame = pd.DataFrame({"ghi": ghi, "temp_air": 28, "temp_dew": 24}, index=index)
        weather = qa.read(frame, site=SINGAPORE, label="middle")
        cos_zenith = sun_over(weather.calendar, SINGAPORE).cos_zenith[0]
        if cos_zenith > np.sin(np.radians(15)):
            ours = qa.spectrum(weather).ghi.iloc[0].to_numpy()
            theirs = plain_spectrl2(
                cos_zenith, moisture.precipitable_water(np.array([24.0]))[0], 0.3
            )[1]
            kind = SKY_TYPES.get(row.SkyType[-2:], "low sun")
            ours, theirs = granada.as_measured(
                np.array([ours, theirs]), WAVELENGTHS, SINGAPORE_BANDWIDTH
            )
            yield kind, shape_error(ours, measured), shape_error(theirs, measured)


def astm() -> dict[str, tuple[float, float]]:
    """Our error and SPECTRL2's. The standard has no DHI, so that is SPECTRL2's for its air.

    Its global spectrum is for a tilted plane. Ours is the beam on that plane, and as much of the
    horizontal diffuse spectrum as gives the same total.
    """
    fine, cos_zenith = REFERENCE.index.to_numpy(), np.array([1 / 1.5])
    wavelengths, _, diffuse = cloudless(
        cos_zenith, precipitable_water=1.42, aerosol_turbidity_500nm=0.084, **AIR
    )
    kd = (
        np.trapezoid(np.interp(fine, wavelengths, diffuse[0]) * REFERENCE["extraterrestrial"], fine)
        / SOLAR_CONSTANT
    )
    kb = np.trapezoid(REFERENCE["direct"], fine) / SOLAR_CONSTANT
    sky = Conditions(cos_zenith, *np.array([[kb + kd], [kd], [kb], [1.42]]))
    sample = fitting.Sample(
        sky, SOLAR_CONSTANT * cos_zenith, np.zeros(1), {"ghi": None, "dhi": None}
    )
    ghi, dhi = fitting.predicted(sample, shipped()).values()
    plain_dni, plain_ghi = plain_spectrl2(1 / 1.5, 1.42, 0.084)
    models = (((ghi - dhi)[0] * 1.5, dhi[0]), (plain_dni, plain_ghi - plain_dni / 1.5))
    direct, tilted = standard("direct"), standard("global")

    def on_plane(dni: Floats, diffuse: Floats) -> Floats:
        beam = dni * G173_INCIDENCE
        return beam + diffuse * (tilted - beam).sum() / diffuse.sum()

    return {
        "direct": tuple(shape_error(dni, direct) for dni, _ in models),
        "global": tuple(shape_error(on_plane(*parts), tilted) for parts in models),
    }


def granada_tables(folder: Path) -> Iterator[str]:
    measured, possible = granada.read(folder), granada.possible_spectra(shipped())
    pairs = granada.nearest(measured, possible)
    foretold = granada.nearest(measured, possible, ~granada.INFRARED)
    fixed = granada.nearest(
        measured, granada.as_measured(standard("global")[None], granada.CHANNELS, granada.BANDWIDTH)
    )
    yield (
        "\n| Granada, W/m² | Count | Share of energy | 360-1100 nm | 900-1100 nm "
        "| 900-1100 nm, predicted | G173 global, 360-1100 nm |"
    )
    yield "|---" + "|--:" * 6 + "|"
    for name, ends in GRANADA_LEVELS.items():
        group = pairs.between(*ends)
        shares = (
            group.level.sum() / pairs.level.sum(),
            group.error(),
            group.error(granada.INFRARED),
            foretold.between(*ends).error(granada.INFRARED),
            fixed.between(*ends).error(),
        )
        yield f"| {name} | {len(group.level):,} | " + " | ".join(f"{v:.1%}" for v in shares) + " |"

    bands = (f"{low}-{high}" if low < high else f"{low}" for low, high in GRANADA_BANDS)
    yield "\n| Bias by nm | " + " | ".join(bands) + " |"
    yield "|---" + "|--:" * len(GRANADA_BANDS) + "|"
    for name, ends in GRANADA_LEVELS.items():
        biases = (pairs.between(*ends).bias(*band) for band in GRANADA_BANDS)
        yield f"| {name} | " + " | ".join(f"{v:+.1%}" for v in biases) + " |"


def cost_of_a_year() -> Iterator[str]:
    weather = qa.read(SAMPLE)
    cos_zenith = sun_over(weather.calendar, weather.site).cos_zenith
    peer = partial(cloudless, precipitable_water=2, aerosol_turbidity_500nm=0.1, **AIR)
    jobs = {
        "All three spectra": lambda: qa.spectrum(weather).dni,
        "Band totals": lambda: qa.spectrum(weather).to_frame(),
    }
    hours = (np.maximum(cos_zenith, 0.01), cos_zenith[cos_zenith > 0])
    *own, whole, daylight = best_times(*jobs.values(), *(partial(peer, each) for each in hours))
    yield "\n| A year, with its check | Time over `spectrl2`'s | Over its daylight alone | Peak |"
    yield "|---|--:|--:|--:|"
    for (name, job), time in zip(jobs.items(), own, strict=True):
        megabytes = peak_memory(job) / 1e6
        yield f"| {name} | {time / whole:.2f} | {time / daylight:.2f} | {megabytes:.0f} MB |"


def main() -> None:
    print("| Spectra | Count | This model | Its worst | SPECTRL2 |\n|---|--:|--:|--:|--:|")
    rows = pd.DataFrame(singapore(data_folder() / "spectra"), columns=["sky", "ours", "theirs"])
    for kind, group in [*rows.groupby("sky"), ("all", rows)]:
        ours, theirs = (np.sqrt(np.mean(group[key] ** 2)) for key in ("ours", "theirs"))
        figures = f"{len(group)} | {ours:.1%} | {group['ours'].max():.1%} | {theirs:.1%}"
        print(f"| Singapore, global: {kind} | {figures} |")
    for name, (ours, theirs) in astm().items():
        print(f"| ASTM G173, {name} | 1 | {ours:.1%} | | {theirs:.1%} |")
    print(*granada_tables(data_folder() / "spectra"), sep="\n")

    unseen = simulate(Skies.random(4000, SEED + 1))
    for name, errors in fitting.errors(unseen, fitting.predicted(unseen, shipped())).items():
        share = (errors.rmse / errors.mean)[SHORT]
        figures = f"median {np.median(share):.1%}, highest {share.max():.1%}"
        print(f"\nRMSE by wavelength below 900 nm, {name} of other simulated skies: {figures}.")
    print(*cost_of_a_year(), sep="\n")


if __name__ == "__main__":
    main()
