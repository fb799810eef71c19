import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import yaml

from qa.reporting import for_ci
from tests.helpers import ROOT, SOUND, Epw


def test_junit(wxqa, data_set):
    (data_set / "bad <&\x01.epw").write_text("x")
    root = ElementTree.fromstring(wxqa("check", "set", SOUND, "--format=junit").out)
    cases = root.findall("testsuite/testcase")
    counted = [len(cases), len(root.findall(".//failure")), len(root.findall(".//error"))]
    assert [int(root.get(key)) for key in ("tests", "failures", "errors")] == counted
    assert counted[2] == 1
    assert (cases[0].get("name"), cases[0].get("file"), cases[0].get("line")) == (
        "time-offset",
        "set/1.epw",
        "9",
    )
    assert (cases[-1].get("name"), len(cases[-1])) == ("all rules", 0)


def test_sarif(wxqa, data_set):
    path = Epw().set([5, 7], wind_speed=99).save(data_set / "São Paulo.epw")
    document = json.loads(wxqa("check", path, "--format=sarif").out)
    (run,) = document["runs"]
    (result,) = run["results"]
    assert (document["version"], result["level"]) == ("2.1.0", "error")
    assert (
        run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"]
        == result["ruleId"]
        == "wind-speed-range"
    )
    place = {"artifactLocation": {"uri": "set/S%C3%A3o%20Paulo.epw"}, "region": {"startLine": 14}}
    assert result["locations"] == [{"physicalLocation": place}]
    assert result["relatedLocations"][0]["physicalLocation"]["region"] == {"startLine": 16}


def test_sarif_keeps_the_gravest_and_says_so(wxqa, data_set, monkeypatch):
    monkeypatch.setattr(for_ci, "MOST_SARIF_RESULTS", 4)
    (run,) = json.loads(wxqa("check", "set", "--format=sarif").out)["runs"]
    assert [result["level"] for result in run["results"]] == ["error"] * 4
    assert (
        "gravest 4 of" in run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"]
    )


def test_github_annotations_are_escaped_and_few(wxqa, data_set):
    for copy in range(12):
        Epw(data_set / "1.epw").save(data_set / f"0,a:\n::error::{copy}.epw")
    lines = wxqa("check", "set", "--format=github", "--select=time-offset").out.splitlines()
    assert lines[0].startswith(
        "::error file=set/0%2Ca%3A%0A%3A%3Aerror%3A%3A0.epw,line=9,title=time-offset::"
    )
    assert [line.startswith("::") for line in lines] == [True] * 10 + [False] * 9
    assert lines[-1].startswith("wxqa: 18 errors")


def test_the_action_runs_wxqa_on_each_path(data_set, tmp_path):
    (tmp_path / "wxqa").symlink_to(ROOT)
    Path("set/1.epw").rename("set/with space.epw")
    script = yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"][-1]["run"]
    inputs = {"PATHS": "set/with space.epw\nset/2.epw\n", "OUTPUT": "out", "PYTHON": sys.executable}
    for command, arguments, status in (("check", "", 1), ("repair", "--no-report --jobs 1", 0)):
        variables = (
            os.environ
            | inputs
            | {"COMMAND": command, "ARGUMENTS": arguments, "RUNNER_TEMP": str(tmp_path)}
        )
        done = subprocess.run(
            ["bash", "-eo", "pipefail", "-c", script], env=variables, capture_output=True
        )
        assert (done.returncode, b"::error file=set/with space.epw" in done.stdout) == (
            status,
            bool(status),
        )
    assert Path("out/with space.epw").exists()


def test_the_action_takes_quoted_arguments_and_patterns(data_set, tmp_path):
    (tmp_path / "wxqa").symlink_to(ROOT)
    script = yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"][-1]["run"]
    fixed = {"PYTHON": sys.executable, "COMMAND": "check", "RUNNER_TEMP": str(tmp_path)}

    def run(paths, arguments):
        variables = os.environ | fixed | {"PATHS": paths, "ARGUMENTS": arguments}
        command = ["bash", "-eo", "pipefail", "-c", script]
        return subprocess.run(command, env=variables, capture_output=True, text=True)

    done = run("**/[12].epw\n", "-j1\n--write-baseline 'my $HOME.json'")
    assert done.returncode == 0
    assert "set/1.epw" in Path("my $HOME.json").read_text()
    assert run("set/*.absent", "").returncode == 2
    assert "cannot be read" in run("set", "--rules 'open").stderr


def test_the_pre_commit_hook_is_a_command(wxqa, data_set):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert wxqa(*hook["entry"].split()[1:], "set/1.epw", "set/2.epw").status == 1
