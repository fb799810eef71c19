"""Scatter plots in which a possible sky keeps to one side of a bound."""

import numpy as np
from matplotlib.axes import Axes

from qa.arrays import Floats, Mask
from qa.engine.bounds import allowed, let_values
from qa.reporting.figures.canvas import (
    BLUE,
    GREY,
    PALE,
    VERMILION,
    Picture,
    States,
    finish,
    legend,
    panels,
)

_MOST_POINTS = 20_000


def igawa_plane(states: States) -> Picture | None:
    if "igawa-bounds" not in next(iter(states.values())).rules.active:
        return None
    figure, all_axes = panels(1, len(states), 4.0)
    kc, cle = np.meshgrid(np.linspace(0, 1.4, 281), np.linspace(0, 1.4, 281))
    counts = []
    for axes, (title, state) in zip(all_axes, states.items(), strict=True):
        outcome = state.outcome("igawa-bounds")
        values = let_values(outcome, "day_kc", "day_cle")
        if values is None or not outcome.tested:
            return None
        inside = allowed(outcome, {"day_kc": kc, "day_cle": cle})
        if inside is not None:
            axes.contourf(kc, cle, inside, levels=[-1, 0.5], colors=[PALE], zorder=0)
            axes.contour(kc, cle, inside, levels=[0.5], colors=[GREY], linewidths=1)
        _scatter(axes, values[0], values[1], outcome.failed[outcome.tested_units], "day", size=14)
        axes.set(
            title=f"{title}: {outcome.count} of {outcome.tested:,} days outside",
            xlim=(0, 1.4),
            ylim=(-0.03, 1.4),
        )
        axes.set_xlabel("Clear-sky index Kc (brightness)")
        counts.append(axes.get_title("left"))
    all_axes[0].set_ylabel("Cloudless index Cle (directness)")
    legend(figure, *all_axes)
    return finish(
        figure,
        "Igawa's sky indices",
        "One point is a day. Real days run from overcast at the lower left to cloudless near "
        "(1, 1). A day in the shaded region is dim yet has hardly any diffuse light.",
        f"Daily Cle against Kc. {'; '.join(counts)}.",
    )


def kn_against_kt(states: States) -> Picture | None:
    figure, all_axes = panels(1, len(states), 4.0)
    for axes, (title, state) in zip(all_axes, states.items(), strict=True):
        q = state.quantities
        shown = (q["ghi"] > 50) & ~np.isnan(q["kt"] + q["kn"])
        if not shown.any():
            return None
        failed = np.zeros_like(shown)
        for rule in {"kn-above-kt", "kt-limit", "dni-limit", "stalled-tracker"} & set(
            state.rules.active
        ):
            failed |= state.outcome(rule).failed
        axes.fill_between([0, 1], [0, 1], 1, color=PALE, zorder=0)
        axes.plot([0, 1], [0, 1], color=GREY, linewidth=1)
        _scatter(
            axes, np.minimum(q["kt"], 1.39)[shown], q["kn"][shown], failed[shown], "record", size=3
        )
        axes.set(title=title, xlim=(0, 1.4), ylim=(-0.02, 1), xlabel="Clearness index Kt")
    all_axes[0].set_ylabel("Beam transmittance Kn")
    legend(figure, *all_axes)
    return finish(
        figure,
        "Beam against clearness",
        "One point is a record with GHI above 50 W/m². A sound file makes one rising band under "
        "the diagonal. Points past Kt = 1, or along the floor at high Kt, mean a wrong clock; a "
        "flat top means that DNI was capped.",
        "Scatter plot of Kn against Kt, with the impossible region above the diagonal shaded.",
    )


def _scatter(axes: Axes, x: Floats, y: Floats, failed: Mask, unit: str, size: float) -> None:
    thinned = slice(None, None, 1 + len(x) // _MOST_POINTS)
    passing = x[~failed][thinned], y[~failed][thinned]
    axes.scatter(*passing, s=size, color=BLUE, alpha=0.45, linewidths=0, label=f"{unit} passes")
    if failed.any():
        failing = x[failed][:_MOST_POINTS], y[failed][:_MOST_POINTS]
        axes.scatter(
            *failing, s=size + 8, color=VERMILION, marker="x", linewidths=0.8, label=f"{unit} fails"
        )
