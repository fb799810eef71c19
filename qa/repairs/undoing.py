"""Rebuilding an input, byte for byte, from its repaired file and its change log."""

import codecs
import csv
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from qa.core import limits
from qa.core.arrays import Ints
from qa.core.errors import ReadError, reason
from qa.core.table_options import TableOptions
from qa.core.weather import Weather
from qa.formats.files import read_bytes, sha256
from qa.formats.registry import parse
from qa.formats.text import Text
from qa.repairs.revision import ENCODING, WHOLE_LINE, WHOLE_RECORD
from qa.repairs.runner import NOTE

TIDY = (
    "a result in tidy CSV cannot be turned back into its input; "
    "for a text format, repair the input with --keep-format"
)

Row = dict[str, str]


def original_of(
    repaired: Path, log: Path, expected: str | None, options: TableOptions
) -> tuple[bytes, bool]:
    """The original, and whether a hash confirms it. A hash that contradicts it is an error."""
    text, name = Text.of(read_bytes(repaired), str(repaired)), str(repaired)
    changes = _read_log(log)
    notes = list(re.finditer(NOTE.encode(), text.content)) if changes else []
    expected = expected or (notes[-1][1].decode() if notes else None)
    for unnoted in _without_note(text.content, notes[-1]) if notes else [text.content]:
        weather = parse(text.encoded(unnoted), name, options).keeping_format()
        try:
            original = _undone(weather, changes)
        except (LookupError, ValueError, OverflowError):
            raise ReadError(f"this is not the change log of {repaired}", str(log)) from None
        if expected is None or sha256(original).startswith(expected.lower()):
            return original, expected is not None
    cause = "the result does not have the original's hash; this file or its log was changed later"
    raise ReadError(cause, name)


class _Changes:
    """The old texts from a change log, kept by field since the log may have millions of rows."""

    def __init__(self) -> None:
        self.of_lines: list[Row] = []  # changes of whole lines, records or the encoding
        # For each field: the output lines, or in JSON the times; and the old texts.
        self.places: dict[str, list[int | str]] = {}
        self.texts: dict[str, list[str]] = {}

    def __bool__(self) -> bool:
        return bool(self.of_lines or self.texts)

    def add(self, row: Row) -> None:
        row["old"] = sys.intern(row["old"].removeprefix("'"))
        if (field := row["field"]) in (WHOLE_LINE, WHOLE_RECORD, ENCODING):
            self.of_lines.append(row)
            return
        place = int(row["output_line"]) if row["output_line"] else row.get("time", "")
        self.places.setdefault(field, []).append(place)
        self.texts.setdefault(field, []).append(row["old"])


def _read_log(path: Path) -> _Changes:
    changes = _Changes()
    csv.field_size_limit(max(csv.field_size_limit(), 4 * limits.LINE_BYTES))
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, restval="")
            if not {"line", "field", "old", "output_line"} <= set(reader.fieldnames or ()):
                raise ReadError("not a change log of wxqa", str(path), 1)
            for row in reader:
                changes.add(row)
    except OSError as error:
        raise ReadError(reason(error), str(path)) from None
    except (ValueError, csv.Error) as error:
        raise ReadError(f"not a change log of wxqa: {error}", str(path)) from None
    return changes


def _without_note(content: bytes, note: re.Match[bytes]) -> Iterator[bytes]:
    """The content without the note, once for each possible separator. The hash decides later."""
    head, tail = content[: note.start()], content[note.end() :]
    for separator in (b" -- ", b"", b","):
        if head.endswith(separator):
            yield head.removesuffix(separator) + tail


def _undone(weather: Weather, changes: _Changes) -> bytes:
    origin = weather.origin
    if origin is None:
        raise ReadError("a repair in this format cannot be undone", weather.name)
    edits = {
        field: (_records_at(weather, places), np.array(changes.texts[field], dtype=object))
        for field, places in changes.places.items()
    }
    if any(row["field"] == WHOLE_RECORD for row in changes.of_lines):
        raise ReadError(TIDY, weather.name)
    if not all(map(origin.holds, edits)):
        raise LookupError
    content, rows = origin.with_texts(edits), changes.of_lines
    if not rows:
        return content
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


def _records_at(weather: Weather, places: list[int | str]) -> Ints:
    if isinstance(places[0], int) and weather.lines is not None:
        records = np.searchsorted(weather.lines, np.array(places, dtype=np.int64))
        if not np.array_equal(weather.lines[records], places):
            raise LookupError
        return records
    if weather.lines is not None and weather.lines.any():  # then its own log names lines
        raise ReadError(TIDY, weather.name)
    by_time = {time: record for record, time in enumerate(weather.calendar.stamps())}
    return np.array([by_time[place] for place in places])
