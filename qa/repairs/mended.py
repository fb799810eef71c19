"""The outcome of mending a series, gathered from its parts."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats, Singles, differs, format_values
from qa.core.calendar import DAY
from qa.core.columns import IRRADIANCE, OF_THE_SUN
from qa.core.parts import Part
from qa.core.weather import Origin, Weather
from qa.physics.margins import SumError
from qa.repairs.changes import ChangedCells, Reason
from qa.repairs.mending import Mending


class _Edits(NamedTuple):
    records: NDArray[np.int32]
    reasons: NDArray[np.int32]
    bounds: Singles


class Mended:
    def __init__(self, original: Weather) -> None:
        self.columns: dict[str, Floats] = {}  # those that a step wrote to
        self.reasons: list[Reason] = []
        self.declined: dict[str, list[str]] = {}
        self.objections: list[dict[str, Any]] = []
        self._original = original
        self._edits: dict[str, list[_Edits]] = {}
        self._errors: dict[str, SumError] = {}
        self._known: Counter[str] = Counter()  # values in each column; daytime only for light
        self._estimated: Counter[str] = Counter()

    def add(self, part: Part, mending: Mending) -> None:
        weather, ledger = mending.current.weather, mending.ledger
        intervals = ledger.intervals(weather)
        for name in (name for name in weather.columns if name in ledger.history_of):
            values = weather.column(name)
            changed = np.flatnonzero(differs(values, part.weather.column(name)) & part.is_own)
            reasons = ledger.history_of[name][changed] + len(self.reasons)
            records, bounds = part.records[changed], intervals.bounds(name, changed)
            if name not in self.columns:
                self.columns[name] = self._original.column(name).copy()
            self.columns[name][records] = values[changed]
            edits = _Edits(records.astype(np.int32), reasons, bounds.astype(np.float32))
            self._edits.setdefault(name, []).append(edits)
        self.reasons += ledger.reasons

        is_day = mending.current.quantities.sun.cos_zenith > 0
        for name in filter(weather.has, weather.columns):
            counted = part.is_own & ~np.isnan(weather.column(name))
            counted &= is_day if name in OF_THE_SUN else True
            self._known[name] += int(counted.sum())
            self._estimated[name] += int(np.sum(counted & intervals.estimates.get(name, False)))
        days = self._original.calendar.timeline[part.records] // DAY
        days -= self._original.calendar.timeline.min() // DAY
        for name, error in intervals.of_sums(part.is_own, days).items():
            self._errors[name] = self._errors[name] + error if name in self._errors else error
        for each in mending.standing_objections():
            if each.records[part.is_own].any() and each.as_dict() not in self.objections:
                self.objections.append(each.as_dict())
        for rule, columns in mending.declined().items():
            self.declined[rule] = list(dict.fromkeys([*self.declined.get(rule, ()), *columns]))

    @property
    def origin(self) -> Origin | None:
        """The source file, if it has every changed column. Otherwise the result is tidy CSV."""
        origin = self._original.origin
        return origin if origin and all(map(origin.holds, self.columns)) else None

    @property
    def estimated_shares(self) -> Mapping[str, float]:
        """The share of estimates in each column that has some. For light, only daytime counts."""
        estimated = (+self._estimated).items()
        return {name: float(f"{count / self._known[name]:.3g}") for name, count in estimated}

    @property
    def uncertainty(self) -> Mapping[str, float]:
        """Half-widths: of each total of sunlight in kWh/m², and of the mean dry bulb in K."""
        kilowatt_hours, found = self._original.calendar.hours_per_record / 1000, {}
        for name, error in self._errors.items():
            if name in IRRADIANCE:
                found[f"{name}_total"] = error.half_width * kilowatt_hours
            else:
                found[f"{name}_mean"] = error.half_width / self._known[name]
        return {name: float(f"{half:.2g}") for name, half in found.items() if half > 0}

    def changed_cells(self) -> list[ChangedCells]:
        """The changed cells of each column. Call this once, after the last part."""
        names = (
            name for name in {**self._original.columns, **self.columns} if name in self.columns
        )
        return [self._changed_in(name) for name in names]

    def _changed_in(self, name: str) -> ChangedCells:
        records, reasons, bounds = map(np.hstack, zip(*self._edits.pop(name), strict=True))
        order = np.argsort(records, kind="stable")
        records, decimals = records[order].astype(np.int64), self._original.decimals(name)
        values = self.columns[name][records]
        if origin := self.origin:
            old, new = origin.texts(records, name), origin.new_texts(name, values, decimals)
        else:
            old, new = (
                format_values(self._original.column(name)[records], _plain),
                format_values(values, _plain),
            )
        # A format may be too coarse to show a change, or have no code for a missing value.
        kept = (new != old) & np.not_equal(new, np.array(None))
        order = order[kept]
        cells = records[kept], old[kept], new[kept], reasons[order], bounds[:, order]
        return ChangedCells(name, *cells, decimals)


def _plain(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.15g}"
