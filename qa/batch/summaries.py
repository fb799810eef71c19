"""The results of a run, with the rules over the data set applied to them.

Those rules can be judged only after the last file. Until then the summaries wait in a temporary
file, and only a small profile of each file stays in memory.
"""

import os
import pickle
import weakref
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from tempfile import SpooledTemporaryFile

import numpy as np

from qa.batch.baseline import Accepted, without_accepted
from qa.batch.jobs import FileTask
from qa.core.calendar import HOUR, Calendar
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.data_set.profile import Profile
from qa.engine.data_set.standing import Standing, standings
from qa.engine.rule import SEVERITIES
from qa.engine.ruleset import RuleSet
from qa.reporting.summary import (
    CheckSummary,
    Finding,
    RepairSummary,
    Summary,
    Unreadable,
    finding_of,
)

_ONE_RECORD = Calendar(np.zeros(1, np.int64), HOUR)
_BYTES_IN_MEMORY = 5_000_000


class Summaries:
    """Add every file, and then go through them as often as needed."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self._store = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115  (closed with this)
        weakref.finalize(self, self._store.close)
        self._starts: list[int] = []
        self._names: list[str] = []  # of the files that have profiles
        self._profiles: tuple[list[Profile], list[Profile]] = ([], [])  # before and after

    def __len__(self) -> int:
        return len(self._starts)

    def add(self, task: FileTask, summary: Summary, profiles: Sequence[Profile]) -> None:
        """`profiles` are of the input and of the repaired file, if rules need them."""
        is_compared = bool(profiles) and not isinstance(summary, Unreadable)
        place = len(self._names) if is_compared else None
        self._starts.append(self._store.seek(0, os.SEEK_END))
        pickle.dump((task.waived, task.accepted, summary, place), self._store, protocol=5)
        if is_compared:
            self._names.append(str(task.source.output))
            for known, profile in zip(self._profiles, profiles, strict=False):
                known.append(profile)

    def __iter__(self) -> Iterator[Summary]:
        for start in self._starts:
            self._store.seek(start)
            waived, accepted, summary, place = pickle.load(self._store)
            yield summary if place is None else self._judged(summary, place, waived, accepted)

    @cached_property
    def _standings(self) -> list[list[Standing]]:
        return [standings(each, self._names) for each in self._profiles]

    def _judged(
        self,
        summary: CheckSummary | RepairSummary,
        place: int,
        waived: Mapping[str, str],
        accepted: Accepted,
    ) -> Summary:
        rules = replace(self._rules, active=self._rules.over_data_set, waived=waived)
        before, after = self._standings
        if isinstance(summary, CheckSummary):
            return _with_findings(summary, rules, before[place], accepted)
        return replace(
            summary,
            before=_with_findings(summary.before, rules, before[place], {}),
            after=replace(_with_findings(summary.after, rules, after[place], accepted), stale=()),
        )


def _with_findings(
    check: CheckSummary, rules: RuleSet, standing: Standing, accepted: Accepted
) -> CheckSummary:
    assessment = Assessment(Weather(check.site, _ONE_RECORD, {}), rules, standing)
    found = [finding_of(assessment, each) for each in assessment.outcomes]
    own = replace(
        check,
        findings=tuple(each for each in found if each.count and not each.accepted),
        accepted=tuple(each for each in found if each.count and each.accepted),
        others=tuple(each for each in found if not each.count),
        stale=(),
    )
    own = without_accepted(own, accepted)
    findings = [*check.findings, *own.findings]
    return replace(
        check,
        findings=tuple(sorted(findings, key=lambda each: _gravity(each, findings))),
        accepted=(*check.accepted, *own.accepted),
        others=(*(each for each in check.others if each.rule not in rules.active), *own.others),
        stale=(*check.stale, *own.stale),
    )


def _gravity(finding: Finding, findings: Sequence[Finding]) -> int:
    """A symptom stays under its cause."""
    cause = next((each for each in findings if each.rule == finding.cause), finding)
    return SEVERITIES.index(cause.severity)
