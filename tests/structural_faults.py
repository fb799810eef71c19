"""Faults of form, each with the rule that must find it, sorted by what EnergyPlus does."""

import codecs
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


FATAL = {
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
FAULTS = FATAL | MISREAD | HARMLESS
