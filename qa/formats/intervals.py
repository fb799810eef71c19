"""From time stamps to the intervals that they label."""

import numpy as np

from qa.core.arrays import Ints, first_true
from qa.core.calendar import DAY, HOUR, Calendar
from qa.core.errors import ReadError
from qa.core.table_options import PAST_START, Label

_SHORTEST = 60
_RUN = 12  # this many equal, longer steps in a row mean another interval, not gaps
_WIDEST_ZONE = 15 * HOUR


def usual_step(times: Ints, name: str, lines: Ints | None = None) -> int:
    """The interval, in seconds, of a series that has one."""
    steps = np.abs(np.diff(times))
    sizes, counts = np.unique(steps[steps > 0], return_counts=True)
    if not len(sizes):
        raise ReadError("at least two different times are needed to tell the interval", name)
    step = int(sizes[np.argmax(counts)])
    if step > HOUR and (np.diff(times) < 0).mean() > 0.1:  # sorted by some other column
        return usual_step(np.sort(times), name)
    if not _SHORTEST <= step <= HOUR:
        apart = f"{step / HOUR:g} hours" if step > HOUR else f"{step} seconds"
        raise ReadError(f"records are {apart} apart; one minute to one hour is supported", name)
    # Refuse a section with a shorter interval: its records would look like duplicates.
    is_finer = (steps > 0) & (steps <= step // 2)
    is_run = is_finer[2:] & is_finer[1:-1] & is_finer[:-2]
    if is_run.sum() > 10 or is_finer.mean() > 0.2:
        row = int(np.argmax(is_run if is_run.any() else is_finer)) + 1
        raise _changes(step, steps[row - 1], name, lines, row)
    # Refuse a section with a longer interval: each record would look like a burst of light.
    is_slower = (steps[1:] == steps[:-1]) & (steps[1:] >= 2 * step) & (steps[1:] <= HOUR)
    runs = (
        np.convolve(is_slower, np.ones(_RUN, np.int8), "valid") if len(steps) > _RUN else steps[:0]
    )
    if (slower := first_true(runs == _RUN)) is not None:
        raise _changes(step, steps[slower], name, lines, slower + 1)
    return step


def _changes(usual: int, other: int, name: str, lines: Ints | None, row: int) -> ReadError:
    cause = (
        f"the interval changes between {usual / 60:g} and {other / 60:g} minutes; "
        "give each interval a file of its own"
    )
    return ReadError(cause, name, None if lines is None else int(lines[row]))


def labelled_intervals(local: Ints, step: int, label: Label) -> Calendar:
    """The intervals that stamps label. The stamps are in seconds of local standard time."""
    calendar = Calendar(local - round(PAST_START[label] * step), step)
    return _without_leap_stub(calendar) if calendar.has_leap_day else calendar


def _without_leap_stub(calendar: Calendar) -> Calendar:
    """Move a few hours on 29 February to the neighbouring day that lacks them.

    A series that skips 29 February gets such hours when it is moved to another zone or label.
    """
    step, start = calendar.step, calendar.start
    on_leap_day = np.flatnonzero((calendar.month == 2) & (calendar.day == 29))
    years = calendar.at(on_leap_day).year
    for stub in (on_leap_day[years == year] for year in np.unique(years)):
        if len(stub) * step > _WIDEST_ZONE:
            continue
        near = calendar.at(slice(max(stub[0] - DAY // step, 0), stub[-1] + 1 + DAY // step))
        times, own = (near.start + step // 2) % DAY, (calendar.start[stub] + step // 2) % DAY
        before = times[(near.month == 2) & (near.day == 28)]
        after = times[(near.month == 3) & (near.day == 1)]
        if len(before) and len(after):
            start = start.copy()
            if own.max() < after.min():
                start[stub] += DAY
            elif own.min() > before.max():
                start[stub] -= DAY
    return calendar if start is calendar.start else Calendar(start, step)
