"""Values that were misunderstood as a whole are named, and left as they are."""

import numpy as np
import pytest

import qa
from tests.helpers import GREENSBORO, SOUND, Epw, at, on


def running_total():
    ghi = qa.read(SOUND).to_frame()[["ghi"]]
    return qa.read(ghi.groupby(ghi.index.date).cumsum(), site=GREENSBORO)


def unknown_unit(column, factor):
    return qa.read(qa.read(SOUND).to_frame()[[column]] * factor, site=GREENSBORO)


CASES = {
    "wrong-hemisphere": lambda: Epw().locate(latitude=-36.1).weather(),
    "longitude-sign": lambda: Epw().locate(longitude=79.95).weather(),
    "irradiance-unit": lambda: unknown_unit("ghi", 2.2),
    "temperature-unit": lambda: unknown_unit("temp_air", 47.3),
}


@pytest.mark.parametrize("rule", CASES)
def test_the_cause_comes_first_and_nothing_is_changed(rule):
    result = qa.repair(CASES[rule]())
    assert result.before.findings[0].rule == rule
    assert result.changes.empty
    assert not result.passed
    assert list(result.declined) == [rule]
    assert f"Skipped, because {rule} fails." in [
        note for step in result.steps for note in step.notes
    ]


def test_a_month_is_enough_to_tell_the_hemisphere():
    weather = Epw().keep(on(6, 1, days=30)).locate(latitude=-36.1).weather()
    assert qa.check(weather).findings[0].rule == "wrong-hemisphere"


def test_other_columns_are_still_mended():
    changes = qa.repair(Epw().locate(latitude=-36.1).set(100, wind_speed=90).weather()).changes
    assert set(changes["field"]) == {"wind_speed"}


def test_stuck_sunlight_is_replaced_and_not_spread_over_its_day():
    result = qa.repair(Epw().set(range(at(6, 1), at(6, 1, 12)), ghi=739).weather())
    assert result.passed
    np.testing.assert_allclose(
        np.nan_to_num(result.weather.column("ghi")), Epw().column("ghi"), atol=15
    )


@pytest.mark.parametrize(("source", "name"), [(SOUND, "x.csv"), (running_total(), "x.epw")])
def test_a_result_is_not_written_under_another_formats_name(source, name, tmp_path):
    with pytest.raises(qa.WriteError, match=r"qa\.convert"):
        qa.repair(source).write(tmp_path / name)
