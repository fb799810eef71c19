"""Array types, and the few array operations that every layer needs."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """Divide, giving NaN wherever the denominator is not positive."""
    return numerator / np.where(denominator > 0, denominator, np.nan)


def differs(new: Floats, old: Floats) -> Mask:
    """Where two arrays hold different values. Two NaN are the same."""
    return np.asarray((new != old) & ~(np.isnan(new) & np.isnan(old)))


def spelt(values: Floats | Ints, spell: Callable[[float], str]) -> list[str]:
    """The text of each value. Weather repeats its values, so each is spelt only once."""
    distinct, which = np.unique(values, return_inverse=True)
    return list(np.array([spell(value) for value in distinct.tolist()], dtype=object)[which])


def taken(values: Floats, records: Ints) -> Floats:
    """The values at `records`, and NaN where a record is -1."""
    return np.where(records >= 0, values[records], np.nan)


def runs(flags: Mask) -> list[slice]:
    """Each unbroken run of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return [slice(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]
