"""From the text of an expression to a Term. Syntax that is not listed here is refused."""

import ast
import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from qa.core import limits
from qa.core.arrays import is_uniform
from qa.core.calendar import HOUR, Period
from qa.core.errors import unknown
from qa.engine.expressions.functions import AGGREGATES, ELEMENTWISE, FUNCTIONS, SEQUENTIAL, finite
from qa.engine.expressions.terms import PERIODS, Evaluation, Kind, Term, Truth, finest, is_finer

_ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: lambda a, b: finite(a / b),
    ast.Mod: np.mod,
    ast.Pow: lambda a, b: finite(a**b),
}
# Each comparison and its opposite. Both are false for NaN, which means "not testable".
_COMPARISONS: dict[type, Callable[[Any, Any], Truth]] = {
    ast.Lt: lambda a, b: Truth(a < b, a >= b),
    ast.LtE: lambda a, b: Truth(a <= b, a > b),
    ast.Gt: lambda a, b: Truth(a > b, a <= b),
    ast.GtE: lambda a, b: Truth(a >= b, a < b),
    ast.Eq: lambda a, b: Truth(a == b, (a < b) | (a > b)),
    ast.NotEq: lambda a, b: Truth((a < b) | (a > b), a == b),
}
_HINTS = {ast.BitAnd: "and", ast.BitOr: "or", ast.Invert: "not", ast.BitXor: "**"}


class ExpressionError(Exception):
    """A mistake in an expression, or in the `let` name that it uses."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.let: str | None = None


class Compiler:
    """Compiles the expressions of one rule, whose aggregates are per `period` by default."""

    def __init__(
        self, quantities: Mapping[str, Period], lets: Mapping[str, str], period: Period
    ) -> None:
        self._quantities = quantities
        self._lets = lets
        self._period = period
        self._open: list[str] = []
        self._depth = self._deepest = 0
        self._heights: dict[str, int] = {}  # how deep each `let` goes
        self.terms = 0
        self.defined: dict[str, Term] = {}  # the `let` names that were used

    def compile(self, text: str, kind: Kind | None = None) -> Term:
        if len(text) > limits.EXPRESSION_CHARACTERS:
            raise ExpressionError(
                f"the expression is longer than {limits.EXPRESSION_CHARACTERS} characters"
            )
        try:
            with warnings.catch_warnings(action="ignore"):  # Python warns about text such as `1if`
                tree = ast.parse(" ".join(text.split()), mode="eval")
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            reason = getattr(error, "msg", "invalid syntax")
            raise ExpressionError(f"cannot parse '{text.strip()}': {reason}") from None
        return self._term(tree.body, kind)

    def _term(self, node: ast.expr, kind: Kind | None) -> Term:
        self._depth += 1
        self._reach(self._depth)
        self.terms += 1
        if self.terms > limits.RULE_TERMS:
            raise ExpressionError(f"the rule has more than {limits.RULE_TERMS:,} terms, the limit")
        term = self._translate(node)
        self._depth -= 1
        if kind and term.kind != kind:
            raise ExpressionError(f"'{ast.unparse(node)}' is a {term.kind}, not a {kind}")
        return term

    def _reach(self, depth: int) -> None:
        self._deepest = max(self._deepest, depth)
        if depth > limits.EXPRESSION_DEPTH:
            raise ExpressionError(
                f"the expression is nested more than {limits.EXPRESSION_DEPTH} deep"
            )

    def _translate(self, node: ast.expr) -> Term:
        match node:
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
                return _constant(value)
            case ast.Name(id=name):
                return self._name(name)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return _apply("condition", Truth.negated, self._term(operand, "condition"))
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                signed = np.negative if isinstance(sign, ast.USub) else np.positive
                return _apply("number", signed, self._term(operand, "number"))
            case ast.BinOp(op=op, left=left, right=right) if type(op) in _ARITHMETIC:
                return _apply("number", _ARITHMETIC[type(op)], *self._numbers([left, right]))
            case ast.BoolOp(op=op, values=values):
                join = Truth.both if isinstance(op, ast.And) else Truth.either
                return _joined(join, [self._term(value, "condition") for value in values])
            case ast.Compare(ops=ops) if all(type(op) in _COMPARISONS for op in ops):
                return self._comparison(node)
            case ast.IfExp(test=test, body=body, orelse=orelse):
                branches = self._numbers([body, orelse])
                return _apply("number", Truth.choose, self._term(test, "condition"), *branches)
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, node)
        raise _refusal(node)

    def _numbers(self, nodes: list[ast.expr]) -> list[Term]:
        return [self._term(node, "number") for node in nodes]

    def _comparison(self, node: ast.Compare) -> Term:
        first, *inner, last = self._numbers([node.left, *node.comparators])
        pairs = pairwise([first, *(replace(term, is_shared=True) for term in inner), last])
        links = [
            _apply("condition", _COMPARISONS[type(op)], *pair)
            for op, pair in zip(node.ops, pairs, strict=True)
        ]
        return _joined(Truth.both, links)

    def _name(self, name: str) -> Term:
        if name in self._lets:
            return self._let(name)
        if name not in self._quantities:
            raise ExpressionError(unknown("name", name, [*self._quantities, *self._lets]))
        period = self._quantities[name]

        def compute(evaluation: Evaluation) -> Any:
            values = evaluation.context[name]
            # A scalar makes all that follows cheaper.
            return values[0] if period == "file" or is_uniform(values) else values

        return Term("number", period, compute, frozenset([name]))

    def _let(self, name: str) -> Term:
        if name in self._open:
            raise ExpressionError(f"'{name}' is defined by itself")
        if name not in self.defined:
            self._open.append(name)
            outer, self._deepest = self._deepest, self._depth
            try:
                self.defined[name] = replace(self.compile(self._lets[name]), is_shared=True)
            except ExpressionError as error:
                error.let = error.let or name
                raise
            self._open.pop()
            self._heights[name], self._deepest = self._deepest - self._depth, outer
        self._reach(self._depth + self._heights[name])
        return self.defined[name]

    def _call(self, name: str, node: ast.Call) -> Term:
        count = len(node.args)
        if name not in FUNCTIONS:
            raise ExpressionError(unknown("function", name, FUNCTIONS))
        if name in AGGREGATES and count == 1:
            return self._aggregate(name, node)
        if node.keywords and name not in AGGREGATES:
            raise ExpressionError(f"{name}() takes no named arguments")
        if name in SEQUENTIAL and count == 1:
            look, term = SEQUENTIAL[name], self._term(node.args[0], None)
            return Term("number", "record", lambda e: look(e.numbers(term), e.calendar), term.names)
        if name in ELEMENTWISE and count in ELEMENTWISE[name].arguments and not node.keywords:
            function = ELEMENTWISE[name]
            return _apply(function.result, function.compute, *self._numbers(node.args))
        raise ExpressionError(f"wrong number of arguments in '{ast.unparse(node)}'")

    def _aggregate(self, name: str, node: ast.Call) -> Term:
        aggregate = AGGREGATES[name]
        options = {keyword.arg or "**": keyword.value for keyword in node.keywords}
        if others := options.keys() - {"where", "per"}:
            raise ExpressionError(unknown("argument", min(others), ["where", "per"]))
        period = _period(options["per"]) if "per" in options else self._period
        if period == "record":
            raise ExpressionError(f"{name}() needs a period here: add per=day, month or file")
        term = self._term(node.args[0], aggregate.argument)
        where = self._term(options["where"], "condition") if "where" in options else None

        def compute(evaluation: Evaluation) -> Any:
            calendar = evaluation.calendar
            is_count = term.kind == "condition" and aggregate.neutral == 0
            values = (
                evaluation.truth(term).yes.astype(np.float64)
                if is_count
                else evaluation.numbers(term)
            )
            if where:
                values = np.where(evaluation.truth(where).yes, values, aggregate.neutral)
            result = aggregate.compute(values, calendar.groups(period))
            result = result * (calendar.step / HOUR if aggregate.per_hour else 1)
            return result[0] if period == "file" else calendar.groups(period).spread(result)

        return Term("number", period, compute, term.names | (where.names if where else set()))


def require_period(term: Term, period: Period) -> None:
    """Raise an error if the term varies within `period`, as an hourly value does within a day."""
    if is_finer(term.period, period):
        raise ExpressionError(
            f"the rule is per {period}, but this varies from {term.period} to {term.period}; "
            "wrap what varies in sum(), mean(), max() or the like"
        )


def _constant(value: float) -> Term:
    if abs(value) > 1e300 or math.isnan(value):
        raise ExpressionError("a number is too large")
    number = np.float64(value)
    return Term("number", "file", lambda _: number)


def _period(node: ast.expr) -> Period:
    name = ast.unparse(node).strip("'")
    if name not in PERIODS[1:]:
        raise ExpressionError(unknown("period", name, PERIODS[1:]))
    return name


def _apply(kind: Kind, function: Callable[..., Any], *terms: Term) -> Term:
    return Term(
        kind,
        finest(*(term.period for term in terms)),
        lambda evaluation: function(*map(evaluation.value, terms)),
        frozenset().union(*(term.names for term in terms)),
    )


def _joined(join: Callable[[Truth, Truth], Truth], terms: list[Term]) -> Term:
    return (
        terms[0] if len(terms) == 1 else _apply("condition", lambda *ts: reduce(join, ts), *terms)
    )


def _refusal(node: ast.expr) -> ExpressionError:
    hint = _HINTS.get(type(getattr(node, "op", None)))  # type: ignore[arg-type]
    advice = f"; write '{hint}'" if hint else ""
    return ExpressionError(f"'{ast.unparse(node)}' is not allowed in a rule{advice}")
