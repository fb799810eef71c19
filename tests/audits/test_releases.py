import json
import shutil

import pytest

import qa
from tests.helpers import Epw, on


def week(month):
    return Epw().keep(on(month, 1, days=7))


@pytest.fixture
def releases(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for month, name in enumerate(["same", "warmer", "gone", "moved", "broken"], start=1):
        week(month).save(tmp_path / f"old/set-1.0/{name}.epw")
    shutil.make_archive("old", "zip", "old")
    week(1).save(tmp_path / "new/same.epw")
    week(2).put("temp_air", week(2).column("temp_air") + 2, 1).save(tmp_path / "new/warmer.epw")
    week(4).save(tmp_path / "new/north/renamed.epw")
    week(6).save(tmp_path / "new/added.epw")
    (tmp_path / "new/broken.epw").write_text("no weather")


def test_files_are_paired_by_path_or_content(releases):
    result = qa.compare_releases("old.zip", "new", jobs=1)
    assert (result.added, result.removed) == (("added.epw",), ("gone.epw",))
    assert (result.changed, result.unreadable) == (("warmer.epw",), ("broken.epw",))
    assert result.unchanged == ("north/renamed.epw", "same.epw")
    assert "warmer.epw" in result._repr_html_()


def test_the_command_says_by_how_much(releases, wxqa, tmp_path):
    run = wxqa("compare", "old.zip", "new", "--format", "json", "-o", "page.html")
    assert (run.status, "broken.epw" in run.err) == (2, True)
    warmer = json.loads(run.out)["files"][-1]
    assert warmer["columns"] == {"temp_air": {"values": 168, "mean": 2, "largest": 2}}
    before, after = (each["heating_degree_days"] for each in warmer["effects"].values())
    assert before - after == pytest.approx(14, abs=0.1)
    for text in (wxqa("compare", "old", "new").out, (tmp_path / "page.html").read_text()):
        assert "168 values in dry bulb" in text
        assert "was moved.epw" in text
