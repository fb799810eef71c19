"""The real series that count as sound, for the fit of natural weather and for its false alarms."""

import re
from collections.abc import Iterator
from pathlib import Path

from benchmarks.left_out_years import LEFT_OUT
from benchmarks.stations import data_folder
from qa.batch.search import find_sources
from qa.core.columns import IRRADIANCE, MOISTURE, OF_THE_SUN
from qa.core.weather import Weather

# For each archive or folder: a pattern of its sound series, and the columns that are left out.
_SOUND = (
    ("world.zip", r"_(SWERA|TMY[23]|RMY|NIWA)\.epw", ()),
    ("swera.zip", r"", ()),
    ("assorted.zip", r"TMY[23x]|CWEC|BBSR|NIWA|^\d{6}\.epw|_2017\.epw", ()),
    ("assorted.zip", r"INMET|_TMY\.epw|SMA_2016", OF_THE_SUN),  # their sunlight has many errors
    ("assorted.zip", r"chicago|WD500|mannheim|srrl|leapday-test|weather_30m|tmy_45", ()),
    # One in eight, for the air. Sunlight is mistimed, wind often held, and sky cover unrelated.
    ("cswd.zip", r"70_CSWD", (*OF_THE_SUN, "wind_speed", "wind_direction", "total_sky_cover")),
    ("stations", r"^(?!qiqihar)", ()),
    ("stations", r"^qiqihar", (*MOISTURE, "pressure")),  # its air is on UTC
    ("pairs.zip", r"(quiaca|pilar|petrolina|rock|state|peck)\.reference|quiaca\.station", ()),
    ("pairs.zip", r"(rio|alegre|brasilia|sertao|tocantins|horizonte)\.station", IRRADIANCE),
)
_NAMES_LEFT_OUT = {name for names in LEFT_OUT.values() for name in names}


def sound_series() -> Iterator[Weather]:
    """Each sound series, named by its file alone."""
    for place, pattern, faulty in _SOUND:
        for source in find_sources([data_folder() / place], is_quiet=True):
            if re.search(pattern, name := Path(source.name).name):
                weather = source.read()
                kept = filter(weather.has, weather.columns.keys() - faulty)
                columns = {column: weather.column(column) for column in kept}
                yield Weather(weather.site, weather.calendar, columns, name)


def is_left_out(weather: Weather) -> bool:
    return weather.name in _NAMES_LEFT_OUT
