"""Spectra by type of sky, and the share of each band by month."""

import numpy as np

from qa.models.spectral.equations import WAVELENGTHS
from qa.models.spectral.summary import Means, Summary
from qa.reporting.figures.canvas import legend, mark_months, new_axes, panel, styled_figures
from qa.reporting.pictures import BLUE, INK, ORANGE, Panel, Picture
from qa.reporting.spectra import BAND_NAMES


def draw_spectra(summary: Summary) -> list[Picture]:
    top = 1.05 * max((each.ghi.max() for each in summary.skies.values()), default=1)
    with styled_figures():
        pictures = [
            Picture(
                "Mean spectra by type of sky",
                "On a horizontal plane, with the sun above 15°. Diffuse light is bluest under a "
                "clear sky. The dips beyond 700 nm are water vapour, but for oxygen at 760 nm.",
                [_sky(name, means, top) for name, means in summary.skies.items()],
            ),
            Picture(
                "Share of each band by month",
                "Humid and cloudy months lose infrared, so more of their light is visible. Each "
                "band has a scale of its own.",
                [_band(summary, band) for band in BAND_NAMES if summary.months > 1],
            ),
        ]
    return [each for each in pictures if each.panels]


def _sky(name: str, means: Means, top: float) -> Panel:
    axes, ghi, dhi = new_axes(2.7, width=3.4), means.ghi, means.dhi
    for label, values, colour in (
        ("Global", ghi, INK),
        ("Diffuse", dhi, BLUE),
        ("Direct", ghi - dhi, ORANGE),
    ):
        axes.plot(WAVELENGTHS, values, label=label, color=colour, linewidth=0.9)
    axes.set(
        xlim=(350, 1700),
        ylim=(0, top),
        xlabel="nm",
        ylabel="W/m²/nm",
        xticks=[400, 700, 1000, 1300, 1600],
    )
    legend(axes)
    said = f"Global light peaks at {ghi.max():.2f} W/m²/nm, at {WAVELENGTHS[ghi.argmax()]} nm."
    return panel(axes, f"{name}: {means.records:,} records", said)


def _band(summary: Summary, band: str) -> Panel:
    axes = new_axes(2, bottom=0.3)
    shares = {name: 100 * summary.monthly_shares[f"{name}_{band}"] for name in ("ghi", "dhi")}
    axes.plot(shares["ghi"], label="Global", color=INK, marker="o", markersize=4)
    axes.plot(shares["dhi"], label="Diffuse", color=BLUE, linestyle="--", marker="s", markersize=4)
    mark_months(axes, "%")
    legend(axes)
    ends = f"{np.nanmin(shares['ghi']):.1f}% to {np.nanmax(shares['ghi']):.1f}%"
    return panel(axes, BAND_NAMES[band], f"By month, this band holds {ends} of GHI.")
