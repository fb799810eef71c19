"""What the runner lets a step read and write, whatever the step proposes."""

import json

import numpy as np
import pytest

import qa
from qa.repairs.options import Options
from qa.repairs.step import STEPS, Proposal, StepKind
from tests.helpers import GREENSBORO, SOUND, Epw, at, found, on

NOON = at(6, 1, 12)
SUNLIGHT = ["ghi", "dni", "dhi"]


def lit(epw):
    return epw.put("global_hor_illum", epw.column("ghi") * 110)


def contradictory():
    """GHI and DNI are each from other days, so no one column can be derived."""
    epw = lit(Epw())
    return epw.put("ghi", np.roll(epw.column("ghi"), 72)).put(
        "dni", np.roll(epw.column("dni"), 168)
    )


@pytest.fixture
def careless(monkeypatch, write):
    """A recipe whose one step wants to overwrite everything, and notes what it was shown."""
    shown = {}

    def propose(task, _):
        shown.update(task.weather.columns)
        return Proposal({name: np.full(8760, 7.0) for name in ("ghi", "dni", "wind_speed")})

    monkeypatch.setitem(STEPS, "careless", StepKind("", Options, propose, "mend"))
    return write("steps: [{step: careless, rules: [wind-speed-range]}]"), shown


def test_only_an_accused_cell_is_overwritten(careless):
    changes = qa.repair(Epw().set(NOON, wind_speed=90).weather(), recipe=careless[0]).changes
    assert changes[["line", "field"]].to_numpy().tolist() == [[NOON + 9, "wind_speed"]]


def test_a_step_is_not_shown_suspect_cells(careless):
    recipe, shown = careless
    qa.repair(contradictory().set(NOON, wind_speed=90).weather(), recipe=recipe)
    assert np.isnan(shown["ghi"][NOON])
    assert not np.isnan(shown["temp_air"]).any()


def test_held_sunlight_does_not_rewrite_illuminance():
    epw = lit(Epw())
    for name in SUNLIGHT:
        epw.put(name, epw.column(name) * 2)
    result = qa.repair(epw.weather())
    assert result.changes.empty
    assert result.declined == {"irradiance-unit": SUNLIGHT}


def test_a_gap_is_derived_before_it_is_estimated():
    result = qa.repair(Epw().set(on(2, 10, days=2), temp_air=99.9).weather())
    assert set(result.changes["field"]) == {"temp_air"}
    assert not result.changes["estimate"].any()
    assert result.estimated_shares == {}
    np.testing.assert_allclose(
        result.weather.column("temp_air"), Epw().column("temp_air"), atol=0.3
    )


def test_what_follows_from_an_estimate_is_one_and_stated_values_stay():
    result = qa.repair(Epw().set(on(2, 10), temp_air=99.9, relative_humidity=999).weather())
    assert set(result.changes["field"]) == {"temp_air", "relative_humidity"}
    assert result.changes["estimate"].all()
    assert result.estimated_shares["temp_air"] == pytest.approx(24 / 8760, rel=0.01)
    assert result.passed


def test_a_value_that_is_derived_from_an_estimate_is_logged_as_one(write):
    steps = "[{step: replace, rules: [temperature-range]}, {step: humidity, rules: [missing-data]}]"
    weather = Epw().set(NOON, temp_air=-99, temp_dew=99.9).weather()
    changes = qa.repair(weather, recipe=write(f"steps: {steps}")).changes.set_index("field")
    assert changes.loc["temp_dew", ["step", "estimate"]].tolist() == ["humidity", True]


def test_widespread_contradiction_is_declined(wxqa, tmp_path):
    path = contradictory().save(tmp_path / "in.epw")
    run = wxqa("repair", path, "-o", tmp_path / "out", "--no-report")
    assert run.status == 1
    assert "Left alone where unexplained-contradiction fails: GHI, DNI and DHI." in run.out
    assert (tmp_path / "out" / "in.epw").read_bytes() == path.read_bytes()


def test_trust_decides_on_the_command_line(wxqa, tmp_path):
    path = contradictory().save(tmp_path / "in.epw")
    for _ in range(2):  # the second run takes its figures from the manifest
        options = ("-o", tmp_path / "out", "--no-report", "--trust", "ghi", "--format", "json")
        run = wxqa("repair", path, *options)
        (entry,) = json.loads(run.out)["files"]
        assert (run.status, entry["declined"]) == (0, {})
        assert entry["estimated_shares"]["dni"] > 0.05
    assert (Epw(tmp_path / "out" / "in.epw").column("ghi") == Epw(path).column("ghi")).all()


def test_trust_in_two_columns_gives_the_third(write):
    soiled = Epw().put("ghi", Epw().column("ghi") * np.linspace(1, 0.8, 8760)).weather()
    assert qa.repair(soiled).declined == {"sensor-drift": ["ghi"]}
    in_a_recipe = qa.repair(soiled, recipe=write("extends: auto\ntrust: [dni, dhi]"))
    assert in_a_recipe.to_frame().equals(qa.repair(soiled, trust=["dni", "dhi"]).to_frame())
    np.testing.assert_allclose(in_a_recipe.weather.column("ghi"), Epw().column("ghi"), atol=15)


def test_a_trusted_column_overrules_the_diagnosis():
    weather = (
        Epw().put("relative_humidity", np.roll(Epw().column("relative_humidity"), 240)).weather()
    )
    assert set(qa.repair(weather).changes["field"]) == {"relative_humidity"}
    changes = qa.repair(weather, trust=["temp_air", "relative_humidity"]).changes
    assert set(changes["field"]) - {"ghi_infrared"} == {"temp_dew"}


def test_a_small_error_of_whole_months_is_closed_only_on_trust():
    weather = Epw().put("dni", Epw().column("dni") * 0.945).weather()
    assert qa.repair(weather).changes.empty
    assert "component-total" not in found(qa.repair(weather, trust="ghi").weather)


def test_a_mistyped_column_to_trust(wxqa):
    run = wxqa("repair", SOUND, "--dry-run", "--trust", "gih")
    assert run.status == 2
    assert "'ghi'" in run.err


def test_months_limit_a_conversion():
    weather = Epw().put("pressure", Epw().column("pressure") / 100, 2).weather()
    assert set(qa.repair(weather, months=[5]).changes["time"].str[5:7]) == {"05"}


def test_scope_all_leaves_a_sound_pressure_and_lowers_a_reduced_one_once():
    pressure = Epw().column("pressure")
    assert "pressure" not in set(qa.repair(SOUND, scope="all").changes["field"])
    reduced = Epw().put("pressure", pressure * 101_325 / pressure.mean()).weather()
    after = qa.repair(reduced, scope="all").weather.column("pressure")
    assert after.mean() == pytest.approx(98_088, rel=0.001)  # the standard atmosphere at 273 m


def test_a_real_row_wins_over_its_empty_duplicate():
    epw = Epw()
    epw.rows.insert(NOON, list(epw.rows[NOON]))
    epw.set(NOON, temp_air=99.9, temp_dew=99.9, ghi=9999, dni=9999, dhi=9999)
    assert qa.repair(epw.weather()).to_frame().equals(qa.read(SOUND).to_frame())


def test_k_needs_dhi():
    ghi = qa.read(SOUND).to_frame()[["ghi"]]
    with pytest.raises(qa.ReadError, match="there is no DHI"):
        qa.repair(ghi, site=GREENSBORO, recipe="k-factor", k={5: 1.5})


def test_missing_data_names_its_columns():
    weather = Epw().set(on(6, 1), wind_speed=999).set(NOON, pressure=999999).weather()
    assert found(weather)["missing-data"].message.endswith("pressure in 1, wind_speed in 24.")


def test_the_format_step_goes_by_a_rules_form_and_not_by_its_wording(write):
    rules = write(
        "extends: default\nrules:\n  short-rows: {require: not fewest < 35 and is_epw == 1}"
    )
    epw = Epw()
    epw.rows = [row[:32] for row in epw.rows]
    assert qa.repair(epw.weather(), rules=rules, fail_on="warning").passed


def test_a_first_release_rule_without_form_still_has_its_fault_mended(write):
    rules = write("rules:\n  narrow: {require: fields >= 35}", "rules.yaml")
    epw = Epw()
    epw.rows = [row[:32] for row in epw.rows]
    recipe = write("steps: [{step: format, rules: [narrow]}]")
    assert qa.repair(epw.weather(), rules=rules, recipe=recipe).passed


def test_a_stretch_in_another_unit_comes_back_with_the_decimals_of_its_column():
    epw, rows = Epw(), on(5, 6, days=5)
    values = epw.column("temp_air")
    values[rows] = values[rows] * 1.8 + 32
    result = qa.repair(epw.put("temp_air", values, 1).weather())
    assert result.to_frame()["temp_air"].tolist() == Epw().column("temp_air").tolist()
