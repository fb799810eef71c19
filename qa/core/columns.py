"""The numeric columns that weather can have, named as pvlib names them."""

from typing import NamedTuple


class Column(NamedTuple):
    unit: str
    meaning: str
    decimals: int  # a repaired value keeps at least this many


COLUMNS = {
    "temp_air": Column("°C", "Dry-bulb temperature", 1),
    "temp_dew": Column("°C", "Dew point", 1),
    "relative_humidity": Column("%", "Relative humidity", 0),
    "pressure": Column("Pa", "Station pressure", 0),
    "etr": Column("W/m²", "Extraterrestrial horizontal irradiance, as the file states it", 0),
    "etrn": Column("W/m²", "Extraterrestrial normal irradiance, as the file states it", 0),
    "ghi_infrared": Column("W/m²", "Infrared from the sky on a horizontal plane", 0),
    "ghi": Column("W/m²", "Global horizontal irradiance", 0),
    "dni": Column("W/m²", "Direct normal irradiance", 0),
    "dhi": Column("W/m²", "Diffuse horizontal irradiance", 0),
    "global_hor_illum": Column("lx", "Global horizontal illuminance", 0),
    "direct_normal_illum": Column("lx", "Direct normal illuminance", 0),
    "diffuse_horizontal_illum": Column("lx", "Diffuse horizontal illuminance", 0),
    "zenith_luminance": Column("cd/m²", "Zenith luminance", 0),
    "wind_direction": Column("°", "Wind direction, clockwise from north", 0),
    "wind_speed": Column("m/s", "Wind speed", 1),
    "total_sky_cover": Column("tenths", "Total sky cover", 0),
    "opaque_sky_cover": Column("tenths", "Opaque sky cover", 0),
    "visibility": Column("km", "Visibility", 1),
    "ceiling_height": Column("m", "Ceiling height; 77777 is unlimited and 88888 cirroform", 0),
    "present_weather_observation": Column("", "0 where the weather was observed", 0),
    "present_weather_codes": Column("", "EPW's nine digits for rain, snow, fog and the like", 0),
    "precipitable_water": Column("mm", "Precipitable water", 0),
    "aerosol_optical_depth": Column("", "Aerosol optical depth", 3),
    "snow_depth": Column("cm", "Snow depth", 0),
    "days_since_last_snowfall": Column("days", "Days since the last snowfall", 0),
    "albedo": Column("", "Albedo of the ground", 3),
    "liquid_precipitation_depth": Column("mm", "Liquid precipitation", 1),
    "liquid_precipitation_quantity": Column("h", "Period over which that precipitation fell", 1),
}

IRRADIANCE: tuple[str, ...] = ("ghi", "dni", "dhi")
MOISTURE: tuple[str, ...] = ("temp_air", "temp_dew", "relative_humidity")
ILLUMINANCE = {
    "ghi": "global_hor_illum",
    "dni": "direct_normal_illum",
    "dhi": "diffuse_horizontal_illum",
}
IRRADIANCE_OF = {lux: name for name, lux in ILLUMINANCE.items()} | {"zenith_luminance": "dhi"}
OF_THE_SUN = {*IRRADIANCE, *ILLUMINANCE.values(), "zenith_luminance", "etr", "etrn"}

_SHORT_NAMES = {
    "ghi": "GHI",
    "dni": "DNI",
    "dhi": "DHI",
    "temp_air": "dry bulb",
    "temp_dew": "dew point",
    "pressure": "pressure",
    "ghi_infrared": "infrared",
    "global_hor_illum": "global illuminance",
    "direct_normal_illum": "direct illuminance",
    "diffuse_horizontal_illum": "diffuse illuminance",
    "liquid_precipitation_depth": "rain",
}


def triad_of(*columns: str) -> tuple[str, ...]:
    """IRRADIANCE or MOISTURE, whichever contains all of `columns`; else an empty tuple."""
    return next((each for each in (IRRADIANCE, MOISTURE) if set(columns) <= set(each)), ())


def in_words(*columns: str) -> str:
    """List the columns for a message, as in `GHI, DNI and dry bulb`."""
    *others, last = (_SHORT_NAMES.get(name, name.replace("_", " ")) for name in columns)
    return f"{', '.join(others)} and {last}" if others else last


def as_title(column: str) -> str:
    words = in_words(column)
    return words[0].upper() + words[1:]
