import json
import re

import numpy as np
import pytest

import qa
from tests.tables import OPTIONS, OTHER_FORMS, SITE, TEXT_FORMS, as_bytes, sample, table

NOON = 36


@pytest.fixture
def repair(wxqa, tmp_path):
    def run(content, *options, name="in.csv"):
        (tmp_path / name).write_bytes(as_bytes(content))
        return wxqa(
            "repair", tmp_path / name, "-o", tmp_path / "out", "--no-report", *OPTIONS, *options
        )

    return run


def lines_of(content):
    return (content.decode("utf-16").encode() if content[0] == 0xFF else content).splitlines(True)


def damaged():
    frame = sample()
    frame.iloc[NOON, 3] = 75.5
    frame.iloc[NOON + 24, 1] = 1500
    return frame


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_only_repaired_cells_change_and_revert_undoes_them(form, repair, wxqa, tmp_path):
    original, out = as_bytes(TEXT_FORMS[form](damaged())), tmp_path / "out" / "in.csv"
    assert repair(original).status == 0
    pairs = zip(lines_of(original), lines_of(out.read_bytes()), strict=True)
    changed = [
        [re.split(rb"[,;\t]", line) for line in pair] for pair in pairs if pair[0] != pair[1]
    ]
    assert [len(set(new) - set(old)) <= 2 for old, new in changed] == [True, True]
    frame = qa.read(out, site=qa.Site(**SITE)).to_frame()
    assert frame["temp_air"].iloc[NOON] == pytest.approx(
        sample()["temp_air"].iloc[[NOON - 1, NOON + 1]].mean(), abs=0.051
    )
    assert frame["dni"].iloc[NOON + 24] == pytest.approx(sample()["dni"].iloc[NOON + 24], abs=5)
    assert wxqa("revert", out, "-o", tmp_path / "back.csv", *OPTIONS).status == 0
    assert (tmp_path / "back.csv").read_bytes() == original


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_rows_are_added_sorted_and_dropped_in_the_tables_own_style(form, repair, wxqa, tmp_path):
    rows = np.r_[:47, 49:60, 61, 60, 62:80, 79:120]  # two hours around midnight are absent
    original, out = as_bytes(TEXT_FORMS[form](sample().iloc[rows])), tmp_path / "out" / "in.csv"
    assert repair(original).status == 0
    weather = qa.read(out, site=qa.Site(**SITE))
    assert weather.index.tz_localize(None).tolist() == sample().index.tolist()
    assert not np.isnan(weather.column("temp_air")).any()
    wxqa("revert", out, "-o", tmp_path / "back.csv", *OPTIONS)
    assert (tmp_path / "back.csv").read_bytes() == original


@pytest.mark.parametrize("form", ["24:00", "month first, with AM and PM", "digits alone"])
def test_an_added_stamp_is_spelt_as_the_lost_one_was(form, repair, tmp_path):
    repair(TEXT_FORMS[form](sample().drop(sample().index[[47, 48, 57]])))
    stamps = [line.rsplit(",", 5)[0] for line in TEXT_FORMS[form](sample()).splitlines()]
    assert [
        line.rsplit(",", 5)[0] for line in (tmp_path / "out" / "in.csv").read_text().splitlines()
    ] == stamps


def test_gzip_comes_out_unpacked(repair, tmp_path):
    repair(OTHER_FORMS["gzip"](sample()), name="in.csv.gz")
    assert (tmp_path / "out" / "in.csv").read_text() == table(sample())


def test_a_workbook_comes_out_as_tidy_csv_and_says_so(repair, wxqa, tmp_path):
    content, out = OTHER_FORMS["xlsx"](damaged()), tmp_path / "out" / "in.csv"
    assert "tidy CSV" in repair(content, name="in.xlsx").out
    assert qa.check(out).passed
    assert qa.read(out).site == qa.Site(**SITE)
    again = repair(content, "--format", "json", name="in.xlsx")
    assert "Skipped 1 of 1" in again.err
    assert json.loads(again.out)["files"][0]["output_format"] == "tidy CSV"
    assert "cannot be turned back" in wxqa("revert", out, "-o", tmp_path / "back.xlsx").err


def test_a_table_that_gains_columns_comes_out_as_tidy_csv(repair, tmp_path):
    run = repair(
        table(sample()[["ghi"]], sep="\t"), "--recipe", "resplit", "--scope", "all", name="in.tsv"
    )
    assert "tidy CSV" in run.out
    assert list(qa.read(tmp_path / "out" / "in.csv").columns) == ["ghi", "dni", "dhi"]


def test_ghi_alone_stays_alone(repair, tmp_path):
    frame = sample()[["ghi"]]
    frame.iloc[NOON] = 1900
    assert repair(table(frame)).status == 0
    assert (tmp_path / "out" / "in.csv").read_text().startswith("time,ghi\n")
