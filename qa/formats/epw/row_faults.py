"""The cells of records at which EnergyPlus stops, or which it misreads."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Ints, Mask
from qa.formats.cells import Cells, Offsets
from qa.formats.epw import energyplus
from qa.formats.epw.dialect import Dialect
from qa.formats.epw.energyplus import Fault, quoted
from qa.formats.epw.fields import FIELDS, NUMERIC, POSITION, TIME_FIELDS
from qa.formats.epw.spellings import is_misread

_FEWEST_FIELDS = POSITION["present_weather_observation"] + 1
_CODES = POSITION["present_weather_codes"]
_LONGEST_PLAIN_DATE = len("2005,12,31,24")
_SPACE, _TAB, _QUOTE, _POINT = b' \t".'


class RowFaults(NamedTuple):
    counts: Ints  # of cells, for each record
    first: list[Fault]  # the first in the file, if there is one

    def add(self, rows: Ints, lines: Ints, cause: str) -> None:
        self.counts[rows] += 1
        if len(rows) and (not self.first or lines[rows[0]] < self.first[0].line):
            self.first[:] = [Fault(int(lines[rows[0]]), cause)]


def row_faults(
    cells: Cells, unusual: Mapping[int, Mask], dialect: Dialect, lines: Ints
) -> tuple[RowFaults, RowFaults]:
    """Find the cells at which EnergyPlus stops, and those that it misreads.

    `unusual` marks, for each place, the cells that are not plain decimals.
    """
    fatal, misread = (RowFaults(np.zeros(len(lines), np.int64), []) for _ in range(2))
    is_marked = _holds(cells, cells.starts, cells.ends, _TAB, _QUOTE) & dialect.is_plain
    has_spaces = dialect.is_plain and cells.text.content.find(_SPACE, cells.starts[0]) >= 0
    is_time_odd = _has_point_in_date(cells)
    for place in NUMERIC:
        suspect = unusual[place] | is_marked
        if place < TIME_FIELDS:
            suspect |= is_time_odd
        if has_spaces:
            suspect |= cells.text.codes[cells.bounds(place)[1] - 1] == _SPACE
        if not suspect.any():
            continue
        rows = np.flatnonzero(suspect & (place < cells.widths))
        for cell, holders in _by_text(cells, place, rows).items():
            plain = cell if dialect.is_plain else dialect.plain(cell)
            cause = f"field {place + 1} ({FIELDS[place].name}) is {quoted(cell)}"
            if not energyplus.parses(place, plain):
                fatal.add(np.array(holders), lines, cause)
            elif is_misread(place, plain):
                misread.add(np.array(holders), lines, f"{cause}, which is not a missing code")
    _add_short_rows(cells, lines, fatal, misread)
    return fatal, misread


def _add_short_rows(cells: Cells, lines: Ints, fatal: RowFaults, misread: RowFaults) -> None:
    cause = f"the row ends before field {_FEWEST_FIELDS}"
    fatal.add(np.flatnonzero(cells.widths < _FEWEST_FIELDS), lines, cause)
    cause = f"the row ends at field {_FEWEST_FIELDS}, and it takes the humidity for snow depth"
    misread.add(np.flatnonzero(cells.widths == _FEWEST_FIELDS), lines, cause)
    # If weather codes end a row, EnergyPlus reads them as the number that should follow them.
    for cell, rows in _by_text(cells, _CODES, np.flatnonzero(cells.widths == _CODES + 1)).items():
        if energyplus.number(cell) is None:
            fatal.add(np.array(rows), lines, f"the row ends in the weather codes {quoted(cell)}")


def _by_text(cells: Cells, place: int, rows: Ints) -> dict[bytes, list[int]]:
    found: dict[bytes, list[int]] = {}
    for row, cell in zip(rows.tolist(), cells.raw(place, rows), strict=True):
        found.setdefault(cell, []).append(row)
    return found


def _has_point_in_date(cells: Cells) -> Mask:
    starts, ends = cells.starts, cells.bounds(TIME_FIELDS - 2)[1]
    lengths = ends - starts
    if lengths.max() > _LONGEST_PLAIN_DATE:
        return _holds(cells, starts, ends, _POINT)
    # Rows have many points, so it is quicker to test the few bytes of the date.
    found = np.zeros(len(starts), dtype=bool)
    for offset in range(lengths.max()):
        codes = cells.text.codes[offset:].take(starts, mode="clip")
        found |= (codes == _POINT) & (offset < lengths)
    return found


def _holds(cells: Cells, starts: Offsets, ends: Offsets | Ints, *codes: int) -> Mask:
    """Whether each stretch of the text has one of these bytes."""
    found = np.zeros(len(starts), dtype=bool)
    for code in codes:
        if cells.text.content.find(code, starts[0]) >= 0:
            positions = cells.text.positions(code)
            before_start, before_end = (
                np.searchsorted(positions, each.astype(np.uint32)) for each in (starts, ends)
            )
            found |= before_end > before_start
    return found
