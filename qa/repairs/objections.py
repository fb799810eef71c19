"""What the gate says against a change, for the repair to heed and for the user to read."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from qa.core.arrays import Mask
from qa.core.columns import in_words, triad_of
from qa.diagnosis.explanation import Explanation, when
from qa.repairs.causes import CauseChange
from qa.repairs.gate import Refusal, refusal_of
from qa.repairs.suspicion import Doubt


@dataclass(frozen=True, eq=False)
class Objection:
    rules: tuple[str, ...]  # whose findings led to the change
    columns: tuple[str, ...]
    records: Mask
    message: str
    is_heeded: bool  # false if the user chose the change, so that it is made all the same
    is_for_the_stated: bool  # the column is sound, and the others may be computed from it
    explanation: Explanation | None

    @cached_property
    def doubt(self) -> Doubt:
        """The cells whose symptoms are not to be mended, since they share the fault that stays."""
        return Doubt("", triad_of(*self.columns) or self.columns, self.records, None)

    def as_dict(self) -> dict[str, Any]:
        """Its entry under `objections` in JSON."""
        return {
            "rules": list(self.rules),
            "columns": list(self.columns),
            "message": self.message,
            "heeded": self.is_heeded,
        }


def objections_to(
    changes: Iterable[CauseChange], trusted: Collection[str], spares_impossible: bool
) -> list[Objection]:
    """With `spares_impossible`, a few impossible values may still be mended in each stretch."""
    found = []
    for change in changes:
        if refusal := refusal_of(change):
            objection = _objection(change, refusal, trusted)
            if spares_impossible and change.impossible is not None:
                objection = replace(objection, records=objection.records & ~change.impossible)
            found.append(objection)
            if change.explanation and objection.is_heeded:
                break  # the explanations after it build on it
    return found


def _objection(change: CauseChange, refusal: Refusal, trusted: Collection[str]) -> Objection:
    grid, columns = change.before.grid, (refusal.only,) if refusal.only else change.columns
    records = grid.records_on(change.days)
    rules = (
        finding.rule.id
        for step in change.written
        for finding in step.findings
        if (finding.failed & records).any()
        and (change.explanation is None or change.explanation in finding.explanations)
    )
    is_chosen = not all(step.is_verified for step in change.written) or any(
        name in trusted for column in columns for name in triad_of(column)
    )
    subject = f"{in_words(*columns)} {when(records, grid.calendar)}"
    said = f"As asked, the repair changed {subject}" if is_chosen else f"Not repaired: {subject}"
    return Objection(
        tuple(dict.fromkeys(rules)),
        columns,
        records,
        f"{said}. {refusal.reason}",
        not is_chosen,
        refusal.only is not None,
        change.explanation,
    )
