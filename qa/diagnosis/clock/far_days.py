"""Days whose sunlight is shifted by hours against the other days, such as one month in UTC."""

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.calendar import Calendar
from qa.physics.sun import Sun

_FAR = np.radians(135 / 4)  # of hour angle; cloud seldom moves a day's centre so far
_LIT = 0.02  # of the brightest GHI of the series
_NIGHT, _DAY = 93.0, 0.1  # degrees of zenith, and cos z
_FEWEST_HOURS = 1.5  # of light at night, and of darkness by day
_FEWEST_DAYS, _MOST_RUNS = 2, 8


def far_days(ghi: Floats, sun: Sun, calendar: Calendar) -> list[Mask]:
    """For each run of such days, a flag for each day of the calendar."""
    days, light = calendar.groups("day"), np.fmax(ghi, 0)
    centres = days.sum(light * sun.rotation.real) + 1j * days.sum(light * sun.rotation.imag)
    is_seen = np.abs(centres) > 0
    if np.count_nonzero(is_seen) <= _FEWEST_DAYS:
        return []
    usual = _commonest(np.angle(centres[is_seen]))
    is_far = is_seen & (np.abs(np.angle(centres * np.exp(-1j * usual))) > _FAR)
    if np.count_nonzero(is_far) < _FEWEST_DAYS:
        return []
    # Shifted sunlight also leaves dark hours by day. A stuck or offset sensor does not.
    seen = sun.earlier(usual * 720 / np.pi)
    least = _LIT * np.quantile(light[light > 0], 0.98)
    lit_at_night = days.sum((seen.min_zenith > _NIGHT) & (ghi > least))
    dark_by_day = days.sum((seen.cos_zenith > _DAY) & (ghi < least / 4))
    has_moved = np.minimum(lit_at_night, dark_by_day) * calendar.hours_per_record >= _FEWEST_HOURS
    is_near = is_seen & ~is_far & (lit_at_night == 0)
    found = []
    for run in runs(~is_near):
        if np.count_nonzero((is_far & has_moved)[run]) >= max(_FEWEST_DAYS, is_seen[run].sum() / 3):
            found.append(np.zeros(len(days), dtype=bool))
            found[-1][run] = True
    return found if len(found) <= _MOST_RUNS else []


def _commonest(angles: Floats) -> float:
    """The mean of the angles within two hours of the commonest hour."""
    counts = np.bincount(np.round(angles * 12 / np.pi).astype(np.int64) % 24, minlength=24)
    hour = (counts + np.roll(counts, 1) + np.roll(counts, -1)).argmax()
    turns = np.exp(1j * angles)
    near = np.abs(np.angle(turns * np.exp(-1j * hour * np.pi / 12))) < np.pi / 6
    return float(np.angle(turns[near].sum()))
