"""Figures over all the files of a data set."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from qa.engine.rule import SEVERITIES
from qa.evidence.terrain import NO_DATA, map_file
from qa.reporting.figures.canvas import legend, new_axes, panel, scale_of, styled_figures
from qa.reporting.overview import CheckOverview, Overview
from qa.reporting.pictures import (
    BLUE,
    GREY,
    INK,
    PALE,
    SAND,
    SKY,
    VERMILION,
    Picture,
    look_of,
)

_DISTRIBUTIONS = {
    "time_offset_minutes": ("Time offset", "Minutes late", 1),
    "simulated_share": ("Sun that a simulation sees", "Percent of GHI", 100),
    "dni_total": ("Total DNI", "kWh/m²", 1),
    "cloud_ratio": ("Cloud ratio", "DHI / GHI", 1),
}
_MOST_COLUMNS = 400
_MOST_NUMBERED = 40


def draw_data_set(files: Sequence[Overview], rules: Sequence[str]) -> list[Picture]:
    read = [each for each in files if each.before]
    stages = {
        "Before": [f.before for f in read if f.before],
        "After": [f.after for f in read if f.after],
    }
    stages = stages if stages["After"] else {"": stages["Before"]}
    with styled_figures():
        pictures = [_map(read), _matrix(stages, rules), _distributions(stages)] if read else []
    return [each for each in pictures if each.panels]


def _places(files: Sequence[Overview]) -> np.ndarray:
    return np.array([(f.site.longitude, f.site.latitude) for f in files if f.site]).T


def _dot_size(files: Sequence[Overview]) -> float:
    return float(np.clip(5000 / len(files), 3, 40))


def _map(files: Sequence[Overview]) -> Picture:
    east, north = _places(files)
    states = [each.before for each in files if each.before]
    size = _dot_size(files)
    has_errors = np.array([each.tally("error") > 0 for each in states])
    axes = _map_axes(east, north)
    for label, chosen, colour, marker in (
        ("no error", ~has_errors, BLUE, "o"),
        ("errors", has_errors, VERMILION, "^"),
    ):
        axes.scatter(
            east[chosen],
            north[chosen],
            size,
            colour,
            marker=marker,
            linewidths=0,
            label=f"{label} ({chosen.sum():,})",
        )
    legend(axes)
    panels = [
        panel(
            axes,
            "Files as they came",
            f"A map of {len(files):,} stations, {has_errors.sum():,} with errors.",
        )
    ]
    seen = 100 * np.array([each.simulated_share for each in states], dtype=float)
    if (np.abs(seen - 100) > 2).any():
        axes, reach = _map_axes(east, north), min(np.nanmax(np.abs(seen - 100)), 50)
        dots = axes.scatter(
            east,
            north,
            size,
            seen,
            cmap="RdBu",
            vmin=100 - reach,
            vmax=100 + reach,
            edgecolors="#52606d",
            linewidths=0.25,
        )
        alternative = (
            f"The same map; a simulation sees {np.nanmin(seen):.0f} to {np.nanmax(seen):.0f}% of "
            "GHI."
        )
        title, scale = "Sun that a simulation sees in them", scale_of(dots, "% of GHI")
        panels.append(panel(axes, title, alternative, scale))
    return Picture(
        "Stations",
        "Faults that cluster in one region come from a time zone or from one network. A station "
        "in the sea has a wrong coordinate.",
        panels,
    )


def draw_outliers(files: Sequence[Overview], outliers: Sequence[Overview]) -> Picture:
    alternative = f"A map of the {len(outliers):,} files that are unlike their neighbours."
    with styled_figures():
        panels = [panel(_outlier_map(files, outliers), "", alternative)]
    return Picture("Where they are", "The numbers are those of the list.", panels)


def _outlier_map(files: Sequence[Overview], outliers: Sequence[Overview]) -> Axes:
    (east, north), size = _places(files), _dot_size(files)
    axes = _map_axes(east, north)
    axes.scatter(east, north, size / 2, GREY, linewidths=0)
    longitudes, latitudes = places = _places(outliers)
    axes.scatter(longitudes, latitudes, 1.5 * size, VERMILION, marker="D", linewidths=0)
    for number, place in enumerate(places.T[:_MOST_NUMBERED], start=1):
        axes.annotate(
            str(number), place, (3, 2), textcoords="offset points", color=INK, weight="bold"
        )
    return axes


def _map_axes(east: np.ndarray, north: np.ndarray) -> Axes:
    # The smallest view of the panel's shape that holds every station.
    middle = np.array([east.min() + east.max(), north.min() + north.max()]) / 2
    shape = np.array([1.32 / max(np.cos(np.radians(middle[1])), 0.3), 1])
    half = shape * (np.array([np.ptp(east), np.ptp(north)]) / shape).max() * 0.55 + 3 * shape
    low, high = np.maximum(middle - half, [-180, -90]), np.minimum(middle + half, [180, 90])
    shown = (high - low) / (2 * half)  # less than 1 where the globe cuts the view short
    axes = new_axes(0.8 + 2.95 * min(shown[1] / shown[0], 1), left=0.55)
    _draw_land(axes)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=shape[0] / 1.32)
    axes.set(xlabel="Longitude, °E", ylabel="Latitude, °N")
    return axes


def _draw_land(axes: Axes) -> None:
    """From the elevation grid that pvlib ships, in which the sea has no value."""
    grid = map_file()
    if grid.is_file():
        import h5py

        with h5py.File(grid) as file:
            land = file["Altitude"][:][::3, ::3] != NO_DATA
        axes.imshow(
            land,
            ListedColormap(["white", PALE]),
            extent=(-180, 180, -90, 90),
            interpolation="nearest",
            zorder=0,
        )


def _matrix(stages: dict[str, list[CheckOverview]], rules: Sequence[str]) -> Picture:
    colours = {"error": VERMILION, "warning": SAND, "note": SKY, "none": PALE}
    row_of, panels = {rule: row for row, rule in enumerate(rules)}, []
    for title, states in stages.items() if rules else ():
        grid = np.full((len(rules), len(states)), len(SEVERITIES))
        for column, state in enumerate(states):
            for failure in state.failures:
                grid[row_of[failure.rule], column] = SEVERITIES.index(failure.severity)
        # Where files must share a column, it shows their gravest finding.
        grid = np.minimum.reduceat(
            grid, np.arange(0, len(states), -(-len(states) // _MOST_COLUMNS)), axis=1
        )
        axes = new_axes(0.85 + 0.16 * len(rules), left=1.45)
        axes.imshow(
            grid,
            ListedColormap(list(colours.values())),
            aspect="auto",
            clim=(0, 3),
            interpolation="nearest",
            extent=(0.5, len(states) + 0.5, len(rules) - 0.5, -0.5),
        )
        axes.hlines(np.arange(len(rules)) + 0.5, 0.5, len(states) + 0.5, color="white", linewidth=1)
        axes.set_yticks(range(len(rules)), [rule[:24] for rule in rules], fontsize=8)
        axes.locator_params("x", integer=True, nbins=5)
        axes.set_xlabel("File, in the order of the table")
        axes.tick_params("y", length=0)
        legend(axes, [Patch(color=colours[each], label=each) for each in SEVERITIES])
        panels.append(
            panel(
                axes,
                title,
                "A row for each rule and a column for each file; the tables give the same.",
            )
        )
    return Picture(
        "Files by rule",
        "A full row is a fault of the whole set, and so of its making. A lone mark is a fault of "
        "one station.",
        panels,
    )


def _distributions(stages: dict[str, list[CheckOverview]]) -> Picture:
    panels = []
    for figure, (title, label, scale) in _DISTRIBUTIONS.items():
        series = {
            name: scale * np.array([v for s in states if (v := getattr(s, figure)) is not None])
            for name, states in stages.items()
        }
        if min(map(len, series.values())) < 5:
            continue
        edges, axes = (
            np.histogram_bin_edges(np.concatenate(list(series.values())), 30),
            new_axes(2.4),
        )
        for place, (name, values) in enumerate(series.items()):
            style, counts = look_of(place, len(series)), np.histogram(values, edges)[0]
            axes.stairs(counts, edges, fill=True, color=style.colour, alpha=0.25)
            axes.stairs(
                counts,
                edges,
                color=style.colour,
                linestyle="--" if style.dashes else "-",
                label=name,
                linewidth=1.3,
            )
        axes.set(xlabel=label, ylabel="Files")
        axes.locator_params("y", integer=True, nbins=5)
        if len(series) > 1:
            legend(axes)
        ranges = "; ".join(
            f"{name} {v.min():.4g} to {v.max():.4g}".strip() for name, v in series.items()
        )
        panels.append(panel(axes, title, f"{title} over the files: {ranges}."))
    return Picture(
        "Distributions",
        "A sound set has time offsets near 0 and gives a simulation 100% of its GHI. DNI and "
        "cloud ratio spread with the climate.",
        panels,
    )
