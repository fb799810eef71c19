"""Finding where a fault begins and ends, from the evidence of each record or day."""

from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Mask, uniform
from qa.core.calendar import Calendar

# Files are pieced together by months and days, so faults tend to begin and end with them.
_AT_MONTH, _AT_MIDNIGHT = 0.25, 0.6  # of the cost of an edge at any other time


class Transitions(NamedTuple):
    """For each item, the cost of reaching it from the item before."""

    stay_sound: Floats
    stay_faulty: Floats
    begin: Floats
    end: Floats

    @classmethod
    def at_edges(cls, cost: Floats) -> "Transitions":
        return cls(uniform(0, len(cost)), uniform(0, len(cost)), cost, cost)

    def plus(self, other: "Transitions") -> "Transitions":
        return Transitions(*(a + b for a, b in zip(self, other, strict=True)))


def record_edges(calendar: Calendar, cost: float) -> Transitions:
    is_new_day = np.diff(calendar.groups("day").ids, prepend=-1) != 0
    share = np.where(is_new_day, np.where(calendar.day == 1, _AT_MONTH, _AT_MIDNIGHT), 1.0)
    return Transitions.at_edges(cost * share)


def day_edges(calendar: Calendar, cost: float) -> Transitions:
    is_first = calendar.day[calendar.groups("day").first] == 1
    return Transitions.at_edges(cost * np.where(is_first, _AT_MONTH / _AT_MIDNIGHT, 1.0))


def faulty_stretches(gain: Floats, transitions: Transitions) -> Mask:
    """Choose the faulty items that maximise `gain` minus the cost of edges (Viterbi).

    A stretch that reaches an end of the series has no edge there.
    """
    faulty = np.zeros(len(gain), dtype=bool)
    if not ((gain > 0).any() and _has_a_stretch(gain, transitions)):
        return faulty
    began, ended = bytearray(len(gain)), bytearray(len(gain))
    lead = -float(gain[0])  # the cost of the best faulty path minus that of the best sound one
    # A memoryview gives Python floats one at a time, so years of minutes need no lists.
    steps = zip(
        *(np.ascontiguousarray(each[1:]).data for each in (gain, *transitions)), strict=True
    )
    for item, (won, stay_sound, stay_faulty, begin, end) in enumerate(steps, start=1):
        began[item] = begin < lead + stay_faulty
        ended[item] = lead + end < stay_sound
        lead = min(begin, lead + stay_faulty) - won - min(stay_sound, lead + end)
    is_faulty = lead < 0
    for item in range(len(gain) - 1, -1, -1):
        faulty[item] = is_faulty
        is_faulty = not began[item] if is_faulty else bool(ended[item])
    return faulty


def _has_a_stretch(gain: Floats, transitions: Transitions) -> bool:
    """Whether any one stretch gains more than its edges cost. This needs no loop."""
    stay_sound, stay_faulty, begin, end = (each[1:] for each in transitions)
    running = gain.copy()
    running[1:] -= stay_faulty - stay_sound
    running = running.cumsum()
    cheapest_start = np.minimum.accumulate(np.append(0, running[:-1] + begin - stay_faulty))
    running[:-1] -= end - stay_sound
    return bool((running > cheapest_start).any())


def faulty_days(gain: Floats, calendar: Calendar, edge_cost: float) -> Mask:
    """The records of the days to call faulty, from a gain for each day."""
    days = calendar.groups("day")
    return faulty_stretches(gain, day_edges(calendar, edge_cost))[days.ids]
