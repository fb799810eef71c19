"""The data of the day explorer, packed for templates/explorer.js."""

import base64
import gzip
import json
from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np

from qa.core.arrays import Floats, Ints, differs, run_edges
from qa.core.columns import COLUMNS, as_title
from qa.repairs.changes import ChangeLog, Reason
from qa.reporting.charts.year import gravest_by_day
from qa.reporting.versions import Versions, cells_in_a_day

_MOST_VALUES = 2_000_000  # of the input; a longer series keeps the days that matter most
_MOST_BYTES = 700_000  # for a year; beyond this, values are rounded to their column's decimals


class _Packer:
    def __init__(self, versions: Versions, log: ChangeLog | None, first_row: int) -> None:
        self._versions, self._log = versions, log
        self._width = cells_in_a_day(versions.step)
        self._reasons = list(log.reasons) if log else []
        self._of_lines = self._reasons_of_lines()
        self.rows = self._chosen_rows(first_row)

    def content(self, is_exact: bool) -> dict[str, Any]:
        versions = self._versions
        calendar = versions.last.assessment.weather.calendar
        is_mean = versions.step != calendar.step
        first_cell = versions.cells(versions.last, slice(1))[0] % self._width
        first_end = calendar.at(slice(1)).end_minute[0] - first_cell * versions.step / 60
        return {
            "minutes": versions.step / 60,
            "firstEnd": versions.step / 60 if is_mean else float(first_end),
            "isMean": is_mean,
            "stages": [each.label for each in versions.each],
            "dayCount": len(versions.dates),
            "days": [
                [row, str(versions.dates[row]), versions.label(row)] for row in self.rows.tolist()
            ],
            "columns": [self._column(name, is_exact) for name in versions.columns],
            "reasons": self._reasons,
            "flags": list(self._flags()),
        }

    def _column(self, name: str, is_exact: bool) -> dict[str, Any]:
        versions = self._versions
        own = max(each.assessment.weather.decimals(name) for each in versions.each)
        decimals = own if is_exact else COLUMNS[name].decimals
        old, new = (self._kept(versions.values(v, name)) for v in (versions.first, versions.last))
        reasons, low, high = self._changes_in(name)
        changed = np.flatnonzero(differs(new, old) | (reasons >= 0))
        reasons = np.where(reasons >= 0, reasons, self._kept(self._of_lines))
        return {
            "name": name,
            "title": as_title(name),
            "unit": COLUMNS[name].unit,
            "decimals": decimals,
            "before": _steps(old, decimals),
            "changed": _steps(changed.astype(np.float64), 0),
            "reasons": reasons[changed].astype(int).tolist(),
            **{
                key: _steps(values[changed], decimals)
                for key, values in (("after", new), ("low", low), ("high", high))
            },
        }

    def _changes_in(self, name: str) -> tuple[Floats, Floats, Floats]:
        """For each cell: its reason or -1, and the ends of its interval."""
        versions = self._versions
        reasons = np.full((len(versions.dates), self._width), -1.0)
        bounds = [np.full_like(reasons, np.nan)] * 2
        for cells in (
            each for each in (self._log.cells if self._log else ()) if each.column == name
        ):
            reasons.flat[versions.cells(versions.last, cells.records)] = cells.reasons
            if versions.step == versions.last.assessment.weather.calendar.step:
                bounds = [
                    versions.means(versions.last, each.astype(np.float64), cells.records)
                    for each in cells.bounds
                ]
        return self._kept(reasons), self._kept(bounds[0]), self._kept(bounds[1])

    def _reasons_of_lines(self) -> Floats:
        """For each cell, the reason why its whole record was moved, added or dropped; or -1."""
        versions = self._versions
        grid = np.full((len(versions.dates), self._width), -1.0)
        row_of = {day: row for row, day in enumerate(versions.dates)}
        half = versions.last.assessment.weather.calendar.step // 2
        places: dict[Reason, int] = {}
        for change in (each for each in (self._log.of_lines if self._log else ()) if each.time):
            day, _, clock = change.time.partition(" ")
            hours, minutes = map(int, clock.split(":"))
            cell = min((3600 * hours + 60 * minutes - half) // versions.step, self._width - 1)
            if (row := row_of.get(date.fromisoformat(day))) is not None:
                reason = Reason(change.step, change.rule, False)
                grid[row, cell] = places.setdefault(reason, len(self._reasons) + len(places))
        self._reasons += places
        return grid

    def _flags(self) -> Iterator[dict[str, Any]]:
        for stage, version in enumerate(self._versions.each):
            for finding in (
                each for each in version.assessment.findings if each.severity != "note"
            ):
                marked = self._versions.marked(version, finding.failed)
                yield {
                    "stage": stage,
                    "rule": finding.rule.id,
                    "severity": finding.severity,
                    "per": finding.rule.text.per,
                    "columns": finding.columns,
                    "edges": _steps(run_edges(marked[self.rows].ravel()).ravel().astype(float), 0),
                }

    def _chosen_rows(self, first_row: int) -> Ints:
        versions = self._versions
        rows = np.flatnonzero([day is not None for day in versions.dates])
        most = _MOST_VALUES // (self._width * len(versions.columns))
        if len(rows) <= most:
            return rows
        weights = gravest_by_day(versions, versions.first)
        weights += np.any([versions.change(name).any(axis=1) for name in versions.columns], axis=0)
        weights[first_row] = weights.max() + 1
        return np.sort(rows[np.argsort(-weights[rows], kind="stable")[:most]])

    def _kept(self, grid: Floats) -> Floats:
        return grid[self.rows].ravel()


def packed(versions: Versions, log: ChangeLog | None, start: tuple[int, str]) -> str:
    """JSON, in gzip and then in Base64. `start` is the day and the column to open with."""
    packer = _Packer(versions, log, start[0])
    for is_exact in (True, False):
        content = packer.content(is_exact) | {"start": start}
        data = gzip.compress(json.dumps(content, separators=(",", ":")).encode(), 4, mtime=0)
        if len(data) <= _MOST_BYTES * max(len(packer.rows) / 366, 1):
            break
    return base64.b64encode(data).decode()


def _steps(values: Floats, decimals: int) -> list[int | None]:
    """Each value less the last known one, in units of the last decimal. That packs smaller."""
    is_known = ~np.isnan(values)
    whole = np.rint(values[is_known].clip(-1e12, 1e12) * 10**decimals).astype(np.int64)
    steps = np.full(len(values), None, dtype=object)
    steps[is_known] = np.diff(whole, prepend=0)
    return list(steps.tolist())
