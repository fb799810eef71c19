"""A plugin's function as a quantity, as a separation model, and as the reader of a format."""

from dataclasses import replace

from qa.core.arrays import Floats
from qa.core.errors import ReadError, WxqaError
from qa.core.table_options import Label
from qa.core.weather import Weather
from qa.engine.quantities import Quantities
from qa.extensions.calling import Extension
from qa.extensions.records import Records
from qa.formats.format import RawFile
from qa.models.separation import Sky

_OF_THE_SKY = ("ghi", "pressure", "temp_air", "temp_dew", "relative_humidity")


def derive(extension: Extension, quantities: Quantities) -> Floats:
    name = quantities.weather.name
    result = extension.call(name, Records(quantities))
    return extension.as_floats(result, len(quantities.weather), name)


def estimate_dni(extension: Extension, sky: Sky) -> Floats:
    """The function sees only what any model sees, and so never the DNI that it is scored on."""
    columns = {name: getattr(sky, name).view() for name in _OF_THE_SKY}
    return derive(extension, Quantities(Weather(sky.site, sky.calendar, columns, sky.name)))


def read_file(extension: Extension, label: Label, file: RawFile) -> Weather:
    import pandas as pd  # slow to load

    from qa.formats.frame import known_columns, read_frame

    try:
        result = extension.call(file.name, file.content)
    except WxqaError as error:
        raise ReadError(error.cause, file.name, error.line) from error
    if not (isinstance(result, tuple) and len(result) == 2 and isinstance(result[0], pd.DataFrame)):
        raise ReadError(f"{extension} should give a DataFrame and a site", file.name)
    try:
        weather = read_frame(result[0], result[1], label)
    except WxqaError as error:
        raise ReadError(f"in what {extension} gave, {error.cause}", file.name) from None
    notes, known = weather.reading.notes, known_columns(result[0])
    if others := [f"'{name}'" for name in result[0].columns if name not in known]:
        notes = (*notes, f"Not read: {', '.join(others)}.")
    # No option can change the label, so nothing should advise one.
    reading = replace(weather.reading, format=extension.name, label=None, notes=notes)
    return replace(weather, name=file.name, reading=reading)
