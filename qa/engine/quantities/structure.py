"""Quantities that describe the order of records and the form of their file."""

from functools import partial

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.calendar import HOUR, Period
from qa.engine.quantities.registry import (
    PHRASES,
    QUANTITIES,
    Derive,
    Quantities,
    Quantity,
    quantity,
)
from qa.formats.epw.document import EpwDocument

_MOST_LISTED = 3  # faults in one message


@quantity("h")
def gap_before(q: Quantities) -> Floats | float:
    """Time for which there is no record, between this record and the one before it in time."""
    if q.calendar.is_regular:
        return 0.0
    records = np.round(_since_previous(q) / q.calendar.step)
    return np.asarray(np.maximum(records - 1, 0) * q.calendar.step / HOUR)


@quantity()
def duplicate(q: Quantities) -> Mask | float:
    """1 if an earlier row has the same time."""
    return 0.0 if q.calendar.is_regular else _since_previous(q) < q.calendar.step / 2


@quantity()
def steps_back(q: Quantities) -> Mask:
    """1 if the record is earlier than the row above it."""
    timeline = q.calendar.timeline
    return np.diff(timeline, prepend=timeline[0]) < 0


@quantity(per="file")
def is_epw(q: Quantities) -> float:
    """1 for an EPW file, else 0. The quantities marked EPW are unknown for other sources."""
    return float(q.weather.abilities.runs_in_energyplus)


def _since_previous(q: Quantities) -> Floats:
    timeline, step = q.calendar.timeline, q.calendar.step
    order = np.argsort(timeline, kind="stable")
    seconds = np.empty(len(order))
    seconds[order] = np.diff(timeline[order], prepend=timeline.min() - step)
    return seconds


def _fact(name: str) -> Derive:
    return lambda q: q.weather.facts.get(name, np.nan)


def _listed(fact: str, q: Quantities) -> str:
    """List the first faults that `fact` counts, with their lines and causes."""
    origin = q.weather.origin
    faults = origin.faults[fact] if isinstance(origin, EpwDocument) else ()
    listed = [str(fault) for fault in faults[:_MOST_LISTED]]
    if len(faults) > _MOST_LISTED:
        listed.append(f"There are {len(faults) - _MOST_LISTED} more.")
    return " ".join(listed)


FORM_FACTS: dict[str, tuple[str, Period, str]] = {
    "wide_encoding": ("", "file", "1 if the file is in UTF-16 or UTF-32"),
    "foreign_dialect": (
        "",
        "file",
        "1 if it has semicolons, tabs, decimal commas, quoted fields or lines that end in CR alone",
    ),
    "byte_order_mark": ("", "file", "1 if the file starts with one"),
    "misplaced_header_lines": ("", "file", "how many of the eight are absent or out of place"),
    "miscased_keywords": ("", "file", "header lines whose keyword is not in capitals"),
    "stated_records_per_hour": ("", "file", "as DATA PERIODS gives it"),
    "stated_leap_year": ("", "file", "1 if the header's leap-year flag is Yes"),
    "stated_periods": ("", "file", "how many readable periods DATA PERIODS gives"),
    "unstated_days": ("days", "file", "days that have records but are in no period"),
    "absent_hours_at_start": (
        "h",
        "file",
        "from the start of the first period to the first record",
    ),
    "absent_hours_at_end": ("h", "file", "from the last record to the end of the last period"),
    "fields": ("", "record", "fields in the row"),
    "unparsable_fields": ("", "record", "cells in which EnergyPlus needs a number and finds none"),
    "misread_fields": ("", "record", "cells from which EnergyPlus takes a wrong value"),
    "fatal_header_fields": ("", "file", "faults in the header's fields at which EnergyPlus stops"),
    "misread_header_fields": ("", "file", "fields of the header that EnergyPlus misreads"),
    "other_refusals": ("", "file", "things that OpenStudio, ladybug, pvlib or SAM refuses"),
    "starts_period": (
        "",
        "record",
        "1 if a stated period ends above the row, and one starts at it",
    ),
    "blank_lines": ("", "record", "blank lines just above the row"),
    "hour_miscounted": ("", "record", "1 if the row counts hours from 0"),
    "day_miscounted": ("", "record", "1 if the row's day is the day of the year"),
    "empty_rows": ("", "file", "lines of commas alone after the last record"),
    "weekday_error": ("days", "file", "how far the start weekday is from that of an actual year"),
}
for _name, (_unit, _period, _meaning) in FORM_FACTS.items():
    QUANTITIES[_name] = Quantity(_unit, f"EPW: {_meaning}", _period, _fact(_name))
for _name in (
    "fatal_header_fields",
    "misread_header_fields",
    "unparsable_fields",
    "misread_fields",
    "other_refusals",
):
    PHRASES[f"{_name}_listed"] = partial(_listed, _name)
