import csv
import json
import shutil
import subprocess
import sys
import zipfile

import pvlib
import pytest

import qa
from tests.helpers import FAULTY, ROOT, SOUND, Epw, on


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ([SOUND], 0),
        ([FAULTY], 1),
        ([FAULTY, "--fail-on", "never"], 0),
        ([FAULTY, "--select", "igawa-bounds"], 0),
        ([FAULTY, "--select", "igawa-bounds", "--fail-on", "warning"], 1),
        ([FAULTY, "--select", "closure,zero-daily-totl"], 2),
        ([FAULTY, "--rules", "strcit"], 2),
        ([FAULTY, "--format", "xml"], 2),
        ([ROOT / "README.md", "--fail-on", "never"], 2),
        ([ROOT / "docs"], 2),
        ([], 2),
    ],
)
def test_exit_status(wxqa, arguments, status):
    run = wxqa("check", *arguments)
    assert run.status == status
    assert bool(run.err) == (status == 2)


def test_a_line_for_each_rule(wxqa):
    (line,) = (line for line in wxqa("check", FAULTY).out.splitlines() if "igawa-bounds" in line)
    assert line.split()[:2] == ["warning", "igawa-bounds"]
    assert all(part in line for part in ("days", "%", "perez", "1 May"))


def test_json_goes_on_after_an_unreadable_file(wxqa, tmp_path):
    broken = Epw().set(2, ghi="x").save(tmp_path / "broken.epw")
    run = wxqa("check", broken, FAULTY, SOUND, "--format", "json")
    document = json.loads(run.out)
    assert (run.status, document["schema"]) == (2, 1)
    assert [file["status"] for file in document["files"]] == ["unreadable", "failed", "passed"]
    assert document["files"][0]["error"]["line"] == 11
    assert document["files"][1] == qa.check(FAULTY).to_dict()
    (zero,) = (f for f in document["files"][1]["findings"] if f["rule"] == "zero-daily-total")
    assert (zero["severity"], zero["count"], zero["tested"], len(zero["records"])) == (
        "error",
        3,
        365,
        3,
    )
    assert len(document["files"][1]["stats"]["monthly_cloud_ratio"]) == 12


def test_repair_writes_file_log_and_report(wxqa, tmp_path):
    wxqa("repair", FAULTY, "-o", tmp_path, "--recipe", "perez")
    frame, _ = pvlib.iotools.read_epw(tmp_path / "faulty.epw")
    assert frame["ghi"].tolist() == Epw(FAULTY).column("ghi").tolist()
    assert (
        f"weather-qa {qa.__version__} with recipe perez" in Epw(tmp_path / "faulty.epw").header[6]
    )
    with (tmp_path / "faulty.changes.csv").open() as log:
        first = next(csv.DictReader(log))
    assert frame[first["field"]].iloc[int(first["line"]) - 9] == float(first["new"])
    assert (tmp_path / "faulty.html").read_text().startswith("<!DOCTYPE html>")


def test_a_dry_run_writes_nothing(wxqa, tmp_path):
    assert "changed" in wxqa("repair", FAULTY, "-o", tmp_path / "out", "--dry-run").out
    assert not (tmp_path / "out").exists()


def test_the_input_is_never_overwritten(wxqa, tmp_path):
    copy = shutil.copy(FAULTY, tmp_path)
    (tmp_path / "link").symlink_to(tmp_path)
    for command in (["repair", copy, "-o", tmp_path / "link"], ["check", copy, "--report", copy]):
        run = wxqa(*command)
        assert run.status == 2
        assert "never overwritten" in run.err
    with pytest.raises(qa.WriteError):
        qa.repair(copy).write(copy)
    assert (tmp_path / "faulty.epw").read_bytes() == FAULTY.read_bytes()


def test_sub_folders_are_kept_and_equal_names_do_not_collide(wxqa, tmp_path):
    day = Epw().keep(on(6, 1))
    for name in ("a/x.epw", "b/x.epw", "b/deep/y.EPW"):
        day.save(tmp_path / name)
    with zipfile.ZipFile(tmp_path / "c.zip", "w") as archive:
        for name in ("x.epw", "../../z.epw", "__MACOSX/._x.epw"):
            archive.writestr(name, day.bytes())
    out = tmp_path / "out"
    wxqa("repair", tmp_path / "a", tmp_path / "b", tmp_path / "c.zip", "-o", out, "--no-report")
    written = {path.relative_to(out).as_posix() for path in out.rglob("*.[eE][pP][wW]")}
    assert written == {"a/x.epw", "b/x.epw", "deep/y.EPW", "c/x.epw", "z.epw"}


@pytest.mark.parametrize("target", [["5=0.5,6=0.6"], ["0.5,0.6", "--months", "5-6"]])
def test_targets_on_the_command_line(wxqa, target):
    run = wxqa(
        "repair", FAULTY, "--dry-run", "--format=json", "--recipe=k-factor", "--target", *target
    )
    table = json.loads(run.out)["files"][0]["steps"][0]["table"]
    assert {row["month"]: row["after"] for row in table} == pytest.approx(
        {5: 0.5, 6: 0.6}, abs=0.01
    )


def test_a_reference_file_as_target(wxqa):
    run = wxqa(
        "repair", FAULTY, "--dry-run", "--format=json", "--recipe=k-factor", "--target", SOUND
    )
    june = json.loads(run.out)["files"][0]["after"]["stats"]["monthly_cloud_ratio"][5]
    assert june == pytest.approx(qa.check(SOUND).stats.monthly_cloud_ratio[5], abs=0.01)


def test_rules_lists_and_explains(wxqa):
    assert "zero-daily-total" in wxqa("rules").out
    assert "EnergyPlus reads DNI" in " ".join(wxqa("rules", "closure").out.split())
    assert "cloud_ratio" in wxqa("rules", "--quantities").out
    assert "did you mean 'closure'" in wxqa("rules", "closur").err


def test_help_loads_no_numeric_library():
    command = [sys.executable, "-X", "importtime", "-m", "qa", "--help"]
    run = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT)
    loaded = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "pandas", "scipy", "pvlib", "matplotlib", "pandera"}
