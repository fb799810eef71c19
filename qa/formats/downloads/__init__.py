"""Downloads that are tables. Each module gives the table reader one publisher's conventions."""

from dataclasses import replace

from qa.core.errors import ReadError
from qa.core.table_options import TableOptions
from qa.core.weather import Weather
from qa.formats.downloads import (
    cams,
    dwd_try,
    era5,
    from_json,
    midc,
    nasa_power,
    nsrdb,
    open_meteo,
    pvgis,
    pvsyst,
    toa5,
)
from qa.formats.format import RawFile
from qa.formats.table import sites
from qa.formats.table.conventions import Conventions
from qa.formats.table.reader import command_options, read_table, recognise_table
from qa.formats.text import Text

PUBLISHERS = (
    open_meteo.PUBLISHER,
    nasa_power.PUBLISHER,
    era5.PUBLISHER,
    era5.EXPORT,
    cams.PUBLISHER,
    pvgis.HOURLY,
    pvgis.TYPICAL_YEAR,
    nsrdb.PUBLISHER,
    dwd_try.PUBLISHER,
    midc.PUBLISHER,
    pvsyst.PUBLISHER,
    toa5.PUBLISHER,
)


def read_download(file: RawFile) -> Weather:
    """Read any table, with its publisher's conventions if the header is a known one."""
    text, name, options = file.text, file.name, file.options
    if not (as_csv := from_json.converter_for(text.content)):
        return read_table(text, name, options, PUBLISHERS)
    table = from_json.as_table(text, name, as_csv)
    options = replace(options, delimiter=",", encoding=None, decimal=".")
    try:
        weather = read_table(table, name, options, PUBLISHERS)
    except ReadError as error:  # drop the line number, which refers to the converted CSV
        raise ReadError(error.cause, name) from None
    flags = tuple(command_options(weather.site, file.options))  # the user's, not those set here
    return replace(
        weather,
        origin=None,
        lines=None,
        origin_on_request=from_json.json_document(text, weather),
        reading=replace(weather.reading, options=flags),
    )


def is_located(start: bytes) -> bool:
    """Whether a file with these first bytes is a download that states its site."""
    if from_json.converter_for(start):
        return True
    try:
        layout, conventions = recognise_table(Text.of(start, ""), "", TableOptions(), PUBLISHERS)
    except ReadError:
        return False
    stated = {*conventions.site, *sites.stated_in_titles(layout), *sites.site_columns(layout)}
    return conventions.format != Conventions.format and {"latitude", "longitude"} <= stated
