"""The project's own files stay true to the code."""

import re
import subprocess
import sys
from collections import Counter

import pytest

import qa
from docs.make_reference import PAGES
from fixtures import make_fixtures
from tests.helpers import FAULTY, ROOT, SOUND


def test_the_script_makes_the_fixtures(tmp_path):
    make_fixtures.main(tmp_path)
    for fixture in (SOUND, FAULTY):
        assert (tmp_path / fixture.name).read_bytes() == fixture.read_bytes()


@pytest.mark.parametrize("name", PAGES)
def test_the_reference_pages_are_current(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == PAGES[name](), "run: make docs"


def test_no_two_classes_share_a_name():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "qa").rglob("*.py"))
    names = Counter(re.findall(r"^ *class (\w+)[(:]", source, re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []


def test_every_public_name_loads():
    assert all(getattr(qa, name) for name in qa.__all__)


@pytest.mark.long
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_has_its_rules_and_templates(source, tmp_path):
    def run(*command, **options):
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, **options)

    pip = (sys.executable, "-m", "pip", "--quiet")
    alone = ("--no-deps", "--no-build-isolation", "--no-index")
    if source == "wheel":
        run(*pip, "wheel", *alone, ROOT, check=True)
        (package,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("not a git checkout")
    run(*pip, "install", *alone, "--target", tmp_path, package, check=True)
    assert run(sys.executable, "-c", "import qa; print(qa.__file__)").stdout.startswith(
        str(tmp_path)
    )
    done = run(sys.executable, "-m", "qa", "repair", FAULTY, "-o", "out", "--fail-on", "never")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "out" / "faulty.html").exists()
