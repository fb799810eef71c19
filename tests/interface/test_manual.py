"""The commands and examples in the README and the manual do what they say."""

import inspect
import os
import re
import shutil
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import pytest

import qa
from docs.api_page import SECTIONS
from tests.helpers import ROOT, SOUND

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
READMES = sorted([*ROOT.glob("[a-z]*/README.md"), *ROOT.glob("examples/*/README.md")])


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
    Path("wxqa.toml").write_text(blocks(ROOT / "docs/data-sets.md", "toml")[0])
    assert wxqa("check", SOUND).status == 0


def anchors(page):
    """As GitHub makes them from the headings."""
    text = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", [*MANUAL, *READMES], ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_a_file_and_a_heading(page):
    links = re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8"))
    for path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_api_page_has_every_public_name_and_every_parameter():
    listed = " ".join(SECTIONS.values()).split()
    public = [*qa.__all__, *(f"extend.{name}" for name in qa.extend.__all__)]
    assert sorted([*listed, "__version__", "extend"]) == sorted(public)
    for function in filter(inspect.isfunction, attrgetter(*listed)(qa)):
        heads = re.findall(r"^([\w*, ]+) : ", inspect.getdoc(function), re.MULTILINE)
        documented = re.findall(r"\w+", " ".join(heads))
        assert sorted(documented) == sorted(inspect.signature(function).parameters), function
