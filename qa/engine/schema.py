"""A rule set as a pandera DataFrameSchema, for users' own pipelines."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import pandera.pandas as pa

from qa.core.arrays import Ints, run_edges
from qa.core.columns import COLUMNS, Column
from qa.core.errors import ReadError
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.outcome import Outcome
from qa.engine.rule import Rule, Severity
from qa.engine.ruleset import RuleSet
from qa.formats.frame import known_columns

_ROWS_IN_A_WARNING = 5


class _Assessor:
    """Caches the last frame's assessment, so that all checks of a schema share it."""

    def __init__(self, rules: RuleSet, read: Callable[[pd.DataFrame], Weather]) -> None:
        self._rules = rules
        self._read = read
        self._last: tuple[pd.DataFrame, Assessment | ReadError] | None = None

    def __call__(self, frame: pd.DataFrame) -> Assessment | ReadError:
        last = self._last
        if last is None or not last[0].equals(frame):
            last = self._last = frame.copy(), self._assess(frame)
        return last[1]

    def _assess(self, frame: pd.DataFrame) -> Assessment | ReadError:
        try:
            return Assessment(self._read(frame), self._rules)
        except ReadError as error:
            return error


def to_schema(rules: RuleSet, read: Callable[[pd.DataFrame], Weather]) -> pa.DataFrameSchema:
    """Build the schema. Errors fail validation, warnings give a SchemaWarning, notes are unused."""
    assess = _Assessor(rules, read)
    checks = [
        _to_check(rule, severity, assess)
        for rule in rules
        for severity in rule.severities
        if severity != "note" and not rule.is_over_data_set
    ]
    return pa.DataFrameSchema(
        {name: _to_column(column) for name, column in COLUMNS.items()},
        checks=[_is_readable(assess), *checks],
        name=rules.name,
        description=rules.description,
    )


def _to_column(column: Column) -> pa.Column:
    """An optional, nullable column. The rules decide whether missing data is a fault."""
    return pa.Column(
        float,
        coerce=True,
        nullable=True,
        required=False,
        description=f"{column.meaning} [{column.unit}]" if column.unit else column.meaning,
        metadata={"unit": column.unit},
    )


def _is_readable(assess: _Assessor) -> pa.Check:
    def passes(frame: pd.DataFrame) -> bool:
        if isinstance(found := assess(frame), ReadError):
            raise found  # pandera reports it as the failure case
        return True

    summary = "The index has times with a zone, and a column has a known name."
    return pa.Check(passes, name="readable", error="readable", description=summary)


def _to_check(rule: Rule, severity: Severity, assess: _Assessor) -> pa.Check:
    """A check either warns or fails, so a rule with `error_where` needs one for each severity."""

    def passes(frame: pd.DataFrame) -> "pd.DataFrame | pd.Series[bool] | bool":
        if isinstance(assessment := assess(frame), ReadError):
            return True  # it is reported once
        outcome = assessment.outcome(rule.id)
        if outcome.severity != severity or not outcome.count:
            return True
        return _cells_that_pass(frame, outcome)

    return pa.Check(
        passes,
        name=rule.id,
        error=rule.id,
        description=rule.summary,
        ignore_na=False,  # or else pandera skips a row that has NaN in any column
        raise_warning=severity == "warning",
    )


def _cells_that_pass(frame: pd.DataFrame, outcome: Outcome) -> "pd.DataFrame | pd.Series[bool]":
    """Flag the cells or rows that pass a rule.

    A warning is only printed, so it fails just a few rows.
    """
    rows = _failing_rows(outcome)
    rows = rows if outcome.severity == "error" else rows[:_ROWS_IN_A_WARNING]
    passes = np.ones(len(frame), dtype=bool)
    passes[rows] = False
    accused = [its for its, ours in known_columns(frame).items() if ours in outcome.columns]
    # pandera lists no empty cell and cannot tell equal stamps apart, so then the whole row fails.
    if not accused or frame[accused].iloc[rows].isna().any(axis=None) or not frame.index.is_unique:
        return pd.Series(passes, index=frame.index, dtype=bool)
    cells = pd.DataFrame(True, index=frame.index, columns=frame.columns)
    for name in accused:
        cells[name] = passes
    return cells


def _failing_rows(outcome: Outcome) -> Ints:
    """The first of each diagnosed stretch, or else each failing record or the first of its day."""
    starts = [run_edges(each.records)[:, 0] for each in outcome.explanations]
    return np.unique(np.concatenate(starts)) if any(map(len, starts)) else outcome.failures
