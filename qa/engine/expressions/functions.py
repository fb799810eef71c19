"""The functions that expressions may call. NaN stands for a value that is not known."""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from qa.core.arrays import Floats
from qa.core.calendar import HOUR, Calendar, Groups
from qa.engine.expressions.terms import Kind, Truth


class Function(NamedTuple):
    compute: Callable[..., Any]
    arguments: range
    result: Kind = "number"


def finite(values: Floats) -> Floats:
    is_infinite = np.isinf(values)
    return np.where(is_infinite, np.nan, values) if is_infinite.any() else values


def _known(values: Floats) -> Truth:
    missing = np.isnan(values)
    return Truth(~missing, missing)


_ONE, _MANY = range(1, 2), range(2, 100)

ELEMENTWISE = {
    "abs": Function(np.abs, _ONE),
    "sqrt": Function(np.sqrt, _ONE),
    "exp": Function(lambda x: finite(np.exp(x)), _ONE),
    "log": Function(lambda x: finite(np.log(x)), _ONE),
    "clip": Function(np.clip, range(3, 4)),
    "min": Function(lambda *xs: reduce(np.minimum, xs), _MANY),
    "max": Function(lambda *xs: reduce(np.maximum, xs), _MANY),
    "lowest": Function(lambda *xs: reduce(np.fmin, xs), _MANY),
    "highest": Function(lambda *xs: reduce(np.fmax, xs), _MANY),
    "present": Function(_known, _ONE, "condition"),
    "missing": Function(lambda x: _known(x).negated(), _ONE, "condition"),
}


def _run_hours(values: Floats, calendar: Calendar) -> Floats:
    if calendar.is_regular:
        starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
        lengths = np.diff(starts, append=len(values))
        hours = np.where(np.isnan(values[starts]), np.nan, lengths * calendar.step / HOUR)
        return hours.repeat(lengths)
    order = np.argsort(calendar.timeline, kind="stable")
    runs = np.empty(len(values), np.int64)
    runs[order] = np.cumsum((values != calendar.shifted(values, -calendar.step))[order])
    return np.where(np.isnan(values), np.nan, np.bincount(runs)[runs] * calendar.step / HOUR)


SEQUENTIAL: dict[str, Callable[[Floats, Calendar], Floats]] = {
    "previous": lambda values, calendar: calendar.shifted(values, -calendar.step),
    "following": lambda values, calendar: calendar.shifted(values, calendar.step),
    "yesterday": lambda values, calendar: calendar.shifted(values, -24 * HOUR),
    "run_hours": _run_hours,
}


def _extreme(pick: np.ufunc) -> Callable[[Floats, Groups], Floats]:
    return lambda values, groups: groups.reduce(pick, values)


def _quantile(share: float) -> Callable[[Floats, Groups], Floats]:
    return lambda values, groups: groups.quantile(values, share)


def _sum(values: Floats, groups: Groups) -> Floats:
    """Sum each group; NaN if a value is missing. A partial sum would look dark or dry."""
    return groups.sum(values)


def _mean(values: Floats, groups: Groups) -> Floats:
    return groups.mean(values)


class Aggregate(NamedTuple):
    compute: Callable[[Floats, Groups], Floats]
    argument: Kind = "number"
    per_hour: bool = False  # weigh each record by its length
    neutral: float = np.nan  # stands in for the records that `where` leaves out


AGGREGATES = {
    "sum": Aggregate(_sum, neutral=0),
    "total": Aggregate(_sum, per_hour=True, neutral=0),
    "mean": Aggregate(_mean),
    "median": Aggregate(_quantile(0.5)),
    "p01": Aggregate(_quantile(0.01)),
    "p99": Aggregate(_quantile(0.99)),
    "min": Aggregate(_extreme(np.fmin)),
    "max": Aggregate(_extreme(np.fmax)),
    "count": Aggregate(_sum, "condition", neutral=0),
    "hours": Aggregate(_sum, "condition", per_hour=True, neutral=0),
    "share": Aggregate(_mean, "condition"),
}

FUNCTIONS = {*ELEMENTWISE, *SEQUENTIAL, *AGGREGATES}
