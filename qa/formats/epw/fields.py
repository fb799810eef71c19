"""The 35 fields of an EPW row and their missing codes (EnergyPlus, Auxiliary Programs)."""

from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, is_uniform, uniform


class EpwField(NamedTuple):
    name: str
    code: str = ""  # written for a missing value
    threshold: float | None = None  # missing from here up, where that differs from the code


FIELDS = (
    EpwField("year"),
    EpwField("month"),
    EpwField("day"),
    EpwField("hour"),
    EpwField("minute"),
    EpwField("data_source_unct"),
    # Kelvin and Fahrenheit can exceed the code 99.9. They must be reported, not read as gaps.
    EpwField("temp_air", "99.9", 999),
    EpwField("temp_dew", "99.9", 999),
    EpwField("relative_humidity", "999"),
    EpwField("pressure", "999999"),
    EpwField("etr", "9999"),
    EpwField("etrn", "9999"),
    EpwField("ghi_infrared", "9999"),
    EpwField("ghi", "9999"),
    EpwField("dni", "9999"),
    EpwField("dhi", "9999"),
    EpwField("global_hor_illum", "999999", 999_900),
    EpwField("direct_normal_illum", "999999", 999_900),
    EpwField("diffuse_horizontal_illum", "999999", 999_900),
    # Real values exceed the documented code 9999, so below 99990 only exactly 9999 is missing.
    EpwField("zenith_luminance", "9999", 99_990),
    EpwField("wind_direction", "999"),
    EpwField("wind_speed", "999"),
    EpwField("total_sky_cover", "99"),
    EpwField("opaque_sky_cover", "99"),
    EpwField("visibility", "9999"),
    EpwField("ceiling_height", "99999"),
    EpwField("present_weather_observation", "9"),
    EpwField("present_weather_codes", "999999999"),
    EpwField("precipitable_water", "999"),
    EpwField("aerosol_optical_depth", "0.999"),
    EpwField("snow_depth", "999"),
    EpwField("days_since_last_snowfall", "99"),
    EpwField("albedo", "999"),
    EpwField("liquid_precipitation_depth", "999"),
    EpwField("liquid_precipitation_quantity", "99"),
)
POSITION = {field.name: position for position, field in enumerate(FIELDS)}
TIME_FIELDS = 5
TEXT_FIELDS = ("data_source_unct", "present_weather_codes")  # any text is allowed in them
NUMERIC = tuple(place for place, field in enumerate(FIELDS) if field.name not in TEXT_FIELDS)


def without_missing_codes(name: str, values: Floats) -> Floats:
    """The values of one field, with NaN for its missing codes."""
    if is_uniform(values) and len(values) > 1:
        return uniform(without_missing_codes(name, values[:1])[0], len(values))
    field = FIELDS[POSITION[name]]
    code = float(field.code)
    if name == "ghi_infrared":
        values = np.where(values == 0, code, values)  # EnergyPlus estimates it for either
    return np.where((values == code) | (values >= (field.threshold or code)), np.nan, values)


def out_of_format(name: str, written: Floats, read: Floats) -> Floats | None:
    """The cells that are missing to EnergyPlus but hold no code, such as radiation in J/m².

    None if there are no such cells, or if they are all one or two fillers.
    """
    if is_uniform(written):
        return None
    unread = np.isnan(read) & ~np.isnan(written) & (written != float(FIELDS[POSITION[name]].code))
    if not unread.any():
        return None
    # Zeros in infrared may be the nights of an irradiance that is in the wrong column.
    is_dark_hour = name == "ghi_infrared" and not unread.all()
    is_varied = len(np.unique(written[unread])) > 2
    return np.where(unread, written, np.nan) if is_dark_hour or is_varied else None
