"""The whole series at a glance, with a column for each day."""

from collections.abc import Sequence

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, known_mean
from qa.core.calendar import HOUR, MONTH_NAMES
from qa.core.columns import COLUMNS, OF_THE_SUN, as_title
from qa.physics.sun import sun_by_day
from qa.reporting.charts.days import solar_noon
from qa.reporting.charts.svg import Chart, Ticks, limits_of
from qa.reporting.pictures import (
    INK,
    PALE,
    SAND,
    VERMILION,
    ColourBar,
    Look,
    Panel,
    Picture,
)
from qa.reporting.versions import Version, Versions, keys_of
from qa.reporting.words import counted

# Both rise evenly in lightness, so they can be read in grey and with any colour vision.
_LIGHT = ("#000004", "#420a68", "#932667", "#dd513a", "#fca50a", "#fcffa4")
_AIR = ("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725")
_CHANGE = ("#053061", "#4393c3", "#f7f7f7", "#d6604d", "#67001f")
_GRAVITY = {"none": PALE, "warning": SAND, "error": VERMILION}
_OUTLYING = 0.002  # share of the values beyond each end of a colour scale
_MOST_POINTS = 750


def heat_maps(
    series: Sequence[tuple[Versions, Version]], name: str, clickable: bool = True
) -> list[Panel]:
    """One for each version that has the column, all on one scale."""
    grids = [versions.values(version, name, HOUR) for versions, version in series]
    known = [each[~np.isnan(each)] for each in grids]
    ends = [np.quantile(each, [_OUTLYING, 1 - _OUTLYING]) for each in known if len(each)]
    if not ends:
        return []
    low, high = (0 if name in OF_THE_SUN else float(np.min(ends))), float(np.max(ends))
    colours = _LIGHT if name in OF_THE_SUN else _AIR
    scale = ColourBar(colours, low, high if high > low else low + 1 + abs(low), COLUMNS[name].unit)
    return [
        _heat_map(*pair, grid, scale, name, pair[1].title if len(series) > 1 else "", clickable)
        for pair, grid, values in zip(series, grids, known, strict=True)
        if len(values)
    ]


def hour_by_hour(versions: Versions, name: str) -> Picture | None:
    """A column in each version, and what changed in it."""
    old, new = (versions.values(each, name, HOUR) for each in (versions.first, versions.last))
    change = new - (np.nan_to_num(old) if name in OF_THE_SUN else old)
    has_changed = versions.change(name).any()
    shown = versions.each if has_changed else [versions.first]
    panels = heat_maps([(versions, each) for each in shown], name)
    caption = (
        "Light should fill the space between the lines of sunrise and sunset. Light beyond one "
        "line means a wrong clock, and a dark stripe is a lost day."
        if name in OF_THE_SUN
        else "Weather changes over hours and days. A sharp edge or an even stripe is a fault."
    )
    if len(sizes := np.abs(change[np.abs(change) > 0])):
        reach = float(np.quantile(sizes, 0.99))
        scale = ColourBar(_CHANGE, -reach, reach, COLUMNS[name].unit)
        panels.append(_heat_map(versions, versions.last, change, scale, name, "After less before"))
    title = f"{as_title(name)}, hour by hour"
    return Picture(title, f"{caption} Grey is missing.", panels) if panels else None


def daily_means(versions: Versions, name: str, flagged: Mask) -> Panel:
    """`flagged` has a value for each day."""
    means = [known_mean(versions.values(each, name), axis=1) for each in versions.each]
    days = np.arange(len(flagged)) + 0.5
    limits = limits_of(*means, from_zero=name in OF_THE_SUN)
    chart = Chart((0, len(days)), limits, COLUMNS[name].unit, height=190)
    if flagged.any() and not flagged.all():
        edges = np.repeat(np.where(flagged, limits[1], np.nan), 2)
        chart.area(np.column_stack([days - 0.5, days + 0.5]).ravel(), limits[0], edges)
    chart.y_ticks()
    chart.x_ticks(_date_ticks(versions))
    for key, values in zip(keys_of(versions.each), means, strict=True):
        chart.line(days, values, key.look, key.label)
    if flagged.any() and not flagged.all():
        chart.key("flagged days", Look(PALE), "box")
    title = f"{as_title(name)}, mean of each day"
    return chart.panel(title, f"{title}, through the whole series.")


def calendar_of_findings(versions: Versions) -> Picture | None:
    levels = [gravest_by_day(versions, each) for each in versions.each]
    if not np.any(levels):
        return None
    panels = [_calendar(versions, *pair) for pair in zip(versions.each, levels, strict=True)]
    caption = (
        "The gravest finding on each day's own records. Runs of days point to an instrument, and "
        "scattered days to a conversion."
    )
    return Picture("Calendar of findings", caption, panels)


def gravest_by_day(versions: Versions, version: Version) -> Ints:
    """0 for no finding, 1 for a warning and 2 for an error."""
    levels = np.zeros(len(versions.dates), np.int64)
    for finding in version.assessment.findings:
        if finding.severity in _GRAVITY and finding.rule.text.per in ("record", "day"):
            rows = versions.rows(version, finding.failures)
            levels[rows] = np.maximum(levels[rows], list(_GRAVITY).index(finding.severity))
    return levels


def _calendar(versions: Versions, version: Version, levels: Ints) -> Panel:
    """Several years share one calendar, which shows the gravest of them."""
    rows = np.argsort(levels, kind="stable").tolist()
    by_date = {(day.month, day.day): row for row in rows if (day := versions.dates[row])}
    months = sorted({month for month, _ in by_date})
    chart = Chart((0.5, 31.5), (len(months), 0), "", "Day of the month", 48 + 14 * len(months))
    chart.x_ticks((day, str(day)) for day in (1, 10, 20, 31))
    chart.y_ticks(((n + 0.5, MONTH_NAMES[month - 1]) for n, month in enumerate(months)), grid=False)
    colours = list(_GRAVITY.values())
    for (month, day), row in sorted(by_date.items()):
        top = months.index(month) + 0.05
        chart.box(
            (day - 0.45, day + 0.45), (top, top + 0.9), colours[levels[row]], versions.link(row)
        )
    for label, colour in _GRAVITY.items():
        chart.key(label, Look(colour), "box")
    errors, warnings = np.count_nonzero(levels == 2), np.count_nonzero(levels == 1)
    counts = f"{counted(int(errors), 'day')} with an error, {warnings:,} with a warning"
    title = f"{version.title}: {counts}" if len(versions.each) > 1 else counts
    return chart.panel(title, f"A calendar of {counts}.")


def _heat_map(
    versions: Versions,
    version: Version,
    grid: Floats,
    scale: ColourBar,
    name: str,
    title: str,
    clickable: bool = True,
) -> Panel:
    chart = Chart((0, len(grid)), (0, 24), "Hour", height=180)
    chart.shading(grid.T, scale, name if clickable else None)
    chart.y_ticks(((hour, str(hour)) for hour in range(0, 25, 6)), grid=False)
    chart.x_ticks(_date_ticks(versions))
    if name in OF_THE_SUN:
        weather = version.assessment.weather
        length = sun_by_day(weather.calendar, weather.site).day_length
        half, noon = np.where(length % 24 > 0, length / 2, np.nan), solar_noon(version)
        days = versions.rows(version, weather.calendar.groups("day").first) + 0.5
        some = slice(None, None, 1 + 10 * len(days) // _MOST_POINTS)
        for edge in (noon - half, noon + half):
            chart.line(days[some], edge[some], Look(INK if scale.low < 0 else "white"))
    return chart.panel(title, f"{as_title(name)} by day and hour, in colours. {title}", scale)


def _date_ticks(versions: Versions) -> Ticks:
    days = [(row, day) for row, day in enumerate(versions.dates) if day]
    firsts = [(row, day) for row, day in days if day.day == 1]
    if len(firsts) > 24:
        ticks = [(row, str(day.year)) for row, day in firsts if day.month == 1]
    elif len(firsts) > 3:
        ticks = [(row, MONTH_NAMES[day.month - 1]) for row, day in firsts]
    else:
        ticks = [(row, versions.label(row)) for row, _ in days]
    most = 6 if len(firsts) > 3 else 4
    return [(row + 0.5, label) for row, label in ticks[:: max(-(-len(ticks) // most), 1)]]
