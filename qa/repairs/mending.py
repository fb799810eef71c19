"""The steps that change values: let a step propose, permit, round, log, and check again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from qa.core.arrays import Mask
from qa.engine.assessment import Assessment
from qa.repairs.accusations import Accusations
from qa.repairs.ledger import Ledger
from qa.repairs.permissions import estimates, permitted
from qa.repairs.recipe import Recipe, Step
from qa.repairs.step import Proposal, Row
from qa.repairs.suspicion import Suspicion
from qa.repairs.task import Task

_MOST_PASSES = 8


@dataclass
class StepReport:
    """What one step did, over all passes."""

    name: str
    summary: str
    changed: int = 0  # values written; a later step may write the same cell again
    rules: list[str] = field(default_factory=list)  # those whose findings it acted on
    estimate: bool = False
    notes: list[str] = field(default_factory=list)
    table: list[Row] = field(default_factory=list)

    def add(self, changed: int, rules: Sequence[str], notes: Sequence[str]) -> None:
        self.changed += changed
        self.rules += [rule for rule in rules if changed and rule not in self.rules]
        self.notes += [note for note in notes if note not in self.notes]


class Mending:
    """Runs the steps that change values, in repeated passes, on a series or a part of one."""

    def __init__(
        self, start: Assessment, recipe: Recipe, reports: dict[str, StepReport], counted: Mask
    ) -> None:
        """Only changes at the `counted` records go into the reports."""
        self._counted = counted
        self.current = start
        self.ledger = Ledger(start.weather)
        self._recipe, self._reports = recipe, reports
        self._suspicion = Suspicion()
        self._unmended: dict[str, Mask] = {}
        self._views: dict[tuple[object, ...], tuple[Assessment, Accusations]] = {}

    def run(self) -> None:
        steps = [each for each in self._recipe.steps if each.kind.role != "rewrite"]
        for _ in range(_MOST_PASSES if self._recipe.repeat else 1):
            at_start = self.current
            self._diagnose()
            for step in steps:
                self._apply(step)
            if self.current is at_start:
                break
            # `scope: all` applies only to the first pass. Later passes repair only findings.
            steps = [step.for_findings_only() for step in steps]

    def declined(self) -> Mapping[str, list[str]]:
        """The columns that were left unrepaired, by rule.

        Also adds a note on each cause to the step that would have repaired most of its symptoms.
        """
        self._diagnose()
        if not self._suspicion.doubts:
            return {}
        causes = self.current.causes
        columns = self._suspicion.columns_by_rule(self.current.weather)
        menders = [step for step in self._recipe.steps if step.kind.role == "mend"]
        for rule in columns:
            symptoms = {symptom for symptom, cause in causes.items() if cause == rule}
            counts = {step.name: len(symptoms.intersection(step.options.rules)) for step in menders}
            if any(counts.values()):
                name = max(counts, key=counts.__getitem__)
                self._reports[name].add(0, (), [f"Skipped, because {rule} fails."])
        return {rule: names for rule, names in columns.items() if rule not in causes}

    def _diagnose(self) -> None:
        """Find the suspect cells. It is slow, so in a pass only restores and moves repeat it."""
        self._suspicion = Suspicion.of(self.current, self._recipe.hold, self._recipe.trust)

    def _task(self, step: Step) -> Task:
        suspicion = self._suspicion.without(step.options.rules)
        if step.kind.role == "restore":
            # The diagnosis orders its own findings, so only the rules under `hold` block it.
            held = (each for each in suspicion.doubts if each.explanation is None)
            suspicion = Suspicion(
                tuple(each for each in held if each.rule not in self.current.causes)
            )
        hides = Suspicion() if step.kind.role == "restore" else suspicion
        if hides.doubts not in self._views:
            hidden = hides.hidden(self.current.weather)
            view = self.current.after_change(hidden) if hidden else self.current
            accusations = Accusations(
                view, self._recipe.trust, self.ledger.estimates, self._unmended
            )
            self._views[hides.doubts] = view, accusations
        view, accusations = self._views[hides.doubts]
        original, trusted = self.ledger.original, self._recipe.trust
        return Task(
            view, step.options, original, accusations, self.ledger.estimates, suspicion, trusted
        )

    def _remember_unmended(
        self, task: Task, proposal: Proposal, written: Mapping[str, Mask]
    ) -> None:
        """Remember the cells that a step left unchanged in a column that is wrong as a whole.

        A rule on a whole column passes once most of it is repaired, but the rest is still wrong.
        """
        if proposal.is_inverse:  # the diagnosis has said exactly which cells are wrong
            return
        of_files = (each.rule.text for each in task.findings if each.rule.text.per == "file")
        accused = [text.columns[0] for text in of_files if len(text.columns) == 1]
        for name in written.keys() & {*accused, *proposal.discredits}:
            self._unmended[name] = ~written[name]

    def _apply(self, step: Step) -> None:
        task, report = self._task(step), self._reports[step.name]
        if not task.has_work:
            return
        proposal = step.kind.propose(task, step.options)
        assert isinstance(proposal, Proposal)
        written = permitted(task, proposal)
        guessed = {name: estimates(task, proposal, name) for name in written}
        columns, count = {}, 0
        for name, (values, records) in written.items():
            columns[name] = np.where(records, values, self.current.weather.column(name))
            count += int(np.count_nonzero(records & self._counted))
            report.estimate |= bool(guessed[name][records].any())
            self.ledger.record(
                name, records, guessed[name], step.name, task.findings, proposal.follows
            )
            self.ledger.record_margin(name, records & guessed[name], proposal.margins.get(name))
        self._remember_unmended(task, proposal, {name: each[1] for name, each in written.items()})
        if written or not proposal.columns:
            report.add(count, task.rules, proposal.notes)
        if written:
            report.table += proposal.table
            self.current, self._views = self.current.after_change(columns), {}
            if proposal.is_inverse or proposal.is_move:
                self._diagnose()
