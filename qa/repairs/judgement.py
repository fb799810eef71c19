"""Values that are computed exactly, but from a judgement of which of three columns is wrong."""

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import IRRADIANCE, triad_of
from qa.diagnosis.blame.air import derived_air
from qa.diagnosis.blame.sunlight import derived_sunlight
from qa.diagnosis.impossible import impossible_cells
from qa.physics.margins import Margin, from_errors
from qa.repairs.step import Proposal
from qa.repairs.task import Task

# Half-widths where the series has too few other records: twice what rounding alone causes in the
# air, and what three good sensors differ by.
_USUAL_ERRORS = {
    "temp_air": 0.4,  # K
    "temp_dew": 0.6,  # K
    "relative_humidity": 2.0,  # points
    "ghi": 20.0,  # W/m²
    "dni": 40.0,  # W/m²
    "dhi": 20.0,  # W/m²
}


def with_judged(
    task: Task, proposal: Proposal, column: str, written: Mask, estimated: Mask
) -> tuple[Mask, Margin | None]:
    """The estimates of a column and their margin: the step's own, and those from a judgement."""
    margin = proposal.margins.get(column)
    judged = _judged_cells(task, proposal, column, written) & ~estimated
    if not judged.any():
        return estimated, margin
    of_relation = _margin_of_relation(task, column, written)
    return estimated | judged, of_relation.where(judged, margin or Margin.unknown(len(judged)))


def _judged_cells(task: Task, proposal: Proposal, column: str, written: Mask) -> Mask:
    """Where a possible value is replaced by one from the other two columns of its triad.

    Any of the three could have been the wrong one, unless the user trusts the other two.
    """
    others = set(triad_of(column)) - {column}
    if not others or others != set(proposal.sources.get(column, ())) or others <= set(task.trusted):
        return np.zeros(len(written), dtype=bool)
    impossible = impossible_cells(task.weather, task.assessment.corrected.sun, [column])[column]
    return written & ~np.isnan(task.weather.column(column)) & ~impossible


def _margin_of_relation(task: Task, column: str, written: Mask) -> Margin:
    """How far the column is from the value that the other two give, where it was left alone."""
    weather, sun = task.weather, task.assessment.corrected.sun
    if column in IRRADIANCE:
        derived, key = derived_sunlight(weather, sun)[column], sun.cos_zenith
    else:
        derived, key = derived_air(weather)[column], weather.column("temp_dew")
    days = weather.calendar.groups("day")
    is_trial = (days.spread(days.sum(written)) == 0) & (key > 0 if column in IRRADIANCE else True)
    errors = np.where(is_trial, weather.column(column) - derived, np.nan)
    found = from_errors(errors, key, np.nan_to_num(key), _USUAL_ERRORS[column])
    rounding = 10.0 ** -weather.decimals(column)
    return Margin(found.below + rounding, found.above + rounding, daily=0.5)
