"""The dates and weekdays of an EPW header, as people and spreadsheets spell them."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qa.core.calendar import MONTH_NAMES, NOMINAL_YEAR, day_in_leap_year
from qa.formats.months import MONTH_NUMBERS
from qa.formats.numbers import bare
from qa.formats.text import decode_name

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
LONGEST_MONTHS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
FIFTH, LAST = 5, -1  # as the `day` of a date such as "last Sunday in March"

_ORDINALS = {"First": 1, "Second": 2, "Third": 3, "Fourth": 4, "Fifth": FIFTH, "Last": LAST}
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d(:\d\d)?( [AP]M)?$")
_FIRST_YEAR = 101  # EnergyPlus takes no smaller number for a year


class Date(NamedTuple):
    month: int
    day: int  # with a weekday, which of them in the month
    weekday: str = ""

    @property
    def exists(self) -> bool:
        if not 1 <= self.month <= len(LONGEST_MONTHS):
            return False
        if self.weekday:
            return self.day == LAST or 1 <= self.day <= FIFTH
        return 1 <= self.day <= LONGEST_MONTHS[self.month - 1]

    @property
    def in_leap_year(self) -> int:
        return int(day_in_leap_year(np.array(self.month), np.array(self.day)))

    def __str__(self) -> str:
        if not self.weekday:
            return f"{self.month}/{self.day}"
        which = {1: "1st", 2: "2nd", 3: "3rd", 4: "4th"}.get(self.day, "Last")
        return f"{which} {self.weekday} in {MONTH_NAMES[self.month - 1]}"


def date_of_day(day_of_year: int) -> Date:
    """The date of a day number, in a year without 29 February. Day 366 is taken as 31 December."""
    date = datetime(NOMINAL_YEAR, 1, 1) + timedelta(days=min(day_of_year, 365) - 1)
    return Date(date.month, date.day)


def meant_weekday(cell: bytes) -> str:
    """The weekday that a name or its first letters stand for, or an empty text."""
    name = bare(decode_name(cell)).strip(".'").title()
    return next((day for day in WEEKDAYS if len(name) > 1 and day.startswith(name[:3])), "")


def stated_year(cell: bytes) -> int | None:
    numbers = map(int, re.findall(rb"(?<!\d)\d{3,4}(?!\d)", cell))
    is_day_of_year = len(re.findall(rb"\d+", cell)) == 1
    return None if is_day_of_year else next((n for n in numbers if n >= _FIRST_YEAR), None)


def meant_dates(cells: Sequence[bytes]) -> list[Date | None]:
    """Parse the dates of one line. A date such as 31/10 shows that 1/4 has its day first too."""
    orders = [(meant_date(cell, False), meant_date(cell, True)) for cell in cells]
    pairs = [pair for cell in cells if (pair := _month_and_day(_words(cell)))]
    has_day_first = any(not Date(a, b).exists and Date(b, a).exists for a, b in pairs)
    has_month_first = any(Date(a, b).exists and not Date(b, a).exists for a, b in pairs)
    has_points = any(re.search(rb"\d\.\d", cell) for cell in cells)
    is_day_first = (has_day_first or has_points) and not has_month_first
    return [day_first if is_day_first else month_first for month_first, day_first in orders]


@lru_cache(maxsize=4096)  # the headers of a data set repeat their dates
def meant_date(cell: bytes, is_day_first: bool = False) -> Date | None:
    """Parse a date, or return None. `is_day_first` matters only if both orders give a date."""
    words = _words(cell)
    numbers = [int(word) for word in words if word.isdecimal()]
    month = next((MONTH_NUMBERS[word[:3]] for word in words if word[:3] in MONTH_NUMBERS), 0)
    weekday = next((day for day in WEEKDAYS for word in words if word[:3] == day[:3]), "")
    days = [_ORDINALS[word] for word in words if word in _ORDINALS]
    days += [number for number in numbers if number < _FIRST_YEAR]
    if month and days:
        candidates = [Date(month, days[0], weekday)]
    elif pair := _month_and_day(words):
        candidates = [Date(*pair), Date(pair[1], pair[0])]
        if is_day_first and numbers[0] < _FIRST_YEAR and cell.isascii():
            candidates.reverse()
    elif len(words) == len(numbers) == 1 and 1 <= numbers[0] <= 366 and b"-" not in cell:
        candidates = [date_of_day(numbers[0])]
    else:
        candidates = []
    return next((date for date in candidates if date.exists), None)


def _words(cell: bytes) -> list[str]:
    text = _TIME_OF_DAY.sub("", bare(decode_name(cell))).removesuffix(".0")
    return [word.title() for word in re.findall(r"[0-9]{1,8}|[^\W\d_]+", text)]


def _month_and_day(words: Sequence[str]) -> tuple[int, int] | None:
    """The two numbers of a date that has no Latin letters, in their order."""
    if any(word.isascii() and word.isalpha() for word in words):
        return None
    numbers = [int(word) for word in words if word.isdecimal()]
    if len(numbers) == 3 and numbers[0] > max(LONGEST_MONTHS):
        return numbers[1], numbers[2]
    return (numbers[0], numbers[1]) if len(numbers) in (2, 3) else None
