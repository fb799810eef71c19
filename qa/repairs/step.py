"""What a repair step is given and what it returns. A new one is a function under `@step`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Annotated, Any, Literal, TypeVar

import numpy as np
from pydantic import AfterValidator, Field

from qa.core.arrays import Floats, Ints, Mask, differs
from qa.core.calendar import Calendar
from qa.core.config import Strict
from qa.core.weather import Line, Weather
from qa.engine.assessment import Assessment
from qa.engine.expressions import Compiler, Evaluation, ExpressionError, Term
from qa.engine.outcome import Outcome
from qa.engine.quantities import QUANTITIES, Quantities

Scope = Literal["flagged", "all"]
Month = Annotated[int, Field(ge=1, le=12)]
Row = Mapping[str, float | int | str | None]


@cache
def _condition(text: str) -> Term:
    periods = {name: quantity.period for name, quantity in QUANTITIES.items()}
    return Compiler(periods, {}, "record").compile(text, "condition")


def _is_condition(text: str) -> str:
    try:
        _condition(text)
    except ExpressionError as error:
        raise ValueError(f"is wrong: {error}") from None
    return text


class Options(Strict):
    """The keys that every step of a recipe has. A step adds its own in a subclass."""

    step: str
    rules: tuple[str, ...] = ()
    name: str | None = None
    scope: Scope = "flagged"
    months: tuple[Month, ...] | None = None
    where: Annotated[str, AfterValidator(_is_condition)] | None = None
    notes: bool = False  # act on notes too
    enabled: bool = True

    @property
    def needs_findings(self) -> bool:
        """Whether the step has nothing to do unless one of its rules fails."""
        return self.scope == "flagged"


@dataclass(frozen=True, eq=False)
class Task:
    """The weather as earlier steps left it, and the findings that this step acts on."""

    assessment: Assessment
    options: Options
    original: Weather  # before any value was changed

    @property
    def weather(self) -> Weather:
        return self.assessment.weather

    @property
    def quantities(self) -> Quantities:
        return self.assessment.quantities

    @cached_property
    def findings(self) -> list[Outcome]:
        """Failures of the step's rules. One that is off, waived or only a note is left alone."""
        rules = self.assessment.rules
        active = (
            each for each in self.options.rules if each in rules.active and each not in rules.waived
        )
        outcomes = map(self.assessment.outcome, active)
        return [
            outcome
            for outcome in outcomes
            if outcome.count and (self.options.notes or outcome.severity != "note")
        ]

    @cached_property
    def in_reach(self) -> Mask:
        """The records that the step's `months` and `where` leave to it."""
        reach = np.isin(self.weather.calendar.month, self.options.months or range(1, 13))
        if self.options.where:
            reach &= Evaluation(self.assessment.corrected).truth(_condition(self.options.where)).yes
        return reach

    @cached_property
    def selected(self) -> Mask:
        """The records that the step should mend."""
        flagged = np.full(len(self.weather), self.options.scope == "all")
        for finding in self.findings:
            flagged |= finding.failed
        return flagged & self.in_reach if flagged.any() else flagged

    @property
    def has_work(self) -> bool:
        return not self.options.needs_findings or bool(self.selected.any())

    @property
    def rules(self) -> list[str]:
        return [finding.rule.id for finding in self.findings]

    def blamed(self, column: str) -> Mask:
        """The selected records at which a failing rule names `column` as its subject."""
        named = [each.failed for each in self.findings if column in each.rule.text.columns]
        return np.asarray(np.any(named, axis=0) & self.in_reach)

    @property
    def blamed_columns(self) -> list[str]:
        named = {column for each in self.findings for column in each.rule.text.columns}
        return [column for column in self.weather.columns if column in named]

    def changed(self, *columns: str) -> Mask:
        """The records at which earlier steps changed any of these columns."""
        pairs = ((self.weather.column(name), self.original.column(name)) for name in columns)
        return np.asarray(np.any([differs(*pair) for pair in pairs], axis=0))

    def where(self, records: Mask, **columns: Floats | float) -> dict[str, Floats]:
        """Whole columns, with these values at `records` and the present ones elsewhere."""
        return {
            name: np.where(records, new, self.weather.column(name)) for name, new in columns.items()
        }


@dataclass(frozen=True)
class Proposal:
    columns: Mapping[str, Floats] = field(default_factory=dict)
    # Where values come from a model or from other hours, and not from the record's own values.
    estimate: bool | Mapping[str, Mask] = False
    notes: tuple[str, ...] = ()  # what a reader must know about them
    table: tuple[Row, ...] = ()
    follows: tuple[str, ...] = ()  # columns whose earlier change is the reason for this one


@dataclass(frozen=True)
class Rewrite:
    """A change to the records that there are, or to the form of their file."""

    lines: list[Line] | None = None
    # For weather that came from no file: the records to keep (-1 for an empty one), and when.
    records: Ints | None = None
    calendar: Calendar | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class StepKind:
    summary: str
    options: type[Options]
    propose: Callable[[Task, Any], Proposal | Rewrite]
    rewrites: bool  # such steps run before those that change values


STEPS: dict[str, StepKind] = {}

ProposeT = TypeVar("ProposeT", bound=Callable[[Task, Any], Proposal | Rewrite])


def step(
    name: str, options: type[Options] = Options, rewrites: bool = False
) -> Callable[[ProposeT], ProposeT]:
    """Offer a function to recipes. The first line of its docstring tells users what it did."""

    def register(propose: ProposeT) -> ProposeT:
        STEPS[name] = StepKind((propose.__doc__ or "").splitlines()[0], options, propose, rewrites)
        return propose

    return register
