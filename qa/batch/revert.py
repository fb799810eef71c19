"""Rebuilding an input, byte for byte, from its repaired file and its change log."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from qa.batch import manifest
from qa.core.errors import ReadError
from qa.core.hints import Hints
from qa.core.weather import Weather
from qa.formats import parse
from qa.formats.files import read_bytes, sha256
from qa.formats.text import Text
from qa.repairs.revision import ENCODING, WHOLE_LINE
from qa.repairs.runner import NOTE

Row = dict[str, str]


def revert(repaired: Path, log: Path, expected: str | None, hints: Hints) -> tuple[bytes, bool]:
    """The original, and whether a hash confirms it. A hash that contradicts it is an error."""
    if repaired.is_dir():
        raise ReadError("this is a folder; revert takes one repaired file", str(repaired))
    text, rows = Text.of(read_bytes(repaired), str(repaired)), _read_log(log)
    if any(not row["output_line"] and row["field"] not in (WHOLE_LINE, ENCODING) for row in rows):
        raise ReadError("a result in tidy CSV cannot be turned back into its input", str(repaired))
    content = text.content
    notes = list(re.finditer(NOTE.encode(), content)) if rows else []
    expected = expected or _hash_in_manifest(repaired) or (notes[-1][1].decode() if notes else None)
    for unnoted in _without_note(content, notes[-1]) if notes else [content]:
        try:
            original = _undone(parse(text.encoded(unnoted), str(repaired), hints), rows)
        except (LookupError, ValueError):
            raise ReadError(f"this is not the change log of {repaired}", str(log)) from None
        if expected is None or sha256(original).startswith(expected.lower()):
            return original, expected is not None
    cause = (
        "the result lacks the original's hash; this file or its log was changed after the repair"
    )
    raise ReadError(cause, str(repaired))


def _read_log(path: Path) -> list[Row]:
    try:
        reader = csv.DictReader(
            io.StringIO(read_bytes(path).decode("utf-8-sig"), newline=""), restval=""
        )
        if not {"line", "field", "old", "output_line"} <= set(reader.fieldnames or ()):
            raise ReadError("not a change log of wxqa", str(path), 1)
        return [row | {"old": row["old"].removeprefix("'")} for row in reader]
    except (UnicodeError, csv.Error) as error:
        raise ReadError(f"not a change log of wxqa: {error}", str(path)) from None


def _hash_in_manifest(repaired: Path) -> str | None:
    for folder in repaired.absolute().parents:
        if (folder / manifest.NAME).is_file():
            name = repaired.absolute().relative_to(folder).as_posix()
            with_name = (
                each
                for each in manifest.read_entries(folder / manifest.NAME)
                if each["path"] == name
            )
            return next((str(each["hashes"].get("input")) for each in with_name), None)
    return None


def _without_note(content: bytes, note: re.Match[bytes]) -> Iterator[bytes]:
    """The note may have brought a separator with it; the hash tells which."""
    head, tail = content[: note.start()], content[note.end() :]
    for separator in (b" -- ", b"", b","):
        if head.endswith(separator):
            yield head.removesuffix(separator) + tail


def _undone(weather: Weather, rows: list[Row]) -> bytes:
    origin = weather.origin
    if origin is None:
        raise ReadError("a repair in this format cannot be undone", weather.name)
    assert weather.lines is not None
    record_at = {line: record for record, line in enumerate(weather.lines.tolist())}
    texts: dict[str, dict[int, str]] = {}
    for row in (each for each in rows if each["field"] not in (WHOLE_LINE, ENCODING)):
        texts.setdefault(row["field"], {})[record_at[int(row["output_line"])]] = row["old"]
    content = origin.with_texts(
        {
            name: (np.array(list(old)), np.array(list(old.values()), object))
            for name, old in texts.items()
        }
    )
    lines = dict(enumerate(Text.of(content, weather.name).lines, start=1))
    placed = {}
    for row in (each for each in rows if each["field"] == WHOLE_LINE):
        if row["output_line"]:
            del lines[int(row["output_line"])]
        if row["line"]:
            placed[int(row["line"])] = codecs.decode(row["old"], "unicode_escape").encode("latin-1")
    # Lines that the log does not name kept their order, and fill the places that are left.
    unmoved = iter(lines.values())
    count = len(lines) + len(placed)
    content = b"".join(
        [placed[n] if n in placed else next(unmoved, b"") for n in range(1, count + 1)]
    )
    codec = next((row["old"] for row in rows if row["field"] == ENCODING), origin.codec)
    return Text(content, codec).encoded(content)
