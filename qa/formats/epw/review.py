"""The review of one header line: its faults for EnergyPlus, and its corrected cells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from qa.formats.epw import energyplus
from qa.formats.numbers import read_number
from qa.formats.text import decode_name


@dataclass
class Review:
    cells: list[bytes]  # after the keyword; the review functions correct them in place
    fatal: list[str] = field(default_factory=list)  # causes for which EnergyPlus stops
    misread: list[str] = field(default_factory=list)

    @property
    def has_faults(self) -> bool:
        return bool(self.fatal or self.misread)

    @property
    def available(self) -> int:
        """How many cells EnergyPlus finds. If it needs more, it takes them from the next line."""
        return len(self.cells) - (not self.cells[-1].strip(b" "))

    @property
    def filled(self) -> list[bytes]:
        """The cells without the empty ones that a spreadsheet adds at the end."""
        last = max((place for place, cell in enumerate(self.cells) if cell.strip()), default=-1)
        return self.cells[: last + 1]

    def replace_filled(self, cells: Sequence[bytes]) -> None:
        padding = self.cells[len(self.filled) :]
        self.cells = [*cells, *padding[max(len(cells) - len(self.filled), 0) :]]


def meant_number(cell: bytes) -> float | None:
    value = read_number(decode_name(cell).removeprefix("'"))
    return None if value is None or math.isnan(value) else value


def count_cell(cell: bytes, count: int) -> bytes:
    """A cell for `count`: the old cell if EnergyPlus reads this count from it, else a new one."""
    return cell if cell.strip() and energyplus.number(cell) == count else b"%d" % count


def joined(cells: Sequence[bytes]) -> bytes:
    """Join a name that commas have split, with spaces in place of the commas."""
    first, *others = b",".join(cells).split(b",")
    return first + b"".join(part if part.startswith(b" ") else b" " + part for part in others)
