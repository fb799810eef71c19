"""Tables as CSV that is safe to open in a spreadsheet."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from qa.engine.rule import SEVERITIES
from qa.repairs.changes import ChangeLog
from qa.reporting.overview import FIGURES, Overview, State

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_NEEDS_QUOTES = re.compile('[,"\r\n]')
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


def change_log(log: ChangeLog) -> bytes:
    def written(cells: list[Any]) -> Iterator[str]:
        return map({cell: _written(cell) for cell in set(cells)}.__getitem__, cells)

    rows = map(",".join, zip(*map(written, log.columns.values()), strict=True))
    return "\n".join([",".join(log.columns), *rows, ""]).encode()


def _written(cell: str | float | bool | None) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    text = as_text(cell)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def summary_table(files: Sequence[Overview]) -> bytes:
    """A row for each file. Spreadsheets need a byte-order mark to show names beyond ASCII."""
    is_repair = any(each.after for each in files)
    suffixes = ("_before", "_after") if is_repair else ("",)
    measures = ("errors", "warnings", "notes", "rules", *FIGURES)
    header = ["path", "status", "station", "latitude", "longitude", "elevation"]
    header += ["changed", "estimated"] * is_repair + [m + s for s in suffixes for m in measures]

    def measured(state: State | None) -> list[object]:
        if state is None:
            return [None] * len(measures)
        rules = " ".join(failure.rule for failure in state.failures)
        return [*map(state.tally, SEVERITIES), rules, *(getattr(state, name) for name in FIGURES)]

    def row(file: Overview) -> list[object]:
        site = file.site
        place = (
            [as_text(site.name), site.latitude, site.longitude, site.elevation]
            if site
            else [None] * 4
        )
        states = [
            cell for state in (file.before, file.after)[: len(suffixes)] for cell in measured(state)
        ]
        changes = [file.changed, file.estimated] * is_repair
        return [
            as_text(file.path.as_posix()),
            file.status,
            *place,
            *changes,
            *states,
            as_text(file.problem),
        ]

    content = to_csv([*header, "problem"], map(row, files))
    return content if content.isascii() else codecs.BOM_UTF8 + content
