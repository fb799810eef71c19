"""Figures with a value for each month, or for each side of a building."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from qa.core.arrays import Floats
from qa.engine.statistics import monthly_means, surface_totals
from qa.reporting.figures.canvas import (
    PALE,
    Panel,
    Picture,
    States,
    legend,
    look,
    mark_months,
    new_axes,
    panel,
)


def cloud_ratio(states: States) -> Picture | None:
    ratios = [
        np.array(each.assessment.statistics.monthly_cloud_ratio, dtype=float) for each in states
    ]
    if not _spans_months(ratios):
        return None
    axes = _by_month(states, ratios, "DHI / GHI")
    axes.set_ylim(0, 1)
    return Picture(
        "Monthly cloud ratio",
        "The diffuse share of sunlight: about 0.2 in a desert, 0.5 to 0.7 in a humid or hazy "
        "climate. A dip in the rainy season means that DHI is too low.",
        [_described(axes, "", states, ratios, "Cloud ratio", 2)],
    )


def time_offset(states: States) -> Picture | None:
    offsets = [
        np.array(each.assessment.statistics.monthly_time_offset_minutes, dtype=float)
        for each in states
    ]
    if not (_spans_months(offsets) and any(each.assessment.is_mistimed for each in states)):
        return None
    axes = _by_month(states, offsets, "Minutes late")
    axes.axhspan(-10, 10, color=PALE, zorder=0)
    return Picture(
        "Time offset",
        "How late the radiation is, from each month alone. Weather keeps a sound file within the "
        "band. A wave of ±16 minutes is an ignored equation of time.",
        [_described(axes, "", states, offsets, "Minutes late", 0)],
    )


def totals(states: States) -> Picture | None:
    panels = []
    for name in ("ghi", "dni", "dhi"):
        daily = [monthly_means(each.assessment.quantities, name) * 24 / 1000 for each in states]
        if _spans_months(daily):
            axes = _by_month(states, daily, "kWh/m² a day")
            axes.set_ylim(bottom=0)
            panels.append(_described(axes, name.upper(), states, daily, f"Daily {name.upper()}", 1))
    caption = (
        "Files for one site should agree within about a tenth. Where GHI agrees and DNI does "
        "not, they were split differently."
    )
    return Picture("Sunlight by month", caption, panels) if panels else None


def temperature(states: States) -> Picture | None:
    means = [monthly_means(each.assessment.quantities, "temp_air") for each in states]
    if not _spans_months(means):
        return None
    shown = _described(_by_month(states, means, "°C"), "", states, means, "Mean temperature", 1)
    return Picture(
        "Temperature by month",
        "Typical years for one site differ by a degree or two in a month. More points to another "
        "station or period.",
        [shown],
    )


def surfaces(states: States) -> Picture | None:
    sums = [surface_totals(each.assessment.quantities) for each in states]
    if not any(each["Roof"] for each in sums):
        return None
    axes, width = new_axes(bottom=0.3), 0.84 / len(states)
    for place, (state, by_surface) in enumerate(zip(states, sums, strict=True)):
        centres = np.arange(len(by_surface)) + width * (place + 0.5) - 0.42
        colour, hatch = look(place, len(states))["color"], "////" * (place == 0 and len(states) > 1)
        bars = axes.bar(
            centres,
            list(by_surface.values()),
            width,
            color=colour,
            label=state.label,
            hatch=hatch,
            edgecolor="white",
        )
        if len(states) < 3:
            axes.bar_label(bars, fmt="%.0f", fontsize=8, padding=1)
    axes.set_xticks(range(len(sums[0])), list(sums[0]))
    axes.set_ylabel("kWh/m²")
    axes.margins(y=0.08)
    if len(states) > 1:
        legend(axes)
    said = (
        f"{s.label}: " + ", ".join(f"{k} {v:.0f}" for k, v in each.items())
        for s, each in zip(states, sums, strict=True)
    )
    return Picture(
        "Sun on the roof and the façades",
        "What a simulation puts on a building over the whole series. East and west are usually "
        "near each other; a wrong clock or sun sets them apart.",
        [panel(axes, "", f"In kWh/m². {'; '.join(said)}.")],
    )


def _spans_months(series: Sequence[Floats]) -> bool:
    return any(np.count_nonzero(~np.isnan(each)) > 1 for each in series)


def _by_month(states: States, series: Sequence[Floats], label: str) -> Axes:
    axes = new_axes(bottom=0.3)
    for place, (state, values) in enumerate(zip(states, series, strict=True)):
        axes.plot(values, label=state.label, **look(place, len(states)))
    mark_months(axes, label)
    if len(states) > 1:
        legend(axes)
    return axes


def _described(
    axes: Axes, title: str, states: States, series: Sequence[Floats], what: str, decimals: int
) -> Panel:
    ranges = (
        f"{state.label}: {np.nanmin(values):.{decimals}f} to {np.nanmax(values):.{decimals}f}"
        for state, values in zip(states, series, strict=True)
        if not np.isnan(values).all()
    )
    return panel(axes, title, f"{what} by month. {'; '.join(ranges)}.")
