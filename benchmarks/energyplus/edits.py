"""Edits that people and spreadsheets make. Each returns what it did, or None if it cannot apply."""

import re
from collections.abc import Callable
from random import Random

from benchmarks.energyplus import spellings
from benchmarks.energyplus.files import File

Edit = Callable[[File, Random], str | None]
EDITS: dict[Edit, int] = {}  # and how often each is drawn

_NAMES = (
    *("Washington, DC", '"Washington, DC"', "A,B,C", "São Paulo", "上海", "", "O'Hare", 'Pier 5"'),
    *(
        "Data periods",
        "see DATA PERIODS, below",
        "a;b",
        "a\tb",
        "12",
        "two\nlines",
        "! note",
        "x" * 600,
    ),
)
_COUNTS = ("", " ", "0", "1", "2", "3", "9", "-1", "one")
_COUNT_CELLS = ((1, 1), (2, 1), (3, 1), (4, 4), (7, 1), (7, 2))
_FIELDS = range(35)
_TEXT_FIELDS = (5, 27)


def edit(weight: int) -> Callable[[Edit], Edit]:
    def register(function: Edit) -> Edit:
        EDITS[function] = weight
        return function

    return register


def _set(file: File, line: int, place: int, text: str) -> str:
    file.header[line][place] = text
    return f"line {line + 1}, cell {place + 1} is {text[:40]!r}"


def _cells(file: File, pattern: str) -> list[tuple[int, int]]:
    return [
        (line, place)
        for line, cells in enumerate(file.header)
        for place, cell in enumerate(cells)
        if place and re.fullmatch(pattern, cell)
    ]


def _date_cells(file: File) -> list[tuple[int, int]]:
    return _cells(file, r"[ \d]+(/[ \d]+)+")


@edit(6)
def name(file: File, random: Random) -> str:
    line, place = random.choice(_cells(file, r".*[A-Za-z]{2}.*"))
    return _set(file, line, place, random.choice(_NAMES))


@edit(7)
def header_number(file: File, random: Random) -> str:
    numbers = _cells(file, r"-?[\d.]+")
    line = random.choice((0, 0, 1, 2, 3, 4, 7))
    place = random.choice([place for other, place in numbers if other == line])
    text = spellings.number(random, file.header[line][place])
    file.is_respelt = spellings.keeps_meaning(text)
    return _set(file, line, place, text)


@edit(2)
def coordinate(file: File, random: Random) -> str:
    forms = {
        6: ("36.1N", "91"),
        7: ("280.05", "79.95W"),
        8: ("UTC-5", "-5:00", "-300"),
        9: ("273m",),
    }
    place = random.choice(list(forms))
    return _set(file, 0, place, random.choice(forms[place]))


@edit(6)
def count(file: File, random: Random) -> str:
    return _set(file, *random.choice(_COUNT_CELLS), random.choice(_COUNTS))


@edit(8)
def one_date(file: File, random: Random) -> str:
    line, place = random.choice(_date_cells(file))
    form = spellings.date_form(random)
    file.is_respelt = spellings.keeps_meaning(form)
    return _set(file, line, place, spellings.dated(form, file.header[line][place]))


@edit(6)
def all_dates(file: File, random: Random) -> str:
    form = spellings.date_form(random)
    file.is_respelt = spellings.keeps_meaning(form)
    for line, place in _date_cells(file):
        file.header[line][place] = spellings.dated(form, file.header[line][place])
    return f"dates are {form!r}"


@edit(4)
def daylight_saving(file: File, random: Random) -> str:
    form = random.choice([random.choice(spellings.WEEKDAY_RULES), spellings.date_form(random)])
    places = random.choice([(2,), (3,), (2, 3), (2, 3)])
    dates = {2: "3/31", 3: "10/27"}
    return "; ".join(_set(file, 4, place, spellings.dated(form, dates[place])) for place in places)


@edit(2)
def holiday(file: File, random: Random) -> str:
    form = random.choice([random.choice(spellings.WEEKDAY_RULES), spellings.date_form(random)])
    line = file.header[4]
    line += ["Feast", spellings.dated(form, "5/23")]
    line[4] = str(int(line[4]) + (random.random() < 0.8))
    return f"holidays are {line[4:]}"


@edit(3)
def weekday(file: File, random: Random) -> str:
    line, place = random.choice(_cells(file, r"[A-Z][a-z]+day"))
    return _set(file, line, place, spellings.weekday(random, file.header[line][place]))


@edit(1)
def leap_flag(file: File, random: Random) -> str:
    return _set(file, 4, 1, random.choice(("Yes", "No", "yes", "Y", "", "TRUE", '"Yes"', " Yes")))


@edit(9)
def header_cells(file: File, random: Random) -> str:
    cells = file.header[random.choice((0, 1, 2, 2, 3, 4, 4, 5, 6, 7, 7))]
    place = random.randrange(1, len(cells))
    rest = random.choice(
        ([], [""], cells[place + 1 :], ["", *cells[place:]], ["", *cells[place + 1 :]])
    )
    cells[place:] = random.choice((rest, rest, rest, [*cells[place:], "checked"]))
    return f"the line is {','.join(cells)[:150]!r}"


@edit(4)
def keyword(file: File, random: Random) -> str:
    line = random.randrange(len(file.header))
    word = file.header[line][0]
    forms = (
        word.lower(),
        word.title(),
        f" {word}",
        f"{word} ",
        f"\t{word}",
        f'"{word}"',
        word[:-1],
    )
    return _set(file, line, 0, random.choice((*forms, word.replace(" ", "_"), f"{word}:")))


@edit(5)
def header_line(file: File, random: Random) -> str:
    line = random.randrange(len(file.header))
    cells = file.header[line]
    changes = {
        "removed": [],
        "doubled": [cells, cells],
        "followed by a blank line": [cells, [""]],
        "followed by a remark": [cells, ["# edited by hand"]],
        "followed by titles": [cells, ["Year", "Month", "Day", "Hour", "Minute"]],
        "in quotes": [[f'"{",".join(cells)}"']],
        "split by semicolons": [[";".join(cells)]],
        "spaced": [[", ".join(cells)]],
        "ended by a space": [[",".join(cells) + " "]],
        "ended by a tab": [[",".join(cells) + "\t"]],
    }
    change = random.choice(list(changes))
    file.header[line : line + 1] = changes[change]
    return f"line {line + 1} is {change}"


@edit(1)
def split_period(file: File, random: Random) -> str | None:
    cells = file.header[7]
    if cells[1] != "1":
        return None
    last = 24 * file.per_hour * random.choice((1, 2)) - random.choice((1, 2))
    end, start = ("/".join(row[1:3]) for row in file.rows[last : last + 2])
    cells[1], cells[6:6] = "2", [end, "More", "Tuesday", start]
    return f"the periods are {cells[3:]}"


@edit(16)
def one_cell(file: File, random: Random) -> str:
    row = random.randrange(len(file.rows))
    place = random.choice([place for place in _FIELDS if place not in _TEXT_FIELDS])
    file.rows[row][place] = spellings.number(random, file.rows[row][place])
    return f"record {row + 1}, field {place + 1} is {file.rows[row][place]!r}"


@edit(6)
def column(file: File, random: Random) -> str:
    place = random.choice([*range(5), *(place for place in _FIELDS if place not in _TEXT_FIELDS)])
    seed = random.random()
    respelt = {c: spellings.number(Random(seed), c) for c in {row[place] for row in file.rows}}
    for row in file.rows:
        row[place] = respelt[row[place]]
    return f"field {place + 1} is like {file.rows[0][place]!r}"


@edit(2)
def text_field(file: File, random: Random) -> str:
    place = random.choice(_TEXT_FIELDS)
    text = random.choice(
        ("", "0", "1E+09", "'999999999", '"999999999"', "A7 B8", "é", "#NAME?", "a,b")
    )
    for row in random.choice((file.rows, [random.choice(file.rows)])):
        row[place] = text
    return f"field {place + 1} is {text!r}"


@edit(3)
def value(file: File, random: Random) -> str:
    row, place = random.randrange(len(file.rows)), random.choice((*range(5), *range(6, 24), 30, 33))
    file.rows[row][place] = random.choice(
        ("-9999", "-300", "-1", "0", "25", "98", "500", "9000", "1e30")
    )
    return f"record {row + 1}, field {place + 1} is {file.rows[row][place]}"


@edit(3)
def row_width(file: File, random: Random) -> str:
    width = random.choice((22, 26, 27, 28, 29, 32, 34, 36))
    rows = random.choice((file.rows, [random.choice(file.rows)]))
    for row in rows:
        row[:] = [*row, ""][:width]
    return f"{len(rows)} rows have {width} fields"


@edit(6)
def rows(file: File, random: Random) -> str:
    day = 24 * file.per_hour
    size = random.choice((1, 1, day))
    start = random.randrange(0, len(file.rows), random.choice((size, day)))
    block = file.rows[start : start + size]
    changes = {
        "removed": [],
        "doubled": block + block,
        "reversed": block[::-1],
        "after a blank line": [[""], *block],
        "after spaces": [["  "], *block],
        "after commas": [[""] * len(_FIELDS), *block],
    }
    change = random.choice(list(changes))
    file.rows[start : start + size] = changes[change]
    return f"{size} records from {start + 1} are {change}"


@edit(5)
def saving(file: File, random: Random) -> str:
    choices = {
        "newline": ("\r\n", "\r", "\r\r\n", ",\n", ",,,,\r\n", " \n", ";\n", "\t\n"),
        "delimiter": (";", "\t", ", ", " ,"),
        "encoding": ("utf-16", "utf-8-sig", "gbk", "latin-1"),
        "start": ("\n", " "),
        "end": ("", "\n\n\n", "\n\x1a", "\x1a", "\n,,,,\n", "\nEND\n"),
    }
    key, choice = random.choice([(key, each) for key in choices for each in choices[key]])
    setattr(file, key, choice)
    return f"the {key} is {choice!r}"
