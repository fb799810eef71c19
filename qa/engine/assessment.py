"""A rule set applied to one series."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, differs
from qa.core.weather import Weather
from qa.engine.outcome import Outcome, judge
from qa.engine.quantities import Quantities
from qa.engine.rule import SEVERITIES, Rule
from qa.engine.ruleset import RuleSet
from qa.engine.statistics import Statistics

CLOCK_RULE = "time-offset"  # where it fails, other rules may allow for the offset
FAIL_LEVELS = {"error": SEVERITIES[:1], "warning": SEVERITIES[:2], "never": ()}


class Assessment:
    """Each rule runs once, when it is first asked for, since a repair step needs only a few."""

    def __init__(self, weather: Weather, rules: RuleSet) -> None:
        self.weather = weather
        self.rules = rules
        self.quantities = Quantities(weather)
        self._outcomes: dict[str, Outcome] = {}

    def outcome(self, rule_id: str) -> Outcome:
        if rule_id not in self._outcomes:
            self._outcomes[rule_id] = self._judge(self.rules.rule(rule_id))
        return self._outcomes[rule_id]

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [self.outcome(rule_id) for rule_id in self.rules.active]

    @cached_property
    def findings(self) -> list[Outcome]:
        """The rules that failed somewhere, the gravest first, each cause before its symptoms."""
        failed = [outcome for outcome in self.outcomes if outcome.count]
        failed.sort(key=lambda outcome: SEVERITIES.index(outcome.severity))
        roots = [outcome for outcome in failed if outcome.rule.id not in self.causes]
        return [
            outcome
            for root in roots
            for outcome in (
                root,
                *(o for o in failed if self.causes.get(o.rule.id) == root.rule.id),
            )
        ]

    @cached_property
    def causes(self) -> dict[str, str]:
        """For each symptom, the finding that explains it and covers most of its failures."""
        failed = {outcome.rule.id: outcome for outcome in self.outcomes if outcome.count}
        causes: dict[str, str] = {}
        for name, cause in failed.items():
            root = causes.get(name, name)
            for symptom in (failed[each] for each in cause.rule.text.explains if each in failed):
                is_free = symptom.rule.id not in (root, *causes, *causes.values())
                if is_free and cause.failed[symptom.failures].mean() > 0.5:
                    causes[symptom.rule.id] = root
        return causes

    @property
    def is_mistimed(self) -> bool:
        return CLOCK_RULE in self.rules.rules and self.outcome(CLOCK_RULE).count > 0

    @cached_property
    def corrected(self) -> Quantities:
        """The quantities under the sun that the radiation really saw."""
        if not self.is_mistimed:
            return self.quantities
        clock = self.outcome(CLOCK_RULE)
        return Quantities(
            self.weather, np.where(clock.failed, np.nan_to_num(self.quantities["time_offset"]), 0)
        )

    @cached_property
    def statistics(self) -> Statistics:
        return Statistics.of(self.quantities, mistimed=self.is_mistimed)

    def after_change(self, columns: Mapping[str, Floats]) -> "Assessment":
        quantities = self.quantities.after_change(columns)
        changed = Assessment(quantities.weather, self.rules)
        changed.quantities = quantities
        return changed

    def of_reread(self, weather: Weather) -> "Assessment":
        """The assessment of this weather as written and read again, keeping what still holds."""
        old, again = self.weather, Assessment(weather, self.rules)
        same_rows = (
            np.array_equal(old.calendar.start, weather.calendar.start) and old.site == weather.site
        )
        pairs = [(old.column(name), values) for name, values in weather.columns.items()]
        pairs += [
            (np.asarray(old.facts.get(name, np.nan)), np.asarray(v))
            for name, v in weather.facts.items()
        ]
        if same_rows and not any(differs(*pair).any() for pair in pairs):
            again.quantities, again._outcomes = self.quantities, self._outcomes
        return again

    def _judge(self, rule: Rule) -> Outcome:
        stated = judge(rule, self.quantities)
        if rule.text.clock == "stated" or rule.id == CLOCK_RULE or not self.is_mistimed:
            return stated
        if rule.text.clock == "either" and not stated.count:
            return stated
        corrected = replace(judge(rule, self.corrected), by_stated_clock=stated)
        if rule.text.clock == "corrected":
            return corrected
        failed = stated.failed & corrected.failed
        return replace(corrected, failed=failed, passed=(stated.failed | stated.passed) & ~failed)
