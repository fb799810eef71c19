"""Telling from the sun where in its record a time stamp lies."""

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.calendar import HOUR, Groups
from qa.core.table_options import PAST_START, Label
from qa.core.weather import Site
from qa.formats.intervals import labelled_intervals
from qa.physics.clock_misfit import Days
from qa.physics.sun import sun_over

# Misfits are log errors. benchmarks/labels.py tries these limits on measured stations.
_SHORTEST_STEP = HOUR // 2  # with shorter records, the fit cannot tell the labels apart
_BLOCK_DAYS = 6  # the clearest of these days count most
_NEAR = 0.2  # intervals by which the best offset may miss the label
_LEAST_LEAD = 1.0  # misfit by which the label must beat each other one
_MOST_DISSENT = 0.2  # share of the clear blocks that may fit another label; more is a clock change


def label_from_sun(stamps: Ints, step: int, site: Site, ghi: Floats) -> Label | None:
    """The label that fits the sun, or None if unclear. Stamps are in seconds of standard time."""
    if step < _SHORTEST_STEP or not np.any(ghi > 0):
        return None
    calendar = labelled_intervals(stamps, step, "middle")
    days = Days.of(ghi, sun_over(calendar, site), calendar)
    first = calendar.groups("day").first
    misfit = days.merged(Groups.by(calendar.timeline[first] // (_BLOCK_DAYS * 24 * HOUR))).misfit()
    # Light whose stamps mark the end is half a record late, when they are taken as the middle.
    late = np.array([(past - 0.5) * step / 60 for past in PAST_START.values()])
    costs = np.array([np.interp(late, days.candidates, block) for block in misfit])
    total = costs.sum(axis=0)
    best, second = np.argsort(total)[:2]
    best_offset = days.candidates[misfit.sum(axis=0).argmin()]
    is_near = abs(best_offset - late[best]) <= _NEAR * step / 60
    is_clear = misfit.max(axis=1) > _LEAST_LEAD
    dissent = costs[is_clear, best] > _LEAST_LEAD
    if not is_near or total[second] - total[best] < _LEAST_LEAD:
        return None
    return None if dissent.sum() > _MOST_DISSENT * len(dissent) else list(PAST_START)[best]
