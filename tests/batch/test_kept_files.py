"""No command replaces a file that it did not write."""

import json
from pathlib import Path

import pytest

import qa
from tests.helpers import SOUND, Epw, on, tree

THEIRS = b"the user's own work"
COMMANDS = {
    "convert set/1.epw -o": "x.csv",
    "split set/1.epw -o": "x.epw",
    "compare set/1.epw set/2.epw -o": "x.html",
    "spectrum set/1.epw -o": "x.csv",
    "spectrum set/1.epw -o y.csv --report": "x.html",
    "calibrate sound.epw -o": "x.json",
    "score sound.epw --model erbs --report": "x.html",
    "check set/1.epw --report": "x.html",
    "check set/1.epw set/2.epw -j1 --report": "x.html",
    "check set/1.epw --write-baseline": "x.json",
    "repair set/1.epw --dry-run --report": "x.html",
}


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_keeps_a_foreign_file_and_replaces_its_own(wxqa, data_set, command):
    Epw(SOUND).keep(on(5, 1, days=60)).save(Path("sound.epw"))
    output = Path(COMMANDS[command])
    output.write_bytes(THEIRS)
    run = wxqa(*command.split(), output)
    assert f"warning: {output} is not known as an output of wxqa" in run.err
    assert output.read_bytes() != THEIRS
    Path("set/3.epw").replace("set/1.epw")
    assert "kept" not in wxqa(*command.split(), output).err
    assert [each.read_bytes() for each in Path().glob("*.kept*")] == [THEIRS]


def test_an_output_that_was_edited_is_the_users(data_set):
    for number in (1, 2, 3):
        qa.convert(f"set/{number}.epw", "x.csv")
        Path("x.csv").write_text(f"edit {number}")
    assert [Path(name).read_text() for name in ("x.csv.kept", "x.csv.kept-2")] == [
        "edit 1",
        "edit 2",
    ]


@pytest.mark.parametrize(
    "name", ["1.epw", "1.changes.csv", "1.html", "summary.csv", "manifest.json"]
)
def test_repair_keeps_what_is_in_its_way(wxqa, data_set, name):
    Path("out").mkdir()
    Path("out", name).write_bytes(b'{"name": "my web page"}')
    run = wxqa("repair", "set/1.epw", "-o", "out", *([] if "html" in name else ["--no-report"]))
    assert (run.status, f"was kept as {name}.kept" in run.err) == (0, True)
    assert Path("out", f"{name}.kept").read_bytes() == b'{"name": "my web page"}'


def test_revert_keeps_what_is_in_its_way(wxqa, data_set):
    wxqa("repair", "set/1.epw", "-o", "out", "--no-report")
    original, other = (Path(f"set/{number}.epw").read_bytes() for number in (1, 2))
    wxqa("revert", "out/1.epw", "-o", "set/2.epw")
    assert [tree("set")[name] for name in ("2.epw", "2.epw.kept")] == [original, other]


def test_no_old_report_stays_beside_a_new_result(wxqa, data_set):
    wxqa("repair", "set/1.epw", "set/2.epw", "-o", "out", "-j1")
    Path("set/3.epw").replace("set/1.epw")
    wxqa("repair", "set/1.epw", "-o", "out", "--no-report")
    assert [each.name for each in Path("out").glob("*.html")] == ["2.html"]


@pytest.mark.parametrize(
    "damage",
    [lambda text: text[:-40], lambda text: text + text, lambda text: "\0" * len(text)],
    ids=["cut", "written twice", "zeros"],
)
def test_a_damaged_manifest_has_a_cure(wxqa, data_set, damage):
    repair = ("repair", "set/1.epw", "-o", "out", "--no-report")
    wxqa(*repair)
    manifest = Path("out/manifest.json")
    whole = manifest.read_text()
    manifest.write_text(damage(whole))
    run = wxqa("revert", "out", "-o", "back")
    assert "the manifest is damaged" in run.err
    assert "run the repair again" in run.err
    assert tree("back") == {"1.epw": tree("set")["1.epw"]}
    assert wxqa(*repair).status == 0
    assert json.loads(manifest.read_text()) == json.loads(whole)
