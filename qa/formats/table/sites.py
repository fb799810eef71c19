"""The site of a table: from options, or from a site table with a row for each station."""

import csv
import re
from pathlib import Path

from qa.errors import ConfigError, ReadError
from qa.formats.files import read_bytes
from qa.hints import Hints
from qa.weather import Site

SITE_TABLES = ("stations.tsv", "stations.csv", "sites.tsv", "sites.csv")

_HEADINGS = {
    "name": ("station", "name", "site", "file", "id"),
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon", "long"),
    "elevation": ("elevation", "elevation_m", "altitude", "height"),
    "utc_offset": ("utc_offset", "tz", "time_zone", "timezone"),
}


def site_table_in(folder: Path) -> Path | None:
    return next((folder / name for name in SITE_TABLES if (folder / name).is_file()), None)


def find_site(name: str, hints: Hints) -> Site:
    """Options win over the site table. Without a zone, days are those of the longitude."""
    given = {
        key: value for key in list(_HEADINGS)[1:] if (value := getattr(hints, key)) is not None
    }
    path = Path(name)
    table = hints.sites or (None if hints.locate else site_table_in(hints.home / path.parent))
    station, values = _look_up(path, table, hints.home) if table else (path.stem, {})
    values |= given
    if not {"latitude", "longitude"} <= values.keys():
        cause = "a table does not state its site; give --latitude and --longitude, or --sites"
        raise ReadError(cause, name)
    values.setdefault("utc_offset", round(values["longitude"] / 15))
    try:
        return Site(**values, name=station)
    except ConfigError as error:
        raise ReadError(error.cause, name) from None


def _look_up(path: Path, table: Path, home: Path) -> tuple[str, dict[str, float]]:
    """The row named as the file is, or else as it begins: `golden` serves `golden_2020.csv`."""
    lines = read_bytes(table, home).decode("utf-8-sig", errors="replace").splitlines() or [""]
    headings, *rows = csv.reader(lines, delimiter=max("\t,;", key=lines[0].count))
    headings = [heading.strip().lower() for heading in headings]
    places = {
        key: headings.index(word)
        for key, words in _HEADINGS.items()
        for word in reversed(words)
        if word in headings
    }
    if absent := [key for key in ("name", "latitude", "longitude") if key not in places]:
        raise ReadError(f"a site table needs a column '{_HEADINGS[absent[0]][0]}'", str(table), 1)
    matches = []
    for line, row in enumerate(rows, start=2):
        cells = {key: row[place].strip() for key, place in places.items() if place < len(row)}
        station = cells.pop("name", "")
        if station and re.match(rf"{re.escape(station)}([-_. ]|$)", path.name, re.IGNORECASE):
            matches.append((len(station), station, line, cells))
    if not matches:
        raise ReadError(f"{table} has no row for the station '{path.stem}'", str(path))
    _, station, line, cells = max(matches, key=lambda match: match[0])
    try:
        return station, {key: float(cell.replace(",", ".")) for key, cell in cells.items() if cell}
    except ValueError:
        raise ReadError(f"a coordinate of '{station}' is not a number", str(table), line) from None
