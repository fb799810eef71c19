import pytest

import qa
from tests.helpers import FAULTY, Epw, at


def test_the_log_holds_every_change_and_nothing_else(tmp_path):
    result = qa.repair(FAULTY)
    result.write(tmp_path / "out.epw")
    replayed = Epw(FAULTY)
    for change in result.changes.itertuples():
        before = list(replayed.rows[change.line - 9])
        replayed.set(change.line - 9, **{change.field: change.old})
        assert replayed.rows[change.line - 9] == before
        replayed.set(change.line - 9, **{change.field: change.new})
    assert replayed.rows == Epw(tmp_path / "out.epw").rows
    assert (result.changes["rule"] != "").all()


def test_a_second_repair_changes_no_byte(tmp_path):
    qa.repair(FAULTY).write(tmp_path / "once.epw")
    qa.repair(tmp_path / "once.epw").write(tmp_path / "twice.epw")
    assert (tmp_path / "once.epw").read_bytes() == (tmp_path / "twice.epw").read_bytes()


def test_a_recipe_may_be_a_bare_list(write):
    recipe = write("- {step: resplit, model: erbs, rules: [igawa-bounds], months: [6]}")
    result = qa.repair(FAULTY, recipe=recipe)
    assert set(result.changes["time"].str[5:7]) == {"06"}
    assert "erbs" in result.steps[0].notes[0]


@pytest.mark.parametrize(
    "switch", ["skip: [recompute-dni]", "steps: [{step: recompute-dni, enabled: false}]"]
)
def test_an_inherited_step_can_be_switched_off(write, switch):
    weather = Epw().set(at(6, 1, 12), dni=100).weather()
    assert set(qa.repair(weather, recipe=write(f"extends: auto\n{switch}")).changes["step"]) == {
        "resplit"
    }


def test_an_ignored_rule_causes_no_repair():
    assert qa.repair(FAULTY, recipe="perez", ignore=["igawa-bounds"]).changes.empty


def test_a_step_may_act_on_a_users_rule(write):
    rules = write("rules: {mine: {require: dni < 700}}", "rules.yaml")
    recipe = write("steps: [{step: resplit, rules: [mine]}]")
    assert set(qa.repair(FAULTY, rules=rules, recipe=recipe).changes["rule"]) == {"mine"}


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("steps:\n  - step: peres", 2, "did you mean 'perez'"),
        ("steps:\n  - step: perez\n    rules:\n      - igawa", 4, "unknown rule 'igawa'"),
        ("steps:\n  - step: perez\n    month: [5]", 3, "did you mean 'months'"),
        (
            "steps:\n  - step: perez\n    scope: all\n    months: [13]",
            4,
            "less than or equal to 12",
        ),
        ("steps:\n  - step: resplit\n    model: erb", 3, "did you mean 'erbs'"),
        ("steps:\n  - perez", 2, "would do nothing"),
        ("steps:\n  - {step: perez, scope: all}\n  - {step: perez}", 3, "two steps are called"),
        ("extends: auto\nskip: [resplitt]", 2, "did you mean 'resplit'"),
        ("version: 9\nextends: auto", 1, "up to version 1"),
        ("steps: []", 1, "no steps"),
    ],
)
def test_a_mistake_names_file_line_and_cause(write, text, line, cause):
    with pytest.raises(qa.ConfigError, match=f"config.yaml:{line}: .*{cause}"):
        qa.repair(FAULTY, recipe=write(text))


def test_an_option_that_no_step_takes_is_an_error():
    with pytest.raises(
        qa.ConfigError, match="no step of the recipe perez takes the option 'model'"
    ):
        qa.repair(FAULTY, recipe="perez", model="erbs")
