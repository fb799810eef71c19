"""The weather tables of the Modelica libraries Buildings, AixLib and IBPSA (.mos)."""

import re

import numpy as np

from qa.core.calendar import DAY, HOUR, NOMINAL_YEAR, first_day
from qa.core.errors import ReadError
from qa.formats.cells import SPACES
from qa.formats.epw.fields import FIELDS, POSITION, without_missing_codes
from qa.formats.numbers import read_number
from qa.formats.published.file import PublishedFile, cells, shown
from qa.formats.published.reading import PublishedColumn, PublishedSeries, published
from qa.formats.spans import Style

# After the time come the fields of an EPW row, in their order and with their missing codes.
_COLUMNS = [field.name for field in FIELDS[POSITION["temp_air"] :]]
_ABSENT = "-0"  # as AixWeather writes a value that it does not have
_SITE_FIELDS = {"latitude": 6, "longitude": 7, "utc_offset": 8, "elevation": 9}


@published("Modelica", rb'(?s)(?=.*[\r\n]"?(double|float) +\w+\()(?=.*[\r\n]"?#LOCATION)')
def mos(file: PublishedFile) -> PublishedSeries:
    """Read a .mos file. A time is the end of its record, in seconds from the start of the year."""
    import pandas as pd

    lines = file.lines
    numeric = [line if re.match(r'[\s"]*-?\d', line) else "" for line in lines]
    records = file.records(numeric, 1, lambda line: len(_split(line)))
    rows = np.array([_numbers(lines[n - 1], file, n) for n in records])
    if rows.shape[1] != 1 + len(_COLUMNS):
        cause = f"a Modelica weather table has {1 + len(_COLUMNS)} columns, and this has not"
        raise ReadError(cause, file.name, records[0])
    frame = pd.DataFrame(
        {name: without_missing_codes(name, rows[:, n]) for n, name in enumerate(_COLUMNS, 1)}
    )
    station, site = _location(file)
    stated = re.search(r"data available from (\d{4})-", "\n".join(lines[: records[0]]))
    is_leap = 365 * DAY < rows[-1, 0] <= 366 * DAY
    year = int(stated[1]) if stated else NOMINAL_YEAR - int(is_leap)
    new_year = first_day(np.array([(year - 1970) * 12])) * DAY
    utc = new_year + np.round(np.nan_to_num(rows[:, 0], nan=1e15) - site["utc_offset"] * HOUR)
    sources = {name: PublishedColumn(name) for name in _COLUMNS if frame[name].notna().any()}
    notes = () if stated else ("The times have no year, so a nominal one was taken.",)
    style = _style(file, records)
    utc = utc.astype(np.int64)
    return PublishedSeries(
        frame, sources, utc, "end", station, site, records, style, _code, 1, notes
    )


def _style(file: PublishedFile, records: list[int]) -> Style:
    row = file.text.line(records[0]).decode("latin-1").strip()
    is_spaced = re.search(r"\t|\d +[-\d]", row)
    delimiter = ";" if ";" in row.rstrip(";") else SPACES if is_spaced else ","
    point = "," if delimiter != "," and "," in row else "."
    return Style(file.delimited(records, ["time", *_COLUMNS], delimiter), point)


def _code(source: PublishedColumn) -> str:
    return FIELDS[POSITION[source.heading]].code


def _split(line: str) -> list[str]:
    """Split a line into cells. A comma is a delimiter only in a line that has no other."""
    line = line.strip(" \t,;")
    if re.search(r"[\t;]|\d +[-\d]", line):
        return re.split(r" *[\t;] *| +", line)
    return cells(line)


def _numbers(line: str, file: PublishedFile, number: int) -> list[float]:
    values = []
    for cell in _split(line):
        value = np.nan if cell.strip('"') == _ABSENT else read_number(cell.replace(",", "."))
        if value is None:
            raise ReadError(f"'{shown(cell[:50])}' is not a number", file.name, number)
        values.append(value)
    return values


def _location(file: PublishedFile) -> tuple[str, dict[str, float]]:
    number, line = next((n, s) for n, s in enumerate(file.lines, 1) if "#LOCATION" in s)
    line = line.replace('"', "")
    is_split = not line.startswith("#LOCATION,")  # by a spreadsheet, at its own delimiter
    fields = re.split(r"[;\t]" if is_split else r"[,\t]", line.rstrip(";"))
    site = {}
    for key, place in _SITE_FIELDS.items():
        value = read_number(fields[place].replace(",", ".")) if place < len(fields) else None
        if value is not None and not np.isnan(value):
            site[key] = value
        elif key != "elevation":
            raise ReadError(f"the {key} in #LOCATION is not a number", file.name, number)
    return shown(fields[1]), site
