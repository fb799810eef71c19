"""A rule set applied to one series."""

from functools import cached_property

from qa.engine.outcome import Outcome, judge
from qa.engine.quantities import Quantities
from qa.engine.rule import SEVERITIES
from qa.engine.ruleset import RuleSet
from qa.engine.statistics import Statistics
from qa.weather import Weather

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
            self._outcomes[rule_id] = judge(self.rules.rule(rule_id), self.quantities)
        return self._outcomes[rule_id]

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [self.outcome(rule_id) for rule_id in self.rules.active]

    @cached_property
    def findings(self) -> list[Outcome]:
        """The rules that failed somewhere, the gravest first."""
        failed = (outcome for outcome in self.outcomes if outcome.count)
        return sorted(failed, key=lambda outcome: SEVERITIES.index(outcome.severity))

    @cached_property
    def statistics(self) -> Statistics:
        return Statistics.of(self.quantities)

    def fails(self, fail_on: str = "error") -> bool:
        """Whether there is a finding at or above `fail_on`, which may also be `never`."""
        return any(finding.severity in FAIL_LEVELS[fail_on] for finding in self.findings)
