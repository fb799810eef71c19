"""The change log: for each cell that differs, the steps that changed it and the rules why."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qa.arrays import Ints, Mask, differs
from qa.engine.outcome import Outcome
from qa.weather import Weather


class Change(NamedTuple):
    line: int | None  # in the input
    time: str  # the end of the record, in local standard time
    field: str
    old: str
    new: str
    step: str
    rule: str
    estimate: bool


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
        self._original = original
        self._histories = [_History()]
        self._history_of: dict[str, Ints] = {}

    def record(
        self, column: str, changed: Mask, step: str, findings: Sequence[Outcome], estimate: bool
    ) -> None:
        # A cell is put down to the first rule that failed there, else to the step's first finding.
        rules = [finding.rule.id for finding in findings] or [""]
        blamed = np.zeros(np.count_nonzero(changed), dtype=np.int64)
        for place, finding in reversed(list(enumerate(findings))):
            blamed[finding.failed[changed]] = place
        history = self._history_of.setdefault(column, np.zeros(len(changed), dtype=np.int64))
        pairs, which = np.unique(history[changed] * len(rules) + blamed, return_inverse=True)
        history[changed] = len(self._histories) + which
        for past, rule in (divmod(pair, len(rules)) for pair in pairs.tolist()):
            self._histories.append(self._histories[past].then(step, rules[rule], estimate))

    def changes(self, repaired: Weather) -> list[Change]:
        """One entry for each cell that ended up different, in the order of the file."""
        original, origin = self._original, self._original.origin
        times = original.calendar.stamps()
        labels = [("+".join(h.steps), "+".join(h.rules), h.estimate) for h in self._histories]
        found: list[tuple[int, Change]] = []
        for column in (name for name in repaired.columns if name in self._history_of):
            old, new = original.column(column), repaired.column(column)
            decimals = original.decimals(column)
            for record in np.flatnonzero(differs(new, old)).tolist():
                line = original.line(record)
                if origin and line:
                    texts = origin.cell(line, column), origin.spell(column, new[record], decimals)
                else:
                    texts = _plain(old[record]), _plain(new[record])
                label = labels[self._history_of[column][record]]
                found.append((record, Change(line, times[record], column, *texts, *label)))
        return [change for _, change in sorted(found, key=lambda entry: entry[0])]


def _plain(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.15g}"
