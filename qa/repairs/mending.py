"""The steps that change values: let a step propose, permit, round, log, and verify."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from qa.core.arrays import Mask
from qa.engine.assessment import Assessment
from qa.repairs.accusations import Accusations
from qa.repairs.causes import Written, changes_between
from qa.repairs.judgement import with_judged
from qa.repairs.ledger import Ledger
from qa.repairs.objections import Objection, objections_to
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

    def copy(self) -> "StepReport":
        return replace(self, rules=[*self.rules], notes=[*self.notes], table=[*self.table])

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
        self.objections: list[Objection] = []
        self._recipe, self._reports = recipe, reports
        self._suspicion = Suspicion()
        self._unmended: dict[str, Mask] = {}
        self._views: dict[tuple[object, ...], tuple[Assessment, Accusations]] = {}

    def run(self) -> None:
        steps = [each for each in self._recipe.steps if each.kind.role != "rewrite"]
        for _ in range(_MOST_PASSES if self._recipe.repeat else 1):
            at_start = self.current
            # Each pass judges anew, so that the last one does what a second repair would do.
            self.objections = [each for each in self.objections if not each.is_heeded]
            self._diagnose()
            for role, group in itertools.groupby(steps, key=lambda step: step.kind.role):
                # A restore names its causes. The other steps mend the symptoms of one together.
                for batch in ([each] for each in group) if role == "restore" else [list(group)]:
                    self._apply_verified(batch)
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
        menders = [step for step in self._recipe.steps if step.kind.role in ("mend", "follow")]
        for rule in columns:
            symptoms = {symptom for symptom, cause in causes.items() if cause == rule}
            counts = {step.name: len(symptoms.intersection(step.options.rules)) for step in menders}
            if any(counts.values()):
                name = max(counts, key=counts.__getitem__)
                report = self._reports[name]
                skipped = "Skipped elsewhere" if report.changed else "Skipped"
                report.add(0, (), [f"{skipped}, because {rule} fails."])
        return {rule: names for rule, names in columns.items() if rule not in causes}

    def standing_objections(self) -> list[Objection]:
        """Those that were not heeded, and those whose findings no other change has removed."""
        return [
            each
            for each in self.objections
            if not each.is_heeded
            or any(
                (found.failed & each.records).any() for found in self.current.acted_on(each.rules)
            )
        ]

    def _diagnose(self) -> None:
        """Find the suspect cells. It is slow, so in a pass only restores and moves repeat it."""
        self._suspicion = Suspicion.of(self.current, self._recipe.hold, self._recipe.trust)

    def _apply_verified(self, steps: Sequence[Step]) -> None:
        """Apply the steps. Where the gate objects, start again and leave those cells alone."""
        start = self.current, self._suspicion
        ledger, unmended, reports = self.ledger, self._unmended, dict(self._reports)
        for attempt in itertools.count():  # it ends, since each objection holds more cells
            self.ledger, self._unmended = ledger.copy(), dict(unmended)
            self._reports |= {step.name: reports[step.name].copy() for step in steps}
            written = [each for each in map(self._apply, steps) if each]
            changes = changes_between(start[0], self.current, written)
            found = objections_to(changes, self._recipe.trust, spares_impossible=not attempt)
            if not (heeded := [each for each in found if each.is_heeded]):
                self.objections += found
                return
            self.objections += heeded
            (self.current, self._suspicion), self._views = start, {}

    def _task(self, step: Step) -> Task:
        heeded = [each for each in self.objections if each.is_heeded]
        suspicion = self._suspicion.without(step.options.rules)
        if step.kind.role == "restore":
            # The diagnosis orders its own findings, so only the rules under `hold` block it.
            held = (each for each in suspicion.doubts if each.explanation is None)
            suspicion = Suspicion(
                tuple(each for each in held if each.rule not in self.current.causes)
            )
        else:
            doubts = (each.doubt for each in heeded if not each.is_for_the_stated)
            suspicion = Suspicion((*suspicion.doubts, *doubts))
        hides = Suspicion() if step.kind.role == "restore" else suspicion
        if hides.doubts not in self._views:
            hidden = hides.hidden(self.current.weather)
            view = self.current.after_change(hidden) if hidden else self.current
            accusations = Accusations(
                view, self._confirmed(heeded), self.ledger.estimates, self._unmended
            )
            self._views[hides.doubts] = view, accusations
        view, accusations = self._views[hides.doubts]
        original, trusted = self.ledger.original, self._recipe.trust
        refuted = [each.explanation for each in heeded if each.explanation]
        estimates = self.ledger.estimates
        return Task(
            view, step.options, original, accusations, estimates, suspicion, trusted, refuted
        )

    def _confirmed(self, heeded: Sequence[Objection]) -> dict[str, Mask]:
        """The cells that count as right: by the user's word, or by the gate's."""
        cells = dict.fromkeys(self._recipe.trust, np.ones(len(self._counted), dtype=bool))
        for each in (each for each in heeded if each.is_for_the_stated):
            cells |= {name: cells.get(name, False) | each.records for name in each.columns}
        return cells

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

    def _apply(self, step: Step) -> Written | None:
        task, report = self._task(step), self._reports[step.name]
        if not task.has_work:
            return None
        proposal = step.kind.propose(task, step.options)
        assert isinstance(proposal, Proposal)
        written = permitted(task, proposal)
        columns, count = {}, 0
        # All are found first, since an estimate in one column would mark those computed with it.
        guessed = {name: estimates(task, proposal, name) for name in written}
        for name, (values, records) in written.items():
            columns[name] = np.where(records, values, self.current.weather.column(name))
            count += int(np.count_nonzero(records & self._counted))
            is_guess, margin = with_judged(task, proposal, name, records, guessed[name])
            report.estimate |= bool(is_guess[records].any())
            self.ledger.record(name, records, is_guess, step.name, task.findings, proposal.follows)
            self.ledger.record_margin(name, records & is_guess, margin)
        self._remember_unmended(task, proposal, {name: each[1] for name, each in written.items()})
        if written or not proposal.columns:
            report.add(count, task.rules, proposal.notes)
        if not written:
            return None
        report.table += proposal.table
        self.current, self._views = self.current.after_change(columns), {}
        if proposal.is_inverse or proposal.is_move:
            self._diagnose()
        # A value that only follows a change needs no proof: that change has passed the gate.
        is_own = ~task.changed(*proposal.follows) if proposal.follows else True
        cells = {name: records & is_own for name, (_, records) in written.items()}
        is_verified = step.options.verify and not step.options.mends_every_record
        return Written(cells, task.findings, is_verified, proposal.is_move, proposal.explanations)
