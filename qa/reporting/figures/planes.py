"""Scatter plots in which a possible sky keeps to one side of a bound."""

import numpy as np
from matplotlib.axes import Axes

from qa.core.arrays import Floats, Mask
from qa.engine.assessment import Assessment
from qa.engine.bounds import allowed, let_values
from qa.reporting.figures.canvas import (
    BLUE,
    GREY,
    PALE,
    VERMILION,
    Picture,
    State,
    States,
    legend,
    new_axes,
    panel,
)

_MOST_POINTS = 10_000


def igawa_plane(states: States) -> Picture | None:
    kc, cle = np.meshgrid(np.linspace(0, 1.4, 71), np.linspace(0, 1.4, 561))
    panels = []
    for state in (each for each in states if "igawa-bounds" in each.assessment.rules.active):
        outcome = state.assessment.outcome("igawa-bounds")
        values = let_values(outcome, "day_kc", "day_cle")
        if values is None or not outcome.tested:
            continue
        axes, inside = new_axes(3.2), allowed(outcome, {"day_kc": kc, "day_cle": cle})
        if inside is not None:
            edge = np.where(inside, cle, 0).max(axis=0)
            _bound(axes, kc[0], np.where(edge < 1.4, edge, np.nan), 1.4)
        _scatter(axes, values[0], values[1], outcome.failed[outcome.tested_units], size=3.5)
        axes.set(
            xlim=(0, 1.4),
            ylim=(-0.03, 1.4),
            xlabel="Clear-sky index Kc (brightness)",
            ylabel="Cloudless index Cle (directness)",
        )
        title = _titled(state, states, f"{outcome.count:,} of {outcome.tested:,} days outside")
        panels.append(panel(axes, title, f"Daily Cle against Kc. {title}."))
    caption = (
        "One point is a day. Real days run from overcast at the lower left to cloudless near (1, "
        "1). A day in the shaded region is dim, yet has hardly any diffuse light."
    )
    return Picture("Igawa's sky indices", caption, panels) if panels else None


def kn_against_kt(states: States) -> Picture | None:
    panels = []
    for state in states:
        q = state.assessment.quantities
        shown = (q["ghi"] > 50) & ~np.isnan(q["kt"] + q["kn"])
        if shown.any():
            failed = _failing(
                state.assessment,
                "kn-above-kt",
                "kt-limit",
                "dni-limit",
                "dni-capped",
                "stalled-tracker",
            )[shown]
            axes = new_axes(3.2)
            _bound(axes, np.array([0.0, 1.0]), np.array([0.0, 1.0]), 1)
            _scatter(axes, np.minimum(q["kt"], 1.39)[shown], q["kn"][shown], failed, size=1.6)
            axes.set(
                xlim=(0, 1.4),
                ylim=(-0.02, 1),
                xlabel="Clearness index Kt",
                ylabel="Beam transmittance Kn",
            )
            title = _titled(state, states, f"highest DNI {q['dni'][shown].max():,.0f} W/m²")
            panels.append(
                panel(axes, title, f"Kn against Kt; {failed.sum():,} records fail. {title}.")
            )
    caption = (
        "One point is a daylight record. A sound file makes one rising band under the diagonal. "
        "Points past Kt = 1 mean a wrong clock, and a flat top a capped DNI."
    )
    return Picture("Beam against clearness", caption, panels) if panels else None


def closure(states: States) -> Picture | None:
    failures = [_failing(each.assessment, "closure") for each in states]
    if not any(each.any() for each in failures):
        return None
    top = 1.05 * max(np.nanquantile(each.assessment.quantities["ghi"], 0.999) for each in states)
    panels = []
    for state, failed in zip(states, failures, strict=True):
        q, axes = state.assessment.quantities, new_axes(3.2, left=0.68)
        shown = q["ghi"] + q["component_sum"] > 0
        axes.plot([0, top], [0, top], color=GREY, linewidth=1)
        _scatter(axes, q["ghi"][shown], q["component_sum"][shown], failed[shown], size=1.6)
        axes.set(xlim=(0, top), ylim=(0, top), xlabel="GHI, W/m²", ylabel="DNI·cos z + DHI, W/m²")
        title = _titled(state, states, f"{failed.sum():,} records fail")
        panels.append(panel(axes, title, f"The sum of the components against GHI. {title}."))
    caption = (
        "What a simulation sees against what the file states. Every record belongs on the "
        "diagonal; under it, the building gets too little sun."
    )
    return Picture("Closure", caption, panels)


def _titled(state: State, states: States, what: str) -> str:
    return f"{state.title}: {what}" if len(states) > 1 else what[0].upper() + what[1:]


def _failing(assessment: Assessment, *rules: str) -> Mask:
    failed = np.zeros(len(assessment.weather), dtype=bool)
    for rule in (each for each in rules if each in assessment.rules.active):
        failed |= assessment.outcome(rule).failed
    return failed


def _bound(axes: Axes, x: Floats, y: Floats, top: float) -> None:
    axes.fill_between(x, y, top, color=PALE, zorder=0)
    axes.plot(x, y, color=GREY, linewidth=1)


def _scatter(axes: Axes, x: Floats, y: Floats, failed: Mask, size: float) -> None:
    looks = {
        "passes": (~failed, ".", BLUE, 2 * size, 0),
        "fails": (failed, "x", VERMILION, size + 1.5, 0.7),
    }
    for label, (chosen, marker, colour, points, line) in looks.items():
        thinned = slice(None, None, 1 + int(chosen.sum()) // _MOST_POINTS)
        if chosen.any():
            axes.plot(
                x[chosen][thinned],
                y[chosen][thinned],
                marker,
                color=colour,
                markersize=points,
                markeredgewidth=line,
                alpha=0.6,
                label=label,
            )
    if failed.any():
        legend(axes, markerscale=3.5 / size)
