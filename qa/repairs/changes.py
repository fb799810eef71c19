"""The change log: for each cell that differs, the steps that changed it and the rules why."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qa.arrays import Ints, Mask, differs
from qa.engine.outcome import Outcome
from qa.repairs.step import Proposal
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
    output_line: int | None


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
        self._histories = [_History()]
        self._history_of: dict[str, Ints] = {}

    def record(
        self, column: str, changed: Mask, step: str, findings: Sequence[Outcome], proposal: Proposal
    ) -> bool:
        """Note a step's change to one column, and return whether any new value is an estimate."""
        estimate = proposal.estimate
        guessed = np.broadcast_to(
            estimate if isinstance(estimate, bool) else estimate.get(column, False), changed.shape
        )
        reasons, rules = self._reasons(changed, findings, proposal.follows)
        history = self._history_of.setdefault(column, np.zeros(len(changed), dtype=np.int64))
        cases = (history[changed] * len(rules) + reasons) * 2 + guessed[changed]
        distinct, which = np.unique(cases, return_inverse=True)
        history[changed] = len(self._histories) + which
        for case in distinct.tolist():
            past, reason = divmod(case // 2, len(rules))
            self._histories.append(self._histories[past].then(step, rules[reason], bool(case % 2)))
        return bool(guessed[changed].any())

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

    def changes(self, repaired: Weather, sources: Ints) -> list[Change]:
        """An entry for each cell that ended up different. `sources` maps lines to the input's."""
        original, origin = self.original, self.original.origin
        times = original.calendar.stamps() if self._history_of else []
        labels = [("+".join(h.steps), "+".join(h.rules), h.estimate) for h in self._histories]
        found: list[tuple[int, Change]] = []
        for column in (name for name in repaired.columns if name in self._history_of):
            old, new = original.column(column), repaired.column(column)
            decimals = original.decimals(column)
            for record in np.flatnonzero(differs(new, old)).tolist():
                line = original.line(record)
                if origin and line:
                    was, now = (
                        origin.cell(line, column),
                        origin.spell(column, new[record], decimals),
                    )
                    source = int(sources[line - 1]) or None
                else:
                    was, now, source = _plain(old[record]), _plain(new[record]), line
                steps, rules, estimate = labels[self._history_of[column][record]]
                change = Change(
                    source, times[record], column, was, now, steps, rules, estimate, line
                )
                found.append((record, change))
        return [change for _, change in sorted(found, key=lambda entry: entry[0])]


def _plain(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.15g}"
