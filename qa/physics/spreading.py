"""Redistributing excess GHI to other records of the same day."""

import numpy as np

from qa.core.arrays import Floats, Mask, ratio, runs
from qa.core.calendar import Calendar
from qa.physics.clean_sky import CleanSky
from qa.physics.margins import Margin

_FULL_BESIDE = 0.9  # an adjacent record is filled up to this fraction of its likely bound
_ROUNDING, _TWILIGHT = 1.0, 10.0  # W/m²
_LEAST_ERROR, _MOST_ERROR = 0.12, 0.3  # of GHI under a clean sky


def capped_and_spread(ghi: Floats, clean: CleanSky, records: Mask) -> Floats:
    """Cap GHI at its likely bound, and redistribute the excess within the day.

    The excess goes first to the adjacent records, since most of it comes from timing errors. The
    rest goes to the whole day, in proportion to how far each record is below its bound. Only a day
    that is too bright for that is filled towards the ceiling. Energy above the ceiling is lost.

    Parameters
    ----------
    ghi : ndarray
        In W/m².
    clean : CleanSky
    records : ndarray of bool
        The records to cap.

    Returns
    -------
    ndarray
        GHI, in W/m².
    """
    calendar, likely = clean.calendar, clean.likely_ghi
    days = calendar.groups("day")
    excess = np.where(records & (ghi > likely), ghi - likely, 0)
    held = ghi - excess
    for lag in (1, -1):
        beside = calendar.record_at(lag * calendar.step)
        sources = np.flatnonzero((excess > 0) & (beside >= 0) & (days.ids[beside] == days.ids))
        targets = beside[sources]
        room = np.fmax(_FULL_BESIDE * likely[targets] - held[targets], 0)
        given = np.minimum(excess[sources], room)
        np.add.at(held, targets, given)
        excess[sources] -= given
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
    """Redistribute a spike of GHI over itself and the dark records next to it.

    A logger that misses some readings adds their energy to the next one. The energy of such a run
    of records is divided in proportion to `clear`, if no result is above `ceiling`.

    Parameters
    ----------
    ghi : ndarray
        In W/m².
    spikes : ndarray of bool
        The suspect records. Only those above `ceiling` are redistributed.
    clear, ceiling : ndarray
        The clear-sky shape and the upper bound of GHI, in W/m².
    calendar : Calendar
    dark_share : float
        A record is dark if its clearness is below this fraction of its day's clearness.
    longest_hours : float
        The longest total duration of the dark records in a run.

    Returns
    -------
    ndarray
        GHI, in W/m².
    """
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
    """The 90% interval of GHI after redistribution.

    A record may be wrong by the amount that it gained or lost, up to a fraction of clean-sky GHI.

    Parameters
    ----------
    new, old : ndarray
        GHI after and before, in W/m².
    clean : CleanSky

    Returns
    -------
    Margin
        In W/m².
    """
    clear = clean.irradiance.ghi
    moved = np.minimum(np.nan_to_num(np.abs(new - old)), _MOST_ERROR * clear)
    return Margin.around(np.hypot(moved, _LEAST_ERROR * clear + _TWILIGHT))


def rounded_in_sum(values: Floats, records: Mask, decimals: int) -> Floats:
    """Round values so that the rounding errors cancel and totals are kept.

    Parameters
    ----------
    values : ndarray
    records : ndarray of bool
        The records to round. The others are not changed.
    decimals : int

    Returns
    -------
    ndarray
        In the unit of `values`.
    """
    chosen = records & ~np.isnan(values)
    running = np.round(np.cumsum(np.where(chosen, values, 0)), decimals)
    return np.where(chosen, np.round(np.diff(running, prepend=0), decimals) + 0.0, values)
