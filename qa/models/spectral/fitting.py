"""The paper's fit: least squares for each wavelength and class of Kb."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio
from qa.core.errors import ReadError
from qa.core.weather import Weather
from qa.models.spectral.coefficients import Coefficients, FittedEquation
from qa.models.spectral.equations import EQUATIONS, WAVELENGTHS, Conditions, Equation
from qa.models.spectral.model import Sunlight
from qa.physics.closure import implied_dni
from qa.physics.sun import SOLAR_CONSTANT, sun_over

FEWEST_RECORDS = 30  # for one equation

_LOWEST_SUN = 0.05  # cos z; lower down, a clearness index is mostly the instrument's error
_FOLDS = 5
_ROOTS = np.linspace(-0.5, 1.5, 201)  # of the absorptions that are tried, to try small ones densely


@dataclass(frozen=True, eq=False)
class Sample:
    sky: Conditions
    above: Floats  # horizontal irradiance above the atmosphere, W/m²
    days: Ints
    spectra: Mapping[str, Floats]  # of ghi or dhi at WAVELENGTHS; NaN where not measured

    @classmethod
    def of(cls, weather: Weather, spectra: Mapping[str, Floats]) -> "Sample":
        sky, days = Conditions.of(weather), weather.calendar.groups("day").ids
        sample = cls(sky, sun_over(weather.calendar, weather.site).ghi_extra, days, spectra)
        return sample.at((sky.cos_zenith > _LOWEST_SUN) & (sky.kd > 0) & (sky.kt < 1.2))

    def at(self, records: Mask) -> "Sample":
        spectra = {name: values[records] for name, values in self.spectra.items()}
        return Sample(self.sky.at(records), self.above[records], self.days[records], spectra)


class SpectralErrors(NamedTuple):
    """For each wavelength, in W/m²/nm; NaN where nothing was measured."""

    mean: Floats  # of the measurements
    rmse: Floats
    bias: Floats


class SpectralFit(NamedTuple):
    coefficients: Coefficients
    records: dict[str, int]  # that each equation was fitted to; 0 if it was not
    left_out: dict[str, SpectralErrors]  # by component, on days that the fit did not see
    base: dict[str, SpectralErrors]  # of the coefficients that it started from


def calibrate(
    sample: Sample, base: Coefficients, name: str, about: str, with_water: Mask
) -> SpectralFit:
    """What the sample does not cover keeps the coefficients of `base`."""
    coefficients, records = fit(sample, base, about, with_water)
    days = np.unique(sample.days, return_inverse=True)[1]
    if not any(records.values()) or days.max() < 1:
        cause = f"a fit needs {FEWEST_RECORDS} spectra with GHI in one class of sky, from two days"
        raise ReadError(cause, name)
    left_out = {key: np.empty_like(values) for key, values in sample.spectra.items()}
    for fold in range(min(_FOLDS, days.max() + 1)):
        held = days % _FOLDS == fold
        unseen, _ = fit(sample.at(~held), base, about, with_water)
        for key, values in predicted(sample.at(held), unseen).items():
            left_out[key][held] = values
    return SpectralFit(
        coefficients, records, errors(sample, left_out), errors(sample, predicted(sample, base))
    )


def fit(
    sample: Sample, base: Coefficients, about: str, with_water: Mask
) -> tuple[Coefficients, dict[str, int]]:
    """`with_water` marks the wavelengths that get a term in precipitable water."""
    parts, counts = dict(base.parts), dict.fromkeys(EQUATIONS, 0)
    for name, equation in EQUATIONS.items():
        if equation.component not in sample.spectra:
            continue
        spectra = sample.spectra[equation.component]
        is_measured = ~np.isnan(spectra).all(axis=1) & equation.holds(sample.sky)
        covered = np.isnan(spectra[is_measured]).sum(axis=0) < is_measured.sum() / 10
        records = is_measured & ~np.isnan(spectra[:, covered]).any(axis=1)
        if not covered.any() or records.sum() < FEWEST_RECORDS:
            continue
        sky = sample.sky.at(records)
        above = np.outer(sample.above[records], base.extraterrestrial[covered] / SOLAR_CONSTANT)
        coefficients = (
            base.parts[name].coefficients.copy()
            if name in base.parts
            else np.zeros((len(equation.terms(sky)) + 1, len(WAVELENGTHS)))
        )
        coefficients[:, covered] = solve(
            equation, sky, spectra[records][:, covered] / above, with_water[covered]
        )
        parts[name] = FittedEquation(
            coefficients, np.array([(each.min(), each.max()) for each in sky])
        )
        counts[name] = int(records.sum())
    return Coefficients(about, base.extraterrestrial, parts), counts


def solve(equation: Equation, sky: Conditions, clearness: Floats, absorbs: Mask) -> Floats:
    """The coefficients for each column of `clearness`. Only the absorption is not linear."""
    terms = np.column_stack(equation.terms(sky))
    coefficients = np.zeros((terms.shape[1] + 1, clearness.shape[1]))
    coefficients[:-1] = np.linalg.lstsq(terms, clearness)[0]
    if absorbs.any() and np.ptp(sky.water) > 0.1:
        coefficients[-1, absorbs] = _best_absorption(terms, sky.water, clearness[:, absorbs])
    for column in np.flatnonzero(coefficients[-1]):
        damped = terms * np.exp(coefficients[-1, column] * sky.water)[:, None]
        coefficients[:-1, column] = np.linalg.lstsq(damped, clearness[:, column])[0]
    return coefficients


def errors(sample: Sample, estimates: Mapping[str, Floats]) -> dict[str, SpectralErrors]:
    def of(measured: Floats, estimated: Floats) -> SpectralErrors:
        known, error = ~np.isnan(measured), np.nan_to_num(estimated - measured)
        mean, square, bias = (
            ratio(v.sum(axis=0), known.sum(axis=0))
            for v in (np.nan_to_num(measured), error**2, error)
        )
        return SpectralErrors(mean, np.sqrt(square), bias)

    return {name: of(values, estimates[name]) for name, values in sample.spectra.items()}


def predicted(sample: Sample, fitted: Coefficients) -> dict[str, Floats]:
    sky = sample.sky
    ghi, dhi = sky.kt * sample.above, sky.kd * sample.above
    spectra = Sunlight(sky, ghi, implied_dni(ghi, dhi, sky.cos_zenith), dhi, fitted).spectra()
    return {name: spectra[name].astype(np.float64) for name in sample.spectra}


def _best_absorption(terms: Floats, water: Floats, clearness: Floats) -> Floats:
    """One projection for each candidate serves all wavelengths; a parabola refines the best."""

    def explained(root: float) -> Floats:
        basis = np.linalg.qr(terms * np.exp(-root * abs(root) * water)[:, None])[0]
        return np.asarray(((basis.T @ clearness) ** 2).sum(axis=0))

    scores = np.array([explained(root) for root in _ROOTS])
    best = np.clip(scores.argmax(axis=0), 1, len(_ROOTS) - 2)
    before, at, after = (scores[best + step, np.arange(len(best))] for step in (-1, 0, 1))
    shift = np.clip(np.nan_to_num(ratio(after - before, 2 * (2 * at - before - after))), -1, 1)
    roots = _ROOTS[best] + shift * (_ROOTS[1] - _ROOTS[0])
    return np.asarray(-roots * np.abs(roots))
