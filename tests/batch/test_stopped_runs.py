"""However a run ends, the output folder is whole and `revert` works."""

import hashlib
import json
import os
import resource
import shutil
import signal
from itertools import count
from pathlib import Path

import pytest
from filelock import FileLock

from qa.reporting.pages import file as file_page
from tests.batch import stopping
from tests.helpers import FAULTY, SOUND, Epw, on, start, tree

FOLDER = Path("results")
REPAIR = ("repair", "set", "-o", FOLDER, "--jobs", 1)


def results_in(folder):
    return {name: content for name, content in tree(folder).items() if not name.startswith(".")}


def assert_manifest_is_true(folder):
    manifest = json.loads((folder / "manifest.json").read_text())
    for entry in manifest["files"] + manifest.get("earlier", []):
        for kind, suffix in (("output", ".epw"), ("log", ".changes.csv"), ("report", ".html")):
            if digest := entry.get("hashes", {}).get(kind):
                content = (folder / entry["path"]).with_suffix(suffix).read_bytes()
                assert hashlib.sha256(content).hexdigest() == digest


def save_input(wind):
    Epw(SOUND).keep(on(6, 1)).set(5, wind_speed=wind, relative_humidity=wind + 200).save(
        Path("set/a.epw")
    )


@pytest.fixture
def rerun(wxqa, tmp_path, monkeypatch):
    """A folder from an earlier run, and an input that has changed since."""
    monkeypatch.chdir(tmp_path)
    # Drawing a page takes longer than all the rest, and only its bytes matter here.
    monkeypatch.setattr(file_page, "repair_page", lambda repair, *_: repair.before.weather.sha256)
    versions = []
    for wind, folder in ((1, "old"), (2, "new")):
        save_input(wind)
        wxqa("repair", "set", "-o", folder)
        versions.append((Path("set/a.epw").read_bytes(), results_in(folder)))
    return versions


@pytest.mark.long
@pytest.mark.parametrize(
    "stop", [stopping.kill, stopping.interrupt, stopping.fail_once, stopping.fill_disk]
)
def test_a_stop_at_each_write(wxqa, rerun, stop):
    (old_input, old), (new_input, new) = rerun
    own = ("a.epw", "a.changes.csv", "a.html")
    assert all(old[name] != new[name] for name in own)
    for number in count(1):
        for folder in (FOLDER, "back"):
            shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree("old", FOLDER)
        status, messages = stopping.run_stopped(REPAIR, FOLDER, stop, number)
        if status == stopping.NOT_REACHED:
            break
        assert status in (0, 2, 130, -signal.SIGKILL), messages
        assert "please report" not in messages
        left = results_in(FOLDER)
        assert left.items() <= old.items() or left.items() <= new.items() or status == 2
        if stop is not stopping.kill or "a.epw" in left:
            assert [left[name] for name in own] in [[v[name] for name in own] for v in (old, new)]
        if "manifest.json" in left:
            assert_manifest_is_true(FOLDER)
        if status == 0:
            assert left == new

        assert wxqa("revert", FOLDER, "-o", "back").status == 0
        is_new = (FOLDER / "a.epw").read_bytes() == new["a.epw"]
        assert tree("back") == {"a.epw": new_input if is_new else old_input}
        assert "kept" not in wxqa(*REPAIR).err
        assert tree(FOLDER) == tree("new")
    assert number > 20


@pytest.mark.long
def test_a_kill_at_each_write_loses_no_file_of_the_user(wxqa, rerun):
    theirs = {"a.epw": b"another station", "summary.csv": b"my own summary"}
    for number in count(1):
        shutil.rmtree(FOLDER, ignore_errors=True)
        FOLDER.mkdir()
        for name, content in theirs.items():
            (FOLDER / name).write_bytes(content)
        if stopping.run_stopped(REPAIR, FOLDER, stopping.kill, number)[0] == stopping.NOT_REACHED:
            break
        wxqa(*REPAIR)
        kept = {f"{name}.kept": content for name, content in theirs.items()}
        assert results_in(FOLDER) == rerun[1][1] | kept
    assert number > 20


def test_a_disk_that_fills_within_a_file(wxqa, data_set):
    wxqa("repair", "set/1.epw", "-o", FOLDER, "--no-report")
    before = results_in(FOLDER)
    Epw(FAULTY).save(data_set / "1.epw")
    limit = len(before["1.epw"]) * 2

    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    run = start("repair", "set/1.epw", "-o", FOLDER, "--no-report", preexec_fn=limit_files)
    assert b"1.epw: cannot write: " in run.communicate()[1]
    assert run.returncode == 2
    assert all(tree(FOLDER)[name] == before[name] for name in ("1.epw", "1.changes.csv"))
    assert "its hash is the original's" in wxqa("revert", FOLDER, "-o", "back").out


@pytest.mark.long
def test_several_runs_at_once(wxqa, data_set):
    FOLDER.mkdir()
    with FileLock(FOLDER / ".wxqa.lock"):  # so that all of them want the folder at one moment
        runs = [
            start("repair", f"set/{n}.epw", f"set/{n + 1}.epw", "-o", FOLDER, "--no-report", "-j1")
            for n in (1, 2, 4)
        ]
        for run in runs:
            assert b"another run is using results; waiting" in run.stderr.readline()
    for run in runs:
        assert b"kept" not in run.communicate(timeout=120)[1]
        assert run.returncode == 0
    assert_manifest_is_true(FOLDER)
    assert wxqa("revert", FOLDER, "-o", "back").out.count("its hash is the original's") == 5
    assert tree("back").items() < tree("set").items()


def test_a_closed_pipe_does_not_stop_the_batch(data_set):
    reading, writing = os.pipe()
    os.close(reading)
    run = start(*REPAIR, "--no-report", stdout=writing)
    os.close(writing)
    assert (run.communicate()[1], run.returncode) == (b"", 0)
    assert len(json.loads((FOLDER / "manifest.json").read_text())["files"]) == 6
