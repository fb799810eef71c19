"""Finding the same values under two sites."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from qa.engine.data_set.profile import BLOCK_DAYS, HASHED, Profile
from qa.engine.data_set.sites import Sites


class Copy(NamedTuple):
    other: int  # the file at another site that has the most days in common
    km: float
    days: int
    columns: tuple[str, ...]
    months: tuple[int, ...]
    has_more: bool  # some of those days are in further files


def find_copies(profiles: Sequence[Profile], sites: Sites) -> dict[int, Copy]:
    """Find the files that share values with a file of another site. Keys are file indices."""
    shared: dict[int, list[tuple[int, str, int]]] = defaultdict(list)
    for row, column in enumerate(HASHED):
        for file, block, other in _equal_blocks(profiles, row, sites):
            shared[file].append((other, column, block))
    copies = {}
    for file, found in shared.items():
        ((other, _),) = Counter(each for each, _, _ in found).most_common(1)
        has_more = any(each != other for each, _, _ in found)
        blocks = {block for _, _, block in found}
        copies[file] = Copy(
            other,
            float(sites.km_from(sites.of_file[file])[sites.of_file[other]]),
            BLOCK_DAYS * len(blocks),
            tuple(dict.fromkeys(column for _, column, _ in found)),
            tuple(sorted({int(profiles[file].months[block]) for block in blocks})),
            has_more,
        )
    return copies


def _equal_blocks(
    profiles: Sequence[Profile], row: int, sites: Sites
) -> Iterator[tuple[int, int, int]]:
    """Triples of a file, one of its blocks, and a file of another site with an equal block."""
    sizes = [len(each.months) for each in profiles]
    hashes = np.concatenate([each.hashes[row] for each in profiles])
    files = np.arange(len(profiles), dtype=np.int32).repeat(sizes)
    order = np.lexsort((sites.of_file[files], hashes))
    hashes, files = hashes[order], files[order]
    # Equal hashes now lie together, in the order of their sites.
    first = files[hashes.searchsorted(hashes)]
    last = files[hashes.searchsorted(hashes, "right") - 1]
    others = np.where(sites.of_file[first] == sites.of_file[files], last, first)
    is_copy = (hashes != 0) & (sites.of_file[others] != sites.of_file[files])
    blocks = order[is_copy] - (np.cumsum(sizes) - sizes)[files[is_copy]]
    return zip(files[is_copy].tolist(), blocks.tolist(), others[is_copy].tolist(), strict=True)
