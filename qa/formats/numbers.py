"""Numbers as people and spreadsheets spell them, for the cells that are not plain decimals."""

import math
import re
import unicodedata

_NO_VALUE = re.compile(
    r"-*|[–—…?×]|/+|\*+|\.+|[-+]?nan|n\.?/?a\.?|<na>|null|none|nil|missing|#[a-zü/0]+[!?]?", re.I
)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.I | re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(_\d{3})+(\.\d*)?", re.ASCII)
_LARGEST = 1e15


def bare(cell: str) -> str:
    """Strip quotes and padding, and normalise Unicode digits and signs."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    return cell.strip().strip('"').strip()


def means_no_value(cell: str) -> bool:
    """Whether the cell means "no value", such as `NaN`, `n/a`, `--` or `#DIV/0!`."""
    return bool(_NO_VALUE.fullmatch(bare(cell)))


def read_number(cell: str, point: str = ".", grouping: str = "") -> float | None:
    """Parse a cell: NaN if it means "no value", and None if it is not a number.

    `grouping` holds the marks between thousands.
    """
    text = bare(cell)
    if _NO_VALUE.fullmatch(text):
        return math.nan
    if "_" in text:
        return None
    # Python reads _ between thousands. Any other mark becomes ?, and so makes the cell no number.
    marks = dict.fromkeys(grouping, "_") | {point: "."}
    text = re.sub(r"[.,' ]", lambda mark: marks.get(mark[0], "?"), text)
    if not (_NUMBER.fullmatch(text) or _GROUPED.fullmatch(text)):
        return None
    return value if abs(value := float(text)) < _LARGEST else None
