import re

import qa
from tests.helpers import FAULTY, Epw, hours, on


def test_a_repair_page_is_self_contained_and_shows_before_and_after():
    page = qa.repair(FAULTY, recipe="k-factor").to_html()
    assert page.count("<figure>") >= 4
    assert all(part in page for part in ("Before", "After", "igawa-bounds", "month wide factor"))
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)"', page)
    )


def test_text_from_a_file_stays_text():
    weather = Epw().keep(on(6, 1)).locate(city="<script>$x^$</script>").weather()
    page = qa.check(weather).to_html()
    assert "<script>$" not in page
    assert "&lt;script&gt;$x^$" in page


def test_figures_with_nothing_to_say_are_left_out():
    assert "<figure>" not in qa.check(hours(temp_air=[20, 21])).to_html()
