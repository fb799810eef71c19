import numpy as np
import pandera.errors
import pytest

import qa
from tests.helpers import FAULTY, GREENSBORO, SOUND, found, hours

TOO_HOT = """
rules:
  too-hot:
    where: ghi > 0
    require: temp_air <= 30
"""


def test_a_users_rule_has_three_outcomes(write):
    weather = hours(ghi=[5, 5, 5, 0], temp_air=[20, 35, np.nan, 35])
    result = qa.check(weather, rules=write(TOO_HOT))
    (finding,) = result.findings
    assert (finding.count, finding.tested, finding.untested) == (1, 2, 2)
    assert finding.records[0]["values"] == {"temp_air": 35}
    assert result.flags()["too-hot"].astype("Float64").fillna(-1).tolist() == [0, 1, -1, -1]


@pytest.mark.parametrize(
    ("per", "count", "tested"), [("day", 1, 3), ("month", 1, 2), ("file", 1, 1)]
)
def test_rules_per_day_month_and_file(write, per, count, tested):
    rules = write(f"rules: {{hot: {{per: {per}, require: max(temp_air) < 30}}}}")
    weather = hours("2005-06-29", temp_air=[20] * 30 + [35] * 2 + [20] * 40)
    finding = found(weather, rules=rules)["hot"]
    assert (finding.count, finding.tested) == (count, tested)


def test_extends_adjusts_switches_off_and_chains(write):
    write("extends: default\nrules: {closure: {severity: warning}}", "base.yaml")
    rules = write(
        "extends: base.yaml\n"
        "rules: {zero-daily-total: {enabled: false}, igawa-bounds: {let: {margin: 9}}}"
    )
    findings = found(FAULTY, rules=rules)
    assert findings["closure"].severity == "warning"
    assert not {"zero-daily-total", "igawa-bounds"} & findings.keys()


@pytest.mark.parametrize(("tolerate", "severity"), [(0.25, "note"), (0.2, "error")])
def test_a_tolerated_share_is_only_a_note(write, tolerate, severity):
    rules = write(TOO_HOT + f"    tolerate: {tolerate}")
    weather = hours(ghi=[5] * 4, temp_air=[20, 35, 20, 20])
    assert found(weather, rules=rules)["too-hot"].severity == severity


def test_a_message_shows_values(write):
    rules = write(TOO_HOT + "    message: It is {temp_air:.1f} °C.")
    assert (
        found(hours(ghi=[5, 5], temp_air=[20, 35]), rules=rules)["too-hot"].message
        == "It is 35.0 °C."
    )


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("extends: defualt", 1, "did you mean 'default'"),
        ("extends: config.yaml", 1, "in a circle"),
        ("extends: other.yaml", 1, "there is no rule set file"),
        ("extends: default\nrule: {}", 2, "did you mean 'rules'"),
        ("extends: default\nrules:\n  closur: {severity: note}", 3, "did you mean 'closure'"),
        ("extends: default\nrules:\n  closure:\n    severty: note", 4, "did you mean 'severity'"),
        (
            "extends: default\nrules:\n  closure:\n    severity: fatal",
            4,
            "'error', 'warning' or 'note'",
        ),
        (
            "extends: default\nrules:\n  closure:\n    let: {tolerence: 1}",
            4,
            "did you mean 'tolerance'",
        ),
        ("extends: default\nrules:\n  closure: off", 3, "enabled: false"),
        ("rules:\n  a:\n    summary: x", 2, "'require' is needed"),
        ("rules:\n  a:\n    require: temp_ari > 0", 3, "did you mean 'temp_air'"),
        ("rules:\n  a:\n    require: x > 0\n    let:\n      x: gih", 5, "did you mean 'ghi'"),
        ("rules:\n  a:\n    require: ghi > 0\n    let: {ghi: 1}", 4, "already a quantity"),
        ("rules:\n  a:\n    per: day\n    require: ghi > 0", 4, "varies from record to record"),
        (
            "rules:\n  a:\n    require: ghi > 0\n    message: '{ghi.real}'",
            4,
            "a message may hold only",
        ),
        ("rules:\n  a: {require: ghi > 0}\n  a: {require: ghi > 1}", 3, "given twice"),
        ("rules:\n\ta: 1", 2, "not valid YAML"),
        ("rules: !!python/name:os.system ''", 1, "not valid YAML"),
        ("version: 2\nextends: default", 1, "up to version 1"),
        ("description: nothing", 1, "no rule to run"),
    ],
)
def test_a_mistake_names_file_line_and_nearest_match(write, text, line, cause):
    with pytest.raises(qa.ConfigError, match=f"config.yaml:{line}: .*{cause}"):
        qa.check(SOUND, rules=write(text))


def test_select_and_ignore():
    assert list(found(FAULTY, select=["closure", "igawa-bounds"], ignore="closure")) == [
        "igawa-bounds"
    ]
    with pytest.raises(qa.ConfigError, match="did you mean 'closure'"):
        qa.check(FAULTY, ignore=["closer"])


def test_the_schema_passes_sound_data_and_names_the_failing_rows():
    schema = qa.schema(GREENSBORO)
    frame = qa.read(SOUND).to_frame()
    schema.validate(frame)
    frame.loc[frame.index[12], "dni"] = -50
    with pytest.raises(pandera.errors.SchemaErrors) as raised:
        schema.validate(frame, lazy=True)
    cases = raised.value.failure_cases
    assert "negative-irradiance" in set(cases["check"])
    assert set(cases["index"]) == {frame.index[12]}


def test_a_warning_in_the_schema_only_warns():
    with pytest.warns(pandera.errors.SchemaWarning, match="igawa-bounds"):
        qa.schema(GREENSBORO, select=["igawa-bounds"]).validate(qa.read(FAULTY).to_frame())
