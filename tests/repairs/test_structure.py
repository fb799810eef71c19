import numpy as np
import pytest

import qa
from qa.formats.registry import parse
from tests.helpers import GREENSBORO, SOUND, Epw, at, errors, found, on
from tests.structural_faults import FAULTS, HARMLESS, NOON, without


def repaired(content, tmp_path):
    result = qa.repair(parse(content, "in.epw"))
    result.write(tmp_path / "out.epw")
    return result, Epw(tmp_path / "out.epw")


@pytest.mark.parametrize("name", FAULTS)
def test_each_fault_is_found_mended_and_logged(name, tmp_path):
    result, _ = repaired(FAULTS[name].damage(Epw()), tmp_path)
    finding = {each.rule: each for each in result.before.findings}[FAULTS[name].rule]
    assert (finding.severity == "error") == (name not in HARMLESS)
    assert [each.rule for each in result.after.findings if each.severity != "note"] == []
    assert result.changes["rule"].str.contains(FAULTS[name].rule).any()
    assert qa.repair(tmp_path / "out.epw").changes.empty


@pytest.mark.parametrize(
    "name", ["a doubled row", "swapped rows", "a mistyped hour", "hours from 0", "a blank line"]
)
def test_the_sound_rows_come_back_exactly(name, tmp_path):
    assert repaired(FAULTS[name].damage(Epw()), tmp_path)[1].rows == Epw().rows


def test_an_added_row_is_estimated_from_its_neighbours(tmp_path):
    result, epw = repaired(without({NOON})(Epw()), tmp_path)
    temperature = Epw().column("temp_air")
    assert epw.column("temp_air")[NOON] == pytest.approx(
        temperature[[NOON - 1, NOON + 1]].mean(), abs=0.051
    )
    assert epw.column("ghi")[NOON] == pytest.approx(Epw().column("ghi")[NOON], rel=0.15)
    cells = result.changes[result.changes["field"] != "(line)"]
    assert cells["estimate"].all()
    assert cells["line"].isna().all()
    assert set(cells["output_line"]) == {NOON + 9}


def test_a_long_gap_stays_and_is_reported(tmp_path):
    result, _ = repaired(without(set(on(6, 1, days=20)))(Epw()), tmp_path)
    assert errors(result.after) == {"calendar-gap": 1}
    assert result.changes.empty
    assert [note for step in result.steps for note in step.notes] == [
        "A gap of more than 72 hours stays."
    ]


def test_a_gap_after_a_leap_years_february_gets_no_leap_day(tmp_path):
    content = without({*on(2, 28), *on(3, 1)})(Epw().set(range(at(3, 1)), year=1996))
    assert [row[1:4] for row in repaired(content, tmp_path)[1].rows] == [
        row[1:4] for row in Epw().rows
    ]


def test_two_stated_periods_are_no_gap():
    epw = Epw().keep([*on(1, 1, days=7), *on(7, 1, days=7)])
    epw.header[7] = "DATA PERIODS,2,1,Winter,Sunday,1 Jan,Jan 7,Summer,Sunday,7/1,7-Jul"
    assert errors(qa.check(epw.weather())) == {}


def test_a_frame_is_sorted_and_filled():
    frame = qa.read(SOUND).to_frame()
    order = np.r_[5, 0:5, 6:NOON, NOON + 1 : len(frame), 7]
    result = qa.repair(frame.iloc[order], site=GREENSBORO)
    assert result.to_frame().index.equals(frame.index)
    assert result.passed
    assert (result.changes["field"] == "(record)").sum() == 3
    assert {"calendar-gap", "duplicate-record", "out-of-order"} <= found(
        frame.iloc[order], site=GREENSBORO
    ).keys()
