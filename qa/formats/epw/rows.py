"""The rows of an EPW file as a table of numbers."""

import math
from collections.abc import Mapping

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, first_true
from qa.core.errors import ReadError
from qa.formats.cells import Cells
from qa.formats.epw.fields import FIELDS, NUMERIC, POSITION, TIME_FIELDS
from qa.formats.epw.spellings import read_cell
from qa.formats.text import LINE_END, decode_name

_FEWEST_FIELDS = POSITION["wind_speed"] + 1


def read_rows(
    cells: Cells, point: str, lines: Ints, name: str
) -> tuple[dict[str, Floats], dict[int, Mask]]:
    """Read every numeric field. Also return, for each place, the cells without a plain decimal.

    An empty or absent cell gives NaN. Missing codes are left in.
    """
    _check_widths(cells, point, lines, name)
    fields, unusual = {}, {}
    for place in NUMERIC:
        values, others = cells.numbers(place, point)
        unusual[place] = np.isnan(values)
        is_date = place < TIME_FIELDS - 1  # the minute may be empty
        others = np.flatnonzero(unusual[place]) if is_date else others
        values = values.copy() if len(others) else values
        for row, raw in zip(others, cells.raw(place, others), strict=True):
            value = read_cell(place, raw, point)
            if value is None or (is_date and math.isnan(value)):
                text = decode_name(raw)[:40]
                cause = f"field {place + 1} ({FIELDS[place].name}) is '{text}', not a number"
                raise ReadError(cause, name, int(lines[row]))
            values[row] = value
        fields[FIELDS[place].name] = values
    codes = cells.numbers(POSITION["present_weather_codes"], point)[0]
    is_code = (codes >= 0) & (codes == np.floor(codes))
    fields["present_weather_codes"] = codes if is_code.all() else np.where(is_code, codes, np.nan)
    return fields, unusual


def _check_widths(cells: Cells, point: str, lines: Ints, name: str) -> None:
    """Raise an error for rows that are cut short or shifted.

    A surplus column is harmless, but a surplus number in only some rows means shifted fields.
    """
    if (row := first_true(cells.widths < _FEWEST_FIELDS)) is not None:
        cause = f"the row has {cells.widths[row]} of {len(FIELDS)} fields; is the file cut short?"
        raise ReadError(cause, name, int(lines[row]))
    if cells.widths.max() <= len(FIELDS):
        return
    has_surplus = ~np.isnan(cells.numbers(len(FIELDS), point)[0])
    usual = np.bincount(cells.widths).argmax()
    # Decimal commas between commas lengthen every row alike, but leave no point.
    has_points = cells.text.content.find(point.encode(), cells.starts[0]) >= 0
    is_column = has_points and has_surplus.mean() > 0.5
    is_shifted = has_surplus & (cells.widths > usual) if is_column else has_surplus
    if (row := first_true(is_shifted)) is not None:
        cause = f"the row has a number after field {len(FIELDS)}; is there a stray comma?"
        raise ReadError(cause, name, int(lines[row]))


def edited(row: bytes, edits: Mapping[int, str]) -> bytes:
    """The row with new text in some fields; a short row is first padded with missing codes."""
    body = row.rstrip(LINE_END)
    cells = body.split(b",")
    cells += [field.code.encode() for field in FIELDS[len(cells) : max(edits) + 1]]
    for position, text in edits.items():
        cells[position] = text.encode()
    return b",".join(cells) + row[len(body) :]
