"""Whatever might be weather is read or named."""

import io
import json
import warnings
import zipfile
from pathlib import Path

import pytest

from tests.helpers import SOUND, Epw, on

DAY = Epw(SOUND).keep(on(6, 1)).bytes()


def zipped(*members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive, warnings.catch_warnings(action="ignore"):
        for name, data in members:
            archive.writestr(name, data)
    return content.getvalue()


@pytest.fixture
def checked(wxqa, tmp_path, monkeypatch):
    """Check a folder of these files. The result is each file's status, and the run."""
    monkeypatch.chdir(tmp_path)

    def check(files):
        for name, content in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(content)
        run = wxqa("check", "set", "--format=json", "-j1")
        return {each["path"]: each["status"] for each in json.loads(run.out)["files"]}, run

    return check


def test_linked_folders_are_read_once(checked):
    Path("set").mkdir()
    for name, target in (("linked", "../elsewhere"), ("twice", "../elsewhere"), ("circle", ".")):
        Path("set", name).symlink_to(target)
    statuses, _ = checked({"set/a.epw": DAY, "elsewhere/b.epw": b"not weather"})
    assert statuses == {"set/a.epw": "passed", "set/linked/b.epw": "unreadable"}


@pytest.mark.parametrize("name", ["gone.epw", "gone"])
def test_a_link_to_nothing_is_named(checked, name):
    Path("set").mkdir()
    Path("set", name).symlink_to("../not-mounted")
    assert f"set/{name}" in checked({"set/a.epw": DAY})[1].err


def test_archives_in_archives(checked):
    inner = zipped(("b.epw", DAY), ("c.zip", zipped(("d.epw", b"not weather"))))
    statuses, run = checked({"set/x.zip": zipped(("a.epw", DAY), ("inner.zip", inner))})
    assert statuses == {
        "set/x.zip/a.epw": "passed",
        "set/x.zip/inner.zip/b.epw": "passed",
        "set/x.zip/inner.zip/c.zip/d.epw": "unreadable",
    }
    assert run.status == 2


def test_archives_that_lie_too_deep_fail_the_run(checked):
    content = zipped(("a.epw", DAY))
    for _ in range(5):
        content = zipped(("deeper.zip", content))
    _, run = checked({"set/x.zip": content})
    assert (run.status, "more than 3 deep" in run.err) == (2, True)


def test_members_of_one_name_are_both_read(checked):
    statuses, _ = checked({"set/x.zip": zipped(("a.epw", b"not weather"), ("a.epw", DAY))})
    assert statuses == {"set/x.zip/a.epw": "passed", "set/x.zip/a (2).epw": "unreadable"}


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    ("name", "content", "why"),
    [
        ("station.csv", b"time,ghi\n2024-01-01 10:00,5\n", "site is not known"),
        ("more.tar.gz", b"", "formats that wxqa does not read"),
        (".old.epw", DAY, "hidden"),
        ("b.bak", DAY, "another extension"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_passed_over_is_named(checked, name, content, why, packed):
    files = {"a.epw": DAY, name: content, "README.txt": b"Our stations."}
    files = {"x.zip": zipped(*files.items())} if packed else files
    statuses, run = checked({f"set/{key}": value for key, value in files.items()})
    (warning,) = run.err.splitlines()
    assert (len(statuses), why in warning, warning.endswith(name)) == (1, True, True)


@pytest.mark.parametrize("form", ["text", "json", "junit", "sarif", "github", "csv"])
def test_control_characters_are_never_printed_raw(wxqa, tmp_path, write, form):
    name = "a\x1b[2J\r\n::error::b\x9b\u202e"
    for ending, content in ((".epw", DAY), ("2.epw", b"?"), (".csv", b"a,b\n1,2\n")):
        (tmp_path / (name + ending)).write_bytes(content)
    rule = 'require: temp_air < 0, severity: error, message: "x\\e[2J\\r::error::y"'
    rules = write(f"rules: {{mine: {{{rule}}}}}")
    runs = [wxqa("check", tmp_path, "--rules", rules, "--format", form, "-j1")]
    runs.append(wxqa("rules", "mine", "--rules", rules))
    for text in (each for run in runs for each in (run.out, run.err)):
        assert not set(text) & set("\x1b\x9b\u202e")
        assert not any(line.startswith("::error::") for line in text.splitlines())
    assert "[2J" in runs[0].out
