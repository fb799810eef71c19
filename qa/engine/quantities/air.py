"""Quantities that follow from temperature, humidity and cloud cover."""

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.engine.quantities.registry import Quantities, quantity
from qa.physics import infrared, moisture

_THAW = 3.0  # °C
_POLAR_LATITUDE = 60.0


@quantity("%")
def humidity_from_dew(q: Quantities) -> Floats:
    """Relative humidity over water, from `temp_air` and `temp_dew`."""
    return moisture.relative_humidity(q["temp_air"], q["temp_dew"])


@quantity("°C")
def dew_from_humidity(q: Quantities) -> Floats:
    """Dew point over water, from `temp_air` and `relative_humidity`."""
    return moisture.dew_point(q["temp_air"], q["relative_humidity"])


@quantity("W/m²")
def black_body(q: Quantities) -> Floats:
    """What a black body radiates at `temp_air`."""
    return infrared.black_body(q["temp_air"])


@quantity(per="day")
def may_have_snow(q: Quantities) -> Mask:
    """1 on days with snow depth or a mean under 3 °C; without temperature, beyond 60° latitude."""
    days = q.calendar.groups("day")
    air = days.mean(q["temp_air"])
    is_cold = np.where(np.isnan(air), abs(q.site.latitude) > _POLAR_LATITUDE, air < _THAW)
    return np.asarray(is_cold | (days.sum(q["snow_depth"] > 0) > 0))[days.ids]
