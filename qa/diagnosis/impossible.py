"""The cells that no weather can give, whatever the other columns hold."""

from collections.abc import Collection

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.blame.air import is_supersaturated
from qa.diagnosis.blame.sunlight import possible_values
from qa.diagnosis.contradictions import RecordSample, of_one_column
from qa.physics.sun import Sun


def impossible_cells(weather: Weather, sun: Sun, columns: Collection[str]) -> dict[str, Mask]:
    """For each of the columns, its impossible values.

    A missing value is not impossible. A zero is, in a record that has no light under a high sun.
    """
    found = {}
    possible = possible_values(weather, sun) if set(columns) & set(IRRADIANCE) else {}
    for name in columns:
        values = weather.column(name)
        if name in IRRADIANCE:
            is_dead = (weather.column("ghi") <= 0) & ~possible["ghi"] & (values <= 0)
            found[name] = (~possible[name] & ~np.isnan(values)) | is_dead
        elif test := of_one_column(name):
            sample = RecordSample.of(weather.with_columns({name: values}), sun)
            # Pressure at sea level is a little out of range, and yet possible.
            found[name] = test.excess(sample) > (1 if name == "pressure" else 0)
        else:
            found[name] = np.zeros(len(values), dtype=bool)
        if name in ("temp_dew", "relative_humidity"):
            # In warmer air, a dew point above the dry bulb may be the dry bulb's fault.
            is_frost_fog = is_supersaturated(weather) & (weather.column("temp_air") < 0)
            found[name] |= is_frost_fog | (weather.column("relative_humidity") > 100)
    return found
