"""ERA5 and ERA5-Land. Radiation and rain are totals up to the stamp; the rest is instantaneous."""

import math

from qa.formats.table.conventions import (
    BEAM,
    WIND_EAST,
    WIND_NORTH,
    Conventions,
    Meaning,
    Publisher,
    meanings_in,
)
from qa.formats.table.layout import Layout
from qa.formats.table.spellings import is_stamp
from qa.formats.table.time_kinds import TEXT
from qa.formats.text import Text

# The range of a column's maximum in ERA5's own units. Users often convert these columns.
_JOULES, _METRES, _FRACTION = (5000, math.inf), (0, 0.6), (0, 1.01)
# By short and long name. The values show whether temperatures are still in K and pressure in Pa.
_MEANINGS = {
    "ssrd|surface_solar_radiation_downwards": Meaning("ghi", "J/m2", peak=_JOULES),
    "fdir|total_sky_direct_solar_radiation_at_surface": Meaning(BEAM, "J/m2", peak=_JOULES),
    "strd|surface_thermal_radiation_downwards": Meaning("ghi_infrared", "J/m2", peak=_JOULES),
    "t2m|2t|2m_temperature": Meaning("temp_air"),
    "d2m|2d|2m_dewpoint_temperature": Meaning("temp_dew"),
    "sp|surface_pressure": Meaning("pressure"),
    "u10|10u|10m_u_component_of_wind": Meaning(WIND_EAST, "m/s"),
    "v10|10v|10m_v_component_of_wind": Meaning(WIND_NORTH, "m/s"),
    "tp|total_precipitation": Meaning("liquid_precipitation_depth", "m", peak=_METRES),
    "tcc|total_cloud_cover": Meaning("total_sky_cover", "fraction", peak=_FRACTION),
    "tcwv|total_column_water_vapour": Meaning("precipitable_water", "mm"),
    "fal|forecast_albedo": Meaning("albedo"),
}
_OWN_NAMES = "ssrd|fdir|strd|d2m|surface_solar_radiation_downwards|2m_temperature"


def _describe(layout: Layout, _text: Text, _name: str) -> Conventions:
    # An export of GRIB has the start of the forecast under `time`, beside `valid_time`.
    valid = layout.header.places("valid_time")
    return Conventions(
        "ERA5",
        meanings_in(layout, _MEANINGS.items()),
        time_kinds={p: TEXT for p in valid[:1] if _is_date(layout.first_record.cell(p))},
        zone="UTC",
        is_zone_assumed=not valid,
        label="end",
        air_time=1,
        may_accumulate=("ghi", "ghi_infrared", "liquid_precipitation_depth"),
    )


def _is_date(cell: str) -> bool:
    return is_stamp(cell) and not cell.isdigit()


PUBLISHER = Publisher(("valid_time", "|".join(_MEANINGS)), _describe)
EXPORT = Publisher((_OWN_NAMES,), _describe)
