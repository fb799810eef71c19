"""A quantity for each kind of fault that the diagnosis can name."""

from functools import partial

import numpy as np

from qa.core.arrays import Floats
from qa.diagnosis.kinds import KINDS
from qa.engine.quantities.registry import QUANTITIES, Quantities, Quantity


def _size_by_day(kind: str, q: Quantities) -> Floats | float:
    if not q.diagnosis.can_test(kind):
        return np.nan
    if not (found := q.diagnosis.of_kind(kind)):
        return 0.0
    days = q.calendar.groups("day")
    sizes = np.zeros(len(days))
    for explanation in found:
        sizes = np.maximum(sizes, np.where(days.sum(explanation.records) > 0, explanation.size, 0))
    return days.spread(sizes)


for _name, _kind in KINDS.items():
    QUANTITIES[f"diagnosed_{_name}"] = Quantity(
        _kind.unit, f"Diagnosis: {_kind.meaning}", "day", partial(_size_by_day, _name)
    )
