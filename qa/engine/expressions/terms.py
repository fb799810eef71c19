"""What a compiled expression is, and the three-valued logic of its conditions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.calendar import Calendar, Period

Kind = Literal["number", "condition"]

PERIODS: tuple[Period, ...] = ("record", "day", "month", "file")  # from fine to coarse


class Truth(NamedTuple):
    """A condition for each record. Where it is neither `yes` nor `no`, it is unknown."""

    yes: Mask
    no: Mask

    def negated(self) -> "Truth":
        return Truth(self.no, self.yes)

    def both(self, other: "Truth") -> "Truth":
        return Truth(self.yes & other.yes, self.no | other.no)

    def either(self, other: "Truth") -> "Truth":
        return Truth(self.yes | other.yes, self.no & other.no)

    def choose(self, if_yes: Floats | float, if_no: Floats | float) -> Floats:
        return np.where(self.yes, if_yes, np.where(self.no, if_no, np.nan))


class Context(Protocol):
    """The data that an expression is evaluated on."""

    @property
    def calendar(self) -> Calendar: ...

    def __getitem__(self, name: str) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Term:
    """A compiled expression. Its value is an array over the records, or one scalar for all."""

    kind: Kind
    period: Period  # the finest period within which the value can vary
    compute: Callable[["Evaluation"], Any]
    names: frozenset[str] = frozenset()  # the quantities that it reads
    is_shared: bool = False  # more than one term uses it, so its value is worth keeping


class Evaluation:
    """One pass over one set of data, in which a term that is used twice is computed once."""

    def __init__(self, context: Context, given: Mapping[Term, Floats] | None = None) -> None:
        self.context = context
        self.calendar = context.calendar
        self._values: dict[Term, Any] = dict(given or {})

    def value(self, term: Term) -> Any:
        if term in self._values:
            return self._values[term]
        value = term.compute(self)
        if term.is_shared:
            self._values[term] = value
        return value

    def numbers(self, term: Term) -> Floats:
        """The term's value for each record. A condition counts as 1 or 0."""
        with np.errstate(all="ignore"):  # what overflows or is undefined becomes not testable
            value = self.value(term)
        if isinstance(value, Truth):
            value = value.choose(1.0, 0.0)
        return np.asarray(self._for_each_record(value))

    def truth(self, term: Term) -> Truth:
        with np.errstate(all="ignore"):
            yes, no = self.value(term)
        return Truth(self._for_each_record(yes), self._for_each_record(no))

    def _for_each_record(self, value: Any) -> Any:
        return value if value.ndim else np.full(len(self.calendar.start), value)


def finest(*periods: Period) -> Period:
    return min(periods, key=PERIODS.index, default="file")


def is_finer(period: Period, other: Period) -> bool:
    return PERIODS.index(period) < PERIODS.index(other)
