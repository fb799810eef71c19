"""The weather under each assumption of which column of a triad is the wrong one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import IRRADIANCE
from qa.diagnosis.blame.air import derived_air
from qa.diagnosis.blame.sunlight import derived_sunlight
from qa.evidence.evidence import Evidence
from qa.evidence.weighing import Weighing
from qa.physics.sun import Sun

LEAST_DERIVABLE = 0.85  # of the records, for the other two columns to be believed
_CLEAR_LEAD = 4.0  # log odds, over any other column


def with_each_derived(
    evidence: Evidence, sun: Sun, columns: Sequence[str], days: Mask
) -> dict[str, Evidence]:
    """For each of the columns, the evidence once it is computed from the other two on these days.

    A column is left out if the other two often give impossible values for it.
    """
    if not columns:
        return {}
    weather, records = evidence.weather, evidence.grid.records_on(days)
    is_sunlight = columns[0] in IRRADIANCE
    derived = derived_sunlight(weather, sun) if is_sunlight else derived_air(weather)
    is_known = ~np.isnan(sum(map(weather.column, derived)))
    tested = records & is_known & (sun.cos_zenith > 0 if is_sunlight else True)
    found = {}
    for name in columns:
        is_derivable = tested & ~np.isnan(derived[name])
        if is_derivable.sum() >= max(LEAST_DERIVABLE * tested.sum(), 1):
            values = np.where(
                is_derivable, weather.rounded(name, derived[name]), weather.column(name)
            )
            found[name] = evidence.of_changed(weather.with_columns({name: values}))
    return found


class Attribution(NamedTuple):
    """What the evidence of whole days says about which column of a triad is wrong."""

    clear: str | None  # the one whose replacement makes the stretch natural, if there is one
    cleared: list[str]  # those against which it is far weaker than against another


def attribution(evidence: Evidence, sun: Sun, triad: Sequence[str], stretch: Mask) -> Attribution:
    days = evidence.grid.count_by_day(stretch) > 0
    assumed = with_each_derived(evidence, sun, triad, days)
    weighed = {name: Weighing.of(evidence, each, [name], days) for name, each in assumed.items()}
    # Where the other two are impossible together, no value of this column mends the relation.
    cleared = [name for name in triad if name not in weighed or weighed[name].unmended]
    supports = {name: each.support() for name, each in weighed.items() if name not in cleared}
    best = max(supports, key=supports.__getitem__, default=None)
    if best is None or supports[best] <= (0 if len(supports) > 1 else _CLEAR_LEAD):
        return Attribution(None, cleared)
    cleared += [name for name, each in supports.items() if each < supports[best] - _CLEAR_LEAD]
    if len(cleared) < len(triad) - 1:
        return Attribution(None, cleared)
    # With a further fault, a lead proves nothing.
    has_more = weighed[best].further_faults([assumed[name] for name in assumed if name != best])
    return Attribution(None, []) if has_more else Attribution(best, cleared)
