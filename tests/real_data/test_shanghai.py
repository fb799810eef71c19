"""The file of Yuan, Emura and Farnham (2015), against that paper."""

import numpy as np
import pvlib
import pytest

import qa
from tests.helpers import dates, found

TABLE_5 = {5: 0.53, 6: 0.55, 7: 0.53}


@pytest.fixture(scope="module")
def shanghai(cswd):
    return cswd("Shanghai")


def may_to_july(result):
    return result.stats.monthly_cloud_ratio[4:7]


def test_check_finds_what_the_paper_found(shanghai, wxqa):
    findings = found(shanghai)
    assert wxqa("check", shanghai).status == 1
    assert dates(findings["zero-daily-total"]) == [(3, 12), (7, 10), (10, 9)]
    assert {(5, 27), (6, 29), (7, 25)} <= set(dates(findings["igawa-bounds"]))
    assert findings["igawa-bounds"].count <= 60
    assert may_to_july(qa.check(shanghai)) == pytest.approx([0.40] * 3, abs=0.005)


@pytest.mark.parametrize(
    ("recipe", "paper"), [("perez", [0.53, 0.57, 0.52]), ("k-factor", [0.53, 0.55, 0.53])]
)
def test_repairs_reproduce_the_paper(shanghai, recipe, paper, tmp_path):
    result = qa.repair(shanghai, recipe=recipe)
    assert may_to_july(result.after) == pytest.approx(paper, abs=0.05)
    result.write(tmp_path / "out.epw")
    frame, _ = pvlib.iotools.read_epw(tmp_path / "out.epw")
    assert (frame["dhi"] <= frame["ghi"]).all()
    np.testing.assert_array_equal(frame["dni"], result.to_frame()["dni"])


def test_k_values_for_the_papers_ratios(shanghai):
    table = qa.repair(shanghai, recipe="k-factor", targets=TABLE_5).steps[0].table
    assert [row["k"] for row in table] == pytest.approx([1.75, 2.26, 2.17], abs=0.01)
    assert [row["month_wide_factor"] for row in table] == pytest.approx(
        [1.33, 1.36, 1.31], abs=0.01
    )
