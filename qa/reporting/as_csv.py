"""Tables as CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from qa.repairs.changes import Change

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_RISKY_START = ("=", "+", "-", "@", "\t", "\r", "'")


def to_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return out.getvalue().encode()


def as_text(cell: str) -> str:
    """Put an apostrophe before text from a file that a spreadsheet would run as a formula."""
    return f"'{cell}" if cell.startswith(_RISKY_START) and not _NUMBER.fullmatch(cell) else cell


def change_log(changes: Iterable[Change]) -> bytes:
    rows = (
        (
            line,
            time,
            field,
            as_text(old),
            as_text(new),
            as_text(step),
            rule,
            "yes" if guess else "no",
            output,
        )
        for line, time, field, old, new, step, rule, guess, output in changes
    )
    return to_csv(Change._fields, rows)
