"""Tables as CSV that is safe to open in a spreadsheet."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import format_values
from qa.core.visible import visible
from qa.engine.rule import SEVERITIES
from qa.repairs.changes import Change, ChangeLog
from qa.reporting.overview import FIGURES, CheckOverview, Overview

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_NEEDS_QUOTES = re.compile('[,"\r\n]')
_MAY_NEED_CARE = re.compile("[,\"\r\n]|\0[-=+@\t']")  # in texts that each follow a zero byte
_RISKY_START = ("=", "+", "-", "@", "\t", "\r", "'")


def to_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return out.getvalue().encode(errors="replace")


def as_text(cell: str) -> str:
    """Put an apostrophe before text from a file that a spreadsheet would run as a formula."""
    return f"'{cell}" if cell.startswith(_RISKY_START) and not _NUMBER.fullmatch(cell) else cell


def change_log(log: ChangeLog) -> Iterator[bytes]:
    """In pieces, since it may be larger than the weather."""
    yield ",".join(Change._fields).encode() + b"\n"
    for table in log.tables():
        rows = map(",".join, zip(*map(_written, table.values()), strict=True))
        yield "\n".join([*rows, ""]).encode()


def _written(column: NDArray[Any]) -> list[str]:
    match column.dtype.kind:
        case "b":
            column = np.array(["no", "yes"], dtype=object)[column.astype(np.int64)]
        case "i":
            column = format_values(column, lambda line: str(line or ""))
        case "f":
            column = format_values(
                column, lambda value: "" if math.isnan(value) else f"{value:.15g}"
            )
        case _:
            return _quoted(column.tolist())
    texts: list[str] = column.tolist()
    return texts


def _quoted(texts: list[str]) -> list[str]:
    distinct = set(texts)
    if not _MAY_NEED_CARE.search("\0".join(["", *distinct])):
        return texts
    written = {text: as_text(text) for text in distinct}
    for text, safe in written.items():
        if _NEEDS_QUOTES.search(safe):
            written[text] = '"' + safe.replace('"', '""') + '"'
    return list(map(written.__getitem__, texts))


def summary_table(files: Sequence[Overview]) -> bytes:
    """Spreadsheets need a byte-order mark to show names beyond ASCII."""
    header, rows = summary_rows(files)
    safe = ([as_text(visible(c)) if isinstance(c, str) else c for c in row] for row in rows)
    content = to_csv(header, safe)
    return content if content.isascii() else codecs.BOM_UTF8 + content


def summary_rows(files: Sequence[Overview]) -> tuple[list[str], list[list[object]]]:
    """The header, and a row for each file."""
    is_repair = any(each.after for each in files)
    suffixes = ("_before", "_after") if is_repair else ("",)
    measures = ("errors", "warnings", "notes", "rules", *FIGURES)
    header = ["path", "status", "station", "latitude", "longitude", "elevation"]
    if is_repair:
        header += ["changed", "estimated"]
    header += [measure + suffix for suffix in suffixes for measure in measures]

    def measured(state: CheckOverview | None) -> list[object]:
        if state is None:
            return [None] * len(measures)
        rules = " ".join(failure.rule for failure in state.failures)
        return [*map(state.tally, SEVERITIES), rules, *(getattr(state, name) for name in FIGURES)]

    def row(file: Overview) -> list[object]:
        site = file.site
        place = [site.name, site.latitude, site.longitude, site.elevation] if site else [None] * 4
        states = [
            cell for state in (file.before, file.after)[: len(suffixes)] for cell in measured(state)
        ]
        changes = [file.changed, file.estimated] if is_repair else []
        return [
            file.path.as_posix(),
            file.status,
            *place,
            *changes,
            *states,
            file.problem,
        ]

    return [*header, "problem"], list(map(row, files))
