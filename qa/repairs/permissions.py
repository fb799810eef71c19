"""Which cells of a proposal may be written. Every step passes through here.

A stated value, or one that was derived exactly from stated values, is overwritten only where a
finding of the step accuses that very cell. A missing or estimated one may be written in any record
that the step selects. No new value may be above the physical ceiling.
"""

import numpy as np

from qa.core.arrays import Floats, Mask, differs
from qa.repairs.step import Proposal
from qa.repairs.task import Task

_CEILINGS = {"ghi": "ghi_ceiling", "dni": "dni_ceiling"}


def permitted(task: Task, proposal: Proposal) -> dict[str, tuple[Floats, Mask]]:
    """For each column that changes, its rounded new values and the records that take them."""
    weather = task.weather
    new = {name: weather.rounded(name, values) for name, values in proposal.columns.items()}
    proposed = {
        name: differs(values, weather.column(name)) & differs(new[name], weather.column(name))
        for name, values in proposal.columns.items()
    }
    if not any(each.any() for each in proposed.values()):
        return {}
    requested = {name: _cells_requested(task, proposal, name) for name in proposed}
    forbidden = {name: _forbidden(task, proposal, name, proposed) for name in proposed}
    if proposal.joint:
        requested, forbidden = _in_any_column(requested), _in_any_column(forbidden)
    written = {name: proposed[name] & requested[name] & ~forbidden[name] for name in proposed}
    return {name: (new[name], records) for name, records in written.items() if records.any()}


def estimates(task: Task, proposal: Proposal, column: str) -> Mask:
    """Where the new values of `column` are estimates, or follow from one."""
    found = proposal.is_estimate(column) | np.zeros(len(task.weather), dtype=bool)
    for source in proposal.sources.get(column, ()):
        found |= task.estimated(source)
    return found


def _in_any_column(cells: dict[str, Mask]) -> dict[str, Mask]:
    records = np.asarray(np.any(list(cells.values()), axis=0))
    return dict.fromkeys(cells, records)


def _cells_requested(task: Task, proposal: Proposal, column: str) -> Mask:
    if task.options.mends_every_record:
        return task.in_reach
    is_open = np.isnan(task.weather.column(column)) | task.estimated(column)
    records = task.accused(column) | (task.selected & is_open)
    if proposal.follows:
        records |= task.changed(*proposal.follows)
    if proposal.extent != "record":
        periods = task.weather.calendar.groups(proposal.extent)
        records = periods.spread(periods.sum(records)) > 0
    return records & task.in_reach


def _forbidden(task: Task, proposal: Proposal, column: str, proposed: dict[str, Mask]) -> Mask:
    records = np.zeros(len(task.weather), dtype=bool)
    if not task.options.mends_every_record:
        records |= task.suspicion.of_column(column)
    if column in task.accusations.confirmed and not proposal.is_move:
        is_confirmed = task.accusations.confirmed[column]
        records |= proposed[column] & is_confirmed & ~np.isnan(task.original.column(column))
    if proposal.is_inverse:
        return records
    if not proposal.is_move:
        records |= proposed[column] & _above_ceiling(task, column, proposal.columns[column])
    is_stated = ~np.isnan(task.weather.column(column)) & ~task.estimated(column)
    is_kept = is_stated & proposed[column] & ~task.accusations.by_witnesses(column)
    for source in proposal.sources.get(column, ()):
        stays = ~np.asarray(proposed.get(source, False))
        # Nothing is computed from a value that is known to be wrong.
        records |= task.accusations.by_witnesses(source) & stays
        # A stated value is never changed to agree with the estimate for a gap.
        if not (proposal.follows or task.options.mends_every_record):
            records |= task.estimated(source) & np.isnan(task.original.column(source)) & is_kept
    return records


def _above_ceiling(task: Task, column: str, values: Floats) -> Mask:
    """Where values exceed the ceiling, both with and without the time offset corrected."""
    if column not in _CEILINGS:
        return np.zeros(len(values), dtype=bool)
    suns = (task.quantities, task.assessment.corrected)
    ceiling = np.maximum(*(each[_CEILINGS[column]] for each in suns))
    return np.asarray(task.weather.rounded(column, values) > ceiling)
