"""The rows of an EPW file as a table of numbers."""

import math
from collections.abc import Mapping

import numpy as np

from qa.arrays import Floats, Ints
from qa.errors import ReadError
from qa.formats.cells import Cells
from qa.formats.epw.fields import FIELDS, NUMERIC, POSITION, TIME_FIELDS
from qa.formats.text import decode_name

LINE_END = b"\r\n"

_FEWEST_FIELDS = POSITION["wind_speed"] + 1


def read_rows(cells: Cells, lines: Ints, name: str) -> dict[str, Floats]:
    """Every numeric field, with NaN for an empty or absent cell. Missing codes are left in."""
    _check_widths(cells, lines, name)
    fields = {}
    for place in NUMERIC:
        values, others = cells.numbers(place)
        others = np.flatnonzero(np.isnan(values)) if place < TIME_FIELDS - 1 else others
        for row, text in zip(
            others, cells.texts(place, others) if len(others) else (), strict=True
        ):
            values[row] = _read_cell(text.encode("latin-1").strip(), place, name, int(lines[row]))
        fields[FIELDS[place].name] = values
    return fields


def _check_widths(cells: Cells, lines: Ints, name: str) -> None:
    for row in np.flatnonzero((cells.widths < _FEWEST_FIELDS) | (cells.widths > len(FIELDS))):
        width, text = cells.widths[row], cells.content[cells.starts[row] : cells.ends[row]]
        if width < _FEWEST_FIELDS:
            cause = f"the row has {width} of {len(FIELDS)} fields; is the file cut short?"
            raise ReadError(cause, name, int(lines[row]))
        if text.rstrip(b", ").count(b",") >= len(FIELDS):
            cause = f"the row has {width} fields, not {len(FIELDS)}; is there a stray comma?"
            raise ReadError(cause, name, int(lines[row]))


def _read_cell(text: bytes, place: int, name: str, line: int) -> float:
    if not text and place >= TIME_FIELDS - 1:  # the minute may be empty
        return math.nan
    try:
        if math.isfinite(value := float(text)) and b"_" not in text:
            return value
    except ValueError:
        pass
    cause = f"field {place + 1} ({FIELDS[place].name}) is '{decode_name(text[:40])}', not a number"
    raise ReadError(cause, name, line)


def edited(row: bytes, edits: Mapping[int, str]) -> bytes:
    """The row with new text in some fields; a short row is first padded with missing codes."""
    body = row.rstrip(LINE_END)
    cells = body.split(b",")
    cells += [field.code.encode() for field in FIELDS[len(cells) : max(edits) + 1]]
    for position, text in edits.items():
        cells[position] = text.encode()
    return b",".join(cells) + row[len(body) :]
