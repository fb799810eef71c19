"""The commands and examples in the README and the manual do what they say."""

import inspect
import multiprocessing
import re
import shlex
import shutil
import subprocess
from operator import attrgetter
from pathlib import Path

import pytest

import qa
from docs.api_page import SECTIONS
from tests.helpers import ROOT, SOUND, hours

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
def test_commands(page, checkout, wxqa):
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        if line.startswith("wxqa"):  # in this process, which has loaded the libraries
            command, _, target = line.partition(" > ")
            run = wxqa(*shlex.split(command, comments=True)[1:])
            assert run.status == ("exit status 1" in line), f"{line}\n{run.err}"
            if target:
                Path(target).write_text(run.out)
        elif not line.startswith(("make", "pip")):  # CI itself runs those
            subprocess.run(["bash", "-c", line], check=True)


def run_in_child(function, *arguments):
    """So that what an example registers does not stay."""
    child = multiprocessing.get_context("fork").Process(target=function, args=arguments)
    child.start()
    child.join()
    return child.exitcode


@pages_with("python")
def test_python(page, checkout):
    for example in blocks(page, "python"):
        assert run_in_child(exec, example, {"__name__": "example"}) == 0, example


def use_the_plugin_of_the_manual():
    page = ROOT / "docs/plugins.md"
    for example in blocks(page, "python"):
        exec(example, {"__name__": "example"})
    for name, text in zip(("rules.yaml", "recipe.yaml"), blocks(page, "yaml"), strict=True):
        Path(name).write_text(text)
    result = qa.repair(hours(wind_speed=[2, 30, 4]), rules="rules.yaml", recipe="recipe.yaml")
    assert result.to_frame()["wind_speed"].tolist() == [2, 3, 4]
    rows = (f"2024-06-21T{hour}:00+01:00 850 24.1" for hour in (12, 13))
    Path("a.roof").write_text("\n".join(["ROOFLOG 47.4 8.5 1", *rows]))
    assert qa.read("a.roof").to_frame().index.hour.tolist() == [11, 12]


def test_the_plugin_of_the_manual(checkout):
    assert run_in_child(use_the_plugin_of_the_manual) == 0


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
