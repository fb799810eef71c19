"""A rule set as a pandera DataFrameSchema, for users' own pipelines."""

from collections.abc import Callable

import pandas as pd
import pandera.pandas as pa

from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.rule import Rule
from qa.engine.ruleset import RuleSet


class _Assessor:
    """Lets the checks of a schema share one sun and one set of quantities for a frame."""

    def __init__(self, rules: RuleSet, read: Callable[[pd.DataFrame], Weather]) -> None:
        self._rules = rules
        self._read = read
        self._last: tuple[pd.DataFrame, Assessment] | None = None

    def __call__(self, frame: pd.DataFrame) -> Assessment:
        last = self._last
        if last is None or not last[0].equals(frame):
            last = self._last = frame.copy(), Assessment(self._read(frame), self._rules)
        return last[1]


def to_schema(rules: RuleSet, read: Callable[[pd.DataFrame], Weather]) -> pa.DataFrameSchema:
    """Errors fail validation and warnings raise a SchemaWarning. Notes are left out."""
    assess = _Assessor(rules, read)
    checks = [_to_check(rule, assess) for rule in rules if rule.text.severity != "note"]
    return pa.DataFrameSchema(checks=checks, name=rules.name, description=rules.description)


def _to_check(rule: Rule, assess: _Assessor) -> pa.Check:
    def passes(frame: pd.DataFrame) -> "pd.Series[bool]":
        outcome = assess(frame).outcome(rule.id)
        return pd.Series(~outcome.failed | outcome.tolerated, index=frame.index)

    return pa.Check(
        passes,
        name=rule.id,
        error=rule.id,
        description=rule.summary,
        n_failure_cases=5,  # a wrong clock fails every cell
        ignore_na=False,  # pandera would excuse a row for a gap in any other column
        raise_warning=rule.text.severity == "warning",
    )
