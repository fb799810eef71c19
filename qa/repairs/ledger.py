"""Following each cell through the steps that change values."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Ints, Mask, differs
from qa.core.weather import Weather
from qa.engine.outcome import Outcome
from qa.physics.margins import Margin
from qa.repairs.changes import Reason
from qa.repairs.intervals import Intervals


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
    """Records the steps and rules that changed each cell. Equal histories are stored once."""

    def __init__(self, original: Weather) -> None:
        self.original = original
        self.estimates: dict[str, Mask] = {}
        self.history_of: dict[str, NDArray[np.int32]] = {}  # places in `reasons`
        self._margins: dict[str, Margin] = {}
        self._histories = [_History()]

    def copy(self) -> "Ledger":
        """A ledger that later records in this one do not change."""
        other = Ledger(self.original)
        other.estimates, other._margins = dict(self.estimates), dict(self._margins)
        other.history_of = {name: each.copy() for name, each in self.history_of.items()}
        other._histories = list(self._histories)
        return other

    @property
    def reasons(self) -> list[Reason]:
        return [
            Reason("+".join(each.steps), "+".join(each.rules), each.estimate)
            for each in self._histories
        ]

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
        reasons, rules = self._rules(changed, findings, follows)
        history = self.history_of.setdefault(column, np.zeros(len(changed), dtype=np.int32))
        cases = (history[changed].astype(np.int64) * len(rules) + reasons) * 2 + guessed[changed]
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

    def _rules(
        self, changed: Mask, findings: Sequence[Outcome], follows: Sequence[str]
    ) -> tuple[Ints, list[str]]:
        """For each changed cell, an index into the returned list of rule ids.

        It is the first rule that failed there, or else the rule that changed a column in `follows`.
        """
        rules = [finding.rule.id for finding in findings] or [""]
        reasons = np.zeros(np.count_nonzero(changed), dtype=np.int64)
        for column in (name for name in follows if name in self.history_of):
            history = self.history_of[column][changed]
            reasons = np.where(history > 0, len(rules) + history, reasons)
        for place, finding in reversed(list(enumerate(findings))):
            reasons[finding.failed[changed]] = place
        return reasons, rules + [next(iter(each.rules), "") for each in self._histories]
