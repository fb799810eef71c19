"""Spectra integrated over wavelength bands."""

import numpy as np

from qa.core.arrays import Floats
from qa.models.spectral.equations import WAVELENGTHS

BANDS = ((350, 400), (400, 700), (700, 1700))  # nm

_MICROMOLES_PER_JOULE_AND_NM = 1e-3 / (6.62607015e-34 * 299_792_458 * 6.02214076e23)


def weights(low: float, high: float) -> Floats:
    """Weights that integrate a spectrum over a band, by the trapezoidal rule.

    Parameters
    ----------
    low, high : float
        The ends of the band, in nm.

    Returns
    -------
    ndarray
        In nm, for each of `WAVELENGTHS`. The dot product with a spectrum in W/m²/nm is in W/m².
    """
    step = WAVELENGTHS[1] - WAVELENGTHS[0]
    widths = np.minimum(WAVELENGTHS + step / 2, high) - np.maximum(WAVELENGTHS - step / 2, low)
    return np.asarray(np.maximum(widths, 0))


WHOLE = weights(BANDS[0][0], BANDS[-1][1]).astype(np.float32)
_PHOTONS = weights(400, 700) * WAVELENGTHS * _MICROMOLES_PER_JOULE_AND_NM
WEIGHTS = np.column_stack([*(weights(*band) for band in BANDS), _PHOTONS]).astype(np.float32)


def named(whole: Floats, diffuse: Floats, ghi: Floats, dhi: Floats) -> dict[str, Floats]:
    """Name the band totals, and add the remainder outside the bands.

    Parameters
    ----------
    whole, diffuse : ndarray
        The global and the diffuse spectra times `WEIGHTS`, with a row for each record.
    ghi, dhi : ndarray
        Broadband irradiance, in W/m².

    Returns
    -------
    dict of ndarray
        `ghi`, its bands such as `ghi_400_700`, and `ghi_rest`, in W/m²; `ghi_ppfd`, the
        photosynthetic photon flux density, in µmol/m²/s; and the same for `dhi`.
    """
    totals: dict[str, Floats] = {}
    for name, sums, broadband in (("ghi", whole, ghi), ("dhi", np.minimum(diffuse, whole), dhi)):
        totals[name] = broadband
        totals |= {f"{name}_{low}_{high}": sums[:, n] for n, (low, high) in enumerate(BANDS)}
        totals[f"{name}_rest"] = np.maximum(broadband - sums[:, :-1].sum(axis=1), 0)
        totals[f"{name}_ppfd"] = sums[:, -1]
    totals["dhi_rest"] = np.minimum(totals["dhi_rest"], totals["ghi_rest"])  # for rounding errors
    return totals
