"""Quantities that follow from temperature, humidity and cloud cover."""

from qa.core.arrays import Floats
from qa.engine.quantities.registry import Quantities, quantity
from qa.physics import infrared, moisture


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
