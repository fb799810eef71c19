"""What the command line does with a data set, from Python."""

import json
import re
from pathlib import Path

import pytest

import qa
from tests.helpers import FAULTY, GREENSBORO, SOUND, Epw, on, tree


@pytest.fixture
def folder(tmp_path, monkeypatch):
    Epw(FAULTY).keep(on(5, 1, days=14)).save(tmp_path / "set/faulty.epw")
    Epw().keep(on(1, 1, days=14)).save(tmp_path / "set/sound.epw")
    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)
    return tmp_path / "set"


def test_check_many_gives_what_the_command_prints(folder, wxqa):
    (folder / "broken.epw").write_text("no weather")
    result = qa.check_many("set", jobs=1)
    assert [each.status for each in result] == ["unreadable", "failed", "passed"]
    assert (result.passed, result.exit_status, len(result.to_frame())) == (False, 2, 3)
    assert isinstance(next(iter(result)).error, qa.ReadError)
    printed = wxqa("check", "set", "--format", "json", "-j", 1).out
    assert result.to_text("json") == printed
    assert [each.to_dict() for each in result] == json.loads(printed)["files"]


def test_settings_and_baselines(folder, write):
    assert qa.check_many("set", write_baseline="known.json", jobs=1).exit_status == 0
    assert not qa.check_many("set", jobs=1).passed
    write('baseline = "known.json"', "wxqa.toml")
    assert qa.check_many("set", jobs=1).passed


def test_repair_within_a_budget_and_revert(folder):
    assert qa.repair_many("set", "out", pages=False, jobs=1).passed
    assert not qa.repair_many("set", dry_run=True, budget={"values": 1}, jobs=1).passed
    assert all(each.is_verified for each in qa.revert("out", "back"))
    assert tree("back") == tree("set")


def test_the_label_of_a_frame_is_assumed_unless_it_is_given():
    by_end = qa.read(SOUND).to_frame().shift(1, freq="h")
    with pytest.raises(qa.ReadError, match="give label='end', which fits"):
        qa.repair(by_end, site=GREENSBORO)
    assert qa.repair(by_end, site=GREENSBORO, label="end").changes.empty
    assert not qa.repair(by_end, site=GREENSBORO, label="start").changes.empty


def test_results_show_themselves_in_a_notebook(folder):
    path = Epw(FAULTY).keep(on(5, 1, days=14)).save(folder / "<b>.epw")
    shown = {
        "time-offset": qa.check(path),
        "PV yield": qa.repair(path),
        "Sun on the roof": qa.compare(path, "set/sound.epw"),
        "3 files": qa.check_many("set", jobs=1),
    }
    for words, result in shown.items():
        assert words in result._repr_html_()
        assert "&lt;b&gt;.epw" in result._repr_html_()


def test_the_page_of_a_set_shows_no_accepted_finding_as_repaired(folder):
    Epw().keep(on(1, 1, days=14)).fill(wind_speed=6.7).save(folder / "sound.epw")
    assert "Wind speed never changes." in qa.check_many("set", write_baseline="b.json").to_text(
        "json"
    )
    assert qa.repair_many("set", "out", baseline="b.json", fail_on="warning", jobs=1).passed
    page = Path("out/index.html").read_text()
    row = re.search(r"<code>constant-column</code>.*", page)[0]
    assert re.findall(r">(\d+)</td>", row) == ["1", "1"]
    assert "accepts findings in" in page
