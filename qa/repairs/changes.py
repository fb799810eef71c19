"""The change log: for each cell that differs, the steps that changed it and the rules why."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from qa.core.arrays import Ints, Mask, differs, spelt
from qa.core.columns import OF_THE_SUN
from qa.core.weather import Origin, Weather
from qa.engine.outcome import Outcome
from qa.physics.margins import Margin
from qa.repairs.intervals import Intervals


class Change(NamedTuple):
    line: int | None  # in the input
    time: str  # the end of the record, in local standard time
    field: str
    old: str
    new: str
    step: str
    rule: str
    estimate: bool
    output_line: int | None
    low: float | None = None  # the 90% interval of an estimate
    high: float | None = None


@dataclass(frozen=True)
class ChangeLog:
    """Changes as a list for each field of Change, since a file has some ten thousand."""

    columns: dict[str, list[Any]]

    @classmethod
    def of(cls, changes: Sequence[Change]) -> "ChangeLog":
        return cls(
            {
                name: [change[place] for change in changes]
                for place, name in enumerate(Change._fields)
            }
        )

    def __len__(self) -> int:
        return len(self.columns["field"])

    def __add__(self, other: "ChangeLog") -> "ChangeLog":
        return ChangeLog({name: own + other.columns[name] for name, own in self.columns.items()})

    @property
    def records(self) -> int:
        """How many records, or lines of the header, were touched."""
        places = zip(*(self.columns[name] for name in ("output_line", "line", "time")), strict=True)
        return len(set(places))


class Edit(NamedTuple):
    """The cells of one column that ended up different."""

    records: Ints
    texts: list[str]


@dataclass(frozen=True)
class _History:
    steps: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    estimate: bool = False

    def then(self, step: str, rule: str, estimate: bool) -> "_History":
        rules = (*self.rules, rule) if rule else self.rules
        steps = tuple(dict.fromkeys((*self.steps, step)))
        return _History(steps, tuple(dict.fromkeys(rules)), self.estimate or estimate)


class Ledger:
    """Follows each cell through a repair. Cells with the same past share one history."""

    def __init__(self, original: Weather) -> None:
        self.original = original
        self.estimates: dict[str, Mask] = {}
        self._margins: dict[str, Margin] = {}
        self._histories = [_History()]
        self._history_of: dict[str, Ints] = {}

    def record(
        self,
        column: str,
        changed: Mask,
        guessed: Mask,
        step: str,
        findings: Sequence[Outcome],
        follows: Sequence[str],
    ) -> None:
        """Note a step's change to one column. `guessed` says where its values are estimates."""
        reasons, rules = self._reasons(changed, findings, follows)
        history = self._history_of.setdefault(column, np.zeros(len(changed), dtype=np.int64))
        cases = (history[changed] * len(rules) + reasons) * 2 + guessed[changed]
        distinct, which = np.unique(cases, return_inverse=True)
        history[changed] = len(self._histories) + which
        for case in distinct.tolist():
            past, reason = divmod(case // 2, len(rules))
            self._histories.append(self._histories[past].then(step, rules[reason], bool(case % 2)))
        self.estimates[column] = self.estimates.get(column, False) | (guessed & changed)

    def record_margin(self, column: str, guessed: Mask, margin: Margin | None) -> None:
        """Note how sure the new estimates of a column are."""
        if guessed.any() and (margin or column in self._margins):
            unknown = Margin.unknown(len(guessed))
            earlier = self._margins.get(column, unknown)
            self._margins[column] = (margin or unknown).where(guessed, earlier)

    def intervals(self, repaired: Weather) -> Intervals:
        estimates = {
            name: guessed & differs(repaired.column(name), self.original.column(name))
            for name, guessed in self.estimates.items()
        }
        return Intervals(repaired, estimates, self._margins)

    def _reasons(
        self, changed: Mask, findings: Sequence[Outcome], follows: Sequence[str]
    ) -> tuple[Ints, list[str]]:
        """For each cell the first rule that failed there, else the reason for what it follows."""
        rules = [finding.rule.id for finding in findings] or [""]
        reasons = np.zeros(np.count_nonzero(changed), dtype=np.int64)
        for column in (name for name in follows if name in self._history_of):
            history = self._history_of[column][changed]
            reasons = np.where(history > 0, len(rules) + history, reasons)
        for place, finding in reversed(list(enumerate(findings))):
            reasons[finding.failed[changed]] = place
        return reasons, rules + [next(iter(each.rules), "") for each in self._histories]

    @property
    def origin(self) -> Origin | None:
        """The file that can take every change. Without one, the result is a tidy table."""
        origin = self.original.origin
        return origin if origin and all(map(origin.holds, self._history_of)) else None

    def edits(self, repaired: Weather) -> dict[str, Edit]:
        original, origin, edits = self.original, self.origin, {}
        for column in (name for name in repaired.columns if name in self._history_of):
            records = np.flatnonzero(differs(repaired.column(column), original.column(column)))
            new = repaired.column(column)[records]
            decimals = original.decimals(column)
            edits[column] = Edit(
                records, origin.spell(column, new, decimals) if origin else spelt(new, _plain)
            )
        return edits

    def estimated_shares(self, repaired: Weather, daylight: Mask) -> dict[str, float]:
        """For each column that has estimates, their share of its values; for light, by day."""
        shares = {}
        for name in (name for name in repaired.columns if name in self.estimates):
            values = repaired.column(name)
            counted = ~np.isnan(values) & (daylight if name in OF_THE_SUN else True)
            guessed = counted & self.estimates[name] & differs(values, self.original.column(name))
            if guessed.any():
                shares[name] = float(f"{guessed.sum() / counted.sum():.3g}")
        return shares

    def log(self, edits: dict[str, Edit], sources: Ints, intervals: Intervals) -> ChangeLog:
        """In the order of the file. `sources` maps the lines as they now stand to the input's."""
        if not edits:
            return ChangeLog.of([])
        original, origin = self.original, self.origin
        old = [
            origin.texts(edit.records, name)
            if origin
            else spelt(original.column(name)[edit.records], _plain)
            for name, edit in edits.items()
        ]
        records = np.concatenate([edit.records for edit in edits.values()])
        order = np.argsort(records, kind="stable")
        records = records[order]
        histories = np.concatenate(
            [self._history_of[name][edit.records] for name, edit in edits.items()]
        )[order]
        lines = original.lines[records] if original.lines is not None else np.zeros_like(records)

        inputs = sources[lines - 1] if original.origin else lines

        def picked(values: Iterable[object], places: Ints) -> list[Any]:
            return list(np.array(list(values), dtype=object)[places].tolist())

        bounds = np.hstack([intervals.bounds(name, edit.records) for name, edit in edits.items()])
        ends = bounds.astype(object)
        ends[np.isnan(bounds)] = None
        low, high = ends[:, order].tolist()
        return ChangeLog(
            {
                "line": [line or None for line in inputs.tolist()],
                "time": picked(original.calendar.stamps(), records),
                "field": picked(
                    chain(*([name] * len(edit.records) for name, edit in edits.items())), order
                ),
                "old": picked(chain(*old), order),
                "new": picked(chain(*(edit.texts for edit in edits.values())), order),
                "step": picked(("+".join(each.steps) for each in self._histories), histories),
                "rule": picked(("+".join(each.rules) for each in self._histories), histories),
                "estimate": picked((each.estimate for each in self._histories), histories),
                "output_line": lines.tolist() if origin else [None] * len(lines),
                "low": low,
                "high": high,
            }
        )


def _plain(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.15g}"
