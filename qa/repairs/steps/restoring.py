"""Steps that undo what the diagnosis found, and change nothing else."""

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import IRRADIANCE, in_words, triad_of
from qa.diagnosis.blame.air import derived_air
from qa.diagnosis.blame.sunlight import derived_sunlight
from qa.diagnosis.diagnosis import Diagnosis
from qa.diagnosis.explanation import Explanation, undone
from qa.repairs.options import Options
from qa.repairs.step import Proposal, from_each_other, step
from qa.repairs.suspicion import is_overruled
from qa.repairs.task import Task


@step("restore", role="restore")
def restore(task: Task, _: Options) -> Proposal:
    """Undo a fault that the diagnosis has found."""
    found = [each for finding in task.findings for each in finding.explanations]
    chosen: list[Explanation] = []
    diagnosis = task.quantities.diagnosis
    assert isinstance(diagnosis, Diagnosis)  # values are mended part by part
    for each in diagnosis.in_order(found):
        is_due = all(other in chosen for other in diagnosis.needed_by(each))
        is_allowed = not (each in task.refuted or is_overruled(each, task.trusted))
        if each.restored and is_due and is_allowed:
            chosen.append(each)
    restored = undone(task.weather, chosen)
    return Proposal(
        {name: restored.column(name) for each in chosen for name in each.restored},
        notes=tuple(each.story for each in chosen),
        sources={name: each.sources for each in chosen for name in each.restored},
        is_inverse=True,
        explanations=chosen,
    )


@step("units", role="restore")
def units(task: Task, options: Options) -> Proposal:
    """Convert columns to the unit that they should have."""
    unexplained = [each.rule.id for each in task.findings if not each.explanations]
    causes = task.assessment.causes if unexplained else {}
    proposal = restore(task, options)
    notes = (
        f"{rule}: no single unit explains it, so the values stay."
        for rule in unexplained
        if rule not in causes
    )
    return proposal if proposal.columns else Proposal(notes=tuple(notes))


@step("follow-trusted", role="restore")
def follow_trusted(task: Task, _: Options) -> Proposal:
    """Compute a column from the two that must agree with it, where the user trusts those."""
    columns: dict[str, Floats] = {}
    sources, notes = {}, []
    for explanation in (each for finding in task.findings for each in finding.explanations):
        triad = triad_of(*explanation.columns)
        untrusted = [name for name in triad if name not in task.trusted]
        if len(untrusted) != 1:
            continue
        (name,), sun = untrusted, task.assessment.corrected.sun
        is_sunlight = triad == IRRADIANCE
        derived = derived_sunlight(task.weather, sun) if is_sunlight else derived_air(task.weather)
        records = explanation.records & ~np.isnan(derived[name])
        columns[name] = np.where(
            records, derived[name], columns.get(name, task.weather.column(name))
        )
        sources[name] = from_each_other(triad)[name]
        notes.append(f"This takes {in_words(*sources[name])} to be right.")
    return Proposal(columns, notes=tuple(notes), sources=sources, is_inverse=True)
