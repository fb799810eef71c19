import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import qa
from tests.helpers import SOUND

RULES = ["unlike-neighbours", "copied-data"]
YEAR = qa.read(SOUND).to_frame()[["ghi", "temp_air", "wind_speed"]][: 24 * 181]
STATIONS = 6


def weather_of(number):
    """The stations share one climate, and no value."""
    noise = np.random.default_rng(number).normal(1, 0.05, YEAR.shape)
    return (YEAR * noise).round(1)


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Stations half a degree apart, under `set/`. The function replaces the first."""

    def save_station(frame, number=0, latitude=36, elevation=0):
        site = qa.Site(latitude, -80 + number / 2, -5, elevation)
        qa.convert(frame, f"set/{number}.csv", site=site)

    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)
    for number in range(STATIONS):
        save_station(weather_of(number), number)
    return save_station


def findings(**options):
    result = qa.check_many("set", jobs=1, **({"select": RULES} | options))
    return {(file.path[4], each.rule): each.message for file in result for each in file.findings}


@pytest.mark.parametrize(
    ("column", "change", "words"),
    [
        ("ghi", lambda values: values * 0.7, "GHI is 70% of"),
        ("ghi", lambda values: values * 1.3, "GHI is 130% of"),
        ("temp_air", lambda values: values + 6, "is +6.0 K"),
        ("temp_air", lambda values: values - 6, "is -6.0 K"),
        ("wind_speed", lambda values: values * 3.6, "3.6 times"),
    ],
)
def test_only_the_odd_station_is_found(save, column, change, words):
    save(weather_of(0).assign(**{column: lambda frame: change(frame[column])}))
    ((key, message),) = findings().items()
    assert (key, words in message) == (("0", "unlike-neighbours"), True)


def test_a_mountain_may_be_colder(save):
    save(weather_of(0) - [0, 9, 0], elevation=1500)
    assert findings() == {}


def test_a_lone_station_is_not_testable(save):
    save(weather_of(0) - [0, 9, 0], latitude=20)
    counts = [each.to_dict()["rules"][RULES[0]] for each in qa.check_many("set", select=RULES)]
    assert counts[0] == {"count": 0, "tested": 0, "untested": 1}
    assert counts[1] == {"count": 0, "tested": 1, "untested": 0}


def test_a_copied_month_is_found_under_both_sites(save):
    frame = weather_of(0)
    frame.loc["2005-02", "temp_air"] = weather_of(2).loc["2005-02", "temp_air"]
    save(frame)
    found = findings()
    assert list(found) == [("0", "copied-data"), ("2", "copied-data")]
    assert "dry bulb in Feb are the same as in 2.csv, 90 km away" in found["0", "copied-data"]


def test_neither_a_second_file_of_a_site_nor_equal_constants_are_a_copy(save):
    for number in (0, 1):
        save(weather_of(number).assign(relative_humidity=50), number)
    qa.convert("set/2.csv", "set/9.epw")
    assert findings() == {}


def test_they_are_in_every_format_and_in_baselines_and_cause_no_repair(save, wxqa, write):
    save(weather_of(1))
    gate = ("set", "--select", ",".join(RULES), "--fail-on", "warning", "-j", 1)
    for form in ("text", "json", "junit", "sarif", "github", "csv"):
        run = wxqa("check", *gate, "--format", form)
        assert (run.status, "copied-data" in run.out) == (1, True)
    wxqa("check", *gate, "--write-baseline", "known.json")
    assert wxqa("check", *gate, "--baseline", "known.json").status == 0

    assert wxqa("repair", *gate, "-o", "out", "--no-report").status == 1
    assert pd.read_csv("out/summary.csv")["changed"].sum() == 0
    entry = json.loads(Path("out/manifest.json").read_text())["files"][0]
    assert [each["rule"] for each in entry["after"]] == ["copied-data"]

    write('[[waivers]]\nfiles = ["*.csv"]\nrules = ["copied-data"]\nreason = "One"', "wxqa.toml")
    assert wxqa("check", *gate).status == 0


def test_a_users_own_rule(save, write):
    save(weather_of(0) + np.array([0, 1, 0]))
    rule = "rules: {warm: {per: file, require: temp_above_neighbours < 0.5%s}}"
    assert list(findings(rules=write(rule % ""), select=None)) == [("0", "warm")]
    with pytest.raises(qa.ConfigError, match="but not 'ghi'"):
        findings(rules=write(rule % " and mean(ghi) > 0"), select=None)
