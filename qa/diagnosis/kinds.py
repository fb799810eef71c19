"""The kinds of fault that the diagnosis can name. Each has a size, which rules can limit."""

from typing import NamedTuple

from qa.core.columns import IRRADIANCE


class Kind(NamedTuple):
    unit: str
    meaning: str
    needs: tuple[str, ...] = ()  # it cannot be tested without one of these columns


_TEMPERATURES, _WIND = ("temp_air", "temp_dew"), ("wind_speed", "wind_direction")

# These are undone on a copy before any other kind is tried.
INVERSIONS = {
    "exchanged_dates": Kind("", "1 where day and month are exchanged", ("temp_air", "pressure")),
    "running_total": Kind("", "1 where a column is a running total"),
    "swap": Kind("", "1 where two columns are swapped"),
    "temperature_unit": Kind("", "1 where a temperature is in another unit", _TEMPERATURES),
    "pressure_unit": Kind("", "1 where pressure is in another unit", ("pressure",)),
    "humidity_unit": Kind("", "1 where humidity is in another unit", ("relative_humidity",)),
    "irradiance_unit": Kind("", "1 where an irradiance is in another unit", IRRADIANCE),
    "wind_unit": Kind("", "1 where wind speed or direction is in another unit", _WIND),
    "other_unit": Kind("", "1 where any other column is in another unit"),
    "horizontal_beam": Kind("", "1 where DNI holds the beam on a horizontal plane", ("dni",)),
    "lost_sign": Kind("", "1 where temperatures have lost their minus sign", ("temp_dew",)),
    "wet_bulb": Kind("", "1 where the dew point holds the wet bulb", ("temp_dew",)),
    "column_offset": Kind("", "1 where a column is whole hours off those that it must agree with"),
}
KINDS = INVERSIONS | {
    "site": Kind("°", "how far the place that fits the sunlight is from the stated one", ("ghi",)),
    "tilt": Kind("°", "the tilt of the plane that fits GHI", ("ghi",)),
    "drift": Kind("%", "the largest error of a sensor that drifts or is soiled", ("ghi",)),
    "shade": Kind("h", "for how long in all an obstacle hides the sun", IRRADIANCE),
    "dew": Kind("", "1 where dew or frost wets a sensor, in records of minutes", ("dni",)),
    "unshaded_diffuse": Kind("", "1 where the DHI sensor lacks its shade", ("dhi",)),
    "dropout": Kind("", "1 where one irradiance is zero and the others show sunlight", IRRADIANCE),
    "copy": Kind("", "1 where one column is a copy of another"),
    "wrong_column": Kind("", "1 where witnesses accuse one of three columns that disagree"),
    "unexplained": Kind("", "1 where many records contradict each other and nothing explains it"),
    "air_offset": Kind("h", "how far the air's clock is from the sun's", ("temp_air",)),
    "air_instant": Kind("", "1 where the air is one hour off, as by a convention", ("temp_air",)),
    "plateau": Kind("h", "the longest stretch that holds a default or a line", _TEMPERATURES),
    "step": Kind("h", "for how long temperature or pressure is offset", ("temp_air", "pressure")),
    "stuck_direction": Kind("h", "for how long the wind direction is stuck", ("wind_direction",)),
}
