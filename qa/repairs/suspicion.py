"""Suspect cells: those with a diagnosed fault, or under a `hold` rule, that is not yet repaired.

Steps neither read nor write them. Mending their symptoms one by one would spoil sound values.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation
from qa.engine.assessment import Assessment


@dataclass(frozen=True, eq=False)
class Doubt:
    rule: str
    columns: tuple[str, ...]
    records: Mask
    explanation: Explanation | None  # None for a rule that a recipe lists under `hold`


@dataclass(frozen=True, eq=False)
class Suspicion:
    doubts: tuple[Doubt, ...] = ()

    @classmethod
    def of(
        cls, assessment: Assessment, hold: Sequence[str], trusted: Collection[str]
    ) -> "Suspicion":
        diagnosed = [rule.id for rule in assessment.rules if rule.text.diagnosis]
        doubts = []
        for finding in assessment.acted_on(dict.fromkeys([*hold, *diagnosed])):
            doubts += [
                Doubt(finding.rule.id, _untrusted(each.columns, trusted), each.records, each)
                for each in finding.explanations
                if not is_overruled(each, trusted)
            ]
            if not finding.explanations and finding.rule.id in hold:
                columns = _untrusted(finding.rule.text.columns, trusted)
                doubts.append(Doubt(finding.rule.id, columns, finding.failed, None))
        return cls(tuple(each for each in doubts if each.columns))

    def without(self, rules: Collection[str]) -> "Suspicion":
        """The suspicion without these rules, since a step may change what its own rules accuse."""
        return Suspicion(tuple(each for each in self.doubts if each.rule not in rules))

    def of_column(self, column: str) -> Mask:
        records = [each.records for each in self.doubts if column in each.columns]
        return np.asarray(np.any(records, axis=0))

    def hidden(self, weather: Weather) -> dict[str, Floats]:
        """The columns that have suspect cells, with those cells empty."""
        names = {name for each in self.doubts for name in each.columns} & weather.columns.keys()
        return {
            name: np.where(self.of_column(name), np.nan, weather.column(name)) for name in names
        }

    def columns_by_rule(self, weather: Weather) -> Mapping[str, list[str]]:
        found: dict[str, set[str]] = {}
        for each in self.doubts:
            found.setdefault(each.rule, set()).update(each.columns)
        return {
            rule: [name for name in weather.columns if name in names and weather.has(name)]
            for rule, names in found.items()
        }


def is_overruled(explanation: Explanation, trusted: Collection[str]) -> bool:
    """Whether the user trusts an accused column. This never overrules a wrong site."""
    return explanation.kind != "site" and any(name in trusted for name in explanation.columns)


def _untrusted(columns: Sequence[str], trusted: Collection[str]) -> tuple[str, ...]:
    return tuple(name for name in columns if name not in trusted)
