"""The outcome of mending a series, gathered from its parts."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats, Ints, differs, spelt
from qa.core.calendar import DAY
from qa.core.columns import IRRADIANCE, OF_THE_SUN
from qa.core.parts import Part
from qa.core.weather import Origin, Weather
from qa.physics.margins import SumError
from qa.repairs.changes import ChangedCells, Reason
from qa.repairs.mending import Mending


class _Edits(NamedTuple):
    records: Ints
    values: Floats
    reasons: NDArray[np.int32]
    low: Floats
    high: Floats


class Mended:
    def __init__(self, original: Weather) -> None:
        self.reasons: list[Reason] = []
        self.declined: dict[str, list[str]] = {}
        self._original = original
        self._edits: dict[str, list[_Edits]] = {}
        self._errors: dict[str, SumError] = {}
        self._known: Counter[str] = Counter()  # values of each column; of light, by day
        self._estimated: Counter[str] = Counter()

    def add(self, part: Part, mending: Mending) -> None:
        weather, ledger = mending.current.weather, mending.ledger
        intervals = ledger.intervals(weather)
        for name in (name for name in weather.columns if name in ledger.history_of):
            values = weather.column(name)
            changed = np.flatnonzero(differs(values, part.weather.column(name)) & part.is_own)
            reasons = ledger.history_of[name][changed] + len(self.reasons)
            edits = _Edits(
                part.records[changed], values[changed], reasons, *intervals.bounds(name, changed)
            )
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
        for rule, columns in mending.declined().items():
            self.declined[rule] = list(dict.fromkeys([*self.declined.get(rule, ()), *columns]))

    @property
    def origin(self) -> Origin | None:
        """The file that can take every change. Without one, the result is a tidy table."""
        origin = self._original.origin
        return origin if origin and all(map(origin.holds, self._edits)) else None

    @property
    def estimated_shares(self) -> Mapping[str, float]:
        """For each column that has estimates, their share of its values; for light, by day."""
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

    def taken(self) -> tuple[dict[str, Floats], list[ChangedCells]]:
        """The new columns, and the cells in which they differ. This can be called once."""
        original, origin = self._original, self.origin
        columns, cells = {}, []
        for name in [name for name in {**original.columns, **self._edits} if name in self._edits]:
            edits = _in_order(self._edits.pop(name))
            columns[name] = original.column(name).copy()
            columns[name][edits.records] = edits.values
            if origin:
                old = origin.texts(edits.records, name)
                new = origin.spell(name, edits.values, original.decimals(name))
            else:
                old = spelt(original.column(name)[edits.records], _plain)
                new = spelt(edits.values, _plain)
            cells.append(
                ChangedCells(name, edits.records, old, new, edits.reasons, edits.low, edits.high)
            )
        return columns, cells


def _in_order(parts: list[_Edits]) -> _Edits:
    order = np.argsort(np.concatenate([each.records for each in parts]), kind="stable")
    return _Edits(*(np.concatenate(arrays)[order] for arrays in zip(*parts, strict=True)))


def _plain(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.15g}"
