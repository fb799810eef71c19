"""What a repair step returns. A new step is a function under `@step`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from qa.core.arrays import Floats, Ints, Mask
from qa.core.calendar import Calendar, Period
from qa.core.weather import Lines, Weather
from qa.diagnosis.explanation import Explanation
from qa.physics.margins import Margin
from qa.repairs.options import Options
from qa.repairs.task import Task

Row = Mapping[str, float | int | str | None]
# A step changes a file's form, undoes what the diagnosis found, mends values, or brings columns
# that are evidence in line with values that have passed the gate.
Role = Literal["rewrite", "restore", "mend", "follow"]

_ROWS_STAY = "Rows cannot be added or moved in this format. Without --keep-format they are."


@dataclass(frozen=True)
class Proposal:
    """New values. The runner writes those of them that are permitted."""

    columns: Mapping[str, Floats] = field(default_factory=dict)
    # Where values come from a model or from other hours, and not from the record's own values.
    estimate: bool | Mapping[str, Mask] = False
    notes: tuple[str, ...] = ()  # what a reader must know about them
    table: tuple[Row, ...] = ()
    # For each column, the others in the same record that it was computed from.
    sources: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # How sure the estimates are, apart from what they inherit from earlier ones. NaN if unknown.
    margins: Mapping[str, Margin] = field(default_factory=dict)
    follows: tuple[str, ...] = ()  # columns whose earlier change is the reason for this one
    discredits: tuple[str, ...] = ()  # columns found to be badly derived, also in unchanged cells
    joint: bool = False  # in each record, all the columns are written or none
    extent: Period = "record"  # repairing one record may change others in this period
    is_move: bool = False  # values are only moved in time
    is_inverse: bool = False  # it undoes a diagnosed fault
    explanations: Sequence[Explanation] = ()  # the faults that it undoes, in that order

    def is_estimate(self, column: str) -> Mask | bool:
        if isinstance(self.estimate, bool):
            return self.estimate
        return self.estimate.get(column, False)


def from_each_other(columns: Sequence[str]) -> dict[str, list[str]]:
    """The `sources` of columns of which each follows from the others."""
    return {name: [other for other in columns if other != name] for name in columns}


@dataclass(frozen=True)
class Rewrite:
    """A change to which records exist and in which order, or to the form of their file."""

    lines: Lines | None = None
    # For weather that came from no file: the records to keep (-1 for an empty one), and when.
    records: Ints | None = None
    calendar: Calendar | None = None
    notes: tuple[str, ...] = ()
    hours_late: Ints | None = None  # of each record, if this moves rows to another time

    @classmethod
    def of_rows(
        cls, weather: Weather, records: Ints, calendar: Calendar, notes: tuple[str, ...]
    ) -> "Rewrite":
        """A rewrite that puts `records` (-1 for an empty one) at the times of `calendar`."""
        if not weather.origin:
            return cls(records=records, calendar=calendar, notes=notes)
        lines = weather.origin.rearranged(weather, records, calendar)
        return cls(lines, notes=notes if lines else (_ROWS_STAY,))


@dataclass(frozen=True)
class StepKind:
    summary: str
    options: type[Options]
    propose: Callable[[Task, Any], Proposal | Rewrite]
    role: Role


STEPS: dict[str, StepKind] = {}

ProposeT = TypeVar("ProposeT", bound=Callable[[Task, Any], Proposal | Rewrite])


def step(
    name: str, options: type[Options] = Options, role: Role = "mend"
) -> Callable[[ProposeT], ProposeT]:
    """Register a function as a step. The first line of its docstring is shown to users."""

    def register(propose: ProposeT) -> ProposeT:
        STEPS[name] = StepKind((propose.__doc__ or "").splitlines()[0], options, propose, role)
        return propose

    return register
