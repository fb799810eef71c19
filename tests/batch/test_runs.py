import csv
import hashlib
import json
import os
import pty
import signal
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from qa.batch import executors
from qa.formats.text import Text
from tests.helpers import FAULTY, Epw, start, tree

QUICK = ("--no-report", "--jobs", 1)


@pytest.mark.parametrize("form", ["text", "json", "junit", "sarif", "github", "csv"])
def test_the_output_does_not_depend_on_the_jobs(wxqa, data_set, form):
    (data_set / "3.epw").write_text("not weather")
    one, three = (wxqa("check", "set", "--format", form, "--jobs", jobs) for jobs in (1, 3))
    assert one == three
    assert one.status == 2
    assert "6.epw" in one.out


def test_the_same_input_gives_the_same_bytes_anywhere(wxqa, data_set):
    wxqa("repair", "set/1.epw", "set/2.epw", "-o", "a", "--jobs", 1)
    wxqa(
        "repair", data_set / "1.epw", data_set / "2.epw", "-o", data_set / "deep" / "b", "--jobs", 2
    )
    assert tree("a") == tree(data_set / "deep" / "b")
    assert {"manifest.json", "summary.csv", "index.html", "2.html"} <= tree("a").keys()


def test_the_manifest_and_the_summary(wxqa, data_set):
    wxqa("repair", "set", "-o", "out", *QUICK)
    manifest = json.loads(Path("out/manifest.json").read_text())
    entry = manifest["files"][4]
    named = {"input": "set/5.epw", "output": "out/5.epw", "log": "out/5.changes.csv"}
    assert all(
        entry["hashes"][k] == hashlib.sha256(Path(v).read_bytes()).hexdigest()
        for k, v in named.items()
    )
    assert (
        entry["changes"]["changed"] == len(Path("out/5.changes.csv").read_text().splitlines()) - 1
    )
    assert "time-offset" in [each["rule"] for each in entry["before"]]
    assert (manifest["version"], entry["after"], len(manifest["rules"]["sha256"])) == (1, [], 64)
    rows = list(csv.DictReader(Path("out/summary.csv").read_text().splitlines()))
    assert [(row["path"], row["errors_after"]) for row in rows] == [
        (f"{n}.epw", "0") for n in range(1, 7)
    ]


def test_a_rerun_does_only_what_has_changed(wxqa, data_set):
    def written_by(*options):
        before = {path: path.stat().st_ino for path in Path("out").glob("*.epw")}
        run = wxqa("repair", "set", "-o", "out", *QUICK, *options)
        return run, sorted(
            p.stem for p in Path("out").glob("*.epw") if p.stat().st_ino != before.get(p)
        )

    first, _ = written_by("--format=json")
    whole = tree("out")
    again, written = written_by("--format=json")
    assert (again.out, written, tree("out")) == (first.out, [], whole)
    assert "Skipped 6 of 6" in again.err
    Epw(data_set / "2.epw").set(0, wind_speed=9).save(data_set / "2.epw")
    Path("out/4.changes.csv").write_text("edited")
    assert written_by()[1] == ["2", "4"]
    assert len(written_by("--model", "brl")[1]) == 6


def test_another_run_into_the_folder_keeps_the_record_of_the_first(wxqa, data_set):
    for name in ("1", "2"):
        wxqa("repair", f"set/{name}.epw", "-o", "out", *QUICK)
    manifest = json.loads(Path("out/manifest.json").read_text())
    assert [each["path"] for each in manifest["files"] + manifest["earlier"]] == ["2.epw", "1.epw"]
    assert "Skipped 2 of 6" in wxqa("repair", "set", "-o", "out", *QUICK).err


@pytest.mark.long
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_leaves_whole_files_and_is_resumed(wxqa, data_set, stop):
    for copy in range(10):
        (data_set / f"year{copy}.epw").write_bytes(FAULTY.read_bytes())
    # A shell starts what it runs in the background with Ctrl-C ignored.
    heed = partial(signal.signal, signal.SIGINT, signal.default_int_handler)
    process = start("repair", "set", "-o", "out", "--no-report", "--jobs", 2, preexec_fn=heed)
    while not Path("out/year0.epw").exists() and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(stop)
    _, messages = process.communicate(timeout=60)  # ends only when every worker has gone too
    assert process.returncode in (130, -signal.SIGKILL)
    assert b"Traceback" not in messages
    left = {name: content for name, content in tree("out").items() if not name.startswith(".")}
    assert "Skipped" in wxqa("repair", "set", "-o", "out", "--no-report").err
    assert left.items() <= tree("out").items()


def die_at_three(number):
    if number == 3:
        os._exit(1)
    return number


def test_a_dead_worker_costs_only_its_own_file():
    results = executors.on_processes(die_at_three, range(30), 2, lambda number: f"lost {number}")
    assert list(results) == [0, 1, 2, "lost 3", *range(4, 30)]


@pytest.mark.long
def test_a_cluster_gives_what_one_machine_gives(wxqa, data_set, write):
    distributed = pytest.importorskip("distributed")
    rules = write("extends: default\nrules: {mine: {require: temp_air < 15, severity: note}}")
    options = ("repair", "set", "--no-report", "--rules", rules, "-o")
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        cluster.get_client().run(os.chdir, "/")
        remote = wxqa(*options, "a", "--scheduler", cluster.scheduler_address)
    assert remote == wxqa(*options, "b")
    assert tree("a") == tree("b")


def test_a_cluster_without_workers_says_so(wxqa, data_set, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "_PATIENCE", 0.05)
    local = {"host": "127.0.0.1", "dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, **local) as cluster:
        run = wxqa("check", "set", "--scheduler", cluster.scheduler_address, "--worker-wait", 0)
    assert (run.status, "has no workers; start one with 'dask worker'" in run.err) == (2, True)


@pytest.mark.parametrize("command", ["check", "repair --dry-run", "split -o x.csv"])
def test_running_out_of_memory_is_a_clear_error(wxqa, data_set, monkeypatch, command):
    monkeypatch.setattr(Text, "of", lambda content, name: np.empty(2**55))
    run = wxqa(*command.split(), "set/1.epw")
    assert (run.status, "not enough memory" in run.err) == (2, True)


def test_a_progress_bar_only_on_a_terminal(data_set):
    assert start("check", "set").communicate()[1] == b""
    ours, theirs = pty.openpty()
    start("check", "set", stderr=theirs).communicate()
    assert b"] 6 of 6" in os.read(ours, 10_000)
    for end in (ours, theirs):
        os.close(end)


def test_an_input_cannot_take_the_name_of_the_runs_own_files(wxqa, data_set):
    (data_set / "1.epw").rename(data_set / "index.epw")
    wxqa("repair", "set", "-o", "out", *QUICK)
    assert Path("out/set/index.epw").exists()
