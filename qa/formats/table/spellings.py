"""The ways in which a date or a time of day is spelt in one cell."""

import re
from collections.abc import Mapping, Set
from datetime import datetime, timedelta
from functools import cache, lru_cache

from qa.core.calendar import MONTH_NAMES
from qa.core.table_options import DateOrder
from qa.formats.months import MONTH_NUMBERS
from qa.formats.table.zones import ABBREVIATIONS

# a, b and c are day, month and year in an order that one cell cannot tell.
_NAME = r"(?P<name>[A-Za-zä]{3,9})\.?"
_GAP = r"[-/., ]{0,2}"
_DATES = (
    r"(?P<year>\d{4})(?:[-/.年] ?)(?P<month>\d\d?)(?:[-/.月] ?)(?P<day>\d\d?)[日.]?",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<a>\d\d?)(?:[-/]|\. ?)(?P<b>\d\d?)(?:[-/]|\. ?)(?P<c>\d{4}|\d\d)",
    rf"(?P<day>\d\d?){_GAP}{_NAME}{_GAP}(?P<year>\d{{4}}|\d\d)",
    rf"{_NAME}{_GAP}(?P<day>\d\d?)[-/., ]{{1,2}}(?P<year>\d{{4}}|\d\d)",
    rf"(?P<year>\d{{4}}){_GAP}{_NAME}{_GAP}(?P<day>\d\d?)",
    r"(?P<month>\d\d?)月 ?(?P<day>\d\d?)日",
    r"(?P<a>\d\d?)(?:[-/]|\.(?=\d\d?\.))(?P<b>\d\d?)\.?",
    rf"(?P<day>\d\d?){_GAP}{_NAME}",
    rf"{_NAME}{_GAP}(?P<day>\d\d?)",
)
_HALF = r" ?(?P<half>[AP])(?:\.?M\.?)?"
_CLOCK = (
    r"(?P<hour>\d\d?)(?:[:h時时](?P<minute>\d\d)分?(?::(?P<second>\d\d)(?P<fraction>[.,]\d+)?)?"
    rf"|[h時时]|(?= ?[AP]\.?M))(?:{_HALF})?"
)
_CLOCK_AFTER_DATE = r"(?P<hour>\d\d)(?:[:.]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d))?)?"
_NAMED_ZONE = rf" ?(?P<zone>Z|UTC|GMT|{'|'.join(ABBREVIATIONS)})?"
_ZONE = _NAMED_ZONE + r"(?:(?P<sign>[-+−])(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)?"
_PERIOD_END = r"(?P<until>\d{4}-\d\d-\d\dT[-+\d:.Z]+)"  # ISO 8601 writes a period as start/end
_WEEKDAY = r"(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*\.?,? )?"
_MONTHS = {name.lower(): month for name, month in MONTH_NUMBERS.items()}

NUMBER_GROUPS = (
    *("year", "month", "day", "a", "b", "c"),
    *("hour", "minute", "second", "fraction", "zone_hour", "zone_minute"),
)


@cache
def _patterns() -> list[re.Pattern[str]]:
    spellings = [rf"{_WEEKDAY}{date}(?:(?:[T_: ]|,? +){_CLOCK}{_ZONE})?" for date in _DATES]
    spellings += [rf"{_DATES[1]}[T_: -]?{_CLOCK_AFTER_DATE}{_ZONE}", _CLOCK + _NAMED_ZONE, _NAME]
    spellings += [rf"{date}[T_ ]{_CLOCK_AFTER_DATE}{_ZONE}" for date in (_DATES[0], _DATES[2])]
    spellings += [rf"{_DATES[0]}T{_CLOCK}{_ZONE}/{_PERIOD_END}"]
    return [re.compile(each, re.IGNORECASE | re.ASCII) for each in spellings]


@lru_cache(maxsize=1024)
def match_stamp(cell: str) -> re.Match[str] | None:
    """Match a date or time. Groups: NUMBER_GROUPS, `name`, `half`, `zone`, `sign` and `until`."""
    matches = filter(None, (pattern.fullmatch(cell) for pattern in _patterns()))
    return next((m for m in matches if not m.groupdict().get("name") or month_of(m)), None)


def is_stamp(cell: str) -> bool:
    return any(letter.isdigit() for letter in cell) and match_stamp(cell) is not None


def is_period(cell: str) -> bool:
    """Whether the cell gives a start and an end. It is then read as its start."""
    match = match_stamp(cell)
    return match is not None and "until" in match.groupdict()


def month_of(match: re.Match[str]) -> int | None:
    return _MONTHS.get(match["name"][:3].lower())


def format_like(
    cell: str, time: datetime, order: DateOrder, unpadded: Set[str], at_24: bool
) -> str:
    """Format `time` in the style of `cell`. `unpadded` names the groups without a leading zero."""
    match = match_stamp(cell)
    assert match
    groups = {key: text for key, text in match.groupdict().items() if text}
    date = time - timedelta(days=at_24)
    numbers = {"year": date.year, "month": date.month, "day": date.day}
    letters = order if "c" in groups else order.replace("y", "")
    by_letter: Mapping[str, int] = {key[0]: value for key, value in numbers.items()}
    numbers |= {group: by_letter[letter] for group, letter in zip("abc", letters, strict=False)}
    hour = (time.hour - 1) % 12 + 1 if "half" in groups else time.hour + 24 * at_24
    numbers |= {"hour": hour, "minute": time.minute, "second": time.second}
    texts = {
        key: f"{value % 10 ** max(len(groups[key]), 2):0{1 if key in unpadded else 2}}"
        for key, value in numbers.items()
        if key in groups
    }
    texts |= {"name": MONTH_NAMES[date.month - 1], "half": "P" if time.hour >= 12 else "A"}
    for key in sorted(texts.keys() & groups.keys(), key=match.start, reverse=True):
        cell = cell[: match.start(key)] + texts[key] + cell[match.end(key) :]
    return cell
