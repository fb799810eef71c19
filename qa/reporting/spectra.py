"""Spectra and their fits, as tables and JSON."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from rich.text import Text

from qa.core.arrays import Floats, ratio
from qa.engine.assessment import Assessment
from qa.models.spectral.equations import WAVELENGTHS
from qa.models.spectral.fitting import FEWEST_RECORDS, SpectralFit
from qa.models.spectral.summary import Summary
from qa.reporting.terminal import table

BAND_NAMES = {
    "350_400": "350 to 400 nm",
    "400_700": "400 to 700 nm",
    "700_1700": "700 to 1700 nm",
    "rest": "The rest",
}
SHARES_HEADER = ("Over the whole series", "Global", "Diffuse")

_SOLAR = {"ghi", "dni", "dhi", "kt", "kn", "component_sum", "largest_time_offset", "dni_sun_offset"}
_SHOWN_EVERY = 50  # nm


def solar_warning(assessment: Assessment) -> str | None:
    rules = (each for each in assessment.rules if each.require.names & _SOLAR)
    outcomes = (assessment.outcome(rule.id) for rule in rules if rule.text.severity == "error")
    failed = [each.rule.id for each in outcomes if each.count and each.severity == "error"]
    if not failed:
        return None
    return (
        f"The input has solar errors ({', '.join(failed)}), and the spectra inherit them. "
        "Mend it first with wxqa repair, whose recipe auto does that."
    )


def shares(summary: Summary) -> list[list[str]]:
    rows = [
        [label, *(f"{summary.share(f'{c}_{band}'):.1%}" for c in ("ghi", "dhi"))]
        for band, label in BAND_NAMES.items()
    ]
    return [
        *rows,
        [
            "Photons for plants, µmol/J",
            *(f"{summary.share(f'{c}_ppfd'):.2f}" for c in ("ghi", "dhi")),
        ],
    ]


def fit_lines(fit: SpectralFit) -> Iterator[Text]:
    for name, count in fit.records.items():
        outcome = (
            f"fitted to {count:,} spectra"
            if count
            else f"kept, for want of {FEWEST_RECORDS} spectra"
        )
        yield Text(f"{name.replace('_', ', ').capitalize()}: {outcome}.")
    for name, errors in fit.left_out.items():
        columns = [
            ratio(each, errors.mean) for each in (errors.rmse, errors.bias, fit.base[name].rmse)
        ]
        measured = np.flatnonzero(errors.mean > 0)
        shown = [n for n in measured if WAVELENGTHS[n] % _SHOWN_EVERY == 0] or measured[:1]
        rows = [
            [
                str(WAVELENGTHS[n]),
                f"{errors.mean[n]:.3f}",
                f"{columns[0][n]:.1%}",
                f"{columns[1][n]:+.1%}",
                f"{columns[2][n]:.1%}",
            ]
            for n in shown
        ]
        yield Text()
        yield Text(f"{name.upper()}, on days left out of the fit", "bold")
        yield from table(("nm", "mean, W/m²/nm", "RMSE", "bias", "RMSE before"), rows, ">>>>>")
    yield Text()


def fit_to_dict(fit: SpectralFit) -> dict[str, Any]:
    def listed(values: Floats) -> list[float | None]:
        return [None if np.isnan(value) else round(value, 6) for value in values.tolist()]

    return {
        "records": fit.records,
        "wavelengths": WAVELENGTHS.tolist(),
        "left_out": {
            name: {key: listed(values) for key, values in errors._asdict().items()}
            | {"rmse_before": listed(fit.base[name].rmse)}
            for name, errors in fit.left_out.items()
        },
    }
