"""Reviews of the header's typical periods, daylight-saving time and holidays."""

import re
from collections.abc import Sequence

from qa.formats.epw import energyplus
from qa.formats.epw.dates import FIFTH, Date, meant_date, meant_dates
from qa.formats.epw.energyplus import NO_DATE, SKIPPED_DATE, quoted
from qa.formats.epw.review import Review, count_cell, joined, meant_number

_PERIOD_CELLS, _HOLIDAY_CELLS = 4, 2  # name, type, start, end; name, date
_HOLIDAY_COUNT = 3  # its place, after the leap flag and the two dates of daylight saving


def review_typical_periods(line: Review) -> None:
    if not line.available:
        line.fatal.append("TYPICAL/EXTREME PERIODS has no count")
        line.cells = [b"0"]
        return
    count = energyplus.count(line.cells[0])
    if count < 0:
        line.fatal.append(f"the count of typical periods is {count}")
    taken = line.cells[1 : 1 + _PERIOD_CELLS * max(count, 0)]
    for place, cell in enumerate(taken):
        if place % _PERIOD_CELLS >= 2 and energyplus.date(cell) in (None, SKIPPED_DATE):
            line.fatal.append(f"a typical period has the date {quoted(cell)}")
    lacks_count = len(line.filled) % _PERIOD_CELLS == 0 and meant_number(line.cells[0]) is None
    periods = _entries(line.filled[0 if lacks_count else 1 :], _PERIOD_CELLS, 2)
    dates = meant_dates([cell for period in periods for cell in period[2:]])
    kept = []
    for period, start, end in zip(periods, dates[::2], dates[1::2], strict=True):
        if start and end:
            first = _mended(line, period[2], start, "a typical period's date", takes_numbers=True)
            last = _mended(line, period[3], end, "a typical period's date", takes_numbers=True)
            kept.append([*period[:2], first, last])
    if count < len(kept):
        line.misread.append(f"it reads {max(count, 0)} of {len(kept)} typical periods")
    if line.has_faults:
        counted = count_cell(line.cells[0], len(kept))
        line.replace_filled([counted, *(cell for period in kept for cell in period)])


def review_holidays(line: Review) -> None:
    _find_fatal_holidays(line)
    flag, start, end, count = (*line.filled, *[b""] * 4)[: _HOLIDAY_COUNT + 1]
    is_leap = flag.strip(b" \t\"'").upper().startswith(b"Y")
    if is_leap and not flag.lstrip(b" ").upper().startswith(b"Y"):
        line.misread.append(f"it takes the leap-year flag {quoted(flag)} for No")
        flag = b"Yes"
    start, end = _daylight_saving(line, start, end)
    lacks_count = len(line.filled) % 2 == 1 and meant_number(count) is None
    first_holiday = _HOLIDAY_COUNT if lacks_count else _HOLIDAY_COUNT + 1
    holidays = _entries(line.filled[first_holiday:], _HOLIDAY_CELLS, 1)
    kept = []
    for (name, cell), date in zip(holidays, meant_dates([h[1] for h in holidays]), strict=True):
        if date:
            kept.append([name, _mended(line, cell, date, "a holiday's date")])
    if energyplus.count(count) < len(kept):
        line.misread.append(f"it reads {max(energyplus.count(count), 0)} of {len(kept)} holidays")
    if line.has_faults:
        cells = [flag if flag.strip() else b"No", start, end, count_cell(count, len(kept))]
        line.replace_filled(cells + [cell for holiday in kept for cell in holiday])


def _find_fatal_holidays(line: Review) -> None:
    if line.available <= _HOLIDAY_COUNT:
        line.fatal.append("HOLIDAYS/DAYLIGHT SAVINGS ends before its count of holidays")
        return
    if energyplus.date(line.cells[2]) is None:
        line.fatal.append(f"daylight saving ends on {quoted(line.cells[2])}")
    count = energyplus.count(line.cells[_HOLIDAY_COUNT])
    needed = _HOLIDAY_COUNT + 1 + _HOLIDAY_CELLS * count
    if count < 0 or line.available < needed:
        listed = max(len(line.filled) - _HOLIDAY_COUNT - 1, 0) // _HOLIDAY_CELLS
        line.fatal.append(f"the count of holidays is {count}, and the line lists {listed}")
        return
    for cell in line.cells[_HOLIDAY_COUNT + _HOLIDAY_CELLS : needed : _HOLIDAY_CELLS]:
        date = energyplus.date(cell)
        if date in (None, SKIPPED_DATE):
            line.fatal.append(f"a holiday has the date {quoted(cell)}")
        elif date != NO_DATE and not meant_date(cell):
            line.misread.append(f"a holiday has the date {quoted(cell)}, which does not exist")


def _daylight_saving(line: Review, start: bytes, end: bytes) -> tuple[bytes, bytes]:
    first, last = meant_dates([start, end])
    if first and last:
        return (
            _mended(line, start, first, "the start of daylight saving"),
            _mended(line, end, last, "the end of daylight saving"),
        )
    if first or last or re.search(rb"[1-9]", start + end):
        line.misread.append(f"daylight saving from {quoted(start)} to {quoted(end)} lacks a date")
        if not line.fatal:  # the file runs, and only the user knows the dates
            return start, end
    return count_cell(start, 0), count_cell(end, 0)


def _mended(line: Review, cell: bytes, date: Date, what: str, takes_numbers: bool = False) -> bytes:
    """The cell as EnergyPlus needs it for this date."""
    if date.weekday and date.day == FIFTH:
        line.misread.append(f"{what} is {quoted(cell)}, which some years do not have")
    elif energyplus.date(cell) != date or (energyplus.is_day_number(cell) and not takes_numbers):
        line.misread.append(f"it does not read {what}, {quoted(cell)}, as {date}")
    else:
        return cell
    return str(date).encode()


def _entries(cells: Sequence[bytes], size: int, dates: int) -> list[list[bytes]]:
    """Groups of `size` cells that end in `dates` dates. A name may have been split by commas."""
    if len(cells) % size == 0:
        return [list(cells[start : start + size]) for start in range(0, len(cells), size)]
    entries, pending = [], []
    for cell in cells:
        pending.append(cell)
        if len(pending) >= size and all(map(meant_date, pending[-dates:])):
            entries.append([joined(pending[: 1 - size]), *pending[1 - size :]])
            pending = []
    return entries
