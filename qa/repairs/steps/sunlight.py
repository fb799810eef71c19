"""Estimating sunlight that was not recorded."""

import numpy as np
from pydantic import Field

from qa.core.arrays import Floats, Mask, ratio
from qa.physics import filling
from qa.physics.daily_sunlight import clear_shape, daily_clearness
from qa.repairs.step import Proposal, Task, step
from qa.repairs.steps.components import ModelOptions, with_new_ghi

_BRIDGED_HOURS = 3  # up to here, the hours on each side say more than the day's weather
_WEATHER = ("temp_air", "relative_humidity", "total_sky_cover", "opaque_sky_cover")


class SunlightOptions(ModelOptions):
    longest_hours: float = Field(7 * 24, ge=0)


@step("fill-sunlight", SunlightOptions)
def fill_sunlight(task: Task, options: SunlightOptions) -> Proposal:
    """Estimate lost sunlight from the day's own weather and the days around it."""
    weather, calendar = task.weather, task.weather.calendar
    clear = clear_shape(task.assessment.corrected.sun)
    # A rule about whole days says that their values are false; any other, that they are absent.
    false_days = np.any(
        [each.failed for each in task.findings if each.rule.text.per != "record"], axis=0
    )
    ghi = np.where(false_days & task.selected, np.nan, weather.column("ghi"))
    unknown = np.isnan(ghi) & (clear > 0)
    hours = filling.gap_hours(np.isnan(ghi) | (clear == 0), calendar)
    wanted = task.selected & unknown
    is_short = hours <= options.longest_hours + 24  # the nights at its ends make no gap longer
    lost = wanted & is_short
    note = (
        (f"Gaps of more than {options.longest_hours:g} hours stay.",)
        if (wanted & ~lost).any()
        else ()
    )
    if not lost.any():
        return Proposal(notes=note)

    estimate = clear * _clearness(task, ghi, clear, lost)
    days = calendar.groups("day")
    nights = (clear == 0) & (days.spread(days.sum(lost)) > 0)
    filled = (task.selected | nights) & np.isnan(ghi) & is_short & ~np.isnan(estimate)
    new_ghi = np.where(filled, estimate, weather.column("ghi"))
    columns, _ = with_new_ghi(task, filled, new_ghi, np.full(len(ghi), np.nan), options)
    return Proposal(columns, estimate=True, notes=note)


def _clearness(task: Task, ghi: Floats, clear: Floats, lost: Mask) -> Floats:
    calendar = task.weather.calendar
    days = calendar.groups("day")
    wanted = np.unique(days.ids[lost])
    series = [task.weather.column(name) for name in _WEATHER]
    daily = np.zeros(len(days))
    daily[wanted] = daily_clearness(ghi, clear, series, wanted, calendar)

    # Where part of the day was measured, that part counts by its share.
    known = ~np.isnan(ghi)
    total = days.sum(clear)
    measured = ratio(days.sum(np.where(known, np.maximum(ghi, 0), 0)), total)
    rest = ratio(days.sum(clear * ~known), total)
    by_day = days.spread(np.nan_to_num(measured) + np.nan_to_num(rest) * daily)

    bridged = filling.bridged(
        np.where(clear > 50, np.clip(ratio(ghi, clear), 0, 0.85), np.nan), calendar
    )
    is_short = filling.gap_hours(np.isnan(ghi) & (clear > 0), calendar) <= _BRIDGED_HOURS
    has_own_light = days.spread(days.sum(known & (clear > 50))) > 0
    return np.minimum(np.where(is_short & has_own_light, bridged, by_day), 0.85)
