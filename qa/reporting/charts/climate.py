"""The months of a series against the band of its place's climate."""

from collections.abc import Sequence

import numpy as np

from qa.core.arrays import Floats
from qa.evidence.climate import NAMES
from qa.evidence.departures import Months
from qa.reporting.advice import TITLES, are_of_one_place
from qa.reporting.charts.months import by_month, lines
from qa.reporting.charts.svg import limits_of
from qa.reporting.pictures import PALE, Look, Panel, Picture
from qa.reporting.versions import Version, keys_of

BAND_SPREADS = 2.5  # the band then holds about 19 of 20 sound months; see docs/validation.md
_UNITS = dict(zip(NAMES, ("°C", "K", "°C", "W/m²", "m/s"), strict=True))


def against_climate(versions: Sequence[Version]) -> Picture | None:
    """A panel for each variable. The band is that of the last version's site."""
    caption = "The band holds about 19 of 20 months of sound files for this place."
    if not are_of_one_place([each.assessment.weather.site for each in versions]):
        caption = f"The band is the climate at the site of {versions[-1].label} only."
    panels = [_panel(versions, name) for name in NAMES if any(_known(v, name) for v in versions)]
    return Picture("The months against the climate", caption, panels) if panels else None


def least_usual(version: Version) -> Picture | None:
    """The panel of the variable that is farthest from the climate."""
    name = _least_usual_name(version)
    return Picture("", "", [_panel([version], name)]) if name else None


def least_usual_column(version: Version) -> str | None:
    """The column that this variable comes from, if the series has it."""
    name = _least_usual_name(version)
    column = "temp_air" if name == "daily_range" else name
    return column if column and version.assessment.weather.has(column) else None


def _least_usual_name(version: Version) -> str | None:
    names = [name for name in NAMES if _known(version, name)]
    return max(names, key=lambda n: np.nanmax(np.abs(_months(version, n).scores)), default=None)


def _months(version: Version, name: str) -> Months:
    return version.assessment.quantities.evidence.climate.variables[name]


def _known(version: Version, name: str) -> bool:
    return bool(_months(version, name).known.any())


def _panel(versions: Sequence[Version], name: str) -> Panel:
    series: list[Floats] = [_months(each, name).observed for each in versions]
    months = _months(versions[-1], name)
    low, high = months.band(BAND_SPREADS)
    chart = by_month(limits_of(low, high, *series, from_zero=months.normal.is_ratio), _UNITS[name])
    middles = np.linspace(0.5, 11.5, 12)
    chart.area(middles, low, high)
    chart.key("Usual", Look(PALE), "box")
    for key, values in zip(keys_of(versions), series, strict=True):
        is_alone = np.isnan(np.append(np.nan, values[:-1])) & np.isnan(
            np.append(values[1:], np.nan)
        )
        chart.dots(middles[is_alone], values[is_alone], key.look.colour, shape="cross")
    return lines(chart, versions, series, TITLES[name], TITLES[name])
