"""The commands and examples in the README and the manual do what they say."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import qa
from tests.helpers import ROOT, SOUND

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def pages_with(*languages):
    pages = [page for page in MANUAL if any(blocks(page, language) for language in languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)


@pages_with("sh")
def test_commands(page, checkout):
    variables = os.environ | {"PYTHONPATH": str(ROOT)}
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        if line and not line.startswith(("#", "make", "pip")):  # CI itself runs those
            command = f'wxqa() {{ "{sys.executable}" -m qa "$@"; }}; {line}'
            done = subprocess.run(
                ["bash", "-c", command], env=variables, capture_output=True, text=True
            )
            assert done.returncode == ("exit status 1" in line), f"{line}\n{done.stderr}"


@pages_with("python")
def test_python(page, checkout):
    for example in blocks(page, "python"):
        done = subprocess.run(
            [sys.executable, "-c", example],
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            capture_output=True,
        )
        assert done.returncode == 0, done.stderr.decode()


def test_configuration(checkout, wxqa):
    Path("rules.yaml").write_text(
        blocks(ROOT / "docs/writing-rules.md", "yaml")[0], encoding="utf-8"
    )
    Path("recipe.yaml").write_text(blocks(ROOT / "docs/repairs.md", "yaml")[0], encoding="utf-8")
    assert qa.repair(SOUND, rules="rules.yaml", recipe="recipe.yaml").passed
    Path("wxqa.toml").write_text(blocks(ROOT / "docs/ci.md", "toml")[0])
    assert wxqa("check", SOUND).status == 0


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
