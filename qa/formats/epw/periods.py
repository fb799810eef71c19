"""The DATA PERIODS line: the periods that its author meant, and how EnergyPlus reads it."""

from collections.abc import Sequence

import numpy as np

from qa.core.calendar import Calendar, day_in_leap_year
from qa.formats.epw import energyplus
from qa.formats.epw.dates import (
    WEEKDAYS,
    Date,
    meant_date,
    meant_dates,
    meant_weekday,
    stated_year,
)
from qa.formats.epw.energyplus import quoted
from qa.formats.epw.header import data_periods, first_weekday
from qa.formats.epw.review import Review, count_cell, meant_number

_FIRST, _SIZE = 2, 4  # after the two counts: name, weekday, start and end for each period
_WEEKDAY, _START, _END = 1, 2, 3
_DAYS = 366


def stated_periods(cells: Sequence[bytes], calendar: Calendar) -> list[tuple[Date, Date]]:
    """Parse the periods from the cells after the keyword; none if a counted one is unreadable."""
    places = range(_FIRST, len(cells) - _END, _SIZE)
    written = [cells[place + offset] for place in places for offset in (_START, _END)]
    dates = meant_dates(written)
    if [meant_date(cell, is_day_first=True) for cell in written[:2]] == list(_span(calendar)):
        dates = [meant_date(cell, is_day_first=True) for cell in written]
    periods: list[tuple[Date, Date]] = []
    for number, (start, end) in enumerate(zip(dates[::2], dates[1::2], strict=True)):
        if not (start and end) or start.weekday or end.weekday:
            is_counted = number < energyplus.count(cells[0]) and any(written[2 * number :])
            return [] if is_counted else periods
        periods.append((start, end))
    return periods


def true_periods(cells: Sequence[bytes], calendar: Calendar) -> list[bytes]:
    """The cells that describe the records. The stated weekday stays, unless the start changes."""
    true = data_periods(calendar).encode().split(b",")[1:]
    weekday = next(filter(None, map(meant_weekday, cells[_FIRST:])), "")
    stated = stated_periods(cells, calendar)
    if weekday and (not stated or stated[0][0] == _span(calendar)[0]):
        true[_FIRST + _WEEKDAY] = weekday.encode()
    return true


def review_periods(line: Review, calendar: Calendar) -> None:
    periods = stated_periods(line.filled, calendar)
    count = energyplus.count(line.cells[0])
    listed = max(len(line.filled) - _FIRST, 0) // _SIZE
    if count < 1 or line.available < _FIRST + _SIZE * count:
        cause = f"the count of data periods is {quoted(line.cells[0])}, and {listed} are complete"
        line.fatal.append(cause)
    else:
        _find_fatal_periods(line, count)
    if not periods:
        if not line.fatal:
            line.misread.append("DATA PERIODS has a date that does not exist")
        line.replace_filled(true_periods(line.filled, calendar))
        return
    if 0 < count < len(periods):
        line.misread.append(f"it reads {count} of {len(periods)} data periods")
    line.cells[0] = count_cell(line.cells[0], len(periods))
    per_hour = int(meant_number(line.cells[1]) or 0)
    if per_hour != energyplus.count(line.cells[1]):
        line.fatal.append(f"the number of records an hour is {quoted(line.cells[1])}")
        line.cells[1] = b"%d" % per_hour
    for number, period in enumerate(periods):
        _mend_period(line, _FIRST + _SIZE * number, period, calendar)
    if len(periods) > 1 and _is_split(periods, calendar):
        line.misread.append("the records are split into periods, and a run across them fails")
        line.replace_filled(true_periods(line.filled, calendar))


def _find_fatal_periods(line: Review, count: int) -> None:
    names = [name.upper().encode() for name in WEEKDAYS]
    for place in range(_FIRST, _FIRST + _SIZE * count, _SIZE):
        _, weekday, *dates = line.cells[place : place + _SIZE]
        if weekday.lstrip(b" ").upper() not in names:
            line.fatal.append(f"the weekday is {quoted(weekday)}, not a full English name")
        for cell in dates:
            date = energyplus.date(cell)
            is_other_kind = date == energyplus.SKIPPED_DATE or energyplus.is_day_number(cell)
            if date is None or date.weekday or is_other_kind:
                line.fatal.append(f"a data period has the date {quoted(cell)}, not month/day")
        if (
            not line.fatal
            and count == 1
            and set(map(energyplus.date, dates)) == {energyplus.NO_DATE}
        ):
            start, end = map(quoted, dates)
            line.fatal.append(f"it finds no day in the data period from {start} to {end}")


def _mend_period(line: Review, place: int, period: tuple[Date, Date], calendar: Calendar) -> None:
    written = line.cells[place + _WEEKDAY]
    weekday = meant_weekday(written) or _weekday_of(period[0], calendar)
    if written.lstrip(b" ").upper() != weekday.upper().encode():
        line.cells[place + _WEEKDAY] = weekday.encode()
    for offset, date in zip((_START, _END), period, strict=True):
        cell = line.cells[place + offset]
        if energyplus.date(cell) != date or energyplus.is_day_number(cell):
            line.misread.append(f"it does not read the data period's {quoted(cell)} as {date}")
            year = stated_year(cell)
            line.cells[place + offset] = (f"{date}/{year}" if year else str(date)).encode()


def _weekday_of(date: Date, calendar: Calendar) -> str:
    starts = calendar.start[(calendar.month == date.month) & (calendar.day == date.day)]
    return WEEKDAYS[first_weekday(Calendar(starts[:1], calendar.step) if len(starts) else calendar)]


def _is_split(periods: Sequence[tuple[Date, Date]], calendar: Calendar) -> bool:
    """Whether the records have no gap, and yet no period holds them all."""
    days = day_in_leap_year(calendar.month, calendar.day)
    spans = ((start.in_leap_year, end.in_leap_year) for start, end in periods)
    return calendar.is_regular and not any(
        np.all((days - first) % _DAYS <= (last - first) % _DAYS) for first, last in spans
    )


def _span(calendar: Calendar) -> tuple[Date, Date]:
    first, last = (
        Date(int(calendar.month[record]), int(calendar.day[record]))
        for record in (calendar.timeline.argmin(), calendar.timeline.argmax())
    )
    return first, last
