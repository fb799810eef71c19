import shutil
from pathlib import Path

import pytest

from tests.helpers import FAULTY, SOUND, Epw, on, tree
from tests.structural_faults import FAULTS, RESAVED
from tests.tables import OPTIONS, sample, workbook


@pytest.fixture
def round_trip(wxqa, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(content, *options):
        Path("x.epw").write_bytes(content)
        wxqa("repair", "x.epw", "-o", "out", "--no-report", *options)
        assert "its hash is the original's" in wxqa("revert", "out/x.epw", "-o", "back.epw").out
        return Path("back.epw").read_bytes()

    return run


@pytest.mark.parametrize("fault", FAULTS)
def test_after_any_structural_repair(round_trip, fault):
    content = FAULTS[fault].damage(Epw(FAULTY).locate(city="Genève"))
    content = content if fault in RESAVED else content.replace(b"\n", b"\r\n")
    assert round_trip(content) == content


@pytest.mark.parametrize(
    "comment", ["COMMENTS 2", "COMMENTS 2,", 'COMMENTS 2,"a, b",,', "COMMENTS 2,a -- "]
)
def test_whatever_the_comment_said(round_trip, comment):
    epw = Epw(FAULTY).keep(on(5, 1, days=9))
    epw.header[6] = comment
    assert round_trip(epw.bytes().rstrip()) == epw.bytes().rstrip()


def test_a_sound_file_a_new_zone_and_a_second_repair(round_trip):
    assert round_trip(SOUND.read_bytes()) == SOUND.read_bytes()
    assert (
        round_trip(Epw().locate(zone=-4).bytes(), "--recipe=fix-zone")
        == Epw().locate(zone=-4).bytes()
    )
    round_trip(FAULTY.read_bytes(), "--recipe=perez")
    once = Path("out/x.epw").read_bytes()
    assert round_trip(once) == once


def test_the_file_and_its_log_are_enough(round_trip, wxqa):
    round_trip(FAULTY.read_bytes())
    shutil.copytree("out", "alone", ignore=shutil.ignore_patterns("*.json"))
    assert "its hash is the original's" in wxqa("revert", "alone/x.epw", "-o", "again").out
    assert Path("again/x.epw").read_bytes() == FAULTY.read_bytes()


def test_a_file_that_was_edited_since_is_refused(round_trip, wxqa):
    round_trip(FAULTY.read_bytes())
    Epw(Path("out/x.epw")).set(0, wind_speed=1.5).save(Path("out/x.epw"))
    run = wxqa("revert", "out/x.epw", "-o", "wrong.epw")
    assert (run.status, Path("wrong.epw").exists()) == (2, False)
    assert "was changed later" in run.err


def test_a_whole_folder(wxqa, data_set):
    (data_set / "deep").mkdir()
    (data_set / "2.epw").rename(data_set / "deep" / "2.epw")
    wxqa("repair", "set", "-o", "out", "--no-report", "-j1")
    assert wxqa("revert", "out", "-o", "back").status == 0
    assert tree("back") == tree("set")

    Path("out/3.changes.csv").unlink()
    run = wxqa("revert", "out", "-o", "again")
    assert (run.status, "3.changes.csv" in run.err, len(tree("again"))) == (2, True, 5)


def test_a_workbook_is_refused(wxqa, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("x.xlsx").write_bytes(workbook(sample(3)))
    wxqa("repair", "x.xlsx", *OPTIONS, "-o", "out", "--no-report", "--keep-format")
    for source, output in (("out/x.csv", "y.xlsx"), ("out/x.csv", "y.csv"), ("out", "y")):
        run = wxqa("revert", source, "-o", output)
        assert (run.status, Path(output).exists()) == (2, False)
        assert "tidy CSV" in run.err
