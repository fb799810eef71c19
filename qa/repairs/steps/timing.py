"""Steps for radiation, or whole rows, on the wrong clock."""

from dataclasses import replace

import numpy as np
from pydantic import Field

from qa.core.arrays import Floats, Mask, ratio
from qa.core.calendar import hours_from_own_zone
from qa.core.columns import IRRADIANCE
from qa.diagnosis.clock import pattern_of, true_zone
from qa.diagnosis.clock.rows import source_records
from qa.physics.closure import implied_dhi, implied_ghi
from qa.physics.moving import margin_of_moving, moved
from qa.physics.spreading import capped_and_spread, margin_of_spreading, rounded_in_sum
from qa.repairs.options import Options
from qa.repairs.step import Proposal, Rewrite, step
from qa.repairs.steps.components import ModelOptions, with_new_ghi
from qa.repairs.task import Task

_NOT_MOVED = "Only radiation was moved in time. Temperature, humidity and wind were not."


class RetimeOptions(ModelOptions):
    # Share of GHI. With a smaller error of closure, all three were on the same clock.
    closes_within: float = Field(0.02, ge=0)
    reworked_beyond: float = Field(0.04, ge=0)  # and with a larger one, DNI was derived badly


@step("retime", RetimeOptions)
def retime(task: Task, options: RetimeOptions) -> Proposal:
    """Move radiation to the correct time, keeping each day's total."""
    q, calendar = task.quantities, task.weather.calendar
    days = calendar.groups("day")
    # A day that can be moved only in part would lose light.
    suspect = np.any([task.suspicion.of_column(name) & task.selected for name in IRRADIANCE], 0)
    is_free = days.spread(days.sum(suspect)) == 0
    late = np.where(task.selected & is_free, np.nan_to_num(q["time_offset"]), 0)
    if not late.any():
        return Proposal()
    seen = q.sun.earlier(late)
    new = {
        name: _moved(
            q[name], moved(q[name], late, seen, calendar, beam=name == "dni"), q["cos_zenith"]
        )
        for name in IRRADIANCE
    }
    records = days.spread(days.sum(late != 0)) > 0
    notes: tuple[str, ...] = (pattern_of(q.clock, calendar, q.site).story, _NOT_MOVED)
    if not np.any(late * 60 % calendar.step) and _closes(task, new, records, options.closes_within):
        columns = {name: new[name] for name in IRRADIANCE if task.weather.has(name)}
        return Proposal(columns, notes=notes, extent="day", is_move=True)

    ghi = capped_and_spread(new["ghi"], q.clean_sky, records)
    is_spread = np.abs(ghi - new["ghi"]) > 0
    ghi = rounded_in_sum(ghi, records, task.weather.decimals("ghi"))
    dhi = np.minimum(new["dhi"] * np.nan_to_num(ratio(ghi, new["ghi"])), ghi)
    if not task.weather.has("dhi"):
        dhi = np.maximum(implied_dhi(ghi, new["dni"], q["cos_zenith"]), 0)
    columns, modelled, margins = with_new_ghi(task, records, ghi, dhi, options)
    if "dni" in columns:
        notes += ("DNI follows from the moved GHI and DHI, or a model where that is impossible.",)
    # A move by whole records is exact. Any other rests on a fitted time, and divides records.
    is_fitted = records & (late * 60 % calendar.step != 0)
    estimate = dict.fromkeys(IRRADIANCE, is_spread | is_fitted | modelled)
    estimate["ghi"] = is_spread | is_fitted
    is_reworked = not _closes(task, new, records, options.reworked_beyond)
    discredits = ("dni",) if is_reworked else ()
    of_moving = margin_of_moving(ghi, late, q["clean_ghi"], calendar)
    of_spreading = margin_of_spreading(ghi, new["ghi"], q.clean_sky)
    margins["ghi"] = of_moving.plus(of_spreading).where(is_spread, of_moving)
    return Proposal(
        columns, estimate, notes, margins=margins, discredits=discredits, extent="day", is_move=True
    )


def _moved(old: Floats, new: Floats, cos_zenith: Floats) -> Floats:
    """The moved values. A night record that received none stays 0, or missing if it was missing."""
    return np.where(np.isnan(new) & (cos_zenith == 0), 0 * old, new)


def _closes(task: Task, new: dict[str, Floats], records: Mask, within: float) -> bool:
    error = np.abs(implied_ghi(new["dni"], new["dhi"], task.quantities["cos_zenith"]) - new["ghi"])
    known = records & ~np.isnan(error)
    return bool(error[known].sum() <= within * new["ghi"][known].sum())


class RowOptions(Options):
    unless: tuple[str, ...] = ()  # rules under which the site is wrong, and not the clock
    # Hours by which another zone must suit the longitude better, for the header to be corrected.
    zone_margin: float = Field(2.5, ge=0)


@step("move-rows", RowOptions, role="rewrite")
def move_rows(task: Task, options: RowOptions) -> Rewrite:
    """Move whole rows by whole hours, where the air is on the same wrong clock as the sunlight."""
    weather = task.weather
    hours = task.quantities.diagnosis.late_rows * task.in_reach
    if not np.any(hours * task.selected) or task.assessment.acted_on(options.unless):
        return Rewrite()
    notes = tuple(each.message for each in task.findings[:1])
    if np.ptp(hours) == 0 and weather.origin:
        better = true_zone(weather.site.utc_offset, 60 * int(hours[0]))
        longitude, stated = weather.site.longitude, weather.site.utc_offset
        gain = hours_from_own_zone(stated, longitude) - hours_from_own_zone(better, longitude)
        if gain > options.zone_margin and (lines := weather.origin.rezoned(better)):
            notes += (f"No row moved: the zone is now UTC{better:+g}.",)
            return Rewrite(lines, notes=notes, hours_late=hours)
    records = source_records(weather.calendar, hours)
    return replace(Rewrite.of_rows(weather, records, weather.calendar, notes), hours_late=hours)


@step("zone", role="rewrite")
def zone(task: Task, _: Options) -> Rewrite:
    """Correct the header's time zone, and move no value."""
    weather = task.weather
    pattern = pattern_of(task.quantities.clock, weather.calendar, weather.site)
    is_steady = set(pattern.causes) <= {"steady", "zone", "stamp", "longitude"}
    if not (is_steady and pattern.offset and pattern.offset % 30 == 0):
        note = "The zone was not changed: the offset is not a constant multiple of 30 minutes."
        return Rewrite(notes=(note,))
    hours = true_zone(weather.site.utc_offset, pattern.offset)
    if lines := weather.origin and weather.origin.rezoned(hours):
        return Rewrite(lines, notes=(f"The zone is now UTC{hours:+g}.",))
    return Rewrite(notes=("The zone stays: this format has none to correct. See --time-zone.",))
