"""A repair is proved by evidence that it did not use, or it is not made."""

import json

import numpy as np
import pytest

import qa
from qa.physics.daylight import USUAL_EFFICACY
from qa.physics.infrared import sky_infrared
from tests.helpers import FAULTY, Epw

AIR = ("temp_air", "temp_dew", "relative_humidity")
LIGHT = ("ghi", "dni", "dhi")
RECORD = np.arange(8760)
LATE_SUMMER = (RECORD >= 196 * 24) & (RECORD < 255 * 24)
TRUTH = Epw()


def damaged(columns, change, rows=True, epw=None):
    epw = epw or Epw()
    for name in columns:
        values = epw.column(name)
        epw.put(name, np.where(rows, change(values), values), int(name.startswith("temp")))
    return epw


def with_illuminance():
    epw = Epw()
    lux = ("global_hor_illum", "direct_normal_illum", "diffuse_horizontal_illum")
    for name, source in zip(lux, LIGHT, strict=True):
        epw.put(name, USUAL_EFFICACY * epw.column(source))
    return epw


def dni_and_dhi_low(epw=None):
    return damaged(("dni", "dhi"), lambda v: 0.75 * v, epw=epw)


def changed_fields(result):
    return set(result.changes["field"])


def error(result, name):
    return result.weather.column(name) - TRUTH.column(name)


def test_vapour_pressure_as_dew_point_is_restored_and_the_dry_bulb_stays():
    hectopascals = damaged(["temp_dew"], lambda v: 6.112 * np.exp(17.62 * v / (243.12 + v)))
    result = qa.repair(hectopascals.weather())
    assert changed_fields(result) == {"temp_dew"}
    assert np.abs(error(result, "temp_dew")).mean() < 0.2


@pytest.mark.parametrize("epw", [Epw, with_illuminance])
def test_a_sound_ghi_is_not_cut_to_agree_with_two_low_components(epw):
    result = qa.repair(dni_and_dhi_low(epw()).weather())
    assert result.changes.empty
    assert not result.passed


def test_the_finding_stays_and_names_the_evidence(wxqa, tmp_path):
    path = dni_and_dhi_low(with_illuminance()).save(tmp_path / "low.epw")
    run = wxqa("repair", path, "--dry-run", "--format", "json")
    (file,) = json.loads(run.out)["files"]
    (objection,) = file["objections"]
    assert run.status == 1
    assert (objection["columns"], objection["heeded"]) == (["ghi"], True)
    assert "With the new values, GHI is too low at its peaks." in objection["message"]
    (kept,) = (each for each in file["after"]["findings"] if each["rule"] in objection["rules"])
    assert kept["message"].endswith(objection["message"])
    assert objection["message"] in wxqa("repair", path, "--dry-run").out


def test_a_repair_that_is_skipped_still_gives_its_objections(wxqa, tmp_path):
    path = dni_and_dhi_low().save(tmp_path / "low.epw")
    command = ("repair", path, "-o", tmp_path / "out", "--no-report", "--format", "json")
    first, second = (json.loads(wxqa(*command).out)["files"][0] for _ in range(2))
    assert first["objections"]
    assert (second["objections"], second["after"]) == (first["objections"], first["after"])


def test_what_the_user_trusts_is_carried_out_with_a_warning(wxqa, tmp_path):
    path = dni_and_dhi_low(with_illuminance()).save(tmp_path / "low.epw")
    result = qa.repair(path, trust=["dni", "dhi"])
    assert result.weather.column("ghi").sum() / TRUTH.column("ghi").sum() == pytest.approx(
        0.75, 0.02
    )
    assert not any(each["heeded"] for each in result.objections)
    out = wxqa("repair", path, "--trust", "dni,dhi", "--dry-run").out
    assert "As asked, the repair changed GHI" in out
    assert "Passed" not in out


@pytest.mark.parametrize(("verify", "is_changed"), [("", True), ("verify: true\n", False)])
def test_a_recipe_of_the_user_is_carried_out_unless_it_asks_to_verify(write, verify, is_changed):
    recipe = write(f"{verify}steps:\n  - {{step: restore, rules: [wrong-column]}}\n")
    result = qa.repair(dni_and_dhi_low().weather(), recipe=recipe)
    assert ("ghi" in changed_fields(result)) == is_changed
    assert [each["heeded"] for each in result.objections] == [not is_changed]


@pytest.mark.parametrize("epw", [Epw, with_illuminance])
def test_sunlight_that_is_late_alone_is_moved_alone(epw):
    result = qa.repair(damaged(LIGHT, lambda v: np.roll(v, 1), LATE_SUMMER, epw()).weather())
    assert changed_fields(result) == set(LIGHT)
    assert np.abs(error(result, "ghi")).mean() < 1


@pytest.mark.parametrize(
    "change",
    [
        lambda v: np.minimum(v, np.median(v[LATE_SUMMER])),
        lambda v: np.repeat(v[::6], 6),
        lambda v: v * 0.6,
    ],
    ids=["capped", "held", "scaled"],
)
@pytest.mark.parametrize("columns", [AIR[:2], AIR[1:], LIGHT[1:], LIGHT[::2]], ids="+".join)
def test_two_wrong_columns_do_not_spoil_the_third(columns, change):
    result = qa.repair(damaged(columns, change, LATE_SUMMER).weather())
    (third,) = set(AIR if columns[0] in AIR else LIGHT) - set(columns)
    assert np.count_nonzero(error(result, third)) <= 10
    assert any(each.severity != "note" for each in result.after.findings)


def test_infrared_that_was_computed_from_a_wrong_column_is_no_proof_of_it():
    epw = damaged(["temp_air"], lambda v: np.repeat(v[::12], 12), LATE_SUMMER)
    inputs = map(epw.column, ("temp_air", "temp_dew", "opaque_sky_cover"))
    result = qa.repair(epw.put("ghi_infrared", sky_infrared(*inputs)).weather())
    assert np.abs(error(result, "temp_air"))[LATE_SUMMER].mean() < 0.3
    assert np.abs(error(result, "ghi_infrared"))[LATE_SUMMER].mean() < 2
    assert "relative_humidity" not in changed_fields(result)


def test_a_judged_column_is_logged_as_an_estimate_whose_interval_holds_the_truth():
    epw = damaged(["relative_humidity"], lambda v: np.repeat(v[::12], 12), LATE_SUMMER)
    log = qa.repair(epw.weather()).changes
    truth = TRUTH.column("relative_humidity")[log["line"].to_numpy(int) - 9]
    assert len(log) > 500
    assert log["estimate"].all()
    assert ((log["low"] <= truth) & (truth <= log["high"])).mean() >= 0.9
    assert (log["high"] - log["low"]).max() <= 8


def test_a_move_by_a_fitted_time_is_an_estimate_and_one_by_whole_hours_is_not():
    by_minutes = qa.repair(FAULTY).changes
    assert by_minutes[by_minutes["step"] == "retime"]["estimate"].all()
    by_hours = qa.repair(damaged(LIGHT, lambda v: np.roll(v, 2)).weather()).changes
    assert not by_hours[by_hours["step"] == "retime"]["estimate"].any()


def test_passed_is_not_said_while_a_warning_is_left(wxqa, tmp_path):
    path = damaged(["wind_speed"], lambda v: np.repeat(v[::6], 6)).save(tmp_path / "held.epw")
    for command in (["check"], ["repair", "--dry-run"]):
        run = wxqa(*command, path)
        assert (run.status, "Doubtful" in run.out, "Passed" in run.out) == (0, True, False)
        assert "Wind speed" in run.out


@pytest.mark.parametrize("days", [3, 7, 30])
def test_no_stretch_of_a_sound_year_is_changed(days):
    year = TRUTH.weather()
    for first in np.random.default_rng(days).choice(365 - days, 6):
        assert qa.repair(year.at(24 * first + np.arange(24 * days))).changes.empty, first


def test_one_spike_in_three_days_is_replaced_and_is_no_unit():
    epw = Epw().keep(range(4000, 4072)).set(30, temp_air=88, temp_dew=85)
    result = qa.repair(epw.weather())
    assert "temperature-unit" not in {each.rule for each in result.before.findings}
    assert result.weather.column("temp_air")[30] == pytest.approx(
        TRUTH.column("temp_air")[4030], abs=3
    )
