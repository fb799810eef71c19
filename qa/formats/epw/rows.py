"""The rows of an EPW file as a table of numbers."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from qa.arrays import Floats, Ints
from qa.errors import ReadError
from qa.formats.epw.fields import FIELDS, NUMERIC, POSITION, TIME_FIELDS
from qa.formats.text import decode_name

LINE_END = b"\r\n"

_FEWEST_FIELDS = POSITION["wind_speed"] + 1


def read_rows(rows: Sequence[bytes], widths: Ints, lines: Ints, name: str) -> dict[str, Floats]:
    """Every numeric field, with NaN for an empty or absent cell. Missing codes are left in."""
    table = _read_uniform(rows, widths)
    if table is None:
        table = np.array([_read_row(row, name, n) for row, n in zip(rows, lines, strict=True)])
    return {
        FIELDS[place].name: column for place, column in zip(NUMERIC, table.T.copy(), strict=True)
    }


def _read_uniform(rows: Sequence[bytes], widths: Ints) -> Floats | None:
    """The fast way, for rows of one width with a number in every cell."""
    width = int(widths[0])
    if np.any(widths != width) or width < _FEWEST_FIELDS:
        return None
    if width > len(FIELDS) and any(
        row.rstrip(b", \r\n").count(b",") >= len(FIELDS) for row in rows
    ):
        return None
    present = [place for place in NUMERIC if place < width]
    try:
        table = np.loadtxt(
            rows, delimiter=",", usecols=present, comments=None, ndmin=2, encoding="latin-1"
        )
    except ValueError:
        return None
    if not np.isfinite(table).all():
        return None
    return np.pad(table, ((0, 0), (0, len(NUMERIC) - len(present))), constant_values=np.nan)


def _read_row(row: bytes, name: str, line: int) -> list[float]:
    cells = row.split(b",")
    if len(cells) < _FEWEST_FIELDS:
        cause = f"the row has {len(cells)} of {len(FIELDS)} fields; is the file cut short?"
        raise ReadError(cause, name, int(line))
    if any(cell.strip() for cell in cells[len(FIELDS) :]):
        cause = f"the row has {len(cells)} fields, not {len(FIELDS)}; is there a stray comma?"
        raise ReadError(cause, name, int(line))
    cells += [b""] * (len(FIELDS) - len(cells))
    return [_read_cell(cells[place].strip(), place, name, int(line)) for place in NUMERIC]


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
