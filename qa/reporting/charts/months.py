"""Figures with a value for each month, or for each side of a building."""

from collections.abc import Sequence

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import MONTH_NAMES
from qa.engine.statistics import monthly_means
from qa.physics.surfaces import SURFACES
from qa.reporting.charts.svg import Chart, Limits, limits_of
from qa.reporting.impact import Impact
from qa.reporting.pictures import Panel, Picture
from qa.reporting.versions import Version, keys_of

_SOUND_MINUTES = 10.0


def cloud_ratio(versions: Sequence[Version]) -> Picture | None:
    ratios = [_floats(each.assessment.statistics.monthly_cloud_ratio) for each in versions]
    if not _spans_months(ratios):
        return None
    return Picture(
        "Monthly cloud ratio",
        "The diffuse share of sunlight: about 0.2 in a desert, 0.5 to 0.7 in a humid or hazy "
        "climate. A dip in the rainy season means that DHI is too low.",
        [lines(by_month((0, 1), "DHI / GHI"), versions, ratios, "", "Cloud ratio")],
    )


def time_offset(versions: Sequence[Version]) -> Picture | None:
    offsets = [_floats(each.assessment.statistics.monthly_time_offset_minutes) for each in versions]
    if not (_spans_months(offsets) and any(each.assessment.is_mistimed for each in versions)):
        return None
    chart = by_month(limits_of(*offsets, [-_SOUND_MINUTES, _SOUND_MINUTES]), "Minutes late")
    chart.area(np.array([0.0, 12.0]), -_SOUND_MINUTES, _SOUND_MINUTES)
    return Picture(
        "Time offset",
        "How late the radiation is, from each month alone. A sound file stays within the band.",
        [lines(chart, versions, offsets, "", "Minutes late")],
    )


def totals(versions: Sequence[Version]) -> Picture | None:
    panels = []
    for name in ("ghi", "dni", "dhi"):
        daily = [monthly_means(each.assessment.quantities, name) * 24 / 1000 for each in versions]
        if _spans_months(daily):
            chart = by_month(limits_of(*daily, from_zero=True), "kWh/m² a day")
            panels.append(lines(chart, versions, daily, name.upper(), f"Daily {name.upper()}"))
    caption = (
        "Files for one site should agree within about a tenth. Where GHI agrees and DNI does "
        "not, they were split differently."
    )
    return Picture("Sunlight by month", caption, panels) if panels else None


def temperature(versions: Sequence[Version]) -> Picture | None:
    means = [monthly_means(each.assessment.quantities, "temp_air") for each in versions]
    if not _spans_months(means):
        return None
    return Picture(
        "Temperature by month",
        "Typical years for one site differ by a degree or two in a month. More points to another "
        "station or period.",
        [lines(by_month(limits_of(*means), "°C"), versions, means, "", "Mean temperature")],
    )


def surfaces(versions: Sequence[Version], impact: Impact) -> Picture | None:
    sums = [
        _floats([getattr(effects, f"sun_{name}") for name in SURFACES])
        for effects in impact.effects[: len(versions)]
    ]
    if not np.nansum(sums):
        return None
    return Picture(
        "Sun on the roof and the façades",
        "East and west are usually alike. A wrong clock or solar position makes them differ.",
        [_bars(versions, [name.capitalize() for name in SURFACES], sums, "", "kWh/m²")],
    )


def loads(versions: Sequence[Version], impact: Impact) -> Picture | None:
    results = impact.simulation.results[: len(versions)] if impact.simulation else ()
    if not any(each.loads for each in results):
        return None
    panels = []
    for kind in ("heating", "cooling"):
        months = [getattr(each.loads, f"monthly_{kind}_kwh", [None] * 12) for each in results]
        panels.append(
            _bars(versions, MONTH_NAMES, list(map(_floats, months)), kind.capitalize(), "kWh")
        )
    caption = "The sensible heat that the building's systems give to its zones, and take from them."
    return Picture("Heating and cooling by month", caption, panels)


def _floats(values: Sequence[float | None]) -> Floats:
    return np.array(values, dtype=float)


def _spans_months(series: Sequence[Floats]) -> bool:
    return any(np.count_nonzero(~np.isnan(each)) > 1 for each in series)


def by_month(limits: Limits, unit: str) -> Chart:
    return _by_name(MONTH_NAMES, limits, unit)


def _by_name(names: Sequence[str], limits: Limits, unit: str) -> Chart:
    chart = Chart((0, len(names)), limits, unit, height=200)
    chart.y_ticks()
    chart.x_ticks((place + 0.5, name) for place, name in enumerate(names))
    return chart


def lines(
    chart: Chart, versions: Sequence[Version], series: Sequence[Floats], title: str, what: str
) -> Panel:
    ranges = []
    for version, key, values in zip(versions, keys_of(versions), series, strict=True):
        chart.line(np.arange(12) + 0.5, values, key.look, key.label)
        if not np.isnan(values).all():
            ranges.append(f"{version.label}: {np.nanmin(values):.3g} to {np.nanmax(values):.3g}")
    return chart.panel(title, f"{what} by month. {'; '.join(ranges)}.")


def _bars(
    versions: Sequence[Version],
    names: Sequence[str],
    series: Sequence[Floats],
    title: str,
    unit: str,
) -> Panel:
    chart, said = _by_name(names, limits_of(*series, from_zero=True), unit), []
    width, keys = 0.8 / len(versions), keys_of(versions)
    for place, (version, values) in enumerate(zip(versions, series, strict=True)):
        look, known = keys[place].look, np.flatnonzero(~np.isnan(values))
        texts = [f"{names[int(group)]} {values[group]:,.0f}" for group in known]
        for group, text in zip(known, texts, strict=True):
            left = group + 0.1 + place * width
            tip = f"{version.label}: {text} {unit}"
            chart.box((left, left + 0.92 * width), (0, values[group]), look.colour, tip=tip)
        chart.key(keys[place].label, look, "box")
        said.append(f"{version.label}: {', '.join(texts)}")
    return chart.panel(title, f"{title} in {unit}. {'; '.join(said)}.".strip())
