"""Finding the stretches in which a measure is beyond the limits of sound weather."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Mask, or_zero, runs
from qa.evidence.measure import Measure
from qa.evidence.scales import TESTS, Scales, means_for_tests
from qa.evidence.stretches import Transitions, faulty_stretches

_EDGE_DAYS = 2.0  # the cost of an edge of a stretch, in days of the fault


class Oddity(NamedTuple):
    measure: Measure
    words: str  # what is odd, to follow the name of the first column
    days: Mask  # rows of the grid
    size: float  # how far the measure goes, over the limit of sound weather


def oddities_in(residuals: Mapping[Measure, Sequence[Floats]], scales: Scales) -> list[Oddity]:
    """From each measure's general and own residuals. The worst comes first."""
    if not residuals:
        return []
    general, own = np.array(list(residuals.values())).swapaxes(0, 1)
    means, found = or_zero(means_for_tests(general, own)), []
    for place, measure in enumerate(residuals):
        scale = scales.by_measure[measure.key]
        margin = scales.margins[measure.source]
        for words, reach in ((measure.low, scale.low), (measure.high, scale.high)):
            sizes = means[:, place] / (margin * reach[:, None])
            if words and sizes.max() > 1:
                test, day = np.unravel_index(sizes.argmax(), sizes.shape)
                daily = (own if TESTS[test].is_own else general)[place] / means[test, place, day]
                days = _stretches(daily, np.any(sizes > 1, axis=0))
                found.append(Oddity(measure, words, days, float(sizes.max())))
    return sorted(found, key=lambda each: -each.size)


def _stretches(daily: Floats, is_beyond: Mask) -> Mask:
    """The exact days, from residuals that are 1 at the level of the fault.

    `is_beyond` marks the middles of the windows that fail. Those say little about the edges.
    """
    gain = or_zero(np.clip(daily, 0, 1) - 1 / 3)
    days = faulty_stretches(gain, Transitions.at_edges(np.full(len(gain), _EDGE_DAYS)))
    for run in runs(days):
        days[run] = is_beyond[run].any()
    return days if days.any() else is_beyond
