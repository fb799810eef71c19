"""The sound files that are edited, as lists of cells."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

SOUND = Path(__file__).parents[2] / "fixtures" / "sound.epw"
HEADER_LINES = 8
# Most files are a few days long, since a whole year takes several times as long to judge.
SHARES = {"days": 70, "two periods": 6, "quarter hours": 6, "leap day": 6, "new year": 6, "year": 6}

_FULL_HEADER = {
    1: "DESIGN CONDITIONS,1,Made up,,Heating,1,-7.5,-5.2",
    2: "TYPICAL/EXTREME PERIODS,2,Summer - Hottest Week,Extreme,7/13,7/19,"
    "Winter - Average Week,Typical,1/20,1/26",
    3: "GROUND TEMPERATURES,1,.5,,,,5.6,4.9,6.2,8.4,14.0,18.3,21.2,22.1,20.6,17.2,12.7,8.6",
    4: "HOLIDAYS/DAYLIGHT SAVINGS,No,3/13,10/30,2,Summer,7/14,Christmas,12/25",
}


@dataclass
class File:
    """Edits change it in place."""

    kind: str
    is_full: bool
    header: list[list[str]]
    rows: list[list[str]]
    periods: list[str]  # the RunPeriods that a user would give the sound file
    per_hour: int = 1
    is_respelt: bool = False  # the header is spelt otherwise, and must still mean the same
    delimiter: str = ","
    newline: str = "\n"
    encoding: str = "utf-8"
    start: str = ""
    end: str | None = None

    def content(self) -> bytes:
        lines = (self.delimiter.join(cells) for cells in self.header + self.rows)
        end = self.newline if self.end is None else self.end
        return (self.start + self.newline.join(lines) + end).encode(self.encoding, "replace")


def sound_file(kind: str, is_full: bool) -> File:
    """With `is_full`, every header line has something to say."""
    lines = _sound_lines()[:HEADER_LINES]
    if is_full:
        lines = [_FULL_HEADER.get(place, line) for place, line in enumerate(lines)]
    header = [line.split(",") for line in lines]
    if kind == "year":
        return File(kind, is_full, header, _days(1, 365), ["1, 1, , 12, 31"])
    if kind == "two periods":
        header[7][1:] = [
            "2",
            "1",
            "Winter",
            "Sunday",
            "1/16",
            "1/18",
            "Summer",
            "Friday",
            "7/15",
            "7/17",
        ]
        rows = _days(16, 3) + _days(196, 3)
        return File(kind, is_full, header, rows, ["1, 16, , 1, 18", "7, 15, , 7, 17"])
    if kind == "new year":
        header[7][4:] = "Friday", "12/30/2005", "1/2/2006"
        rows = _days(364, 2) + [["2006", *row[1:]] for row in _days(1, 2)]
        return File(kind, is_full, header, rows, ["12, 30, 2005, 1, 2, 2006"])
    if kind == "leap day":
        header[4][1], header[7][4:] = "Yes", ("Friday", "2/27", "3/1")
        dates = [("2", "27"), ("2", "28"), ("2", "29"), ("3", "1")]
        rows = [["2004", *dates[n // 24], *row[3:]] for n, row in enumerate(_days(58, 4))]
        return File(kind, is_full, header, rows, ["2, 27, 2004, 3, 1, 2004"])
    header[7][4:] = "Monday", "6/13", "6/16"
    file = File(kind, is_full, header, _days(164, 4), ["6, 13, , 6, 16"])
    if kind == "quarter hours":
        header[7][2], file.per_hour = "4", 4
        minutes = ("15", "30", "45", "60")
        file.rows = [[*row[:4], minute, *row[5:]] for row in file.rows for minute in minutes]
    return file


def some_kind(random: Random) -> tuple[str, bool]:
    (kind,) = random.choices(list(SHARES), list(SHARES.values()))
    return kind, random.random() < 0.6


def _days(first: int, count: int) -> list[list[str]]:
    start = HEADER_LINES + 24 * (first - 1)
    return [line.split(",") for line in _sound_lines()[start : start + 24 * count]]


@cache
def _sound_lines() -> list[str]:
    return SOUND.read_text().splitlines()
