"""The language of rules: arithmetic and comparisons over named quantities, never `eval`."""

from qa.engine.expressions.compiler import Compiler, ExpressionError, require_period
from qa.engine.expressions.terms import Context, Evaluation, Term, Truth

__all__ = [
    "Compiler",
    "Context",
    "Evaluation",
    "ExpressionError",
    "Term",
    "Truth",
    "require_period",
]
