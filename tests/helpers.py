"""Building test inputs with plain text operations, so that no test leans on the code it tests."""

import os
import subprocess
import sys
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

import qa
from qa.formats.registry import parse

ROOT = Path(__file__).parent.parent
SOUND = ROOT / "fixtures" / "sound.epw"
FAULTY = ROOT / "fixtures" / "faulty.epw"
PVLIB_DATA = Path(find_spec("pvlib").origin).parent / "data"
GREENSBORO = qa.Site(36.1, -79.95, -5, 273)

FIELD = {
    name: position
    for position, name in enumerate(
        [
            "year",
            "month",
            "day",
            "hour",
            "minute",
            "flags",
            "temp_air",
            "temp_dew",
            "relative_humidity",
            "pressure",
            "etr",
            "etrn",
            "ghi_infrared",
            "ghi",
            "dni",
            "dhi",
            "global_hor_illum",
            "direct_normal_illum",
            "diffuse_horizontal_illum",
            "zenith_luminance",
            "wind_direction",
            "wind_speed",
            "total_sky_cover",
            "opaque_sky_cover",
            "visibility",
            "ceiling_height",
            "observed",
            "codes",
            "precipitable_water",
            "aerosol_optical_depth",
            "snow_depth",
            "days_since_last_snowfall",
            "albedo",
            "liquid_precipitation_depth",
            "liquid_precipitation_quantity",
        ]
    )
}


def at(month, day, hour=1):
    """The row of an hourly year without a leap day."""
    return (pd.Timestamp(2005, month, day).day_of_year - 1) * 24 + hour - 1


def on(month, day, days=1):
    return range(at(month, day), at(month, day) + 24 * days)


@lru_cache(maxsize=3)
def _cells(content):
    lines = content.decode("latin-1").splitlines()
    return lines[:8], [tuple(line.split(",")) for line in lines[8:]]


class Epw:
    """An EPW file as lists of cells. Methods change it in place and return it."""

    def __init__(self, content=SOUND):
        header, rows = _cells(content.read_bytes() if isinstance(content, Path) else content)
        self.header, self.rows = list(header), list(map(list, rows))

    def set(self, rows, **cells):
        for row in np.atleast_1d(rows):
            for name, value in cells.items():
                self.rows[row][FIELD[name]] = str(value)
        return self

    def fill(self, **cells):
        return self.set(range(len(self.rows)), **cells)

    def column(self, name):
        return np.array([float(row[FIELD[name]]) for row in self.rows])

    def put(self, name, values, decimals=0):
        for row, value in zip(self.rows, values, strict=True):
            row[FIELD[name]] = f"{value:.{decimals}f}"
        return self

    def locate(self, **fields):
        cells = self.header[0].split(",")
        places = {"city": 1, "latitude": 6, "longitude": 7, "zone": 8, "elevation": 9}
        for name, value in fields.items():
            cells[places[name]] = str(value)
        self.header[0] = ",".join(cells)
        return self

    def keep(self, rows):
        """Keep a part of the year, under a header that says so."""
        self.rows = [self.rows[row] for row in rows]
        first, last = ("/".join(row[1:3]) for row in (self.rows[0], self.rows[-1]))
        self.header[7] = f"DATA PERIODS,1,1,Data,Sunday,{first},{last}"
        return self

    def with_leap_day(self, flag="Yes"):
        extra = [[*row[:2], "29", *row[3:]] for row in (self.rows[i] for i in on(3, 2))]
        self.rows[at(3, 1) : at(3, 1)] = [[row[0], "2", *row[2:]] for row in extra]
        self.header[4] = f"HOLIDAYS/DAYLIGHT SAVINGS,{flag},0,0,0"
        return self.fill(year=2004)

    def subdivided(self, minutes):
        self.rows = [[*row[:4], str(minute), *row[5:]] for row in self.rows for minute in minutes]
        self.header[7] = self.header[7].replace("PERIODS,1,1,", f"PERIODS,1,{len(minutes)},")
        return self

    def bytes(self, newline="\n", encoding="latin-1"):
        lines = self.header + [",".join(row) for row in self.rows]
        return (newline.join(lines) + newline).encode(encoding)

    def save(self, path, **options):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(self.bytes(**options))
        return path

    def weather(self, **options):
        return parse(self.bytes(**options), "test.epw")


def hours(start="2005-06-21", site=GREENSBORO, step="h", **columns):
    """Weather from lists of values."""
    length = len(next(iter(columns.values())))
    index = pd.date_range(start, periods=length, freq=step, tz="UTC")
    index -= pd.Timedelta(hours=site.utc_offset)
    return qa.read(pd.DataFrame(columns, index=index, dtype=float), site=site)


def found(source, **options):
    """Findings by rule id."""
    return {finding.rule: finding for finding in qa.check(source, **options).findings}


def errors(result):
    return {each.rule: each.count for each in result.findings if each.severity == "error"}


def dates(finding):
    return [(record["month"], record["day"]) for record in finding.records]


def added_errors(result):
    """A gap that gets its rows but cannot be filled is the same fault under another name."""
    before = errors(result.before).keys()
    had_gap = before & {"calendar-gap", "cut-short", "header-period"}
    return (
        errors(result.after).keys()
        - before
        - ({"missing-data", "missing-irradiance"} if had_gap else set())
    )


def tree(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes()
        for p in Path(folder).rglob("*")
        if p.is_file()
    }


def start(*arguments, python_path=(), **options):
    command = [sys.executable, "-m", "qa", *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    folders = os.pathsep.join(map(str, [ROOT, *python_path]))
    return subprocess.Popen(command, env=os.environ | {"PYTHONPATH": folders}, **options)
