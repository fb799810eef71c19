"""A rule set applied to one series."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, differs, or_zero
from qa.core.parts import is_long, return_free_memory
from qa.core.weather import Weather
from qa.diagnosis.explanation import without_faults
from qa.engine.data_set.standing import ALONE, Standing
from qa.engine.outcome import Outcome, judge
from qa.engine.quantities import Quantities
from qa.engine.rule import SEVERITIES, Rule
from qa.engine.ruleset import RuleSet
from qa.engine.statistics import Statistics
from qa.evidence.oddities import Oddity

CLOCK_RULE = "time-offset"  # where it fails, other rules may allow for the offset
CLIMATE_RULE = "unlike-climate"  # it names no cause either
FAIL_LEVELS = {"error": SEVERITIES[:1], "warning": SEVERITIES[:2], "never": ()}
_MOST = 0.5  # a cause must explain more than this share of a symptom's failures


class Assessment:
    """Runs the rules on one series. Each runs once, on demand: a repair step needs only a few."""

    def __init__(self, weather: Weather, rules: RuleSet, standing: Standing = ALONE) -> None:
        self.weather = weather
        self.rules = rules
        self.quantities = Quantities(weather, standing=standing)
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
        """The rules that failed somewhere: most severe first, each cause before its symptoms."""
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
        """For each symptom, the finding that explains most of its failures."""
        failed = {outcome.rule.id: outcome for outcome in self.outcomes if outcome.count}
        causes: dict[str, str] = {}
        for name, cause in failed.items():
            root = causes.get(name, name)
            others = {key: each for key, each in failed.items() if key not in (root, *causes)}
            for symptom in self._listed_symptoms(cause, others):
                if symptom not in causes.values():
                    causes[symptom] = root
            for symptom in self._cured_symptoms(cause, others):
                causes |= {key: root for key, former in causes.items() if former == symptom}
                causes[symptom] = root
        for name in (name for name, each in failed.items() if each.oddities and name not in causes):
            if named := _named_otherwise(failed[name], failed.values()):
                causes[name] = causes.get(named, named)
        return causes

    def _listed_symptoms(self, cause: Outcome, others: Mapping[str, Outcome]) -> list[str]:
        listed = (name for name in cause.rule.text.explains if name in others)
        return [name for name in listed if cause.failed[others[name].failures].mean() > _MOST]

    def _cured_symptoms(self, cause: Outcome, others: Mapping[str, Outcome]) -> list[str]:
        """The rules that mostly stop failing once the faulty cells are restored or left out."""
        undiagnosed = {name: each for name, each in others.items() if not each.explanations}
        if not (cause.explanations and undiagnosed):
            return []
        self.free_memory()
        cured = Assessment(without_faults(self.weather, cause.explanations), self.rules)
        return [
            name
            for name, each in undiagnosed.items()
            if cured.outcome(name).failed[each.failures].mean() < 1 - _MOST
        ]

    def acted_on(self, rule_ids: Iterable[str], notes: bool = False) -> list[Outcome]:
        """The outcomes that a repair acts on: of these rules, those that fail and are not waived.

        Rules that are switched off are left out, and so are notes unless `notes` is true.
        """
        rules = self.rules
        heeded = (each for each in rule_ids if each in rules.active and each not in rules.waived)
        outcomes = map(self.outcome, heeded)
        return [each for each in outcomes if each.count and (notes or each.severity != "note")]

    @property
    def is_mistimed(self) -> bool:
        return CLOCK_RULE in self.rules.rules and self.outcome(CLOCK_RULE).count > 0

    @cached_property
    def corrected(self) -> Quantities:
        """The quantities, with the solar position corrected for the radiation's time offset."""
        if not self.is_mistimed:
            return self.quantities
        clock = self.outcome(CLOCK_RULE)
        late = np.where(clock.failed, or_zero(self.quantities["time_offset"]), 0)
        return self.quantities.with_sunlight_late(late)

    @cached_property
    def statistics(self) -> Statistics:
        return Statistics.of(self.quantities, mistimed=self.is_mistimed)

    def settle(self) -> None:
        """For a long series, work out now all that a summary needs, and free the rest."""
        if is_long(self.weather):
            _ = self.statistics, [finding.values for finding in self.findings]
            self.free_memory()

    def free_memory(self) -> None:
        """For a long series, drop the cached quantities. They are computed again on demand."""
        if is_long(self.weather):
            for outcome in self._outcomes.values():
                outcome.quantities.free_memory()
            return_free_memory()

    def judged_with(self, columns: Mapping[str, Floats], rule: Rule) -> Outcome:
        """One rule's outcome with `columns` replaced. The time offset is not estimated again."""
        weather = self.weather.with_columns(columns)
        is_stated = rule.text.clock == "stated"
        return judge(rule, Quantities(weather, None if is_stated else self.corrected.minutes_late))

    def after_change(self, columns: Mapping[str, Floats]) -> "Assessment":
        quantities = self.quantities.after_change(columns)
        changed = Assessment(quantities.weather, self.rules)
        changed.quantities = quantities
        return changed

    def of_reread(self, weather: Weather) -> "Assessment":
        """Assess this weather after it was written and read again. Reuse what is still valid."""
        old = self.weather
        if old.site != weather.site or not np.array_equal(
            old.calendar.start, weather.calendar.start
        ):
            return Assessment(weather, self.rules)
        pairs = [(old.column(name), values) for name, values in weather.columns.items()]
        pairs += [
            (np.asarray(old.facts.get(name, np.nan)), np.asarray(v))
            for name, v in weather.facts.items()
        ]
        if any(differs(*pair).any() for pair in pairs):
            return Assessment(replace(weather, calendar=old.calendar), self.rules)
        columns = {name: old.column(name) for name in weather.columns}
        again = copy(self)
        again.weather = replace(weather, calendar=old.calendar, columns=columns)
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


def _named_otherwise(general: Outcome, others: Iterable[Outcome]) -> str | None:
    """The rule that says more exactly what is odd, if each oddity has such a rule.

    It must fail in the same columns on most of the same days, and name a fault of whole days.
    """
    grid = general.quantities.evidence.grid
    failing_days = {
        each: grid.count_by_day(each.failed) > 0
        for each in others
        if not each.oddities and each.severity != "note" and each.rule.text.per != "record"
    }

    def rule_for(oddity: Oddity) -> str | None:
        for outcome, days in failing_days.items():
            is_same = not set(outcome.columns).isdisjoint(oddity.measure.columns)
            is_same |= outcome.rule.id == CLOCK_RULE and bool(
                outcome.quantities.diagnosis.late_rows.any()
            )
            if is_same and days[oddity.days].mean() > _MOST and outcome.rule.id != CLIMATE_RULE:
                return outcome.rule.id
        return None

    rules = list(map(rule_for, general.oddities))
    return rules[0] if all(rules) else None
