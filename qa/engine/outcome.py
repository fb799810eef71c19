"""What one rule found in one series."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from qa.core.arrays import Floats, Ints, Mask
from qa.core.columns import COLUMNS
from qa.diagnosis.explanation import Explanation
from qa.engine.expressions import Evaluation
from qa.engine.quantities import PHRASES, Quantities
from qa.engine.quantities.unnatural import described
from qa.engine.rule import MISSING_COLUMNS, Rule, Severity
from qa.evidence.oddities import Oddity

_LONG = 100_000  # records


@dataclass(frozen=True, eq=False)
class Outcome:
    """A rule's result for each record. A result for a day or month is set on all its records."""

    rule: Rule
    quantities: Quantities
    failed: Mask
    passed: Mask
    by_stated_clock: "Outcome | None" = None  # the result before a time offset was corrected

    @cached_property
    def failures(self) -> Ints:
        """The failing records, or the first record of each failing day or month."""
        return self._units_where(self.failed)

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(self._of_units(self.failed)))

    @property
    def tested_units(self) -> Ints:
        return self._units_where(self.failed | self.passed)

    @cached_property
    def tested(self) -> int:
        return self.count + int(np.count_nonzero(self._of_units(self.passed)))

    @property
    def untested(self) -> int:
        is_per_record = self.rule.text.per == "record"
        return len(self.failed if is_per_record else self._units) - self.tested

    @property
    def share(self) -> float:
        return self.count / self.tested if self.tested else 0.0

    @property
    def tolerated(self) -> bool:
        return self.count > 0 and self.share <= self.rule.text.tolerate

    @property
    def severity(self) -> Severity:
        if self.tolerated:
            return "note"
        return "error" if self._meets_error_where else self.rule.text.severity

    @cached_property
    def _meets_error_where(self) -> bool:
        if not (self.rule.error_where and self.count):
            return False
        with np.errstate(all="ignore"):
            holds = Evaluation(self.quantities).value(self.rule.error_where).yes
        return bool(np.any(holds & self.failed))

    @cached_property
    def values(self) -> dict[str, Floats]:
        """The rule's `show` values at each failure."""
        evaluation = Evaluation(self.quantities)
        return {
            name: evaluation.numbers(term)[self.failures] for name, term in self.rule.shown.items()
        }

    @cached_property
    def explanations(self) -> list[Explanation]:
        """The explanations that overlap the failures, if the rule has a `diagnosis` key."""
        if not (self.rule.text.diagnosis and self.count):
            return []
        found = self.quantities.diagnosis.of_kind(self.rule.text.diagnosis)
        return [each for each in found if np.any(each.records & self.failed)]

    @cached_property
    def oddities(self) -> list[Oddity]:
        """The oddities on the failing days, if the rule has an `evidence` key."""
        if not (self.rule.text.evidence and self.count):
            return []
        evidence = self.quantities.evidence
        days = evidence.grid.count_by_day(self.failed) > 0
        found = evidence.oddities(self.rule.text.evidence)
        return [each for each in found if days[each.days].mean() > 0.5]

    @property
    def is_worded(self) -> bool:
        """Whether the finding has a message that adds to the list of its first failures."""
        text = self.rule.text
        return text.per == "file" or any((text.message, text.diagnosis, text.evidence))

    @property
    def message(self) -> str:
        """The diagnosis, the rule's message with the first failure's values, or its summary."""
        if self.explanations:
            return " ".join(each.story for each in self.explanations)
        if self.oddities:
            return described(self.oddities, self.quantities.evidence)
        if not (self.rule.text.message and self.count):
            return self.rule.summary
        first = {name: _Number(values[0]) for name, values in self.values.items()}
        message = self.rule.text.message
        if isinstance(message, dict):
            message = " ".join(text for case, text in message.items() if self.values[case][0] == 1)
        phrases = {MISSING_COLUMNS: self._missing_columns()} | {
            name: phrase(self.quantities)
            for name, phrase in PHRASES.items()
            if f"{{{name}}}" in message
        }
        return " ".join(message.split()).format_map({**first, **phrases}) or self.rule.summary

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns that the finding is about."""
        accused = [name for each in self.explanations for name in each.columns]
        accused += [each.measure.columns[0] for each in self.oddities]
        tested = [name for name in COLUMNS if name in self.rule.require.names]
        return tuple(dict.fromkeys(accused or self.rule.text.columns or tested))

    @property
    def excused(self) -> int:
        """How many more failures there would be without the correction of the time offset."""
        stated = self.by_stated_clock
        return int((~self.failed[stated.failures]).sum()) if stated and not stated.tolerated else 0

    def _missing_columns(self) -> str:
        weather = self.quantities.weather
        # A table need not have every column.
        expected = (
            name
            for name in self.rule.text.columns
            if weather.has(name) or weather.abilities.has_every_column
        )
        counts = {name: np.isnan(weather.column(name)[self.failed]).sum() for name in expected}
        return ", ".join(f"{name} in {count:,}" for name, count in counts.items() if count)

    def _of_units(self, records: Mask) -> Mask:
        return records if self.rule.text.per == "record" else records[self._units]

    def _units_where(self, records: Mask) -> Ints:
        if self.rule.text.per == "record":
            return np.flatnonzero(records)
        return self._units[records[self._units]]

    @property
    def _units(self) -> Ints:
        return self.quantities.calendar.groups(self.rule.text.per).first


class _Number(float):
    def __format__(self, style: str) -> str:
        return "?" if math.isnan(self) else super().__format__(style or "g")


def judge(rule: Rule, quantities: Quantities) -> Outcome:
    evaluation = Evaluation(quantities)
    with np.errstate(all="ignore"):  # what overflows or is undefined becomes not testable
        passed, failed = evaluation.value(rule.require)
        if rule.where:
            testable = evaluation.value(rule.where).yes
            passed, failed = passed & testable, failed & testable
    size = len(quantities.weather)
    return Outcome(rule, quantities, _compact(failed, size), _compact(passed, size))


def _compact(verdicts: Mask, size: int) -> Mask:
    """One flag per record. To save memory, a shared array is used where all flags are equal."""
    if not verdicts.ndim:
        return _everywhere(bool(verdicts), size)
    is_uniform = size > _LONG and np.count_nonzero(verdicts) in (0, size)
    return _everywhere(bool(verdicts[0]), size) if is_uniform else verdicts


@lru_cache(maxsize=4)
def _everywhere(verdict: bool, size: int) -> Mask:
    """A read-only array filled with `verdict`, shared by all rules."""
    return np.broadcast_to(np.full(size, verdict), size)
