"""Three columns of which any two give the third, and the evidence that each is the wrong one."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, Mask

IMPOSSIBLE = 12.0  # the cost of an assumption that leaves impossible values


@dataclass(frozen=True, eq=False)
class Suspects:
    """Arrays have a row for each column, and an entry for each of `records`."""

    columns: tuple[str, ...]
    records: Ints
    derived: Mapping[str, Floats]  # whole columns, each from the other two; NaN where impossible
    costs: Floats  # how unlikely the weather is if that column is the wrong one, as -log odds
    is_derivable: Mask
    is_possible: Mask  # the column's own value, taken alone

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
