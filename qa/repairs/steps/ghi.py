"""Steps for GHI that cannot be right."""

import numpy as np

from qa.core.arrays import Floats, Mask, differs, ratio
from qa.core.calendar import Calendar
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.physics.sun import Sun
from qa.repairs.step import Options, Proposal, Task, step
from qa.repairs.steps.components import ModelOptions, with_new_ghi


@step("zero")
def zero(task: Task, _: Options) -> Proposal:
    """Set negative irradiance, and sunlight at night, to zero."""
    night = (task.quantities["cos_zenith"] == 0) & (task.assessment.corrected["cos_zenith"] == 0)
    columns: dict[str, Floats] = {}
    for name in IRRADIANCE:
        values = task.weather.column(name)
        # By day, a value far below zero is a missing code, and there was light.
        is_code = ~night & (values < -50)
        mended = np.where(is_code, np.nan, np.where(night, 0 * values, np.maximum(values, 0)))
        columns |= task.where(task.selected, **{name: mended})
    return Proposal(columns)


@step("recompute-ghi")
def recompute_ghi(task: Task, _: Options) -> Proposal:
    """Compute GHI from DNI and DHI, where GHI alone is missing or wrong."""
    q, calendar = task.quantities, task.weather.calendar
    ghi, total, ceiling = q["ghi"], q["component_sum"], brightest_ghi(q.sun)
    days = calendar.groups("day")
    is_dead = days.spread(days.sum(ghi) - 0.2 * days.sum(total)) < 0
    # A lone spike between records that close is the pyranometer's; a run of them is the clock's.
    error = np.abs(ghi - total) - 0.1 * total - 10
    is_lone = np.fmax(*(calendar.shifted(error, lag * calendar.step) for lag in (-1, 1))) < 0
    is_spike = (ghi > ceiling) & is_lone & (q["zenith"] < 75)
    is_wrong = np.isnan(ghi) | is_dead | is_spike
    usable = (q["dni"] >= 0) & (q["dhi"] >= 0) & (total <= ceiling)
    return Proposal(task.where(task.selected & is_wrong & usable, ghi=total))


@step("spread", ModelOptions)
def spread(task: Task, options: ModelOptions) -> Proposal:
    """Move sunlight that an hour cannot hold to the other hours of its day."""
    ghi, dhi = task.weather.column("ghi"), task.weather.column("dhi")
    sun = task.assessment.corrected.sun
    new_ghi = held_to(ghi, brightest_ghi(sun), task.selected, task.weather.calendar)
    new_ghi = rounded_in_sum(new_ghi, differs(new_ghi, ghi), task.weather)
    changed = differs(new_ghi, ghi)
    columns, _ = with_new_ghi(task, changed, new_ghi, dhi * ratio(new_ghi, ghi), options)
    return Proposal(columns, estimate=True)


def brightest_ghi(sun: Sun) -> Floats:
    """What an hour may be left with: a little more than any clear sky, and some twilight."""
    return np.where(sun.min_zenith < 91, sun.dni_extra * sun.cos_zenith**1.1 + 15, 0)


def held_to(ghi: Floats, ceiling: Floats, records: Mask, calendar: Calendar) -> Floats:
    """Cut `records` to the ceiling, and give the excess to their day as far as it has room.

    The records beside it take what they can, since most excess is a slip in time. The rest goes
    to the whole day, in proportion to the room that each record has.
    """
    days = calendar.groups("day")
    excess = np.where(records & (ghi > ceiling), ghi - ceiling, 0)
    held = ghi - excess
    for lag in (1, -1):
        beside = calendar.record_at(lag * calendar.step)
        givers = np.flatnonzero((excess > 0) & (beside >= 0) & (days.ids[beside] == days.ids))
        takers = beside[givers]
        given = np.minimum(excess[givers], np.fmax(0.8 * ceiling[takers] - held[takers], 0))
        np.add.at(held, takers, given)
        excess[givers] -= given
    room = np.fmax(0.9 * ceiling - held, 0)
    taken = np.minimum(np.nan_to_num(ratio(days.sum(excess), days.sum(room))), 1)
    return np.asarray(held + room * days.spread(taken))


def rounded_in_sum(ghi: Floats, records: Mask, weather: Weather) -> Floats:
    """Round `records` to the file's precision such that the errors cancel, and totals stay."""
    chosen = records & ~np.isnan(ghi)
    running = np.round(np.cumsum(np.where(chosen, ghi, 0)), weather.decimals("ghi"))
    return np.where(chosen, weather.rounded("ghi", np.diff(running, prepend=0)), ghi)
