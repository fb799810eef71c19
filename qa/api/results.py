"""What `qa.check` and `qa.repair` return."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from qa.api.arguments import PathName
from qa.api.reading import refuse_as_outputs
from qa.core.errors import WriteError
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.statistics import Statistics
from qa.formats.saving import save
from qa.repairs.mending import StepReport
from qa.repairs.runner import Repair
from qa.reporting import as_json, words
from qa.reporting.impact import Impact
from qa.reporting.summary import CheckSummary, Finding, RepairSummary
from qa.simulation.simulator import Simulator

if TYPE_CHECKING:
    import pandas as pd

_CONVERT = "or use qa.convert(result.weather, path)"
_LINES = ("line", "output_line")  # of the change log
_FINDING_COLUMNS = ("rule", "severity", "per", "count", "tested", "untested", "message")


class CheckResult:
    """What a rule set found in one series."""

    def __init__(
        self, assessment: Assessment, fail_on: str, objections: Sequence[Mapping[str, Any]] = ()
    ) -> None:
        self._assessment = assessment
        self._summary = CheckSummary.of(assessment, fail_on, objections)

    def __repr__(self) -> str:
        summary = self._summary
        return f"<CheckResult {summary.path}: {summary.status}, {words.tallies(summary)}>"

    def _repr_html_(self) -> str:
        from qa.reporting.pages import notebook  # slow to load

        return notebook.of_check(self._summary)

    @property
    def weather(self) -> Weather:
        """The series that was checked."""
        return self._assessment.weather

    @property
    def passed(self) -> bool:
        """Whether nothing at or above `fail_on` was found."""
        return self._summary.passed

    @property
    def findings(self) -> tuple[Finding, ...]:
        """One for each rule that failed somewhere, the gravest first."""
        return self._summary.findings

    @property
    def stats(self) -> Statistics:
        """Totals and the time offset, with the keys of `stats` in JSON as attributes."""
        return self._summary.stats

    def to_frame(self) -> "pd.DataFrame":
        """A row for each finding."""
        import pandas as pd  # slow to load

        rows = [[getattr(each, key) for key in _FINDING_COLUMNS] for each in self.findings]
        return pd.DataFrame(rows, columns=list(_FINDING_COLUMNS))

    def flags(self) -> "pd.DataFrame":
        """A row for each record and a column for each rule: True if it failed, NA if untested."""
        import pandas as pd  # slow to load

        columns = {
            each.rule.id: pd.arrays.BooleanArray(
                each.failed, ~(each.failed | each.passed), copy=True
            )
            for each in self._assessment.outcomes
        }
        return pd.DataFrame(columns, index=self.weather.index)

    def to_dict(self) -> dict[str, Any]:
        """The file's entry in the output of `wxqa check --format json`."""
        return as_json.to_dict(self._summary)

    def to_html(self, path: PathName | None = None) -> str:
        """The report as one page that needs no network, also written to `path` if it is given."""
        from qa.reporting.pages.file import check_page  # slow to load

        return saved_page(check_page(self._assessment), path, self.weather)


class RepairResult:
    """A repaired series, the checks before and after, and every change between them.

    Attributes
    ----------
    before, after : CheckResult
        Of the input and of the repaired series.
    """

    def __init__(self, repair: Repair, fail_on: str, simulator: Simulator | None = None) -> None:
        self._repair = repair
        self._simulator = simulator
        self._fail_on = fail_on
        self.before = CheckResult(repair.before, fail_on)
        self.after = CheckResult(repair.after, fail_on, repair.objections)

    def __repr__(self) -> str:
        changed = words.counted(len(self._repair.changes), "value")
        return f"<RepairResult {self.weather.name}: {changed} changed, passed={self.passed}>"

    def _repr_html_(self) -> str:
        from qa.reporting.pages import notebook  # slow to load

        return notebook.of_repair(self._summary)

    @cached_property
    def _summary(self) -> RepairSummary:
        impact = Impact.of([self._repair.before, self._repair.after], self._simulator)
        return replace(RepairSummary.of(self._repair, self._fail_on), impact=impact)

    @property
    def effects(self) -> dict[str, dict[str, float | None]]:
        """Degree days, design values, sun on façades and PV yield, under "before" and "after"."""
        assert self._summary.impact
        return dict(self._summary.impact.to_dict()["effects"])

    @property
    def simulation(self) -> dict[str, Any] | None:
        """With `simulate`: the loads under "before" and "after", and "errors" where one is None."""
        assert self._summary.impact
        return self._summary.impact.to_dict().get("simulation")

    @property
    def weather(self) -> Weather:
        """The repaired weather."""
        return self.after.weather

    @property
    def passed(self) -> bool:
        """Whether nothing at or above `fail_on` is left."""
        return self.after.passed

    @property
    def steps(self) -> tuple[StepReport, ...]:
        """What each step of the recipe did, with the keys of `steps` in JSON as attributes."""
        return tuple(self._repair.steps)

    @property
    def estimated_shares(self) -> dict[str, float]:
        """For each column that has estimates, their share of its values; for light, by day."""
        return dict(self._repair.estimated_shares)

    @property
    def uncertainty(self) -> dict[str, float]:
        """What estimates add to totals (kWh/m²) and to the mean dry bulb (K), as ± at 90%."""
        return dict(self._repair.uncertainty)

    @property
    def declined(self) -> dict[str, list[str]]:
        """For each rule that the recipe would not guess about, the columns that it left alone."""
        return dict(self._repair.declined)

    @property
    def objections(self) -> list[dict[str, Any]]:
        """The changes that the evidence spoke against, as under `objections` in JSON."""
        return [dict(each) for each in self._repair.objections]

    @property
    def changes(self) -> "pd.DataFrame":
        """The change log: a row for each cell that differs."""
        import pandas as pd  # slow to load

        tables = list(self._repair.changes.tables())
        log = {name: np.concatenate([each[name] for each in tables]) for name in tables[0]}
        lines = {name: pd.arrays.IntegerArray(log[name], log[name] == 0) for name in _LINES}
        return pd.DataFrame(log | lines)

    def to_frame(self) -> "pd.DataFrame":
        """The repaired records."""
        return self.weather.to_frame()

    def to_dict(self) -> dict[str, Any]:
        """The file's entry in the output of `wxqa repair --format json`."""
        return as_json.to_dict(self._summary)

    def to_html(self, path: PathName | None = None) -> str:
        """The report as one page that needs no network, also written to `path` if it is given."""
        from qa.reporting.pages.file import repair_page  # slow to load

        return saved_page(repair_page(self._repair, self._summary), path, self.weather)

    def write(self, path: PathName) -> None:
        """Write the result in its own format, or else as tidy CSV; never over the input."""
        suffix, own = Path(path).suffix.lower(), self.weather.abilities.suffix or ".csv"
        if self._repair.is_tidy and suffix != ".csv":
            raise WriteError(f"the result is tidy CSV; name a .csv file, {_CONVERT}", str(path))
        if suffix in (".csv", ".epw") and suffix != own:
            raise WriteError(
                f"the result is in the input's format; keep its extension, {_CONVERT}", str(path)
            )
        save_result(self._repair.content, path, self.weather)


def saved_page(page: str, path: PathName | None, *inputs: Weather) -> str:
    if path is not None:
        save_result(page.encode(), path, *inputs)
    return page


def save_result(content: bytes | Iterable[bytes], path: PathName, *inputs: Weather) -> None:
    refuse_as_outputs(list(inputs), path)
    save(Path(path), content)
