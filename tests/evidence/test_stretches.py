"""The search for where a fault begins and ends."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qa.evidence.stretches import Transitions, faulty_stretches
from tests.helpers import Epw, found, on


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=9), st.integers(0, 6))
def test_no_other_choice_of_stretches_gains_more(gains, edge_cost):
    gain = np.array(gains, dtype=float)

    def net(flags):
        return gain @ flags - edge_cost * np.count_nonzero(np.diff(flags))

    chosen = faulty_stretches(gain, Transitions.at_edges(np.full(len(gain), float(edge_cost))))
    best = max(net(np.array(flags)) for flags in product((0, 1), repeat=len(gain)))
    assert net(chosen.astype(int)) == best


@pytest.mark.parametrize(
    ("first", "days", "span"), [((3, 4), 9, "4 Mar to 12 Mar"), ((12, 1), 31, "1 Dec to 31 Dec")]
)
def test_the_finding_says_when_and_stands_over_its_symptoms(first, days, span):
    epw, rows = Epw(), on(*first, days=days)
    air = epw.column("temp_air")
    air[rows] = air[rows] * 1.8 + 32
    cause, *symptoms = found(epw.put("temp_air", air, 1).weather()).values()
    assert cause.message == f"Dry bulb is in °F from {span}."
    assert {each.cause for each in symptoms} == {"temperature-unit"}


def test_two_offset_stretches_of_one_column_are_both_named():
    epw = Epw()
    pressure = epw.column("pressure")
    pressure[[*on(3, 10, days=5), *on(8, 10, days=5)]] += 4000
    message = found(epw.put("pressure", pressure).weather())["level-step"].message
    assert ("10 Mar" in message, "10 Aug" in message, message.count("steps by")) == (True, True, 2)
