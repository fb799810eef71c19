import csv
import hashlib
import re

import pytest

import qa
from tests.helpers import FAULTY, SOUND, Epw, at, hours, on


def titles(page):
    return re.findall(r"<figcaption><strong>(.*?)</strong>", page)


def test_a_repair_page_tells_the_whole_story_in_one_small_file(tmp_path):
    result = qa.repair(FAULTY, recipe="k-factor", months=[5, 6])
    page = result.to_html()
    result.write(tmp_path / "out.epw")
    assert len(page) < 1.5e6
    assert {"Time offset", "DNI, hour by hour", "Monthly cloud ratio"} <= set(titles(page))
    assert all(part in page for part in ("Errors remain", "month wide factor", "What is left"))
    assert all(
        hashlib.sha256(path.read_bytes()).hexdigest() in page
        for path in (FAULTY, tmp_path / "out.epw")
    )
    assert "wxqa repair faulty.epw -o DIR --recipe k-factor --months 5,6" in page
    assert str(FAULTY.parent) not in page
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)"', page)
    )


def test_figures_with_nothing_to_say_are_left_out():
    page = qa.check(SOUND).to_html()
    assert "No fault was found" in page
    assert not {"Time offset", "Closure", "Calendar of findings"} & set(titles(page))
    assert titles(qa.check(hours(temp_air=[20, 21])).to_html()) == ["Every hour of the series"]


def test_a_humidity_fault_gets_its_own_figure_and_no_solar_one():
    epw = Epw()
    page = qa.repair(epw.put("temp_dew", epw.column("temp_dew") * 1.8 + 32, 1).weather()).to_html()
    assert "Dew point" in titles(page)[0]
    assert not [title for title in titles(page) if re.search("GHI|DNI|[Ss]un|[Cc]loud", title)]


@pytest.mark.parametrize(
    "odd",
    [
        lambda epw: epw.keep([at(6, 1, 12)]),
        lambda epw: epw.keep(on(6, 1)).fill(ghi=0, dni=0, dhi=0),
        lambda epw: epw.keep(on(6, 1, days=2)).fill(dni=9999, dhi=9999).subdivided((30, 60)),
        lambda epw: epw.keep([*on(12, 30, days=2), *on(1, 2)]).locate(latitude=89),
    ],
)
def test_odd_files_get_a_page(odd):
    assert "Provenance" in qa.repair(odd(Epw()).weather()).to_html()


def test_text_from_a_file_stays_text(wxqa, tmp_path):
    epw = Epw().keep(on(6, 1)).locate(city="=cmd|<script>$x^$")
    path = epw.save(tmp_path / "+$x^$<b>.epw")
    page = qa.compare(path, path).to_html()
    assert "<script>$" not in page
    assert all(part in page for part in ("=cmd|&lt;script&gt;$x^$", "+$x^$&lt;b&gt;.epw"))
    epw.header.insert(1, "=1+1")
    wxqa("repair", epw.save(path), "-o", tmp_path / "out", "--no-report")
    tables = (tmp_path / "out").glob("*.csv")
    cells = [
        cell
        for table in tables
        for row in csv.reader(table.read_text().splitlines())
        for cell in row
    ]
    assert {"'=cmd|<script>$x^$", "'=1+1\\n", "'+$x^$<b>.epw"} <= set(cells)


def test_sun_on_the_roof_is_the_sum_of_the_components_and_south_beats_north():
    page = qa.compare(FAULTY, SOUND).to_html()
    sums = {
        side: int(value.replace(",", ""))
        for side, value in re.findall(r"B: (Roof|North|East|South|West) ([\d,]+) kWh", page)
    }
    assert sums["Roof"] == pytest.approx(Epw().column("ghi").sum() / 1000, rel=0.005)
    assert sums["North"] < sums["East"] < sums["South"] < sums["Roof"]
    assert sums["East"] == pytest.approx(sums["West"], rel=0.05)


def test_compare(wxqa, tmp_path):
    run = wxqa("compare", FAULTY, SOUND, "-o", tmp_path / "page.html")
    assert re.search(r"Radiation late by, minutes +4\d +0", run.out)
    assert "Monthly cloud ratio" in titles((tmp_path / "page.html").read_text())
    assert qa.compare([FAULTY, SOUND]).to_frame()["errors"].astype(bool).tolist() == [True, False]
    assert wxqa("compare", SOUND, "-o", tmp_path / "page.html").status == 2
