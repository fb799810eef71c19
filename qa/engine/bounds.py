"""The region that a rule allows, computed from the rule so that figures always agree with it."""

from collections.abc import Mapping

from qa.core.arrays import Floats, Mask
from qa.engine.expressions import Evaluation
from qa.engine.outcome import Outcome


def let_values(outcome: Outcome, *names: str) -> list[Floats] | None:
    """The values of `let` names wherever the rule was tested, or None if it lacks one of them."""
    if not set(names) <= outcome.rule.lets.keys():
        return None
    evaluation = Evaluation(outcome.quantities)
    return [evaluation.numbers(outcome.rule.lets[name])[outcome.tested_units] for name in names]


def allowed(outcome: Outcome, grid: Mapping[str, Floats]) -> Mask | None:
    """Where the rule would pass with these `let` values; None if it depends on other values too."""
    rule = outcome.rule
    evaluation = Evaluation(outcome.quantities, {rule.lets[name]: grid[name] for name in grid})
    try:
        return evaluation.truth(rule.require).yes
    except ValueError:  # the rule also uses a quantity, whose shape differs from the grid's
        return None
