import codecs
import os

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qa
from qa.formats.registry import parse
from qa.formats.saving import save
from tests.helpers import FIELD, Epw, on

DAY = Epw().keep(on(6, 1)).bytes()


def rewritten(content, note="note", **cells):
    """The file with new values in its record 12."""
    weather = parse(content, "x.epw")
    texts = {
        name: (
            np.array([12]),
            weather.origin.new_texts(name, np.array([value]), weather.decimals(name)),
        )
        for name, value in cells.items()
    }
    return weather.origin.with_texts(texts, note)


@given(
    newline=st.sampled_from([b"\n", b"\r\n", b"\r"]),
    mark=st.sampled_from([b"", codecs.BOM_UTF8]),
    name=st.sampled_from([b"S\xe3o", b"\xc9\xcf\xba\xa3", b"\xc3\xa9\xe2\x80\xa8", b"\x85"]),
    ending=st.sampled_from([b"", b"\n", b"\n\n", b"\n,,,,\n", b"\n\x1a"]),
    width=st.integers(29, 35),
    value=st.integers(0, 1400),
)
def test_only_the_changed_cell_and_the_note_differ(newline, mark, name, ending, width, value):
    lines = DAY.replace(b"Sound sample", name).splitlines()
    lines[8:] = [b",".join(line.split(b",")[:width]) for line in lines[8:]]

    def joined():
        return mark + newline.join(lines) + ending.replace(b"\n", newline)

    original = joined()
    assert rewritten(original, note="") == original
    cells = lines[20].split(b",")
    cells[FIELD["etr"]] = b"%d" % value
    lines[20] = b",".join(cells)
    lines[6] += b" -- note"
    assert rewritten(original, etr=value) == joined()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("COMMENTS 2", "COMMENTS 2,note"),
        ("COMMENTS 2,", "COMMENTS 2,note"),
        ("COMMENTS 2,kept,,,", "COMMENTS 2,kept -- note,,,"),
        ('COMMENTS 2,"a, b"', 'COMMENTS 2,"a, b -- note"'),
    ],
)
def test_the_note_joins_what_the_comment_says(before, after):
    epw = Epw(DAY)
    epw.header[6] = before
    assert Epw(rewritten(epw.bytes(), dni=1)).header[6] == after


def test_the_note_cannot_end_or_split_the_header():
    comment = Epw(rewritten(DAY, 'my,"Data Periods"\né', dni=1)).header[6]
    assert comment.endswith(" -- my data-periods __")


def test_new_values_have_the_precision_of_their_column():
    content = Epw(DAY).set(11, dni="100.25").bytes()
    row = Epw(rewritten(content, dni=5, dhi=7, temp_air=np.nan)).rows[12]
    assert [row[FIELD[name]] for name in ("dni", "dhi", "temp_air")] == ["5.00", "7", "99.9"]


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "x.epw").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(qa.WriteError, match="no space left"):
        save(tmp_path / "x.epw", b"new")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("x.epw", b"old")]
