"""Baselines, settings, waivers and budgets."""

import json
from pathlib import Path

import pytest

from tests.helpers import FAULTY, SOUND, Epw


def findings(run):
    return {
        (Path(f["path"]).name, each["rule"]): each
        for f in json.loads(run.out)["files"]
        for each in f["findings"]
    }


def test_a_baseline_accepts_today_and_fails_on_what_is_new(wxqa, data_set, monkeypatch):
    assert wxqa("check", "set", "--write-baseline", "base.json").status == 0
    monkeypatch.chdir(data_set)
    assert wxqa("check", ".", "--baseline", "../base.json", "--fail-on=warning")[::2] == (0, "")

    epw = Epw(data_set / "1.epw")
    epw.rows.insert(0, [""])  # every line moves
    epw.set(13, dni=1).set(61, wind_speed=99).save(data_set / "1.epw")
    epw = Epw(data_set / "2.epw").set(60, ghi=60, dni=900).save(data_set / "2.epw")
    run = wxqa("check", ".", "--baseline", "../base.json", "--format=json")
    new = findings(run)
    assert run.status == 1
    assert {("1.epw", "blank-line"), ("1.epw", "wind-speed-range")} <= new.keys()
    assert [record["line"] for record in new["2.epw", "closure"]["records"]] == [69]


def test_entries_that_no_longer_apply_are_named(wxqa, data_set):
    wxqa("check", "set", "--write-baseline", "base.json")
    (data_set / "1.epw").unlink()
    (data_set / "2.epw").write_bytes(SOUND.read_bytes())
    run = wxqa("check", "set/2.epw", "set/3.epw", "--baseline", "base.json")
    assert run.status == 0
    assert "set/2.epw: time-offset: 1 of 1 accepted failures are gone" in run.err
    assert "set/1.epw: the file is gone" in run.err
    assert "4.epw" not in run.err


def test_a_baseline_of_version_1_opens(wxqa, data_set):
    Epw(SOUND).set(0, wind_speed=99).save(data_set / "x.epw")
    Path("base.json").write_text(
        '{"version": 1, "files": {"set/x.epw": {"wind-speed-range": "2005-01-01T01:60"}}}'
    )
    assert wxqa("check", "set/x.epw", "--baseline", "base.json").status == 0


@pytest.mark.parametrize("text", ["{", "[]", '{"version": 2}', '{"version": 1, "files": {"a": 1}}'])
def test_a_damaged_baseline_does_not_pass(wxqa, data_set, text):
    Path("base.json").write_text(text)
    run = wxqa("check", SOUND, "--baseline", "base.json")
    assert run.status == 2
    assert "base.json" in run.err


@pytest.mark.parametrize(
    ("name", "prefix"), [("wxqa.toml", ""), ("pyproject.toml", "[tool.wxqa]\n")]
)
def test_settings_are_found_above_and_options_win(wxqa, data_set, monkeypatch, name, prefix):
    Path("mine.yaml").write_text("rules: {cold: {require: temp_air > 50, severity: warning}}")
    Path(name).write_text(prefix + 'version = 1\nrules = "mine.yaml"\nfail-on = "warning"\n')
    monkeypatch.chdir(data_set)
    assert wxqa("check", SOUND).status == 1
    assert wxqa("check", SOUND, "--fail-on=error").status == 0
    assert wxqa("check", SOUND, "--rules=default").status == 0


WAIVER = (
    '[[waivers]]\nfiles = "set/storm*"\nrules = ["wind-speed-range"]\nreason = "A real typhoon."\n'
)


def test_a_waiver_accepts_a_finding_and_spares_it_the_repair(wxqa, data_set):
    storm = Epw().set(9, wind_speed=55)
    Path("wxqa.toml").write_text(WAIVER)
    assert wxqa("check", storm.save(data_set / "calm.epw")).status == 1
    run = wxqa("check", storm.save(data_set / "storm.epw"))
    assert (run.status, "A real typhoon." in run.out) == (0, True)
    assert wxqa("repair", "set/storm.epw", "-o", "out", "--no-report").status == 0
    assert Path("out/storm.epw").read_bytes() == storm.bytes()
    assert (
        "wxqa.toml:1: this waiver had nothing to waive"
        in wxqa("check", Epw().save(data_set / "storm.epw")).err
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('# x\nrule = "strict"', "2: unknown key 'rule'; did you mean 'rules'"),
        ('rules = "strcit"', "1: unknown rules 'strcit'; did you mean 'strict'"),
        ('ignore = [\n"closure",\n"closur"]', "3: unknown rule 'closur'"),
        (WAIVER + WAIVER.replace("wind-speed", "wind-sped"), "7: unknown rule 'wind-sped-range'"),
        (WAIVER + '[[waivers]]\nfiles = "*"\nrules = "closure"', "5: 'reason' is needed"),
        ("[budget]\nrecords = 0.05", "2: 'records' should be a whole number, or a share"),
        ("rules = strict", "1: not valid TOML"),
        ("version = 2", "1: this wxqa reads settings files up to version 1"),
    ],
)
def test_a_mistake_in_the_settings_does_not_pass(wxqa, data_set, text, message):
    Path("wxqa.toml").write_text(text)
    run = wxqa("check", SOUND)
    assert run.status == 2
    assert f"wxqa.toml:{message}" in run.err


@pytest.mark.parametrize(
    ("budget", "status"),
    [
        ("60%", 0),
        ("40%", 1),
        ("values=100", 1),
        ("estimates=200%,ghi=2%", 0),
        ("estimates=100%", 1),  # all three components were moved by a fitted time
        ("ghi=0.1%", 1),
        ("gih=1", 2),
    ],
)
def test_a_budget(wxqa, budget, status):
    run = wxqa("repair", FAULTY, "--dry-run", "--fail-on=never", "--budget", budget)
    assert run.status == status
    assert ("Over budget" in run.out) == (status == 1)
