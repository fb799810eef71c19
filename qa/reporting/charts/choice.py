"""Which figures a file's page gets. They follow its findings and its changes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.columns import IRRADIANCE, as_title
from qa.engine.assessment import CLOCK_RULE
from qa.engine.outcome import Outcome
from qa.reporting.advice import CLIMATE_RULE
from qa.reporting.charts import climate, days, months, planes, year
from qa.reporting.impact import Impact
from qa.reporting.pictures import Picture
from qa.reporting.versions import Version, Versions

Drawing = Callable[[Sequence[Version]], Picture | None]

_PLANES: dict[Drawing, Sequence[str]] = {
    planes.closure: planes.CLOSURE_RULES,
    planes.kn_against_kt: planes.BEAM_RULES,
    planes.igawa_plane: planes.IGAWA_RULES,
}
_OF_A_SOUND_FILE = ("ghi", "temp_air")
_MOST_HEAT_MAPS = 4
_MOST_EVIDENCE = 8
_MOST_LINKS = 3
_FEWEST_DAYS = 14  # for a curve of daily means


class Choice:
    def __init__(self, versions: Versions) -> None:
        self._versions = versions
        self._failures: dict[str, tuple[Version, Outcome]] = {}  # where each rule fails first
        for version in versions.each:
            for outcome in version.assessment.findings:
                self._failures.setdefault(outcome.rule.id, (version, outcome))
        self._grave = [
            rule for rule, (_, each) in self._failures.items() if each.severity != "note"
        ]
        self._causes = [r for r in self._grave if r not in self._failures[r][0].assessment.causes]

    @cached_property
    def columns(self) -> list[str]:
        """Those that findings or changes are about, the most important first."""
        of_findings = [self.column_of(rule) for rule in self._causes]
        changed = sorted(self._changes, key=lambda name: -self._changes[name])
        return [name for name in dict.fromkeys([*of_findings, *changed]) if name]

    @cached_property
    def start(self) -> tuple[int, str] | None:
        """The day and the column that the explorer opens with."""
        versions = self._versions
        usual = [name for name in _OF_A_SOUND_FILE if name in versions.columns]
        name = next(iter([*self.columns, *usual, *versions.columns]), None)
        return (int(self._weights(name, self._flagged_in(name)).argmax()), name) if name else None

    def column_of(self, rule: str) -> str | None:
        """Of the columns that a finding is about, the one that changed most where it fails."""
        version, outcome = self._failures[rule]
        names = [name for name in outcome.columns if name in self._versions.columns]
        if rule == CLIMATE_RULE:
            return climate.least_usual_column(version)
        if len(names) < 2:
            return next(iter(names), None)
        if rule == CLOCK_RULE and "ghi" in names:
            return "ghi"
        where = self._versions.marked(version, outcome.failed)

        def weight(name: str) -> tuple[float, int]:
            missing = np.isnan(self._versions.values(version, name)[where]).sum()
            return self._relative_change(name)[where].sum(), int(missing)

        return max(names, key=weight)

    def links(self, rule: str) -> list[tuple[str, str]]:
        """The text and the address of the days on which a finding shows best."""
        if rule == CLIMATE_RULE:  # it is about months, and no day shows it
            return []
        name, flagged = self.column_of(rule), self._flagged_by(rule)
        if flagged.all() and (name is None or self._failures[rule][1].severity == "note"):
            return []
        weights = self._weights(name, flagged) if name else flagged.sum(axis=1)
        rows = np.argsort(-weights, kind="stable")[: min(_MOST_LINKS, np.count_nonzero(weights))]
        return [(self._versions.label(row), self._versions.link(row, name)) for row in sorted(rows)]

    def lead(self) -> Picture | None:
        """The one picture of the first screen."""
        versions = self._versions
        if not self.columns:
            panels = [
                replace(panel, title=as_title(name))
                for name in _OF_A_SOUND_FILE
                for panel in year.heat_maps([(versions, versions.last)], name)
            ]
            return (
                Picture("Every hour of the series", "Grey is missing.", panels) if panels else None
            )
        name = self.columns[0]
        flagged = self._flagged_in(name)
        panels = [days.some_days(versions, name, self._weights(name, flagged), flagged)]
        if len(versions.dates) >= _FEWEST_DAYS:
            panels.append(year.daily_means(versions, name, np.zeros(len(flagged), dtype=bool)))
        is_changed = name in self._changes
        title = f"{as_title(name)} before and after" if is_changed else as_title(name)
        chosen = "that changed most" if is_changed else "with the most findings"
        panels[0] = replace(panels[0], title=f"The days {chosen}")
        return Picture(title, "", panels)

    def evidence(self, rule: str) -> Picture | None:
        """The figure that stands beside a finding."""
        if rule not in self._causes[:_MOST_EVIDENCE] or (name := self.column_of(rule)) is None:
            return None
        versions, (version, outcome) = self._versions, self._failures[rule]
        if rule == CLOCK_RULE and (offsets := months.time_offset(versions.each)):
            return offsets
        if rule == CLIMATE_RULE:
            return climate.least_usual(version)
        symptoms = {each for each, cause in version.assessment.causes.items() if cause == rule}
        # A rule about the whole file with no diagnosed stretch shows best in its symptoms.
        shown = {rule} if outcome.explanations else {rule, *symptoms}
        for draw, rules in _PLANES.items():
            if shown.intersection(rules) and (plane := draw([version])):
                return plane
        flagged = self._flagged_by(rule)
        on_days = np.asarray(flagged.any(axis=1))
        is_lasting = outcome.rule.text.per != "record" and on_days.sum() >= _FEWEST_DAYS
        if is_lasting:
            return Picture("", "", [year.daily_means(versions, name, on_days)])
        return Picture(
            "", "", [days.some_days(versions, name, self._weights(name, flagged), flagged)]
        )

    def others(self, impact: Impact) -> list[Picture]:
        versions, columns = self._versions, set(self.columns)
        pairs = [(versions, each) for each in versions.each]
        pictures = [year.hour_by_hour(versions, name) for name in self.columns[:_MOST_HEAT_MAPS]]
        pictures.append(year.calendar_of_findings(versions))
        pictures.insert(0, climate.against_climate(versions.each))
        if CLOCK_RULE in self._grave:
            pictures.append(days.mean_day(pairs, "ghi"))
        if columns & set(IRRADIANCE):
            pictures += self._of_sunlight(impact)
        if "temp_air" in columns:
            pictures.append(days.mean_day(pairs, "temp_air"))
        if columns & {"temp_dew", "relative_humidity"}:
            pictures.append(planes.dew_against_air(versions.each))
        if "wind_speed" in columns:
            pictures.append(planes.wind_speeds(versions.each))
        return [each for each in pictures if each]

    def _of_sunlight(self, impact: Impact) -> list[Picture | None]:
        each = self._versions.each
        moves_totals = any(row.has_changed for row in impact.rows if row.key.startswith("sun_"))
        pictures = []
        if moves_totals or CLOCK_RULE in self._grave:
            pictures += [months.surfaces(each, impact), months.cloud_ratio(each)]
        # With one version, the figure of a cause is already beside it.
        shown = set(self._grave) - (set(self._causes) if len(each) == 1 else set())
        return pictures + [draw(each) for draw, rules in _PLANES.items() if shown & set(rules)]

    @cached_property
    def _changes(self) -> dict[str, float]:
        sizes = {name: self._relative_change(name).sum() for name in self._versions.columns}
        return {name: size for name, size in sizes.items() if size > 0}

    def _relative_change(self, name: str) -> Floats:
        """In standard deviations of the column, so that columns can be compared."""
        change = self._versions.change(name)
        if not change.any():
            return change
        values = self._versions.values(self._versions.last, name)
        known = values[~np.isnan(values)]
        return np.minimum(change / ((known.std() if len(known) else 0) or 1), 10)

    def _flagged_by(self, rule: str) -> Mask:
        version, outcome = self._failures[rule]
        return self._versions.marked(version, outcome.failed)

    def _flagged_in(self, name: str) -> Mask:
        """The cells of the first finding that is about this column."""
        if rules := [each for each in self._causes if self.column_of(each) == name]:
            return self._flagged_by(rules[0])
        return np.zeros_like(self._versions.values(self._versions.first, name), dtype=bool)

    def _weights(self, name: str, flagged: Mask) -> Floats:
        """How well each day shows a fault: by its changes, or else its flags, or else its range."""
        versions = self._versions
        changes, flags = versions.change(name).sum(axis=1), flagged.sum(axis=1)
        if (changes * flags).any() or (changes.any() and not flags.any()):
            return np.asarray(changes * (flags > 0) if flags.any() else changes)
        values = versions.values(versions.first, name)
        ranges = np.nan_to_num(np.fmax.reduce(values, axis=1) - np.fmin.reduce(values, axis=1))
        has_records = np.array([day is not None for day in versions.dates])
        by_range = 1 + ranges / (ranges.max() or 1)
        return np.asarray((flags if flags.any() else has_records) * by_range)
