"""All measures, and their daily values for one series."""

from collections.abc import Collection

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import OF_THE_SUN
from qa.core.weather import Weather
from qa.evidence.hours import Grid
from qa.evidence.measure import Measure, Series
from qa.evidence.natural import NATURAL
from qa.evidence.place import OF_THE_PLACE
from qa.evidence.relations import RELATIONS

MEASURES = (*NATURAL, *RELATIONS, *OF_THE_PLACE)

# The finest step that matters, where it is not 1.
_RESOLUTION = {"temp_air": 0.1, "temp_dew": 0.1, "pressure": 10.0, "wind_speed": 0.1}
_LARGEST = 1e7  # beyond any column's values; squares of such numbers do not overflow


def daily_values(
    weather: Weather, grid: Grid, of_sunlight: Grid, measures: Collection[Measure] = MEASURES
) -> dict[Measure, Floats]:
    """The value on each day, of those measures whose columns the weather has.

    A column that never changes is a filler, and counts as absent. Light is compared with the sun
    of the grid `of_sunlight`, which may allow for a wrong clock.
    """
    series = {}
    for name in {name for each in measures for name in each.columns}:
        if weather.has(name) and np.nanmin(weather.column(name)) < np.nanmax(weather.column(name)):
            table = grid.table(weather.column(name), is_angle=name == "wind_direction")
            table = table.clip(-_LARGEST, _LARGEST)
            series[name] = Series(
                name, table, of_sunlight if name in OF_THE_SUN else grid, _RESOLUTION.get(name, 1.0)
            )
    found = {}
    with np.errstate(all="ignore"):  # impossible values give no evidence; rules name them
        for measure in (each for each in measures if series.keys() >= set(each.columns)):
            daily = measure.daily(*(series[name] for name in measure.columns))
            found[measure] = np.where(np.isfinite(daily), daily, np.nan)
    return found
