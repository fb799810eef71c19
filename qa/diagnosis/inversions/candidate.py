"""One transformation that may undo a fault."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from qa.core.arrays import Floats, Ints, Mask


def _always(_: Mask) -> bool:
    return True


@dataclass(frozen=True, eq=False)
class Candidate:
    kind: str
    columns: tuple[str, ...]
    fault: str  # as the start of a sentence: `GHI and DHI are swapped`
    undo: Callable[[Ints], Mapping[str, Floats]]  # the true values at some records
    # A further test of a whole stretch, for what single records cannot tell.
    is_believable: Callable[[Mask], bool] = _always
    shortest_hours: float = 0
    is_rare: bool = False  # a commoner candidate that explains as much is preferred
    is_everywhere: bool = False  # once a stretch proves it, it holds for the whole series
