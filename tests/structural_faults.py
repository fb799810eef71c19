"""Faults of form, each with the rule that must find it, sorted by what EnergyPlus does."""

import codecs
import re
from collections.abc import Callable
from typing import NamedTuple

from tests.helpers import at, on

NOON = at(6, 1, 12)


class Fault(NamedTuple):
    rule: str
    damage: Callable  # from an Epw to bytes


def rows(change):
    def damage(epw):
        epw.rows = change(epw.rows)
        return epw.bytes()

    return damage


def header(place, *lines):
    def damage(epw):
        epw.header[place : place + 1] = lines
        return epw.bytes()

    return damage


def without(gone):
    return rows(lambda all_rows: [row for i, row in enumerate(all_rows) if i not in gone])


def respelt(cell, delimiter=","):
    def damage(epw):
        lines = [line.split(",") for line in epw.header] + epw.rows
        return "".join(delimiter.join(map(cell, line)) + "\r\n" for line in lines).encode()

    return damage


def with_comma(cell):
    return cell.replace(".", ",") if re.fullmatch(r"-?\d+\.\d+", cell) else cell


RESAVED = {
    "UTF-16": Fault("text-encoding", lambda epw: epw.bytes("\r\n", "utf-16")),
    "UTF-16 without a mark": Fault("text-encoding", lambda epw: epw.bytes("\n", "utf-16-be")),
    "semicolons and decimal commas": Fault("spreadsheet-dialect", respelt(with_comma, ";")),
    "tabs": Fault("spreadsheet-dialect", respelt(str, "\t")),
    "quoted fields": Fault("spreadsheet-dialect", respelt('"{}"'.format)),
    "quoted decimal commas": Fault("spreadsheet-dialect", respelt(lambda c: f'"{with_comma(c)}"')),
    "old Mac line ends": Fault("spreadsheet-dialect", lambda epw: epw.bytes("\r")),
}
FATAL = RESAVED | {
    "keywords in lower case": Fault("header-case", respelt(str.lower)),
    "a word for a number": Fault(
        "unparsable-row", lambda epw: epw.set(NOON, snow_depth="n/a").bytes()
    ),
    "a line of commas": Fault("blank-line", rows(lambda r: [*r[:NOON], [""] * 35, *r[NOON:]])),
    "an absent hour": Fault("calendar-gap", without({NOON})),
    "a doubled row": Fault("duplicate-record", rows(lambda r: r[: NOON + 1] + r[NOON:])),
    "swapped rows": Fault(
        "out-of-order", rows(lambda r: [*r[:NOON], r[NOON + 1], r[NOON], *r[NOON + 2 :]])
    ),
    "a mistyped hour": Fault("duplicate-record", lambda epw: epw.set(NOON, hour=3).bytes()),
    "no last hours": Fault("cut-short", rows(lambda r: r[:-5])),
    "no first hour": Fault("cut-short", rows(lambda r: r[1:])),
    "hours from 0": Fault(
        "hour-from-zero", lambda epw: epw.put("hour", epw.column("hour") - 1).bytes()
    ),
    "a blank line": Fault("blank-line", rows(lambda r: [*r[:NOON], [""], *r[NOON:]])),
    "an empty cell": Fault("unparsable-row", lambda epw: epw.set(NOON, visibility="").bytes()),
    "rows of 24 fields": Fault("unparsable-row", rows(lambda r: [row[:24] for row in r])),
    "records an hour": Fault(
        "records-per-hour", header(7, "DATA PERIODS,1,4,Data,Sunday,1/1,12/31")
    ),
    "too short a period": Fault(
        "header-period", header(7, "DATA PERIODS,1,1,Data,Sunday,2/1,11/30")
    ),
    "no DATA PERIODS": Fault("header-lines", header(7)),
    "no GROUND TEMPERATURES": Fault("header-lines", header(3)),
}
MISREAD = {
    "an absent day": Fault("calendar-gap", without(set(on(6, 1)))),
    "a byte-order mark": Fault("byte-order-mark", lambda epw: codecs.BOM_UTF8 + epw.bytes()),
}
HARMLESS = {
    "rows of 32 fields": Fault("short-rows", rows(lambda r: [row[:32] for row in r])),
    "a leap day without its flag": Fault(
        "leap-day-flag", lambda epw: epw.with_leap_day("No").bytes()
    ),
}
# EnergyPlus runs these as they are, and they read as the plain file does.
TOLERATED = {
    "padded cells": respelt(" {}".format),
    "padded rows": lambda epw: epw.bytes(",,,,\r\n"),
    "a surplus column": rows(lambda r: [[*row, "7"] for row in r]),
    "a remark after a row": rows(lambda r: [[*r[0], "checked"], *r[1:]]),
    "blank lines at the end": lambda epw: epw.bytes() + b"\n\n",
}
FAULTS = FATAL | MISREAD | HARMLESS
