"""The site of a table: from options, a site table, or what the table says of itself."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np

from qa.core.arrays import Floats
from qa.core.errors import ConfigError, ReadError
from qa.core.table_options import TableOptions
from qa.core.weather import Site
from qa.formats.files import read_bytes
from qa.formats.table.body import Body
from qa.formats.table.headings import folded
from qa.formats.table.layout import DELIMITERS, Layout, read_rows
from qa.formats.table.zones import find_zone
from qa.formats.text import Text, decoded, likely_encodings, without_mark
from qa.physics.atmosphere import standard_elevation

SITE_TABLES = ("stations.tsv", "stations.csv", "sites.tsv", "sites.csv")

Coordinates = dict[str, float]

_HEADINGS = {
    "name": "station|name|site|file|id",
    "latitude": "latitude|lat",
    "longitude": "longitude|lon|long|lng",
    "elevation": "elevation|elevation m|elev|altitude|height",
    "utc_offset": "utc offset|tz|time zone|timezone",
}
_COORDINATES = tuple(_HEADINGS)[1:]
_NUMBER = r"\d+(?:[.,]\d+)?"
_MINUTES = rf"(?:({_NUMBER})['′] ?(?:({_NUMBER})['′\"]{{1,2}} ?)?)?"
_ANGLE = re.compile(rf"([-+]?{_NUMBER}) ?(?:°|deg|m)? ?{_MINUTES}([NESW])?", re.ASCII)


def site_table_in(folder: Path) -> Path | None:
    return next((folder / name for name in SITE_TABLES if (folder / name).is_file()), None)


def given_site(
    name: str,
    options: TableOptions,
    own: Coordinates,
    advice: str = "give --latitude and --longitude",
) -> tuple[str, Coordinates]:
    """The station's name and coordinates. Options win over a site table, and that over `own`."""
    given = {key: value for key in _COORDINATES if (value := getattr(options, key)) is not None}
    path = Path(name)
    beside = not (options.locate or {"latitude", "longitude"} <= own.keys())
    table = options.sites or (site_table_in(options.home / path.parent) if beside else None)
    station, listed = _look_up(path, table, options.home) if table else ("", {})
    values = own | listed | given
    if not {"latitude", "longitude"} <= values.keys():
        raise ReadError(f"the table does not state its site; {advice}", name)
    return options.station or station, values


def completed_site(
    station: str, values: Coordinates, clock: float, pressure: Floats | None, name: str
) -> tuple[Site, list[str]]:
    """Build the Site, with notes on what was assumed. `clock` is the table's offset from UTC."""
    notes = []
    if "utc_offset" not in values:
        own = round(values["longitude"] / 15) if np.isfinite(values["longitude"]) else 0
        is_local = clock != 0 or own == 0
        values = values | {"utc_offset": clock if is_local else own}
        if not is_local:
            notes.append(f"Days are those of the longitude's zone, UTC{own:+} (see --utc-offset).")
        elif clock != own:
            notes.append(
                f"Standard time was taken as the table's, UTC{clock:+g} (see --utc-offset)."
            )
    if "elevation" not in values:
        known = np.zeros(0) if pressure is None else pressure[np.abs(pressure - 77_000) < 32_000]
        height = round(standard_elevation(float(np.median(known))), -1) if len(known) else 0
        values = values | {"elevation": max(height, 0)}
        source = ", from the pressure" if len(known) else ""
        notes.append(f"The elevation was taken as {max(height, 0):g} m{source} (see --elevation).")
    try:
        return Site(**values, name=station), notes
    except ConfigError as error:
        raise ReadError(error.cause, name) from None


def stated_in_titles(layout: Layout) -> Coordinates:
    """Coordinates from the titles: `Latitude: 36.1 N`, or a key beside or above its value."""
    stated: Coordinates = {}
    for heading, text in _title_pairs(layout):
        if (key := _key(heading)) in _COORDINATES[:3] and (value := _coordinate(text)) is not None:
            stated.setdefault(str(key), value)
    return stated


def zone_in_titles(layout: Layout) -> str | None:
    """The time zone that the titles give for the stamps. It need not be the site's zone."""
    for heading, text in _title_pairs(layout):
        with suppress(ConfigError):
            if _key(heading) == "utc_offset" and find_zone(text):
                return text
    return None


def site_columns(layout: Layout) -> dict[str, int]:
    keys = {_key(heading): place for place, heading in enumerate(layout.header.cells)}
    is_located = "latitude" in keys and "longitude" in keys  # else an elevation may be the sun's
    return {key: keys[key] for key in _COORDINATES[:3] if key in keys and is_located}


def stated_in_columns(body: Body, places: Mapping[str, int]) -> Coordinates:
    stated = {}
    for key, place in places.items():
        values = body.numbers(place)
        known = np.flatnonzero(~np.isnan(values))
        moved = known[np.abs(values[known] - values[known[:1]]) > 0.05]
        if len(moved) and key != "elevation":
            raise body.cell_error(place, moved[0], "is another site; give each a file of its own")
        if len(known) and not len(moved):
            stated[key] = float(values[known[0]])
    if 180 < stated.get("longitude", 0) <= 360:  # as global grids count it
        stated["longitude"] = round(stated["longitude"] - 360, 8)
    return stated


def _title_pairs(layout: Layout) -> Iterator[tuple[str, str]]:
    for row, below in zip(layout.titles, [*layout.titles[1:], None], strict=False):
        for place, cell in enumerate(row.cells):
            beside = row.cell(place + 1)
            heading, _, text = cell.replace("=", ":").partition(":")
            if text := text.strip():
                is_cut = layout.delimiter == "," and beside.isdigit()  # at a decimal comma
                yield heading, f"{text},{beside}" if is_cut else text
            else:
                yield heading, beside
                yield heading, below.cell(place) if below else ""


def _key(heading: str) -> str | None:
    words = " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[](?!ft|feet).*", "", folded(heading))))
    return next((key for key, pattern in _HEADINGS.items() if re.fullmatch(pattern, words)), None)


def _coordinate(text: str) -> float | None:
    if not (angle := _ANGLE.fullmatch(text)):
        return None
    degrees, minutes, seconds = (
        abs(float((each or "0").replace(",", "."))) for each in angle.groups()[:3]
    )
    is_negative = text.startswith("-") or angle[4] in ("S", "W")
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if is_negative else 1)


def _look_up(path: Path, table: Path, home: Path) -> tuple[str, Coordinates]:
    """Find a file's row in a site table, by name or prefix: `golden` matches `golden_2020.csv`."""
    content = without_mark(Text.of(read_bytes(table, home), str(table)).content)
    encoding = next(
        each for each in likely_encodings(content) if decoded(content, each) is not None
    )
    first_line = content.lstrip().partition(b"\n")[0]
    delimiter = max(DELIMITERS, key=lambda each: first_line.count(each.encode()))
    rows = list(read_rows(content, encoding, delimiter))
    keys = [_key(cell) for cell in rows[0].cells] if rows else []
    if absent := [key for key in ("name", "latitude", "longitude") if key not in keys]:
        needed = _HEADINGS[absent[0]].partition("|")[0]
        raise ReadError(f"a site table needs a column '{needed}'", str(table), 1)
    names = ((row.cell(keys.index("name")), row) for row in rows[1:])
    matches = [
        (len(station), station, row)
        for station, row in names
        if station and re.match(rf"{re.escape(folded(station))}([-_. ]|$)", folded(path.name))
    ]
    if not matches:
        raise ReadError(f"{table} has no row for the station '{path.stem}'", str(path))
    _, station, row = max(matches, key=lambda match: match[0])
    values = {}
    for key in (each for each in _COORDINATES if each in keys and row.cell(keys.index(each))):
        if (value := _coordinate(row.cell(keys.index(key)))) is None:
            raise ReadError(f"the {key} of '{station}' is not a number", str(table), row.line)
        values[key] = value
    return station, values
