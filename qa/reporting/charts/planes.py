"""Scatter plots in which possible weather keeps to one side of a bound, and the wind's speeds."""

from collections.abc import Callable, Sequence

import numpy as np

from qa.core.arrays import Floats, Ints, Mask
from qa.core.parts import is_long
from qa.engine.bounds import allowed, let_values
from qa.engine.quantities import Quantities
from qa.reporting.charts.svg import Chart, Limits, limits_of
from qa.reporting.pictures import BLUE, GREY, VERMILION, Look, Panel, Picture
from qa.reporting.versions import Version, keys_of

IGAWA_RULES = ("igawa-bounds",)
BEAM_RULES = ("kn-above-kt", "kt-limit", "dni-limit", "dni-capped", "stalled-tracker")
CLOSURE_RULES = ("closure",)
HUMIDITY_RULES = ("dew-above-air", "humidity-mismatch", "humidity-range", "dew-point-range")

_MOST_POINTS = 9000  # of each kind
_HEIGHT = 280


def igawa_plane(versions: Sequence[Version]) -> Picture | None:
    kc, cle = np.meshgrid(np.linspace(0, 1.4, 71), np.linspace(0, 1.4, 561))
    panels = []
    for version in versions:
        assessment = version.assessment
        if IGAWA_RULES[0] not in assessment.rules.active or is_long(assessment.weather):
            continue
        outcome = assessment.outcome(IGAWA_RULES[0])
        values = let_values(outcome, "day_kc", "day_cle")
        if values is None or not outcome.tested:
            continue
        chart = _plane((0, 1.4), (0, 1.4), "Clear-sky index Kc", "Cloudless index Cle")
        if (inside := allowed(outcome, {"day_kc": kc, "day_cle": cle})) is not None:
            edge = np.where(inside, cle, 0).max(axis=0)
            _bound(chart, kc[0], np.where(edge < 1.4, edge, np.nan), 1.4)
        _scatter(chart, values[0], values[1], outcome.failed[outcome.tested_units])
        title = _titled(version, versions, f"{outcome.count:,} of {outcome.tested:,} days outside")
        panels.append(chart.panel(title, f"Daily Cle against Kc. {title}."))
    caption = (
        "One point is a day. Real days run from overcast at the lower left to cloudless near (1, "
        "1). A day in the shaded region is dim, yet has hardly any diffuse light."
    )
    return Picture("Igawa's sky indices", caption, panels) if panels else None


def kn_against_kt(versions: Sequence[Version]) -> Picture | None:
    def draw(q: Quantities, failed: Mask) -> Chart:
        chart = _plane((0, 1.4), (0, 1), "Clearness index Kt", "Beam transmittance Kn")
        _bound(chart, np.array([0.0, 1.0]), np.array([0.0, 1.0]), 1)
        _scatter(chart, np.where(q["ghi"] > 50, q["kt"], np.nan), q["kn"], failed)
        return chart

    caption = (
        "One point is a daylight record. A sound file makes one rising band under the diagonal. "
        "Points past Kt = 1 mean a wrong clock, and a flat top a capped DNI."
    )
    return _picture("Beam against clearness", caption, versions, ("ghi", "dni"), BEAM_RULES, draw)


def closure(versions: Sequence[Version]) -> Picture | None:
    limits = _common_limits(versions, "ghi")

    def draw(q: Quantities, failed: Mask) -> Chart:
        chart = _plane(limits, limits, "GHI, W/m²", "DNI·cos z + DHI, W/m²")
        chart.line(limits, limits, Look(GREY))
        _scatter(chart, q["ghi"], q["component_sum"], failed)
        return chart

    caption = (
        "What a simulation sees against what the file states. Every record belongs on the "
        "diagonal. Under it, the building gets too little sun."
    )
    return _picture("Closure", caption, versions, ("ghi", "dni", "dhi"), CLOSURE_RULES, draw)


def dew_against_air(versions: Sequence[Version]) -> Picture | None:
    limits = _common_limits(versions, "temp_air", "temp_dew")

    def draw(q: Quantities, failed: Mask) -> Chart:
        chart = _plane(limits, limits, "Dry bulb, °C", "Dew point, °C")
        _bound(chart, np.array(limits), np.array(limits), limits[1])
        _scatter(chart, q["temp_air"], q["temp_dew"], failed)
        return chart

    caption = (
        "One point is a record. On the diagonal the air is saturated, and above it none can lie. "
        "A record also fails if its relative humidity does not fit these two."
    )
    columns = ("temp_air", "temp_dew")
    return _picture("Dew point against dry bulb", caption, versions, columns, HUMIDITY_RULES, draw)


def wind_speeds(versions: Sequence[Version]) -> Picture | None:
    speeds = [each.assessment.weather.as_written().column("wind_speed") for each in versions]
    known = [each[np.isfinite(each)] for each in speeds]
    if not all(map(len, known)):
        return None
    shares = np.linspace(0, 100, 201)
    curves = [np.percentile(each, 100 - shares) for each in known]
    limits = limits_of(*curves, from_zero=True)
    chart = Chart((0, 100), limits, "m/s", "Percent of the records with a stronger wind")
    chart.y_ticks()
    chart.x_ticks()
    for key, curve in zip(keys_of(versions), curves, strict=True):
        chart.line(shares, curve, key.look, key.label)
    caption = "At most sites the median is 1 to 6 m/s, and the strongest hour under 30 m/s."
    return Picture("Wind speeds", caption, [chart.panel("", "The wind speeds in falling order.")])


def _picture(
    title: str,
    caption: str,
    versions: Sequence[Version],
    columns: Sequence[str],
    rules: Sequence[str],
    draw: Callable[[Quantities, Mask], Chart],
) -> Picture | None:
    panels: list[Panel] = []
    for version in (each for each in versions if all(map(each.assessment.weather.has, columns))):
        assessment = version.assessment
        q, failed = assessment.quantities, np.zeros(len(assessment.weather), dtype=bool)
        for rule in (each for each in rules if each in assessment.rules.active):
            failed |= assessment.outcome(rule).failed
        label = _titled(version, versions, f"{np.count_nonzero(failed):,} records flagged")
        if len(failed) > _MOST_POINTS:
            some = np.union1d(_some(failed), _some(~failed))
            q, failed = Quantities(assessment.weather.at(some)), failed[some]
        panels.append(draw(q, failed).panel(label, f"{title}, as points. {label}."))
    return Picture(title, caption, panels) if panels else None


def _some(records: Mask) -> Ints:
    """A sample at random, since every nth record could always be at night."""
    places = np.flatnonzero(records)
    return np.random.default_rng(0).choice(
        places, min(len(places), _MOST_POINTS // 2), replace=False
    )


def _common_limits(versions: Sequence[Version], *names: str) -> Limits:
    columns = [each.assessment.weather.column(name) for each in versions for name in names]
    return limits_of([], *((np.fmin.reduce(each), np.fmax.reduce(each)) for each in columns))


def _titled(version: Version, versions: Sequence[Version], what: str) -> str:
    return f"{version.title}: {what}" if len(versions) > 1 else what


def _plane(x: Limits, y: Limits, x_label: str, y_label: str) -> Chart:
    chart = Chart(x, y, y_label, x_label, _HEIGHT)
    chart.y_ticks()
    chart.x_ticks()
    return chart


def _bound(chart: Chart, x: Floats, y: Floats, top: float) -> None:
    chart.area(x, y, top)
    chart.line(x, y, Look(GREY))


def _scatter(chart: Chart, x: Floats, y: Floats, failed: Mask) -> None:
    chart.dots(x[~failed], y[~failed], BLUE, "passes" if failed.any() else "")
    chart.dots(x[failed], y[failed], VERMILION, "fails", "cross")
