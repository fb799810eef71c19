"""With --keep-format a text format is repaired in place, cell by cell, and can be reverted."""

from pathlib import Path

import numpy as np
import pytest

import qa
from tests.downloads import DOWNLOADS, weather
from tests.helpers import PVLIB_DATA, tree
from tests.tables import OPTIONS, SITE

NIGHT = 25  # a record of the second day


@pytest.fixture
def repaired(wxqa, tmp_path, monkeypatch):
    """Repair and revert. The result is the repaired text, and the numbers of its changed lines."""
    monkeypatch.chdir(tmp_path)

    def repair(text, *options):
        Path("x.txt").write_bytes(text.encode())
        run = wxqa("repair", "x.txt", *options, "--keep-format", "--no-report", "-o", "out")
        assert run.status < 2, run.err
        assert "its hash is the original's" in wxqa("revert", "out", "-o", "back").out
        assert tree("back") == {"x.txt": text.encode()}
        return Path("out/x.txt").read_bytes().decode()

    return repair


def differing_lines(old, new):
    pairs = zip(old.splitlines(True), new.splitlines(True), strict=True)
    return [(one, other) for one, other in pairs if one != other]


@pytest.mark.parametrize("name", DOWNLOADS)
def test_each_download(repaired, name):
    download, truth = DOWNLOADS[name], weather(days=5)
    faulty = truth.copy()
    column = "temp_air" if "temp_air" in download.columns else "dni"
    faulty.loc[faulty.index[NIGHT], column] = 58
    text = download.write(faulty)
    new = repaired(text, *([] if download.is_located else OPTIONS))
    site = None if download.is_located else qa.Site(**SITE)
    read = qa.read("out/x.txt", site=site)
    assert read.reading.format == download.format
    np.testing.assert_allclose(read.column(column), truth[column], atol=1.5)
    assert len(differing_lines(text, new)) == 1


def test_a_column_that_follows_from_others_cannot_be_written_back(wxqa, write, tmp_path):
    faulty = weather()
    faulty.loc[faulty.index[NIGHT], ["ghi", "dhi"]] = 300
    file = write(DOWNLOADS["ERA5"].write(faulty), "x.txt")
    run = wxqa("repair", file, "--keep-format", "--no-report", "-o", tmp_path / "out")
    assert "tidy CSV in SI units, since the input's format cannot hold it" in run.out
    assert qa.read(tmp_path / "out" / "x.csv").column("ghi")[NIGHT] == 0


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("name", "sound", "faulty"),
    [
        ("723170TYA.CSV", "01/02/1988,02:00,0,0,0,", "01/02/1988,02:00,0,0,300,"),
        ("12839.tm2", " 62010202000000000000", " 62010202000000000300"),
    ],
)
def test_only_the_changed_cells_of_a_typical_year_are_rewritten(
    repaired, name, sound, faulty, newline
):
    truth = (PVLIB_DATA / name).read_text().replace("\n", newline)
    assert truth.count(sound) == 1
    new = repaired(truth.replace(sound, faulty), "--select", "sun-at-night")
    assert differing_lines(truth, new) == []


def test_without_the_option_the_result_is_tidy_and_the_option_is_named(wxqa, tmp_path):
    run = wxqa("repair", PVLIB_DATA / "12839.tm2", "-o", tmp_path, "--no-report")
    assert (tmp_path / "12839.csv").exists()
    assert "--keep-format" in run.out
