"""The fit of Soga (2011): least squares for each wavelength and class of Kb."""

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
_HIGHEST_KT = 1.2
_LEAST_WATER_RANGE = 0.1  # cm, needed to fit an absorption
_FOLDS = 5
# Signed square roots of the candidate absorptions, so that small ones are sampled more densely.
_ROOTS = np.linspace(-0.5, 1.5, 201)


@dataclass(frozen=True, eq=False)
class Sample:
    """Spectra to fit, with the conditions of each record.

    Attributes
    ----------
    sky : Conditions
    above : ndarray
        Extraterrestrial horizontal irradiance, in W/m².
    days : ndarray
        The index of each record's day.
    spectra : mapping
        For "ghi", "dhi" or both: a row for each record and a column for each of `WAVELENGTHS`, in
        W/m²/nm; NaN where not measured.
    """

    sky: Conditions
    above: Floats
    days: Ints
    spectra: Mapping[str, Floats]

    @classmethod
    def of(cls, weather: Weather, spectra: Mapping[str, Floats]) -> "Sample":
        """The records that suit a fit: cos z above 0.05, DHI above 0, and Kt under 1.2."""
        sky, days = Conditions.of(weather), weather.calendar.groups("day").ids
        sample = cls(sky, sun_over(weather.calendar, weather.site).ghi_extra, days, spectra)
        return sample.at((sky.cos_zenith > _LOWEST_SUN) & (sky.kd > 0) & (sky.kt < _HIGHEST_KT))

    def at(self, records: Mask) -> "Sample":
        """The sample of the selected records."""
        spectra = {name: values[records] for name, values in self.spectra.items()}
        return Sample(self.sky.at(records), self.above[records], self.days[records], spectra)


class SpectralErrors(NamedTuple):
    """The errors of estimated spectra.

    Attributes
    ----------
    mean, rmse, bias : ndarray
        The mean of the measurements, and the RMSE and bias of the estimates. They are in W/m²/nm
        for each wavelength, and NaN where nothing was measured.
    """

    mean: Floats
    rmse: Floats
    bias: Floats


class SpectralFit(NamedTuple):
    """Fitted coefficients and their errors.

    Attributes
    ----------
    coefficients : Coefficients
    records : dict of int
        The number of records that each equation was fitted to; 0 if it was not fitted.
    left_out : dict of SpectralErrors
        For each component, the errors on days that were left out of the fit.
    base : dict of SpectralErrors
        For each component, the errors of the base coefficients.
    """

    coefficients: Coefficients
    records: dict[str, int]
    left_out: dict[str, SpectralErrors]
    base: dict[str, SpectralErrors]


def calibrate(
    sample: Sample, base: Coefficients, name: str, about: str, with_water: Mask
) -> SpectralFit:
    """Fit coefficients to measured spectra, and cross-validate them by day in up to five folds.

    Parameters
    ----------
    sample : Sample
    base : Coefficients
        They are kept for the wavelengths and classes of sky that the sample does not cover.
    name : str
        The name of the source, for the error message.
    about, with_water
        As in `fit`.

    Returns
    -------
    SpectralFit

    Raises
    ------
    ReadError
        If no equation has `FEWEST_RECORDS` spectra, or the sample has only one day.
    """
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
    """Fit each equation for which the sample has at least `FEWEST_RECORDS` spectra.

    Parameters
    ----------
    sample : Sample
    base : Coefficients
        They are kept for the wavelengths and classes of sky that the sample does not cover.
    about : str
        A sentence that says what the coefficients are fitted to.
    with_water : ndarray of bool
        Which of `WAVELENGTHS` get a term in precipitable water.

    Returns
    -------
    coefficients : Coefficients
    records : dict of int
        The number of records that each equation was fitted to; 0 if it was not fitted.

    References
    ----------
    Soga (2011).
    """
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
    """Fit one equation by least squares. It is linear in all coefficients but the absorption.

    Parameters
    ----------
    equation : Equation
    sky : Conditions
    clearness : ndarray
        The spectral clearness index, with a row for each record and a column for each wavelength.
    absorbs : ndarray of bool
        Which columns get a term in precipitable water. None does if the water varies by 0.1 cm or
        less.

    Returns
    -------
    ndarray
        A column for each wavelength, and a row for each term. The last row is the coefficient of
        precipitable water in the exponent, per cm.
    """
    terms = np.column_stack(equation.terms(sky))
    coefficients = np.zeros((terms.shape[1] + 1, clearness.shape[1]))
    coefficients[:-1] = np.linalg.lstsq(terms, clearness)[0]
    if absorbs.any() and np.ptp(sky.water) > _LEAST_WATER_RANGE:
        coefficients[-1, absorbs] = _best_absorption(terms, sky.water, clearness[:, absorbs])
    for column in np.flatnonzero(coefficients[-1]):
        damped = terms * np.exp(coefficients[-1, column] * sky.water)[:, None]
        coefficients[:-1, column] = np.linalg.lstsq(damped, clearness[:, column])[0]
    return coefficients


def errors(sample: Sample, estimates: Mapping[str, Floats]) -> dict[str, SpectralErrors]:
    """Compare estimated spectra with those of a sample.

    Parameters
    ----------
    sample : Sample
    estimates : mapping
        Spectra in W/m²/nm, with the keys and shapes of `sample.spectra`.

    Returns
    -------
    dict of SpectralErrors
        For each component, in W/m²/nm. A positive bias means that the estimate is too high.
    """

    def of(measured: Floats, estimated: Floats) -> SpectralErrors:
        known, error = ~np.isnan(measured), np.nan_to_num(estimated - measured)
        mean, square, bias = (
            ratio(v.sum(axis=0), known.sum(axis=0))
            for v in (np.nan_to_num(measured), error**2, error)
        )
        return SpectralErrors(mean, np.sqrt(square), bias)

    return {name: of(values, estimates[name]) for name, values in sample.spectra.items()}


def predicted(sample: Sample, fitted: Coefficients) -> dict[str, Floats]:
    """The model's spectra for the records of a sample.

    Parameters
    ----------
    sample : Sample
    fitted : Coefficients

    Returns
    -------
    dict of ndarray
        In W/m²/nm, with the keys and shapes of `sample.spectra`.
    """
    sky = sample.sky
    ghi, dhi = sky.kt * sample.above, sky.kd * sample.above
    spectra = Sunlight(sky, ghi, implied_dni(ghi, dhi, sky.cos_zenith), dhi, fitted).spectra()
    return {name: spectra[name].astype(np.float64) for name in sample.spectra}


def _best_absorption(terms: Floats, water: Floats, clearness: Floats) -> Floats:
    """The best absorption for each wavelength: a grid search, refined with a parabola.

    Each candidate needs only one projection for all wavelengths.
    """

    def explained(root: float) -> Floats:
        basis = np.linalg.qr(terms * np.exp(-root * abs(root) * water)[:, None])[0]
        return np.asarray(((basis.T @ clearness) ** 2).sum(axis=0))

    scores = np.array([explained(root) for root in _ROOTS])
    best = np.clip(scores.argmax(axis=0), 1, len(_ROOTS) - 2)
    before, at, after = (scores[best + step, np.arange(len(best))] for step in (-1, 0, 1))
    shift = np.clip(np.nan_to_num(ratio(after - before, 2 * (2 * at - before - after))), -1, 1)
    roots = _ROOTS[best] + shift * (_ROOTS[1] - _ROOTS[0])
    return np.asarray(-roots * np.abs(roots))
