"""The keys that every step of a recipe has."""

from functools import cache
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from qa.core.config import Strict
from qa.engine.expressions import Compiler, ExpressionError, Term
from qa.engine.quantities.registry import periods_of_quantities

Scope = Literal["flagged", "all"]
Month = Annotated[int, Field(ge=1, le=12)]


@cache
def condition(text: str) -> Term:
    return Compiler(periods_of_quantities(), {}, "record").compile(text, "condition")


def _is_condition(text: str) -> str:
    try:
        condition(text)
    except ExpressionError as error:
        raise ValueError(f"is wrong: {error}") from None
    return text


class Options(Strict):
    """The options that all steps have. A step adds its own in a subclass."""

    step: str
    rules: tuple[str, ...] = ()
    name: str | None = None
    scope: Scope = "flagged"
    months: tuple[Month, ...] | None = None
    where: Annotated[str, AfterValidator(_is_condition)] | None = None
    notes: bool = False  # act on notes too
    # Rules that sound measurements can fail, each with the share of failures that shows a fault.
    unusual: dict[str, Annotated[float, Field(ge=0, le=1)]] = Field(default_factory=dict)
    if_trusted: tuple[str, ...] = ()  # the step runs only if the user trusts these columns
    verify: bool = False  # its changes are dropped if the gate objects; else that is only a warning
    enabled: bool = True

    @property
    def needs_findings(self) -> bool:
        """Whether the step has nothing to do unless one of its rules fails."""
        return self.scope == "flagged"

    @property
    def mends_every_record(self) -> bool:
        """Whether the user has asked for values to be changed that no finding accuses."""
        return self.scope == "all"

    def for_findings_only(self) -> "Options":
        return self.model_copy(update={"scope": "flagged"})
