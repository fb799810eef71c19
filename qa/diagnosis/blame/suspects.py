"""Three columns of which any two give the third, and the evidence that each is the wrong one."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from qa.core.arrays import Floats, Ints, Mask

IMPOSSIBLE = 12.0  # the cost of an assumption that leaves impossible values
_SATURATED = 97  # %
_FEWEST_EQUAL = 6  # records


@dataclass(frozen=True, eq=False)
class Suspects:
    """Arrays have a row for each column, and an entry for each of `records`."""

    columns: tuple[str, ...]
    records: Ints
    derived: Mapping[str, Floats]  # whole columns, each from the other two; NaN where impossible
    costs: Floats  # how unlikely the weather is if that column is the wrong one, as -log odds
    is_derivable: Mask
    is_possible: Mask  # the column's own value, taken alone

    def without(self, cleared: Collection[str]) -> "Suspects":
        """The same, but none of these columns can be the wrong one."""
        rows = np.array([[name in cleared] for name in self.columns])
        costs = np.where(rows, IMPOSSIBLE, self.costs)
        return replace(self, costs=costs, is_derivable=self.is_derivable & ~rows)

    def pooled(self, groups: Ints, weight: float) -> Floats:
        """The costs plus those of each record's group, since one fault affects the same column."""
        _, ids, sizes = np.unique(groups, return_inverse=True, return_counts=True)
        others = np.array([np.bincount(ids, row)[ids] - row for row in self.costs])
        return np.asarray(self.costs + weight * others / np.sqrt(sizes[ids]))


def relative_costs(costs: list[Floats], is_derivable: Mask, most: float) -> Floats:
    """The costs above the lowest of each record, up to `most` where the column can be derived."""
    least = np.min(np.where(is_derivable, costs, np.inf), axis=0)
    relative = np.array(costs) - np.where(np.isfinite(least), least, 0)
    return np.where(is_derivable, np.minimum(relative, most), IMPOSSIBLE)


def at_one_value(column: str, values: Floats, least_share: float) -> Mask:
    """Where the values equal the commonest one, if it has this share, as under a cap or a default.

    Zero and saturation are common in real weather too, and do not count.
    """
    is_natural = (values == 0) | ((column == "relative_humidity") & (values >= _SATURATED))
    distinct, counts = np.unique(values[~is_natural & ~np.isnan(values)], return_counts=True)
    if counts.max(initial=0) < max(least_share * len(values), _FEWEST_EQUAL):
        return np.zeros(len(values), dtype=bool)
    return np.asarray(values == distinct[counts.argmax()])
