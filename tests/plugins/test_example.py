"""The example plugin, installed by pip and run as a user would."""

import csv
import json
import subprocess
import sys

import numpy as np
import pytest

from tests.helpers import ROOT, Epw, on, start

ECHOES = [30, 100, 101]


@pytest.fixture(scope="module")
def site_packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    alone = ("--no-deps", "--no-build-isolation", "--no-index", "--target", folder)
    pip = (sys.executable, "-m", "pip", "--quiet", "install")
    subprocess.run([*pip, *alone, ROOT / "examples" / "wxqa-snow"], check=True)
    return folder


def test_it_restores_the_depth_in_workers_that_start_anew(site_packages, tmp_path):
    truth = np.where(np.arange(168) < 60, 20, 45)  # a real snowfall must stay
    depth = truth.copy()
    depth[ECHOES] = 140
    for name in ("a", "b"):
        Epw().keep(on(1, 8, days=7)).put("snow_depth", depth).save(tmp_path / f"in/{name}.epw")
    (tmp_path / "sitecustomize.py").write_text(
        "import multiprocessing; multiprocessing.set_start_method('spawn')"
    )
    options = ("--rules", "snow", "--recipe", "snow", "--no-report", "--format", "csv", "-j", 2)
    process = start(
        "repair", "in", "-o", "out", *options, cwd=tmp_path, python_path=[site_packages, tmp_path]
    )
    _, messages = process.communicate()
    assert (process.returncode, messages) == (0, b"")
    assert Epw(tmp_path / "out/b.epw").column("snow_depth").tolist() == truth.tolist()
    log = list(csv.DictReader((tmp_path / "out/b.changes.csv").read_text().splitlines()))
    assert [(int(row["line"]), row["step"], row["rule"], row["estimate"]) for row in log] == [
        (9 + record, "snow-median", "snow-spike", "yes") for record in ECHOES
    ]
    manifest = json.loads((tmp_path / "out/manifest.json").read_text())
    assert manifest["versions"]["wxqa-snow"] == "1.0"
