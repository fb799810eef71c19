"""Steps for values that can only be zero."""

import numpy as np

from qa.columns import IRRADIANCE
from qa.repairs.step import Options, Proposal, Task, step


@step("zero")
def zero(task: Task, _: Options) -> Proposal:
    """Set negative irradiance, and sunlight at night, to zero."""
    night = task.quantities["cos_zenith"] == 0
    columns = {}
    for name in IRRADIANCE:
        values = task.weather.column(name)
        columns[name] = np.where(task.selected & ((values < 0) | (night & (values > 0))), 0, values)
    return Proposal(columns)
