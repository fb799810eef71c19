"""Each kind of page in a real browser."""

import re
import shutil
from dataclasses import replace
from pathlib import PurePath

import pytest

import qa
from qa.cli import main
from qa.engine.ruleset import load_rules
from qa.reporting.overview import Overview
from qa.reporting.pages.data_set import data_set_page
from tests.helpers import FAULTY, ROOT, SOUND, Epw, dates, found, on

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on the PATH")

CITY = "<img src=x onerror=alert(1)>上海"


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    Epw(FAULTY).keep(on(5, 1, days=40)).locate(city=CITY).save(
        folder / "in" / "b #1?.epw", encoding="utf-8"
    )
    Epw().keep(on(1, 1, days=3)).save(folder / "in" / "a.epw")
    (folder / "in" / "c.epw").write_text("broken")
    for command in (
        ["repair", folder / "in", "-o", folder, "--jobs", 1],
        ["check", FAULTY, "--report", folder / "check.html"],
        ["compare", FAULTY, SOUND, "-o", folder / "compare.html"],
        ["repair", FAULTY, "-o", folder / "year"],
        ["compare", folder / "in", folder / "year", "-o", folder / "releases.html"],
        ["score", SOUND, "--model", "erbs", "--report", folder / "score.html"],
        ["spectrum", FAULTY, "-o", folder / "bands.csv", "--report", folder / "spectra.html"],
    ):
        with pytest.raises(SystemExit):
            main(list(map(str, command)))
    return folder


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(
            executable_path=CHROMIUM, args=["--disable-background-networking"]
        )


@pytest.fixture
def visit(browser):
    """Open a page, and fail on any error in its console or any request that it makes."""
    complaints = []

    def open_page(path, **options):
        page = browser.new_page(**options)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.message))
        page.on("request", lambda sent: sent.is_navigation_request() or complaints.append(sent.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    assert complaints == []


def names(page):
    return [text.split("\n")[0] for text in page.locator("#files tbody th").all_inner_texts()]


@pytest.mark.parametrize(
    "name",
    [
        "check",
        "spectra",
        "b #1?",
        "a",
        "compare",
        "year/faulty",
        "score",
        "index",
        ROOT / "reports/cswd",
        ROOT / "reports/faulty",
    ],
)
def test_a_page_fits_a_phone_and_describes_its_figures(pages, visit, name):
    page = visit(pages / f"{name}.html", viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("figure").count() == page.locator("figure > figcaption").count() > 0
    assert page.evaluate(
        "[...document.images].every(image => image.naturalWidth && image.alt.length > 20)"
    )
    assert page.evaluate(
        "[...document.querySelectorAll('figure svg')].every(svg => svg.ariaLabel.length > 10)"
    )


def test_the_page_of_two_releases_fits_a_phone(pages, visit):
    page = visit(pages / "releases.html", viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert "1 added" in page.inner_text("body")


def explored(page):
    """The month and day that the explorer shows, its column, and the values before and after."""
    _, month, day = map(int, page.input_value("#day").split("-"))
    values = [
        page.locator(f"#day-values td.{each}").all_inner_texts() for each in ("before", "after")
    ]
    return (month, day), page.input_value("#column"), [list(map(float, each)) for each in values]


def in_the_files(pages, date, column):
    files = (FAULTY, pages / "year/faulty.epw")
    return date, column, [Epw(each).column(column)[on(*date)].tolist() for each in files]


def test_a_finding_leads_to_its_day_and_keys_step_from_there(pages, visit):
    page = visit(pages / "year/faulty.html")
    page.wait_for_selector("#day-values tbody tr")
    page.click("#rule-zero-daily-total a.day")
    ((month, day), *_) = dates(found(FAULTY)["zero-daily-total"])
    assert explored(page) == in_the_files(pages, (month, day), "ghi")
    noon = page.locator("#day-values tbody tr").nth(11).inner_text()
    assert re.search(r"\d+ to \d+\s.*fill-sunlight \(estimate\)", noon)
    page.keyboard.press("ArrowRight")
    assert explored(page) == in_the_files(pages, (month, day + 1), "ghi")
    page.select_option("#column", "temp_air")
    page.click("#previous-day")
    assert explored(page) == in_the_files(pages, (month, day), "temp_air")
    assert page.url.endswith(f"-{month:02}-{day:02}&column=temp_air")


def test_a_link_points_to_a_day(pages, visit):
    page = visit(pages / "year/faulty.html")
    page.goto(page.url + "#day=12-31&column=dni")
    page.reload()
    page.wait_for_selector("#day-values tbody tr")
    assert explored(page) == in_the_files(pages, (12, 31), "dni")


def test_a_click_in_a_heat_map_opens_that_day(pages, visit):
    page = visit(pages / "year/faulty.html")
    page.wait_for_selector("#day-values tbody tr")
    page.locator("#figures ~ * [data-column=dni]").first.click()  # its middle
    assert explored(page) in [in_the_files(pages, (7, day), "dni") for day in (1, 2, 3)]


def test_without_scripts_a_files_page_keeps_its_story(pages, visit):
    page = visit(pages / "year/faulty.html", java_script_enabled=False)
    for part in (".verdict", ".lead figure", "#rule-time-offset figure", "#explorer-off"):
        assert page.locator(part).first.is_visible()


def test_the_table_sorts_filters_and_links(pages, visit):
    page = visit(pages / "index.html")
    for expected in (["a.epw", "b #1?.epw", "c.epw"], ["b #1?.epw", "a.epw", "c.epw"]):
        page.get_by_role("button", name="Values changed").click()
        assert names(page) == expected
    page.select_option("#status", "unreadable")
    assert names(page) == ["c.epw"]
    page.select_option("#status", "")
    page.select_option("#rule", "time-offset")
    page.fill("#search", "上海")
    assert (names(page), page.inner_text("#shown")) == (["b #1?.epw"], "1 of 3 files")
    page.click("#files a")
    assert CITY in page.inner_text("header")


def test_without_javascript_the_whole_table_is_there(pages, visit):
    page = visit(pages / "index.html", java_script_enabled=False)
    assert len(names(page)) == 3
    assert page.locator("#filters").is_hidden()


def test_ten_thousand_files(tmp_path, visit):
    one = Overview.of(qa.check(FAULTY)._summary, PurePath())
    files = [replace(one, path=PurePath(f"{number}.epw")) for number in range(10_000)]
    (tmp_path / "many.html").write_text(
        data_set_page(files, load_rules(), linked=False), encoding="utf-8"
    )
    page = visit(tmp_path / "many.html")
    assert len(names(page)) == 300
    for _ in range(2):
        page.get_by_role("button", name="File").click()
    assert names(page)[0] == "9999.epw"
    page.fill("#search", "4711")
    assert names(page) == ["4711.epw"]
