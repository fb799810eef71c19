"""Which cells a finding marks as wrong. The rule's `blame` key selects the method."""

from collections.abc import Mapping

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import COLUMNS, triad_of
from qa.diagnosis.blame.records import accused_cells
from qa.engine.assessment import Assessment
from qa.engine.outcome import Outcome

Cells = Mapping[str, Mask]  # for some columns, their records


class Accusations:
    """The cells that each finding accuses, cached for one state of the weather."""

    def __init__(
        self, assessment: Assessment, confirmed: Cells, estimated: Cells, unmended: Cells
    ) -> None:
        """`unmended` are cells that an earlier finding accused, and that are still as they were."""
        self._unmended = unmended
        self._assessment = assessment
        self._estimated = estimated
        self.confirmed = confirmed  # cells that count as right
        self._by_finding: dict[str, Cells] = {}
        self._verdicts: dict[tuple[str, ...], Cells] = {}

    @property
    def discredited(self) -> set[str]:
        return set(self._unmended)

    def of(self, finding: Outcome) -> Cells:
        if finding.rule.id not in self._by_finding:
            self._by_finding[finding.rule.id] = self._accused_by(finding)
        return self._by_finding[finding.rule.id]

    def by_witnesses(self, column: str) -> Mask:
        """Where `column` is the wrong one of three that must agree, whichever rule fails."""
        triad = triad_of(column)
        if triad and triad not in self._verdicts:
            self._verdicts[triad] = self._verdict(triad)
        nowhere = np.zeros(len(self._assessment.weather), dtype=bool)
        return self._verdicts[triad].get(column, nowhere) if triad else nowhere

    def _accused_by(self, finding: Outcome) -> Cells:
        text, failed, weather = finding.rule.text, finding.failed, self._assessment.weather
        if finding.explanations:
            cells: dict[str, Mask] = {}
            for each in finding.explanations:
                cells |= {name: cells.get(name, False) | each.records for name in each.columns}
            return cells
        if text.blame == "witnesses" and (triad := triad_of(*text.columns)):
            return {name: failed & self.by_witnesses(name) for name in triad}
        if text.blame == "missing":
            return {name: failed & np.isnan(weather.column(name)) for name in text.columns}
        if text.blame == "each":
            return {name: failed & self._fails_alone(finding, name) for name in text.columns}
        return dict.fromkeys(text.columns or COLUMNS, failed)

    def _fails_alone(self, finding: Outcome, column: str) -> Mask:
        empty = np.full(len(finding.failed), np.nan)
        others = {name: empty for name in finding.rule.text.columns if name != column}
        return self._assessment.judged_with(others, finding.rule).failed

    def _verdict(self, triad: tuple[str, ...]) -> Cells:
        assessment = self._assessment
        findings = assessment.acted_on(
            rule.id
            for rule in assessment.rules
            if rule.text.blame == "witnesses" and triad_of(*rule.text.columns) == triad
        )
        if not findings:
            return {}
        known_wrong = dict(self._unmended)
        for finding in findings:
            if len(columns := finding.rule.text.columns) == 1:
                known_wrong[columns[0]] = known_wrong.get(columns[0], False) | finding.failed
        disputed = np.any([each.failed for each in findings], axis=0)
        sun = assessment.corrected.sun
        return accused_cells(
            assessment.weather, sun, triad, disputed, known_wrong, self._estimated, self.confirmed
        )
