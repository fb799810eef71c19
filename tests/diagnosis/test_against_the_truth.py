"""Each fault of the benchmark, and random relatives, judged against the undamaged year."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.faults import damage
from benchmarks.faults.catalogue import MOISTURE, NOT_RESTORABLE, RESTORABLE, SUNLIGHT
from benchmarks.faults.judging import as_truth, errors, judged, repaired
from benchmarks.faults.year import Year
from tests.helpers import SOUND

CAUSES = {
    "Swapped columns": {"swapped-columns"},
    "Copied columns": {"copied-column"},
    "Units": {"temperature-unit", "pressure-unit", "humidity-unit", "irradiance-unit", "wind-unit"},
    # A total that is reset at dusk stays at no level, so closure must show it.
    "Other meanings": {
        "wrong-column",
        "horizontal-beam",
        "running-total",
        "day-of-year",
        "lost-sign",
        "wet-bulb-as-dew",
        "exchanged-dates",
    },
    "Clocks": {"time-offset", "air-time-offset", "column-offset"},
    "One wrong column": {"wrong-column", "sensor-dropout"},
    "Wrong site": {"wrong-site"},
    "Sensors": {
        "tilted-sensor",
        "sensor-drift",
        "obstacle-shade",
        "unexplained-contradiction",
        "sunlit-thermometer",
        "sticking-anemometer",
    },
    "Defaults and steps": {"plateau", "level-step", "stuck-direction", "rain-total", "stuck-rain"},
}


@pytest.fixture(scope="module")
def sound():
    return as_truth(Year(SOUND.read_bytes()))


def each_fault(kinds):
    cases = [(kind, name) for kind, faults in kinds.items() for name in faults]
    return pytest.mark.parametrize(("kind", "name"), cases, ids=[name for _, name in cases])


def has_one_true_cause(kind, result):
    return kind not in CAUSES or (len(result.found) == 1 and result.found[0] in CAUSES[kind])


@each_fault(RESTORABLE)
def test_what_the_file_still_implies_is_restored(sound, kind, name):
    result = judged(*sound, RESTORABLE[kind][name])
    assert result.outcome == "restored", result
    assert has_one_true_cause(kind, result), result


@each_fault(NOT_RESTORABLE)
def test_the_rest_is_named_and_left_alone(sound, kind, name):
    result = judged(*sound, NOT_RESTORABLE[kind][name])
    assert (result.outcome, result.spoilt) == ("reported", 0), result
    assert has_one_true_cause(kind, result), result


STRETCHES = st.builds(
    damage.hours,
    st.integers(1, 11),
    st.integers(0, 600),
    st.sampled_from([1, 3, 30, 200, 700]),
)
COLUMNS = st.sampled_from([*SUNLIGHT, *MOISTURE])
PAIRS = st.permutations(SUNLIGHT) | st.permutations(MOISTURE)
FAULTS = st.one_of(
    st.builds(lambda pair, rows: damage.swapped(*pair[:2], rows), PAIRS, STRETCHES),
    st.builds(lambda pair, rows: damage.copied(*pair[:2], rows), PAIRS, STRETCHES),
    st.builds(damage.scaled, st.tuples(COLUMNS), st.sampled_from([0.1, 3.6, 10]), STRETCHES),
    st.builds(damage.set_to, st.tuples(COLUMNS), st.sampled_from([np.nan, -99, 700]), STRETCHES),
)


@pytest.mark.long
@settings(max_examples=60)
@given(FAULTS)
def test_undamaged_cells_stay_and_the_result_is_no_further_from_the_truth(sound, fault):
    truth, damaged = sound[0], sound[0].copy()
    fault(damaged)
    before, after = errors(damaged, truth), errors(repaired(damaged)[0], truth)
    assert after[before == 0].max() <= 1  # a noticeable step
    assert np.linalg.norm(after) <= np.linalg.norm(before)
