"""Finding stretches of several days in which many records contradict themselves."""

import numpy as np

from qa.core.arrays import Mask, runs
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis import contradictions
from qa.diagnosis.contradictions import RecordSample
from qa.evidence.stretches import faulty_stretches, record_edges
from qa.physics.sun import Sun

WIDESPREAD = 0.17  # of the tested records fail
FEWEST_HOURS = 30  # of contradiction
BEYOND_RULES = 1.4  # tolerances of a contradiction; the rules allow about this much
_UNTESTED_COST = 0.04  # for each hour, so that a stretch does not span a long gap
_EDGE_COST = 4.0
_FAINT_HOURS = 10 * 24


def failing_sunlight(weather: Weather, sun: Sun, with_closure: bool) -> Mask:
    records = RecordSample.of(
        weather.with_columns({name: weather.column(name) for name in IRRADIANCE}), sun
    )
    tests = [contradictions.DHI_ABOVE_GHI, *contradictions.TOO_BRIGHT.values()]
    failing = np.any([each.excess(records) >= 1 for each in tests], axis=0)
    if with_closure:
        failing |= contradictions.BEAM_ABOVE_GHI.excess(records) >= 1
        failing |= contradictions.CLOSURE.excess(records) >= BEYOND_RULES
    return np.asarray(failing)


def widespread(
    failing: Mask, tested: Mask, weather: Weather, share: float = WIDESPREAD
) -> list[Mask]:
    """Each stretch in which more than `share` of the tested records fail."""
    hours = weather.calendar.hours_per_record
    if np.count_nonzero(failing) * hours < FEWEST_HOURS:
        return []
    gain = hours * np.where(failing, 1 - share, np.where(tested, -share, -_UNTESTED_COST))
    stretches = []
    for run in runs(faulty_stretches(gain, record_edges(weather.calendar, _EDGE_COST))):
        if failing[run].sum() * hours >= FEWEST_HOURS:
            stretches.append(np.zeros(len(weather), dtype=bool))
            stretches[-1][run] = True
    return stretches


def with_faint_ends(stretch: Mask, unequal: Mask, weather: Weather) -> Mask:
    """Extend a stretch over the weaker disagreement at its ends.

    On some days the wrong column is close to the true values by chance.
    """
    hours = weather.calendar.hours_per_record
    gain = (unequal - WIDESPREAD) * hours
    wider = faulty_stretches(gain, record_edges(weather.calendar, _EDGE_COST))
    (first, last), reach = np.flatnonzero(stretch)[[0, -1]], round(_FAINT_HOURS / hours)
    (run,) = (run for run in runs(wider | stretch) if run.start <= first < run.stop)
    # Weak disagreement that lasts longer is a separate, minor fault of the source.
    start = run.start if first - run.start <= reach else first
    stop = run.stop if run.stop - last <= reach else last + 1
    widened = np.zeros_like(stretch)
    widened[start:stop] = True
    return widened
