"""Days as curves."""

from collections.abc import Sequence

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, known_mean
from qa.core.calendar import DAY, HOUR
from qa.core.columns import COLUMNS, OF_THE_SUN, as_title
from qa.engine.quantities import Quantities
from qa.physics.sun import sun_by_day
from qa.reporting.charts.svg import Chart, limits_of
from qa.reporting.pictures import INK, PALE, Look, Panel, Picture
from qa.reporting.versions import Version, Versions, keys_of

_DAYS = 3
_MOST_MARKS = 150


def some_days(versions: Versions, name: str, weights: Floats, flagged: Mask) -> Panel:
    """The days with the greatest weight, in each version, and the flagged cells of the first."""
    rows = np.sort(np.argsort(-weights, kind="stable")[: min(_DAYS, np.count_nonzero(weights))])
    curves = [_in_a_row(versions.values(each, name)[rows]) for each in versions.each]
    x = _in_a_row(np.arange(len(rows))[:, None] + _middles(flagged.shape[1]))
    above = _above_atmosphere(versions, rows) if name in ("ghi", "dhi") else np.zeros(0)
    limits = limits_of(*curves, above, from_zero=name in OF_THE_SUN)
    chart = Chart((0, len(rows)), limits, COLUMNS[name].unit, height=190)
    if len(above):
        chart.area(x, 0.0, above)
    chart.y_ticks()
    labels = [versions.label(row) for row in rows]
    chart.x_ticks((place + 0.5, label) for place, label in enumerate(labels))
    for key, curve in zip(keys_of(versions.each), curves, strict=True):
        chart.line(x, curve, key.look, key.label)
    is_marked = _in_a_row(flagged[rows]) == 1
    if is_marked.sum() <= _MOST_MARKS and not flagged[rows].all():
        chart.dots(
            x[is_marked],
            np.nan_to_num(curves[0], nan=limits[0])[is_marked],
            INK,
            "flagged",
            "cross",
        )
    if len(above):
        chart.key("above the atmosphere", Look(PALE), "box")
    for place, row in enumerate(rows):
        chart.box(
            (place, place + 1), limits, "transparent", versions.link(row, name), labels[place]
        )
    return chart.panel(as_title(name), f"{as_title(name)} through {', '.join(labels)}, as curves.")


def mean_day(series: Sequence[tuple[Versions, Version]], name: str) -> Picture | None:
    curves = [
        (_solar_hours(version), known_mean(versions.values(version, name, HOUR), axis=0))
        for versions, version in series
    ]
    if all(np.isnan(values).all() for _, values in curves):
        return None
    limits = limits_of(*(values for _, values in curves), from_zero=name in OF_THE_SUN)
    chart = Chart((0, 24), limits, COLUMNS[name].unit, "Solar time, hours")
    chart.y_ticks()
    chart.x_ticks((hour, str(hour)) for hour in range(0, 25, 6))
    chart.line([12, 12], limits, Look(PALE))
    keys = keys_of([version for _, version in series])
    for key, (hours, values) in zip(keys, curves, strict=True):
        order = np.argsort(hours)
        chart.line(hours[order], values[order], key.look, key.label)
    caption = (
        "A sound file is centred on noon. One that lies to the right is late."
        if name in OF_THE_SUN
        else "Air is coldest near sunrise, and warmest two to four hours after solar noon."
    )
    panel = chart.panel("", f"The mean of {as_title(name)} at each hour of solar time.")
    return Picture(f"{as_title(name)} on the mean day", caption, [panel])


def solar_noon(version: Version) -> Floats:
    """On each day, in hours of the file's clock."""
    weather = version.assessment.weather
    hours = weather.calendar.timeline[weather.calendar.groups("day").first] % DAY / HOUR
    return (12 + hours - sun_by_day(weather.calendar, weather.site).solar_time) % 24


def _solar_hours(version: Version) -> Floats:
    """Of the middle of the records in each clock hour."""
    calendar = version.assessment.weather.calendar
    past_the_hour = np.mean(calendar.timeline[:DAY] % HOUR) / HOUR
    return np.asarray((np.arange(24) + past_the_hour + 12 - np.median(solar_noon(version))) % 24)


def _above_atmosphere(versions: Versions, rows: Ints) -> Floats:
    records = np.flatnonzero(np.isin(versions.rows(versions.last), rows))
    if not len(records):
        return np.zeros(0)
    values = Quantities(versions.last.assessment.weather.at(records))["ghi_extra"]
    return _in_a_row(versions.means(versions.last, values, records)[rows])


def _middles(cells: int) -> Floats:
    return (np.arange(cells) + 0.5) / cells


def _in_a_row(days: Floats | Mask) -> Floats:
    """One day after the other, with a break between them."""
    return np.column_stack([days, np.full(len(days), np.nan)]).ravel()
