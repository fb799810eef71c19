"""The change log: for each changed cell, the steps that changed it and the rules that caused it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Ints, Singles, Texts, blocks
from qa.core.calendar import Calendar

Table = dict[str, NDArray[Any]]  # an array for each field of Change


class Change(NamedTuple):
    line: int  # in the input; 0 if it has none
    time: str  # the end of the record, in local standard time
    field: str
    old: str
    new: str
    step: str
    rule: str
    estimate: bool
    output_line: int
    low: float = np.nan  # the 90% interval of an estimate
    high: float = np.nan


class Reason(NamedTuple):
    """Why a cell has its value. Several steps or rules are joined by a plus sign."""

    step: str
    rule: str
    estimate: bool


@dataclass(frozen=True, eq=False)
class ChangedCells:
    """The changed cells of one column, in the order of their records."""

    column: str
    records: Ints
    old: Texts
    new: Texts
    reasons: NDArray[np.int32]  # places in `ChangeLog.reasons`
    bounds: Singles  # a row of the low ends of the intervals, and one of the high ends
    decimals: int

    def at(self, block: slice) -> Table:
        part = slice(*self.records.searchsorted([block.start, block.stop]))
        records = self.records[part]
        low, high = self.bounds[:, part].astype(np.float64).round(self.decimals)
        return {
            "record": records,
            "field": np.array([self.column], dtype=object).repeat(len(records)),
            "old": self.old[part],
            "new": self.new[part],
            "reason": self.reasons[part],
            "low": low,
            "high": high,
        }


@dataclass(frozen=True, eq=False)
class ChangeLog:
    """All changes of a repair. There can be millions, so rows are made one block at a time."""

    of_lines: Sequence[Change]  # changes of whole lines or records; they come first
    cells: Sequence[ChangedCells]
    reasons: Sequence[Reason]
    calendar: Calendar  # of the repaired weather
    lines: Ints  # of each record, in the input
    output_lines: Ints

    def __len__(self) -> int:
        return len(self.of_lines) + sum(len(each.records) for each in self.cells)

    @cached_property
    def records(self) -> int:
        """How many records, or lines of the header, were touched."""
        is_touched = np.zeros(len(self.lines), dtype=bool)
        for each in self.cells:
            is_touched[each.records] = True
        if not self.of_lines:
            return int(is_touched.sum())
        places = {(each.output_line, each.line, each.time) for each in self.of_lines}
        rewritten = [each.output_line for each in self.of_lines]
        maybe = np.flatnonzero(is_touched & np.isin(self.output_lines, rewritten))
        again = 0
        for records in (maybe[block] for block in blocks(len(maybe))):
            lines = (each[records].tolist() for each in (self.output_lines, self.lines))
            stamps = self.calendar.at(records).stamps()
            again += len(places.intersection(zip(*lines, stamps, strict=True)))
        return len(places) + int(is_touched.sum()) - again

    @property
    def counts(self) -> Counter[str]:
        """The number of changes in each field."""
        of_cells = Counter({each.column: len(each.records) for each in self.cells})
        return Counter(each.field for each in self.of_lines) + of_cells

    @cached_property
    def estimates(self) -> Counter[str]:
        """The number of estimates in each field."""
        is_estimate = np.array([each.estimate for each in self.reasons], dtype=bool)
        return Counter({each.column: int(is_estimate[each.reasons].sum()) for each in self.cells})

    def tables(self) -> Iterator[Table]:
        """The rows in order. The first table may be empty."""
        kinds = {int: np.int64, str: object, bool: bool, float: np.float64}
        yield {
            name: np.array([change[place] for change in self.of_lines], dtype=kinds[kind])
            for place, (name, kind) in enumerate(Change.__annotations__.items())
        }
        if self.cells:
            yield from map(self._of_records, blocks(len(self.lines)))

    def _of_records(self, block: slice) -> Table:
        parts = [each.at(block) for each in self.cells]
        order = np.argsort(np.concatenate([each["record"] for each in parts]), kind="stable")
        cells = {name: np.concatenate([each[name] for each in parts])[order] for name in parts[0]}
        records, reasons = cells["record"], cells["reason"]
        distinct, which = np.unique(records, return_inverse=True)
        step, rule, estimate = np.array(self.reasons, dtype=object).T
        return {
            "line": self.lines[records],
            "time": self.calendar.at(distinct).stamps()[which],
            "field": cells["field"],
            "old": cells["old"],
            "new": cells["new"],
            "step": step[reasons],
            "rule": rule[reasons],
            "estimate": estimate.astype(bool)[reasons],
            "output_line": self.output_lines[records],
            "low": cells["low"],
            "high": cells["high"],
        }
