"""Moving sunlight that a record cannot hold to other records of its day."""

import numpy as np

from qa.core.arrays import Floats, Mask, ratio, runs
from qa.core.calendar import Calendar

# How full a record may become, as a share of its ceiling.
_FULL_BESIDE, _FULL_ELSEWHERE = 0.8, 0.9


def capped_and_spread(ghi: Floats, ceiling: Floats, records: Mask, calendar: Calendar) -> Floats:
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
        room = np.fmax(_FULL_BESIDE * ceiling[takers] - held[takers], 0)
        given = np.minimum(excess[givers], room)
        np.add.at(held, takers, given)
        excess[givers] -= given
    room = np.fmax(_FULL_ELSEWHERE * ceiling - held, 0)
    taken = np.minimum(np.nan_to_num(ratio(days.sum(excess), days.sum(room))), 1)
    return np.asarray(held + room * days.spread(taken))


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
    for run in runs(is_dark | (spikes & (ghi > ceiling))):
        is_short = is_dark[run].sum() * calendar.hours_per_record <= longest_hours
        if is_short and spikes[run].any() and is_dark[run].any():
            values = clear[run] * ghi[run].sum() / clear[run].sum()
            if np.all(values <= _FULL_ELSEWHERE * ceiling[run]):
                shared[run] = values
    return shared


def rounded_in_sum(values: Floats, records: Mask, decimals: int) -> Floats:
    """Round `records` such that the errors cancel, and totals stay."""
    chosen = records & ~np.isnan(values)
    running = np.round(np.cumsum(np.where(chosen, values, 0)), decimals)
    return np.where(chosen, np.round(np.diff(running, prepend=0), decimals) + 0.0, values)
