"""What a repair step is given: the weather so far, its findings, and the cells that they accuse."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, Mask, differs
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation
from qa.engine.assessment import Assessment
from qa.engine.expressions import Evaluation
from qa.engine.outcome import Outcome
from qa.engine.quantities import Quantities
from qa.repairs.accusations import Accusations, Cells
from qa.repairs.options import Options, condition
from qa.repairs.suspicion import Suspicion

_DAYS_A_YEAR = 365
_FEW_FAILURES = 3  # this many failures of an `unusual` rule are no fault, even in a short series


@dataclass(frozen=True, eq=False)
class Task:
    assessment: Assessment  # of the weather as earlier steps left it, without its suspect cells
    options: Options
    original: Weather  # before any value was changed
    accusations: Accusations
    estimates: Cells = field(default_factory=dict)
    suspicion: Suspicion = field(default_factory=Suspicion)
    trusted: Collection[str] = ()
    refuted: Collection[Explanation] = ()  # the gate has objected to undoing these

    @property
    def weather(self) -> Weather:
        return self.assessment.weather

    @property
    def quantities(self) -> Quantities:
        return self.assessment.quantities

    @cached_property
    def findings(self) -> list[Outcome]:
        """Failures of the step's rules. One that is off, waived or only a note is left alone."""
        found = self.assessment.acted_on(self.options.rules, self.options.notes)
        found = [each for each in found if not self._is_only_unusual(each)]
        if self.options.notes:
            return found
        # Fewer records are tested while some are hidden, which must not turn a note into a warning.
        hidden = max((np.count_nonzero(each.records) for each in self.suspicion.doubts), default=0)
        return [
            each
            for each in found
            if each.count > each.rule.text.tolerate * (each.tested + hidden) * self._times_in_a_year
        ]

    def _is_only_unusual(self, finding: Outcome) -> bool:
        """Whether failures are few enough for sound data, and the columns are not discredited."""
        share = self.options.unusual.get(finding.rule.id)
        if share is None or self.is_discredited(*finding.rule.text.columns):
            return False
        return finding.count <= max(share * finding.tested * self._times_in_a_year, _FEW_FAILURES)

    @property
    def _times_in_a_year(self) -> float:
        """A short series may hold all the failures that are tolerated in its year."""
        days = len(self.weather.calendar.groups("day"))
        return max(_DAYS_A_YEAR / days, 1) if self.options.verify else 1

    def is_discredited(self, *columns: str) -> bool:
        """Whether an earlier step found one of these columns wrong as a whole."""
        return not self.accusations.discredited.isdisjoint(columns)

    @property
    def rules(self) -> list[str]:
        return [finding.rule.id for finding in self.findings]

    @cached_property
    def in_reach(self) -> Mask:
        """The records that the step's `months` and `where` allow it to change."""
        reach = np.ones(len(self.weather), dtype=bool)
        if self.options.months:
            reach &= np.isin(self.weather.calendar.month, self.options.months)
        if self.options.where:
            reach &= Evaluation(self.assessment.corrected).truth(condition(self.options.where)).yes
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
        if not all(name in self.trusted for name in self.options.if_trusted):
            return False
        return not self.options.needs_findings or bool(self.selected.any())

    def accused(self, column: str) -> Mask:
        """The selected records at which a finding of this step accuses `column`."""
        records = np.zeros(len(self.weather), dtype=bool)
        for cells in map(self.accusations.of, self.findings):
            records |= cells.get(column, False)
        return records & self.in_reach & ~self.suspicion.of_column(column)

    def wanted(self, column: str) -> Mask:
        """The selected records at which `column` is accused or missing."""
        missing = np.isnan(self.weather.column(column)) & ~self.suspicion.of_column(column)
        return self.accused(column) | (self.selected & missing)

    def sound(self, column: str) -> Floats:
        """A column, with NaN where it is the wrong one of three columns that disagree."""
        return np.where(self.accusations.by_witnesses(column), np.nan, self.weather.column(column))

    @property
    def named_columns(self) -> list[str]:
        """The columns that the failing rules list under `columns`."""
        named = {column for each in self.findings for column in each.rule.text.columns}
        return [column for column in self.weather.columns if column in named]

    def estimated(self, column: str) -> Mask:
        return self.estimates.get(column, np.zeros(len(self.weather), dtype=bool))

    def changed(self, *columns: str) -> Mask:
        """The records at which earlier steps changed any of these columns."""
        changes = [
            differs(self.weather.column(name), self.original.column(name))
            & ~self.suspicion.of_column(name)
            for name in columns
        ]
        return np.asarray(np.any(changes, axis=0))

    def where(self, records: Mask, **columns: Floats | float) -> dict[str, Floats]:
        """Whole columns, with these values at `records` and the present ones elsewhere."""
        return {
            name: np.where(records, new, self.weather.column(name)) for name, new in columns.items()
        }

    def can_gain(self, column: str) -> bool:
        """Whether a step may write `column`. A table gets a new column only with `scope: all`."""
        has_field = self.weather.abilities.has_every_column
        return has_field or self.options.scope == "all" or self.original.has(column)
