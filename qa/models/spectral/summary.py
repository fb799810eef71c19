"""Mean spectra and monthly band totals of a whole series."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, ratio
from qa.models.spectral.equations import SUNNY_FROM_KB, WAVELENGTHS
from qa.models.spectral.model import Sunlight

_SKIES, _CLEAR_FROM_KB = ("Overcast", "Intermediate", "Clear"), 0.45
_HIGH_SUN = np.sin(np.radians(15))


class Means(NamedTuple):
    """The mean spectra of one class of sky.

    Attributes
    ----------
    records : int
        The number of records in the mean.
    ghi, dhi : ndarray
        In W/m²/nm, for each of `WAVELENGTHS`.
    """

    records: int
    ghi: Floats
    dhi: Floats


@dataclass(frozen=True)
class Summary:
    """Mean spectra by class of sky, and band totals by month.

    Attributes
    ----------
    skies : mapping
        The `Means` of each class of sky that occurs, over records with the sun above 15°.
    monthly_sums : mapping
        For each band, January to December: the sum of its records' W/m² (µmol/m²/s for photons).
    """

    skies: Mapping[str, Means]
    monthly_sums: Mapping[str, Floats]

    @classmethod
    def of(cls, light: Sunlight, bands: Mapping[str, Floats], month: Ints) -> "Summary":
        """Summarise the spectra of a series.

        Parameters
        ----------
        light : Sunlight
        bands : mapping
            The result of `light.band_totals()`.
        month : ndarray
            The month of each record, from 1 to 12.

        Returns
        -------
        Summary
        """
        kinds = np.digitize(light.sky.kb, [SUNNY_FROM_KB, _CLEAR_FROM_KB])
        counted = (light.sky.cos_zenith > _HIGH_SUN) & (light.ghi > 0) & ~np.isnan(light.dhi)
        members = (kinds == np.arange(len(_SKIES))[:, None]) & counted
        sums = np.zeros((2, len(_SKIES), len(WAVELENGTHS)))
        for records, *spectra in light.blocks():
            sums += members[:, records] @ np.array(spectra)
        skies = {
            name: Means(count, *sums[:, place] / count)
            for place, name in enumerate(_SKIES)
            if (count := int(members[place].sum()))
        }
        known = ~np.isnan(light.ghi + light.dhi)
        monthly = {
            name: np.bincount(month[known] - 1, v[known], 12).astype(np.float64)
            for name, v in bands.items()
        }
        return cls(skies, monthly)

    @property
    def months(self) -> int:
        """The number of months that have sunlight."""
        return int(np.count_nonzero(self.monthly_sums["ghi"]))

    @property
    def monthly_shares(self) -> dict[str, Floats]:
        """Each band's fraction of GHI or DHI in each month. For photon flux it is in µmol/J."""
        return {
            name: ratio(sums, self.monthly_sums[name[:3]])
            for name, sums in self.monthly_sums.items()
        }

    def share(self, name: str) -> float:
        """A band's fraction of GHI or DHI over the whole series; in µmol/J for photon flux."""
        return float(ratio(self.monthly_sums[name].sum(), self.monthly_sums[name[:3]].sum()))
