"""Figures with a value for each month."""

import numpy as np

from qa.calendar import MONTH_NAMES
from qa.reporting.figures.canvas import BLUE, VERMILION, Picture, States, finish, legend, panels


def cloud_ratio(states: States) -> Picture | None:
    ratios = {
        title: np.array(state.statistics.monthly_cloud_ratio, dtype=float)
        for title, state in states.items()
    }
    if np.count_nonzero(~np.isnan(next(iter(ratios.values())))) < 2:
        return None
    figure, (axes,) = panels(1, 1, 3.0)
    looks = [(VERMILION, "s--"), (BLUE, "o-")][-len(ratios) :]
    for (title, values), (colour, line) in zip(ratios.items(), looks, strict=True):
        axes.plot(values, line, color=colour, label=title, markersize=5)
    axes.set(ylim=(0, 1), xlim=(-0.5, 11.5), ylabel="DHI / GHI")
    axes.set_xticks(range(12), MONTH_NAMES)
    axes.grid(axis="y")
    if len(ratios) > 1:
        legend(figure, axes)
    ranges = (f"{title}: {np.nanmin(v):.2f} to {np.nanmax(v):.2f}" for title, v in ratios.items())
    return finish(
        figure,
        "Monthly cloud ratio",
        "The diffuse share of each month's sunlight. It is about 0.2 in a desert and 0.5 to 0.7 "
        "in a humid or hazy climate. A dip in the rainy season means that DHI is too low.",
        f"Cloud ratio by month. {'; '.join(ranges)}.",
    )
