import pickle

import numpy as np
import pandas as pd
import pvlib
import pytest

import qa
from qa import extend
from qa.engine.ruleset import load_rules
from qa.repairs.recipe import load_recipe
from tests.helpers import GREENSBORO, SOUND, Epw, found, hours, on

HOT = "rules: {hot: {require: temp_air < 30, columns: [temp_air]}}"
RECIPE = "steps: [{step: mine, rules: [hot]%s}]"


def test_a_quantity_gets_copies_and_other_quantities(write):
    @extend.quantity("night_fahrenheit", unit="°F")
    def night_fahrenheit(records):
        values = records["temp_air"]
        values[records["zenith"] < 90] = np.nan
        assert (records.site, records.index[1].hour) == (GREENSBORO, 1)
        return values * 1.8 + 32

    weather = hours(temp_air=[35, 20, *[40] * 10])
    rules = write("rules: {hot: {require: night_fahrenheit < 90, where: temp_air != 40}}")
    hot = found(weather, rules=rules)["hot"]
    assert (hot.count, hot.tested, hot.records[0]["values"]) == (1, 2, {"night_fahrenheit": 95})
    assert weather.to_frame()["temp_air"].notna().all()


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda records: 1 / 0, r"failed: ZeroDivisionError.* \(at test_extend.py, line \d+\)"),
        (lambda records: records["temp_ari"], "did you mean 'temp_air'"),
        (lambda records: None, "but gave None"),
        (lambda records: [1, 2], r"each of the 3 records, but gave an array of shape \(2,\)"),
        (lambda records: "warm", "should give one number"),
    ],
)
def test_a_faulty_function_is_named(write, function, cause):
    extend.quantity("mine")(function)
    with pytest.raises(qa.WxqaError, match=f"the quantity mine of the module .*{cause}"):
        qa.check(hours(temp_air=[1, 2, 3]), rules=write("rules: {a: {require: mine > 0}}"))


def test_a_new_quantity_changes_no_rule_that_has_a_let_of_its_name(write):
    extend.quantity("twilight")(lambda records: -1)  # a `let` of sun-at-night
    extend.quantity("limit")(lambda records: -1)
    own = write("extends: default\nlet: {limit: 60}\nrules: {a: {require: temp_air < limit}}")
    assert qa.check(SOUND, rules=own).passed


def test_a_users_let_hides_no_quantity_from_a_built_in_rule(write):
    own = write(
        "extends: default\nlet: {ghi_ceiling: 2}\nrules: {a: {require: ghi <= ghi_ceiling}}"
    )
    assert set(found(SOUND, rules=own)) - set(found(SOUND)) == {"a"}


def test_a_step_changes_only_the_accused_cells(write):
    @extend.step("mine")
    def mine(records, flagged, value: float = 0.0):
        """Put in a value."""
        assert flagged.tolist() == [False, True, False]
        return {"temp_air": value, "wind_speed": 9}

    weather = hours(temp_air=[20, 99, 22], wind_speed=[1, 2, 3])
    recipe = write(RECIPE % ", value: 21.04", "recipe.yaml")
    result = qa.repair(weather, rules=write(HOT), recipe=recipe)
    assert result.to_frame().to_numpy().tolist() == [[20, 1], [21, 2], [22, 3]]
    assert (result.steps[0].summary, result.steps[0].estimate) == ("Put in a value.", True)
    sent = pickle.dumps(load_recipe(recipe, load_rules(write(HOT))))
    assert pickle.loads(sent).steps[0].options.value == 21.04


@pytest.mark.parametrize(
    ("keys", "cause"),
    [(", valeu: 1", "did you mean 'value'"), (", value: x", "'value' should"), ("", "is needed")],
)
def test_the_options_of_a_step_are_checked(write, keys, cause):
    @extend.step("mine")
    def mine(records, flagged, value: float): ...

    with pytest.raises(qa.ConfigError, match=f"recipe.yaml:1: .*{cause}"):
        qa.repair(SOUND, rules=write(HOT), recipe=write(RECIPE % keys, "recipe.yaml"))


def test_what_follows_from_an_estimate_is_one_whatever_the_step_says(write):
    extend.step("guess")(lambda records, flagged: {"temp_air": 20})
    extend.step("exact", estimate=False)(
        lambda records, flagged: {"relative_humidity": records["humidity_from_dew"]}
    )
    rules = HOT[:-1] + ", wet: {require: relative_humidity <= 100, columns: [relative_humidity]}}"
    recipe = write("steps: [{step: guess, rules: [hot]}, {step: exact, rules: [wet]}]", "r.yaml")
    weather = hours(temp_air=[20, 99], temp_dew=[20, 20], relative_humidity=[300, 300])
    log = qa.repair(weather, rules=write(rules), recipe=recipe).changes
    humidity = log[log["field"] == "relative_humidity"]
    assert humidity[["new", "estimate"]].to_numpy().tolist() == [["100", False], ["100", True]]


@pytest.mark.parametrize(("result", "cause"), [([1], "a dict"), ({"temp": 1}, "unknown column")])
def test_a_step_that_gives_no_columns(write, result, cause):
    extend.step("mine")(lambda records, flagged: result)
    with pytest.raises(qa.WxqaError, match=f"the step mine of .*{cause}"):
        qa.repair(hours(temp_air=[1, 99]), rules=write(HOT), recipe=write(RECIPE % "", "r.yaml"))


def test_a_model_never_sees_dni_and_its_result_closes_with_ghi():
    @extend.model("mine")
    def mine(records):
        assert np.isnan(records["dni"]).all()
        return pvlib.irradiance.orgill_hollands(
            records["ghi"], records["zenith"], records.index, dni_extra=records["dni_extra"]
        )["dni"]

    weather = Epw().keep(on(6, 1, days=10)).weather()
    ours, erbs = (qa.split(weather, model=name) for name in ("mine", "erbs"))
    assert ours["dni"].sum() == pytest.approx(erbs["dni"].sum(), rel=0.05)
    assert "closure" not in found(ours, site=weather.site)
    extend.model("mine")(lambda records: 5000)
    assert qa.split(weather, model="mine")["dni"].max() < 1100


def test_a_binary_format_is_found_in_a_folder_and_repaired(wxqa, tmp_path):
    @extend.file_format("Logger", starts_with=rb"\0LOG", suffixes=[".bin"], label="end")
    def logger(content):
        if len(content) % 4:
            raise qa.ReadError("the last value is cut short", line=7)
        values = np.frombuffer(content, np.float32, offset=4)
        index = pd.date_range("2020-01-01 01:00", periods=len(values), freq="h", tz="Etc/GMT+5")
        return pd.DataFrame({"temp_air": values}, index), GREENSBORO

    (folder := tmp_path / "in").mkdir()
    (folder / "a.bin").write_bytes(b"\0LOG" + np.float32([1, 2, 999, 4, 5]).tobytes())
    (folder / "b.bin").write_bytes(b"\0LOG123")
    run = wxqa("repair", folder, "-o", tmp_path / "out", "--no-report", "-j", 1)
    assert "b.bin:7: the last value is cut short" in run.out + run.err
    assert qa.read(folder / "a.bin").reading.format == "Logger"
    repaired = qa.read(tmp_path / "out/a.csv").to_frame()["temp_air"]
    assert (repaired.index[0].hour, repaired.tolist()) == (0, [1, 2, 3, 4, 5])


def test_a_step_is_told_when_its_rule_permits_none_of_its_columns(write):
    extend.step("mine")(lambda records, flagged: {"wind_speed": 1})
    weather = hours(temp_air=[1, 99], wind_speed=[2, 3])
    result = qa.repair(weather, rules=write(HOT), recipe=write(RECIPE % "", "r.yaml"))
    assert result.steps[0].notes == [
        "It gave wind_speed, which the 'columns' of hot do not permit."
    ]
