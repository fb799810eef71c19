"""How EnergyPlus 25.2 reads one cell. `python -m benchmarks.energyplus` tests these claims."""

import math
import re
from typing import NamedTuple

from qa.core.calendar import MONTH_NAMES
from qa.formats.epw.dates import FIFTH, LAST, WEEKDAYS, Date, date_of_day
from qa.formats.epw.fields import POSITION
from qa.formats.text import decode_name

NO_DATE = Date(0, 0)  # what it reads from 0, from an empty cell, and from 12/31/05
SKIPPED_DATE = Date(0, LAST)  # an unknown word in the place of "last"; only some fields stop at it

_WHOLE = rb" *-?\d{1,9}"
_DECIMAL = rb" *-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"
_NAN = rb" *-?(?i:nan)"
_NUMBER = re.compile(_DECIMAL.replace(b"eE", b"eEdD") + b" *")
# A record is read in three lists. Text after the last number of the first two is not looked at.
_CELL_FORMS = (
    (POSITION["hour"], re.compile(_WHOLE)),
    (POSITION["minute"], re.compile(_WHOLE + rb"(\D.*)?")),
    (POSITION["ceiling_height"], re.compile(_DECIMAL + b"|" + _NAN)),
    (POSITION["present_weather_observation"], re.compile(b"(%b|%b).*" % (_DECIMAL, _NAN))),
    (POSITION["liquid_precipitation_depth"], re.compile(_NUMBER.pattern + b"| *")),
)
_MONTHS = {name.upper().encode(): month for month, name in enumerate(MONTH_NAMES, start=1)}
_WEEKDAYS = {name[:3].upper().encode(): name for name in WEEKDAYS}
_LAST_NON_YEAR = 100
_LONGEST_QUOTE = 40  # characters


class Fault(NamedTuple):
    line: int
    cause: str  # a sentence without its full stop

    def __str__(self) -> str:
        return f"Line {self.line}: {self.cause}."


def quoted(cell: bytes) -> str:
    """Quote a cell for a message. Padding stays visible, since it is often the fault."""
    if not cell:
        return "empty"
    text = repr(cell)[2:-1] if cell.isascii() else decode_name(cell)
    return f"'{text[:_LONGEST_QUOTE]}'"


def parses(place: int, cell: bytes) -> bool:
    """Whether EnergyPlus can parse this cell of a record's numeric field."""
    form = next((form for last, form in _CELL_FORMS if place <= last), None)
    return form is None or bool(form.fullmatch(cell))


def number(cell: bytes) -> float | None:
    """The number that EnergyPlus reads from a header cell, or None.

    An empty cell is 0. A cell with a plus sign or a tab is not a number.
    """
    if not cell.strip(b" "):
        return 0.0
    value = float(cell.lower().replace(b"d", b"e")) if _NUMBER.fullmatch(cell) else math.nan
    return value if math.isfinite(value) else None


def count(cell: bytes) -> int:
    return int(number(cell) or 0)


def is_day_number(cell: bytes) -> bool:
    """Whether the cell is a day of the year.

    EnergyPlus misreads that as "the last weekday of a month", except in typical periods.
    """
    return count(cell) != 0


def date(cell: bytes) -> Date | None:
    """The date that EnergyPlus reads; None if it is invalid. A date with a year is not tested."""
    if (value := number(cell)) is not None:
        if int(value) == 0:
            return NO_DATE
        return date_of_day(int(value)) if 0 < int(value) <= 366 else None
    text, endings = re.subn(rb"(ST|ND|RD|TH|OF|IN) ", b" ", re.sub(rb"[/:-]", b" ", cell.upper()))
    words = [word for word in text.split(b" ") if word]
    if len(words) == 2:
        return _month_and_day(*words)
    if len(words) != 3:
        return None
    if endings:
        return _weekday_of_month(*words)
    first, second, third = map(count, words)
    if first > _LAST_NON_YEAR:
        return Date(second, third)
    return Date(first, second) if third > _LAST_NON_YEAR else NO_DATE


def _month_and_day(first: bytes, second: bytes) -> Date | None:
    if number(first) is None:
        found = Date(_MONTHS.get(first[:3], 0), count(second))
    elif number(second) is None:
        found = Date(_MONTHS.get(second[:3], 0), count(first))
    else:
        found = Date(count(first), count(second))
    return found if found.exists else None


def _weekday_of_month(which: bytes, weekday: bytes, month: bytes) -> Date | None:
    is_last = which == b"LA"  # `date` has removed the ST of LAST, as it does for 1ST
    if number(which) is None and not is_last:
        return SKIPPED_DATE
    if weekday[:3] not in _WEEKDAYS:
        weekday, month = month, weekday
    if weekday[:3] not in _WEEKDAYS or month[:3] not in _MONTHS or count(which) > FIFTH:
        return None
    return Date(_MONTHS[month[:3]], LAST if is_last else count(which), _WEEKDAYS[weekday[:3]])
