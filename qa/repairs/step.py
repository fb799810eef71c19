"""What a repair step is given and what it returns. A new one is a function under `@step`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal, TypeVar

import numpy as np
from pydantic import Field

from qa.arrays import Floats, Mask
from qa.config import Strict
from qa.engine.assessment import Assessment
from qa.engine.outcome import Outcome
from qa.engine.quantities import Quantities
from qa.weather import Weather

Scope = Literal["flagged", "all"]
Month = Annotated[int, Field(ge=1, le=12)]
Row = Mapping[str, float | int | str | None]


class Options(Strict):
    """The keys that every step of a recipe has. A step adds its own in a subclass."""

    step: str
    rules: tuple[str, ...] = ()
    name: str | None = None
    scope: Scope = "flagged"
    months: tuple[Month, ...] | None = None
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

    @property
    def weather(self) -> Weather:
        return self.assessment.weather

    @property
    def quantities(self) -> Quantities:
        return self.assessment.quantities

    @cached_property
    def findings(self) -> list[Outcome]:
        """Failures of the step's rules. One that is switched off or only a note is left alone."""
        active = (rule for rule in self.options.rules if rule in self.assessment.rules.active)
        outcomes = map(self.assessment.outcome, active)
        return [outcome for outcome in outcomes if outcome.count and outcome.severity != "note"]

    @cached_property
    def in_months(self) -> Mask:
        return np.isin(self.weather.calendar.month, self.options.months or range(1, 13))

    @cached_property
    def selected(self) -> Mask:
        """The records that the step should mend."""
        flagged = np.full(len(self.weather), self.options.scope == "all")
        for finding in self.findings:
            flagged |= finding.failed
        return np.asarray(flagged & self.in_months)

    def where(self, records: Mask, **columns: Floats | float) -> dict[str, Floats]:
        """Whole columns, with these values at `records` and the present ones elsewhere."""
        return {
            name: np.where(records, new, self.weather.column(name)) for name, new in columns.items()
        }


@dataclass(frozen=True)
class Proposal:
    columns: Mapping[str, Floats] = field(default_factory=dict)
    estimate: bool = False  # the values come from a model, not from the file's other values
    notes: tuple[str, ...] = ()  # what a reader must know about them
    table: tuple[Row, ...] = ()


@dataclass(frozen=True)
class StepKind:
    summary: str
    options: type[Options]
    propose: Callable[[Task, Any], Proposal]


STEPS: dict[str, StepKind] = {}

ProposeT = TypeVar("ProposeT", bound=Callable[[Task, Any], Proposal])


def step(name: str, options: type[Options] = Options) -> Callable[[ProposeT], ProposeT]:
    """Offer a function to recipes. The first line of its docstring tells users what it did."""

    def register(propose: ProposeT) -> ProposeT:
        STEPS[name] = StepKind((propose.__doc__ or "").splitlines()[0], options, propose)
        return propose

    return register
