"""What EnergyPlus reads and another tool refuses.

Seen with OpenStudio 3.11, ladybug-core 0.45, pvlib's `read_epw` and the reader of PySAM 7.1.
"""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.formats.cells import Offsets
from qa.formats.epw.energyplus import Fault, count, quoted
from qa.formats.epw.fields import FIELDS, NUMERIC, POSITION
from qa.formats.epw.header import KEYWORDS, Header
from qa.formats.epw.location import FIELD_COUNT
from qa.formats.text import LINE_END, Text, decoded

_MONTH_DAY = rb" *\d\d? */ *\d\d? *"
_GROUND_CELLS, _PERIOD_CELLS = 16, 4  # for each depth, and for each period
_FIRST_OPTIONAL = POSITION["precipitable_water"]


def header_refusals(lines: Sequence[bytes], header: Header) -> Iterator[Fault]:
    for keyword, number in header.lines.items():
        line = lines[number - 1].rstrip(LINE_END)
        if decoded(line, "utf-8") is None:
            yield Fault(number, "pvlib refuses text that is not UTF-8")
        if find := _REFUSALS.get(keyword):
            yield from (Fault(number, cause) for cause in find(line.split(b",")))


def row_refusals(
    text: Text, fields: Mapping[str, Floats], widths: Offsets, lines: Ints
) -> Iterator[Fault]:
    is_empty = np.zeros(len(lines), dtype=bool)
    for place in NUMERIC[NUMERIC.index(_FIRST_OPTIONAL) :]:
        is_empty |= np.isnan(fields[FIELDS[place].name]) & (place < widths)
    for rows, cause in (
        (is_empty, "ladybug refuses a field without a number"),
        (widths > len(FIELDS), f"pvlib refuses a row of more than {len(FIELDS)} fields"),
        (fields["year"] == 0, "OpenStudio and pvlib refuse the year 0"),
    ):
        if rows.any():
            yield Fault(int(lines[rows.argmax()]), cause)
    if lines[-1] < len(text) and not text.line(int(lines[-1]) + 1).strip():
        yield Fault(int(lines[-1]) + 1, "OpenStudio refuses a blank line after the last record")


def _location(cells: list[bytes]) -> Iterator[str]:
    if len(cells) > FIELD_COUNT:
        yield f"SAM refuses a LOCATION of more than {FIELD_COUNT} fields"


def _design_conditions(cells: list[bytes]) -> Iterator[str]:
    if not b"".join(cells[1:2]).strip():
        yield "OpenStudio and ladybug refuse DESIGN CONDITIONS without a count"


def _typical_periods(cells: list[bytes]) -> Iterator[str]:
    periods = max(count(b"".join(cells[1:2])), 0)
    listed = cells[2 : 2 + _PERIOD_CELLS * periods]
    dates = listed[2::_PERIOD_CELLS] + listed[3::_PERIOD_CELLS]
    if len(listed) < _PERIOD_CELLS * periods:
        yield "ladybug refuses a count that is above the number of typical periods"
    elif odd := [cell for cell in dates if b"/" not in cell]:
        yield f"ladybug refuses the date {quoted(odd[0])}, which is not month/day"


def _ground_temperatures(cells: list[bytes]) -> Iterator[str]:
    counted = b"".join(cells[1:2])
    needed = 2 + _GROUND_CELLS * count(counted)
    if not counted.strip():
        yield "OpenStudio refuses GROUND TEMPERATURES without a count"
    elif len(cells) < needed:
        yield "OpenStudio and ladybug refuse ground temperatures that are fewer than their count"
    elif len(cells) > needed and count(counted):
        yield "OpenStudio refuses more fields than the count of ground temperatures calls for"


def _holidays(cells: list[bytes]) -> Iterator[str]:
    if cells[0].strip() == KEYWORDS[4].encode():
        yield "OpenStudio refuses HOLIDAYS/DAYLIGHT SAVING without a final S"
    if odd := [cell for cell in cells[2:4] if not re.fullmatch(rb" *0 *|.*/.*", cell)]:
        yield f"OpenStudio refuses a date of daylight saving that is {quoted(odd[0])}"


def _data_periods(cells: list[bytes]) -> Iterator[str]:
    if count(b"".join(cells[1:2])) > 1:
        yield "OpenStudio refuses more than one data period"
    if odd := [cell for cell in cells[5:7] if not re.fullmatch(_MONTH_DAY + rb"(/ *\d+ *)?", cell)]:
        yield f"OpenStudio refuses the date {quoted(odd[0])}, which is not month/day"


_REFUSALS = {
    "LOCATION": _location,
    "DESIGN CONDITIONS": _design_conditions,
    "TYPICAL/EXTREME PERIODS": _typical_periods,
    "GROUND TEMPERATURES": _ground_temperatures,
    KEYWORDS[4]: _holidays,
    "DATA PERIODS": _data_periods,
}
