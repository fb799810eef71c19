"""Moving sunlight that a record cannot hold to other records of its day."""

import numpy as np

from qa.core.arrays import Floats, Mask, ratio, runs
from qa.core.calendar import Calendar
from qa.physics.clean_sky import CleanSky
from qa.physics.margins import Margin

_FULL_BESIDE = 0.9  # how full a record may become from its neighbour, as a share of its bound
_ROUNDING, _TWILIGHT = 1.0, 10.0  # W/m²
_LEAST_ERROR, _MOST_ERROR = 0.12, 0.3  # of GHI under a clean sky


def capped_and_spread(ghi: Floats, clean: CleanSky, records: Mask) -> Floats:
    """Cut `records` to what is likely, and give the excess to their day.

    The records beside it take what they can, since most excess is a slip in time. The rest goes
    to the whole day, in proportion to the room that each record has. Only a day that is too
    bright for that is filled towards the ceiling, and what is above the ceiling is lost.
    """
    calendar, likely = clean.calendar, clean.likely_ghi
    days = calendar.groups("day")
    excess = np.where(records & (ghi > likely), ghi - likely, 0)
    held = ghi - excess
    for lag in (1, -1):
        beside = calendar.record_at(lag * calendar.step)
        givers = np.flatnonzero((excess > 0) & (beside >= 0) & (days.ids[beside] == days.ids))
        takers = beside[givers]
        room = np.fmax(_FULL_BESIDE * likely[takers] - held[takers], 0)
        given = np.minimum(excess[givers], room)
        np.add.at(held, takers, given)
        excess[givers] -= given
    left = days.sum(excess)
    is_up = clean.sun.cos_zenith > 0
    highest = np.minimum(clean.ghi_ceiling, clean.sun.ghi_extra) - _ROUNDING
    for bound in (clean.irradiance.ghi, likely, highest):
        room = np.fmax(bound - held, 0) * is_up
        taken = np.minimum(np.nan_to_num(ratio(left, days.sum(room))), 1)
        held = held + room * days.spread(taken)
        left = np.maximum(left - taken * days.sum(room), 0)
    return held


def shared_with_dark_neighbours(
    ghi: Floats,
    spikes: Mask,
    clear: Floats,
    ceiling: Floats,
    calendar: Calendar,
    dark_share: float,
    longest_hours: float,
) -> Floats:
    """A logger that misses some readings adds their energy to the next one. Where records beside a
    spike are far darker than their day, and together they hold its energy, share it among them."""
    days = calendar.groups("day")
    others = ~spikes & (ghi > 0)
    clearness = ratio(days.sum(np.where(others, ghi, 0)), days.sum(clear * others))
    is_dark = (clear > 0) & ~spikes & (ghi < dark_share * clear * days.spread(clearness))
    shared = ghi.copy()
    for run in runs(is_dark | (spikes & (ghi > ceiling)), shortest=2):
        is_short = is_dark[run].sum() * calendar.hours_per_record <= longest_hours
        if is_short and spikes[run].any() and is_dark[run].any():
            values = clear[run] * ghi[run].sum() / clear[run].sum()
            if np.all(values <= ceiling[run]):
                shared[run] = values
    return shared


def margin_of_spreading(new: Floats, old: Floats, clean: CleanSky) -> Margin:
    """A record may be off by what it gained or lost, up to a part of a clear sky."""
    clear = clean.irradiance.ghi
    moved = np.minimum(np.nan_to_num(np.abs(new - old)), _MOST_ERROR * clear)
    return Margin.around(np.hypot(moved, _LEAST_ERROR * clear + _TWILIGHT))


def rounded_in_sum(values: Floats, records: Mask, decimals: int) -> Floats:
    """Round `records` such that the errors cancel, and totals stay."""
    chosen = records & ~np.isnan(values)
    running = np.round(np.cumsum(np.where(chosen, values, 0)), decimals)
    return np.where(chosen, np.round(np.diff(running, prepend=0), decimals) + 0.0, values)
