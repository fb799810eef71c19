"""A long series is worked on in parts. With smaller limits, a year of hours is such a series."""

import numpy as np
import pytest

import qa
from qa.core import limits
from qa.core.parts import parts_of
from tests.helpers import FAULTY, SOUND, Epw, errors, on


@pytest.fixture
def in_parts(monkeypatch):
    def set_limits():
        monkeypatch.setattr(limits, "RECORDS_AT_A_TIME", 5000)
        monkeypatch.setattr(limits, "RECORDS_IN_A_PART", 3000)

    return set_limits


def test_each_record_belongs_to_one_part(in_parts):
    in_parts()
    parts = list(parts_of(qa.read(SOUND)))
    assert len(parts) == 3
    assert np.concatenate([each.records[each.is_own] for each in parts]).tolist() == [*range(8760)]


def test_a_sound_series_stays_and_splits_as_a_whole_one(in_parts):
    whole = qa.split(SOUND)["dni"]
    in_parts()
    assert qa.repair(SOUND).changes.empty
    assert qa.split(SOUND)["dni"].to_numpy() == pytest.approx(whole.to_numpy(), abs=1)


def test_a_fault_across_two_parts_is_undone(in_parts):
    epw, rows = Epw(), on(4, 10, days=50)
    ghi, dhi = epw.column("ghi"), epw.column("dhi")
    ghi[rows], dhi[rows] = dhi[rows], ghi[rows]
    in_parts()
    result = qa.repair(epw.put("ghi", ghi).put("dhi", dhi).weather())
    assert result.before.findings[0].rule == "swapped-columns"
    assert result.to_frame().equals(qa.read(SOUND).to_frame())


def test_the_repair_is_as_good_as_that_of_the_whole(in_parts):
    whole = qa.repair(FAULTY)
    in_parts()
    parted = qa.repair(FAULTY)
    assert errors(parted.after) == {}
    for name in ("ghi", "dni", "dhi"):
        totals = [each.to_frame()[name].sum() for each in (parted, whole)]
        assert totals[0] == pytest.approx(totals[1], rel=0.01)
