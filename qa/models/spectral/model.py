"""From broadband irradiance to spectra that are consistent with it and with each other."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Singles, ratio
from qa.core.weather import Weather
from qa.models.spectral import bands
from qa.models.spectral.coefficients import Coefficients
from qa.models.spectral.equations import EQUATIONS, WAVELENGTHS, Conditions
from qa.physics.sun import SOLAR_CONSTANT

_MOST_WITHIN = 0.99  # the largest fraction of broadband irradiance that lies from 350 to 1700 nm
_BLOCK = 128  # records at a time, which stay in the processor's cache
_ZEROS = np.zeros(len(WAVELENGTHS), np.float32)  # NumPy compares faster with a row than a scalar


class Block(NamedTuple):
    """The spectra of some records on a horizontal plane.

    Attributes
    ----------
    records : ndarray
        Indices of the records.
    ghi, dhi : ndarray
        In W/m²/nm, with a row for each record and a column for each of `WAVELENGTHS`.
    """

    records: Ints
    ghi: Singles
    dhi: Singles


@dataclass(frozen=True, eq=False)
class Sunlight:
    """Broadband irradiance, with the inputs that are needed to estimate its spectra.

    Attributes
    ----------
    sky : Conditions
    ghi, dni, dhi : ndarray
        In W/m², never negative.
    fitted : Coefficients

    References
    ----------
    Soga (2011).
    """

    sky: Conditions
    ghi: Floats
    dni: Floats
    dhi: Floats
    fitted: Coefficients

    @classmethod
    def of(cls, weather: Weather, fitted: Coefficients) -> "Sunlight":
        """Take the irradiance of a series. Negative values become 0, and DHI is capped at GHI."""
        ghi, dni, dhi = (np.maximum(weather.column(name), 0) for name in ("ghi", "dni", "dhi"))
        return cls(Conditions.of(weather), ghi, dni, np.minimum(dhi, ghi), fitted)

    def at(self, records: slice) -> "Sunlight":
        """The sunlight of the selected records."""
        ghi, dni, dhi = (each[records] for each in (self.ghi, self.dni, self.dhi))
        return Sunlight(self.sky.at(records), ghi, dni, dhi, self.fitted)

    def spectra(self) -> dict[str, Singles]:
        """The global, direct normal and diffuse spectra.

        The direct spectrum has the shape of the global spectrum minus the diffuse one.

        Returns
        -------
        dict of ndarray
            "ghi", "dni" and "dhi" in W/m²/nm, with a row for each record and a column for each of
            `WAVELENGTHS`. They are 0 without light, and NaN where GHI or DHI is missing.
        """
        ghi, dni, dhi = (np.zeros((len(self.ghi), len(WAVELENGTHS)), np.float32) for _ in range(3))
        facing = np.where(self.ghi == self.dhi, 0, ratio(self.dni, self.ghi - self.dhi))
        for records, whole, diffuse in self.blocks():
            ghi[records], dhi[records] = whole, diffuse
            whole -= diffuse
            whole *= _column(facing[records])
            dni[records] = whole
        for values in (ghi, dni, dhi):
            values[np.isnan(self.ghi + self.dhi)] = np.nan
        return {"ghi": ghi, "dni": dni, "dhi": dhi}

    def band_totals(self) -> dict[str, Floats]:
        """The totals of `bands.named` for each record, in W/m²; photon flux is in µmol/m²/s."""
        whole, diffuse = (
            0 * (self.ghi + self.dhi)[:, None] * np.ones((2, 1, bands.WEIGHTS.shape[1]))
        )
        for block in self.blocks():
            whole[block.records] = block.ghi @ bands.WEIGHTS
            diffuse[block.records] = block.dhi @ bands.WEIGHTS
        return bands.named(whole, diffuse, self.ghi, self.dhi)

    def blocks(self) -> Iterator[Block]:
        """Spectra in W/m²/nm of all records with light and a known DHI, in no particular order."""
        for kind in ("cloudy", "sunny"):
            in_class = EQUATIONS[f"global_{kind}"].holds(self.sky)
            lit = np.flatnonzero(in_class & (self.ghi > 0) & ~np.isnan(self.dhi))
            whole, diffuse = (
                self._fitted_spectra(f"{part}_{kind}", lit) for part in ("global", "diffuse")
            )
            for start, *spectra in zip(range(0, len(lit), _BLOCK), whole, diffuse, strict=True):
                records = lit[start : start + _BLOCK]
                _make_consistent(spectra[0], spectra[1], self.ghi[records], self.dhi[records])
                yield Block(records, *spectra)

    def _fitted_spectra(self, name: str, records: Ints) -> Iterator[Singles]:
        """I(λ) = K(λ)·E0(λ)·cos z.

        GHI / Kt or DHI / Kd is used for E0·cos z, so that the equation is also valid in twilight.
        """
        equation, part = EQUATIONS[name], self.fitted.parts[name]
        sky = part.within_ranges(self.sky.at(records))
        broadband, index = (self.ghi, sky.kt) if equation.component == "ghi" else (self.dhi, sky.kd)
        above = broadband[records] / np.maximum(index, 1e-6) / SOLAR_CONSTANT
        terms = (np.column_stack(equation.terms(sky)) * above[:, None]).astype(np.float32)
        linear = (part.coefficients[:-1] * self.fitted.extraterrestrial).astype(np.float32)
        absorption, water = part.coefficients[-1].astype(np.float32), _column(sky.water)
        for start in range(0, len(records), _BLOCK):
            values = terms[start : start + _BLOCK] @ linear
            damping = water[start : start + _BLOCK] * absorption
            values *= np.exp(damping, out=damping)
            yield np.maximum(values, _ZEROS, out=values)


def _make_consistent(whole: Singles, diffuse: Singles, ghi: Floats, dhi: Floats) -> None:
    """Adjust the global and diffuse spectra, in place, to their broadband totals.

    The two are fitted separately, so their difference can have more or less energy than the beam.
    The diffuse spectrum is moved towards the global one, or scaled down, until each fits its total.
    """
    within = (whole @ bands.WHOLE).astype(np.float64)
    if np.any(within > _MOST_WITHIN * ghi):
        whole *= _column(np.fmin(ratio(_MOST_WITHIN * ghi, within), 1))
        within = np.minimum(within, _MOST_WITHIN * ghi)
    np.minimum(diffuse, whole, out=diffuse)
    has = (diffuse @ bands.WHOLE).astype(np.float64)
    wanted = np.clip(has, within - _MOST_WITHIN * (ghi - dhi), _MOST_WITHIN * dhi)
    if len(rows := np.flatnonzero(wanted != has)):
        raised = np.where(
            ghi == dhi, 1, np.clip(np.nan_to_num(ratio(wanted - has, within - has)), 0, 1)
        )
        kept = (1 - raised) * np.fmin(ratio(wanted, has), 1)
        moved = diffuse[rows] * _column(kept[rows]) + whole[rows] * _column(raised[rows])
        diffuse[rows] = np.minimum(moved, whole[rows])


def _column(values: Floats) -> Singles:
    return values.astype(np.float32)[:, None]
