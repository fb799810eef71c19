"""The whole series at a glance, with a column for each day."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from qa.core.arrays import Floats, Ints, ratio
from qa.core.calendar import DAY, HOUR, MONTH_NAMES, Calendar
from qa.engine.assessment import Assessment
from qa.physics.sun import sun_by_day
from qa.reporting.figures.canvas import (
    INK,
    PALE,
    VERMILION,
    Panel,
    Picture,
    State,
    States,
    legend,
    new_axes,
    panel,
    scale_of,
)
from qa.reporting.words import counted

_MISSING = "#c9ced4"
_MOST_DAYS = 20 * 366


def heat_maps(states: States) -> Picture | None:
    panels = []
    for name in ("ghi", "dni"):
        grids = {
            place: _grid(s.assessment, name)
            for place, s in enumerate(states)
            if s.assessment.weather.has(name)
        }
        top = max((np.nanquantile(grid, 0.999) for grid in grids.values()), default=0)
        for place, grid in grids.items():
            title = _titled(name.upper(), states[place], states)
            panels.append(
                _heat_map(states[place].assessment, grid, "inferno", (0, max(top, 1)), title)
            )
    caption = (
        "Light should fill the space between the lines of sunrise and sunset. Light beyond one "
        "line means a wrong clock, a dark stripe is a lost day, and grey is missing."
    )
    return Picture("Every hour of the series", caption, panels) if panels else None


def differences(states: States) -> Picture | None:
    before, after = (each.assessment for each in states)
    panels = []
    for name in ("ghi", "dni"):
        old, new = _grid(before, name), _grid(after, name)
        if old.shape == new.shape and (change := np.nan_to_num(new) - np.nan_to_num(old)).any():
            reach = np.quantile(np.abs(change[change != 0]), 0.99)
            panels.append(
                _heat_map(
                    after, change, "RdBu_r", (-reach, reach), f"{name.upper()}, after less before"
                )
            )
    caption = (
        "Red gained and blue lost. Red mornings with blue afternoons are radiation that was "
        "moved earlier; a red stripe is a filled day."
    )
    return Picture("What the repair changed", caption, panels) if panels else None


def findings(states: States) -> Picture | None:
    grids = [_gravest(each.assessment) for each in states]
    if not any((grid > 0).any() for grid in grids):
        return None
    colours = {"none": PALE, "warning": "#f5d58a", "error": VERMILION}
    months = np.flatnonzero(~np.isnan(grids).all(axis=(0, 2)))
    panels = []
    for state, grid in zip(states, grids, strict=True):
        axes = new_axes(0.82 + 0.14 * len(months), left=0.45)
        axes.pcolormesh(
            np.arange(0.5, 32),
            np.arange(-0.5, len(months)),
            grid[months],
            cmap=ListedColormap(list(colours.values())),
            vmin=0,
            vmax=2,
            edgecolors="white",
            linewidth=0.6,
        )
        axes.set(ylim=(len(months) - 0.5, -0.5), xticks=[1, 10, 20, 31], xlabel="Day of the month")
        axes.set_yticks(range(len(months)), [MONTH_NAMES[m] for m in months], fontsize=8)
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
        legend(axes, [Patch(color=colour, label=label) for label, colour in colours.items()])
        counts = (
            f"{counted(np.sum(grid == 2), 'day')} with an error, {np.sum(grid == 1)} with a warning"
        )
        panels.append(panel(axes, _titled(counts, state, states), f"A calendar of {counts}."))
    return Picture(
        "Calendar of findings",
        "The gravest finding on each day's own records. Runs of days point to an instrument; a "
        "scatter, to a conversion.",
        panels,
    )


def _titled(what: str, state: State, states: States) -> str:
    return f"{state.title}: {what}" if len(states) > 1 else what


def _gravest(assessment: Assessment) -> Floats:
    calendar, grid = assessment.weather.calendar, np.full((12, 31), np.nan)
    grid[calendar.month - 1, calendar.day - 1] = 0
    for level, severity in enumerate(("warning", "error"), start=1):
        for finding in assessment.findings:
            if finding.severity == severity and finding.rule.text.per in ("record", "day"):
                grid[calendar.month[finding.failed] - 1, calendar.day[finding.failed] - 1] = level
    return grid


def _columns(calendar: Calendar) -> Ints:
    """Each record's column. Absent days leave empty ones, unless that would be mostly all."""
    days = calendar.timeline // DAY
    return days - days.min() if np.ptp(days) < _MOST_DAYS else calendar.groups("day").ids


def _grid(assessment: Assessment, name: str) -> Floats:
    """Hourly means, with a row for each hour of the day."""
    calendar, values = assessment.weather.calendar, assessment.quantities[name]
    cells, known = _columns(calendar) * 24 + calendar.timeline % DAY // HOUR, ~np.isnan(values)
    size = (cells.max() // 24 + 1) * 24
    sums, counts = (
        np.bincount(cells[known], each, size).astype(np.float64) for each in (values[known], None)
    )
    return ratio(sums, counts).reshape(-1, 24).T


def _heat_map(
    assessment: Assessment, grid: Floats, colours: str, limits: tuple[float, float], title: str
) -> Panel:
    axes = new_axes(2.0, left=0.5, bottom=0.3, top=0.08)
    shades = colormaps[colours].with_extremes(bad=_MISSING)
    image = axes.imshow(
        grid,
        shades,
        aspect="auto",
        origin="lower",
        extent=(0, grid.shape[1], 0, 24),
        interpolation="nearest",
        clim=limits,
    )
    calendar = assessment.weather.calendar
    first, sun = calendar.groups("day").first, sun_by_day(calendar, assessment.weather.site)
    noon = (12 + calendar.timeline[first] % DAY / HOUR - sun.solar_time) % 24
    half = np.where(sun.day_length % 24 > 0, sun.day_length / 2, np.nan)
    for edge in (noon - half, noon + half):
        axes.plot(
            _columns(calendar)[first] + 0.5,
            edge,
            color="white" if limits[0] == 0 else INK,
            linewidth=0.8,
        )
    axes.set(ylim=(0, 24), yticks=[0, 6, 12, 18, 24], ylabel="Hour")
    _date_ticks(axes, calendar)
    return panel(axes, title, f"{title}, by day and hour.", scale_of(image, "W/m²"))


def _date_ticks(axes: Axes, calendar: Calendar) -> None:
    months = calendar.groups("month").first
    if len(months) > 24:
        records = np.unique(calendar.year, return_index=True)[1]
        labels = [str(year) for year in calendar.year[records]]
    elif len(months) > 3:
        records, labels = months, [MONTH_NAMES[month - 1] for month in calendar.month[months]]
    else:
        records = calendar.groups("day").first
        labels = [calendar.label(record, "day") for record in records]
    some = slice(None, None, -(-len(records) // (6 if len(months) > 3 else 4)))
    axes.set_xticks(_columns(calendar)[records][some] + 0.5, labels[some])
