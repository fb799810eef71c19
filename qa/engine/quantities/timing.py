"""Quantities that say how late the radiation is."""

import numpy as np

from qa.core.arrays import Floats
from qa.diagnosis.clock import fitting_label, implied_sun_offset, pattern_of
from qa.engine.quantities.registry import PHRASES, Quantities, quantity


@quantity("min", per="day")
def time_offset(q: Quantities) -> Floats:
    """How late the radiation is; early is negative. See [Timing](timing.md)."""
    return _by_record(q, q.clock.daily)


@quantity("min", per="day")
def largest_time_offset(q: Quantities) -> Floats:
    """The largest size of `time_offset` for as long as the clock stays the same."""
    clock = q.clock
    return _by_record(q, clock.by_day([np.abs(clock.daily[s.days]).max() for s in clock.stretches]))


@quantity("min", per="day")
def time_offset_uncertainty(q: Quantities) -> Floats:
    """How far from `time_offset` another offset fits nearly as well."""
    return _by_record(q, q.clock.by_day([stretch.uncertainty for stretch in q.clock.stretches]))


@quantity("min", per="file")
def dni_sun_offset(q: Quantities) -> float:
    """How late the sun is under which GHI = DNI·cos z + DHI holds."""
    offsets = [implied_sun_offset(p["ghi"], p["dni"], p["dhi"], p.sun) for _, p in q.by_parts()]
    known = [each for each in offsets if not np.isnan(each)]
    return float(np.median(known)) if known else np.nan


def _by_record(q: Quantities, daily: Floats) -> Floats:
    return q.calendar.groups("day").spread(daily)


def _clock_diagnosis(q: Quantities) -> str:
    """Describe the time offset, with advice if a table's time stamps may have been misread."""
    pattern, reading = pattern_of(q.clock, q.calendar, q.site), q.weather.reading
    said = [pattern.story]
    if q.diagnosis.late_rows.any():
        said.append("Temperature has the same offset, so whole rows are shifted.")
    if label := fitting_label(q.clock, q.weather):
        option = reading.label_option(label)
        said.append(f"It fits times that mark the {label} of each record: try {option}.")
    if "daylight-saving" in pattern.causes and reading.clock_hours is not None:
        said.append("If all columns do, give the region, as in --time-zone Europe/Berlin.")
    return " ".join(said)


PHRASES["clock_diagnosis"] = _clock_diagnosis
