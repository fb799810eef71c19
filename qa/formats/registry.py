"""The register of formats. A file is recognised by its content, or by a required suffix."""

import re
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from qa.core.errors import ReadError
from qa.core.plugins import load_plugins
from qa.core.table_options import TableOptions
from qa.core.weather import Weather
from qa.formats import downloads, workbook
from qa.formats.archives import gunzipped, gunzipped_start
from qa.formats.epw import EPW
from qa.formats.format import Format, RawFile
from qa.formats.published import modelica, networks, nrel, others
from qa.formats.text import readable_start
from qa.formats.tidy import TIDY

_NOTHING = re.compile(rb"(\xef\xbb\xbf|\xff\xfe)?\s*")


def parse(content: bytes, name: str, options: TableOptions | None = None) -> Weather:
    """Read the bytes of the file called `name`."""
    file = RawFile(gunzipped(content, name), name, options or TableOptions())
    if _NOTHING.fullmatch(file.content):
        raise ReadError("the file is empty", name)
    reread = partial(parse, name=name, options=file.options)
    return replace(_read(file), content=file.content, reread=reread)


def recognise(start: bytes, name: str = "") -> Format | None:
    """The first format that recognises these first bytes, or whose required suffix `name` has."""
    load_plugins()
    suffixes = PurePath(name.lower()).suffixes[-2:]
    fitting = (
        each
        for each in FORMATS.values()
        if each.recognises(start) or each.abilities.suffix in suffixes
    )
    return next(fitting, None)


def states_its_site(start: bytes) -> bool:
    """Whether a file with these first bytes, gzipped or not, is weather that needs no options."""
    start = readable_start(gunzipped_start(start))
    found = recognise(start)
    return found.states_site if found else downloads.is_located(start)


def weather_suffixes() -> set[str]:
    load_plugins()
    return {suffix for each in FORMATS.values() for suffix in each.suffixes}


def _read(file: RawFile) -> Weather:
    found = recognise(file.start, file.name)
    if found is None:
        return downloads.read_download(file)  # a table of any kind
    weather = found.read(file)
    return replace(weather, reading=replace(weather.reading, abilities=found.abilities))


# In the order in which they are tried. Those of plugins are added at the end.
FORMATS = {
    each.name: each
    for each in (
        Format(
            "xlsx",
            workbook.is_workbook,
            partial(workbook.read_workbook, read_sheet=_read),
            states_site=False,
        ),
        modelica.mos,  # before EPW, whose header it quotes
        networks.bsrn,
        networks.surfrad,
        nrel.tmy3,
        nrel.tmy2,
        nrel.nsrdb,
        others.pvgis_csv,
        replace(others.pvgis_json, name="PVGIS JSON"),
        others.daysim,
        EPW,
        TIDY,
    )
}
