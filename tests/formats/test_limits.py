import gzip
import io
import zipfile

import pytest

import qa
from qa.core import limits
from tests.helpers import SOUND

PADDING = b"0" * (limits.EXPANSION_FROM_BYTES + 1)


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=6) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def test_a_file_that_is_too_large_is_not_read(tmp_path):
    with (tmp_path / "huge.epw").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)  # sparse
    with pytest.raises(qa.ReadError, match="larger than 1,000 MB"):
        qa.read(tmp_path / "huge.epw")


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("x.csv", lambda: b"time,ghi\n" + b"1" * 10_000_001, "x.csv:2: the line is longer than"),
        ("x.csv", lambda: b"time,ghi" + b"\n" * (limits.LINES + 1), "more than 20,000,000 lines"),
        ("x.epw.gz", lambda: gzip.compress(PADDING), "unpacks to more than 50 MB"),
        ("x.zip", lambda: zipped({"x.epw": PADDING}), "unpacks to more than 50 MB"),
        ("x.xlsx", lambda: zipped({"xl/workbook.xml": PADDING}), "unpacks to more than 50 MB"),
        ("x.epw.gz", lambda: gzip.compress(SOUND.read_bytes())[:9999], "cannot be unpacked"),
        ("x.xlsx", lambda: zipped({"other": b""}), "not an xlsx workbook"),
    ],
)
def test_a_clear_refusal(name, content, words, wxqa, tmp_path):
    (tmp_path / name).write_bytes(content())
    run = wxqa("check", tmp_path / name)
    assert run.status == 2
    assert words in run.err


def test_no_member_is_written_outside_the_output_folder(wxqa, tmp_path):
    names = ["../../a.epw", str(tmp_path / "b.epw"), "x\\..\\..\\c.epw", "C:/d.epw"]
    (tmp_path / "in.zip").write_bytes(zipped(dict.fromkeys(names, SOUND.read_bytes())))
    out = tmp_path / "deep" / "down" / "out"
    assert wxqa("repair", tmp_path / "in.zip", "-o", out, "--no-report", "-j1").status == 0
    written = list(tmp_path.rglob("*.epw"))
    assert len(written) == 4
    assert all(out in path.parents for path in written)


def rule(require, **lets):
    return f"rules:\n  x:\n    require: {require}\n    let: {lets}\n"


def chain(length, link):
    return {"a0": "ghi"} | {f"a{n}": link.format(f"a{n - 1}") for n in range(1, length)}


LAUGHS = "a0: &a0 [1, 1]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 12))
WIDE = "max(" + ", ".join(["ghi"] * 90) + ")"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        pytest.param("# " + "x" * limits.CONFIG_BYTES, "1,000,000 bytes", id="size"),
        pytest.param("rules: " + "[" * 5000, "20 levels", id="depth"),
        pytest.param(LAUGHS, "100,000 values", id="aliases"),
        pytest.param("rules: &a {x: *a}", "20 levels", id="a circle"),
        pytest.param("version: " + "1:" * 20_000 + "1", "20,000 characters", id="a long number"),
        pytest.param("rules: !!python/name:os.getcwd ''", "not valid YAML", id="a Python tag"),
        pytest.param(rule("__import__('os') > 0"), "unknown function", id="a call"),
        pytest.param(rule("ghi.real > 0"), "not allowed", id="an attribute"),
        pytest.param(rule("ghi" + " + 1" * 600 + " > 0"), "2000 characters", id="length"),
        pytest.param(rule("-" * 60 + "ghi > 0"), "50 deep", id="nesting"),
        pytest.param(
            rule(" and ".join(f"a{n} > 0" for n in range(90)), **chain(90, "{} + 1")),
            "50 deep",
            id="nesting through names",
        ),
        pytest.param(
            rule(
                " and ".join(f"a{n} > 0" for n in range(30)), **{f"a{n}": WIDE for n in range(30)}
            ),
            "2,000 terms",
            id="terms",
        ),
        pytest.param(
            "rules:\n" + "".join(f"  r{n}: {{require: ghi > 0}}\n" for n in range(1001)),
            "1,000 rules",
            id="rules",
        ),
    ],
)
def test_a_rule_file_is_refused_before_it_can_do_harm(text, words, write):
    with pytest.raises(qa.ConfigError, match=words):
        qa.check(SOUND, rules=write(text))


@pytest.mark.parametrize(
    "text", [rule("9 ** 9 ** 9 ** 9 > ghi"), rule("a20 - a20 < 1", **chain(21, "{0} * {0}"))]
)
def test_huge_arithmetic_ends(text, write):
    assert qa.check(SOUND, rules=write(text)).flags()["x"].isna().any()


RULES = """version: '1'
description:
rules:
  warm:
    summary: Über 30 °C
    require: temp_air < 30
"""


@pytest.mark.parametrize(
    "content",
    [
        RULES.encode("utf-8-sig"),
        RULES.encode("utf-16"),
        RULES.replace("\n", "\r\n").encode(),
        RULES.replace("\n", "\r").encode(),
        RULES.replace(" ", "\xa0").encode(),
    ],
)
def test_rule_files_as_windows_and_web_pages_leave_them(content, tmp_path):
    (tmp_path / "rules.yaml").write_bytes(content)
    (finding,) = qa.check(SOUND, rules=tmp_path / "rules.yaml").findings
    assert finding.message == "Über 30 °C"


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        (RULES.encode("cp1252"), 5, "as UTF-8"),
        (RULES.replace("  ", "\t").encode(), 4, "with spaces"),
    ],
)
def test_rule_files_that_cannot_be_read_say_how_to_save_them(content, line, words, tmp_path):
    (tmp_path / "rules.yaml").write_bytes(content)
    with pytest.raises(qa.ConfigError, match=words) as refusal:
        qa.check(SOUND, rules=tmp_path / "rules.yaml")
    assert refusal.value.line == line
