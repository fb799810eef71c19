"""Other ways to write a number, a date or a weekday."""

import calendar
from random import Random

_FULL_WIDTH = str.maketrans("0123456789", "０１２３４５６７８９")  # noqa: RUF001
_NUMBERS = ("+{}", " {}", "{} ", "\t{}", "{}\t", "{}\xa0", '"{}"', "'{}", "  {}  ")
_NO_NUMBERS = ("", " ", "NaN", "nan", "NA", "#N/A", "-", "null", "#DIV/0!", "?", "inf", "x")
_UNITS = ("%", "°", " m", "C")
_NO_DATES = ("{serial}", "{m}/32", "", "0", "none")
_DATES = (
    *("{d}/{m}", "{m}.{d}", "{d}.{m}.", "{m}-{d}", "{m:02}/{d:02}", "{m} / {d}", "{m}/{d} "),
    *("{d}-{mon}", "{mon}-{d}", "{d} {month}", "{month} {d}", "{month} {d}th", "{d}. {mon}"),
    *("{m}/{d}/2005", "{d}/{m}/2005", "{m}/{d}/05", "2005/{m}/{d}", "2005-{m:02}-{d:02}"),
    *("{d}.{m}.2005", "{d}-{mon}-05", "{d}-{mon}-2005", "2005-{m:02}-{d:02} 00:00:00"),
    *("{m}月{d}日", "2005年{m}月{d}日", "{number}", '"{m}/{d}"', "\t{m}/{d}"),
    *("{m}\\{d}", "{d}{mon}"),
)
WEEKDAY_RULES = (
    *("2nd Sunday in {month}", "Last Sunday in {month}", "Second Sunday in {month}"),
    *("last sun of {mon}", "1 Monday {mon}", "5th Monday in {month}", "3rd Sonntag in {month}"),
)


def number(random: Random, cell: str) -> str:
    value = float(cell)
    respelt = [
        f"{value:.1f}" if "." not in cell else f"{cell}0",
        f"{value:.6E}",
        f"{value:.6e}".replace("e", "D"),
        f'"{value:,.1f}"',
        f'"{value:.2f}"'.replace(".", ","),
        f"{value:g}." if value.is_integer() else f"{cell}e0",
        cell.translate(_FULL_WIDTH).replace("-", "−"),
        cell + random.choice(_UNITS),
        cell.zfill(len(cell) + 1),
    ]
    if random.random() < 0.2:
        return random.choice(_NO_NUMBERS)
    return random.choice(respelt + [form.format(cell) for form in _NUMBERS])


def keeps_meaning(form: str) -> bool:
    """Of a respelt number, or of the form of a date."""
    return form not in _NO_NUMBERS + _NO_DATES and not form.endswith(_UNITS)


def date_form(random: Random) -> str:
    return random.choice(_DATES + _NO_DATES)


def dated(form: str, cell: str) -> str:
    month, day = map(int, cell.split("/")[:2])
    of_year = sum(calendar.mdays[:month]) + day
    names = {"mon": calendar.month_abbr[month], "month": calendar.month_name[month]}
    return form.format(m=month, d=day, number=of_year, serial=38352 + of_year, **names)


def weekday(random: Random, cell: str) -> str:
    forms = (cell[:3], cell[:2], cell.upper(), cell.lower(), f"{cell} ", f" {cell}", f'"{cell}"')
    return random.choice((*forms, f"{cell[:3]}.", "", "1", "Sonntag", "星期日", "Holiday"))
