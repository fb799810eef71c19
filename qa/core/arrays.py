"""Array types, and the few array operations that every layer needs."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Phasors = NDArray[np.complex128]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Texts = NDArray[np.object_]  # of str; equal texts are mostly one object, and so take little memory

_BLOCK = 100_000  # rows whose texts are in memory at a time


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """Divide, giving NaN wherever the denominator is not positive."""
    return numerator / np.where(denominator > 0, denominator, np.nan)


def or_zero(values: Floats) -> Floats:
    """Replace NaN with 0. np.nan_to_num takes four times as long."""
    return np.where(np.isnan(values), 0.0, values)


def known_mean(values: Floats, axis: int) -> Floats:
    """As np.nanmean, but without its warning where no value is known."""
    return ratio(or_zero(values).sum(axis), (~np.isnan(values)).sum(axis))


def uniform(value: float, size: int) -> Floats:
    """A read-only array that repeats one value `size` times, but stores it only once."""
    return np.ndarray(size, np.float64, np.float64(value).tobytes(), strides=(0,))


def is_uniform(values: Floats | Mask) -> bool:
    """Whether the array stores one value only, as from `uniform`. Others may be constant too."""
    return values.strides == (0,) and len(values) > 0


def differs(new: Floats, old: Floats) -> Mask:
    """Where two arrays hold different values. Two NaN are the same."""
    return np.asarray((new != old) & ~(np.isnan(new) & np.isnan(old)))


def format_values(values: Floats | Ints, as_text: Callable[[float], str | None]) -> Texts:
    """The text of each value. Weather repeats its values, so each is formatted only once."""
    distinct, which = np.unique(values, return_inverse=True)
    return np.array(list(map(as_text, distinct.tolist())), dtype=object)[which]


def blocks(rows: int) -> list[slice]:
    """Slices that split a long table into blocks, to convert it to text one block at a time."""
    return [slice(start, min(start + _BLOCK, rows)) for start in range(0, rows, _BLOCK)]


def taken(values: Floats, records: Ints) -> Floats:
    """The values at `records`, and NaN where a record is -1."""
    return np.where(records >= 0, values[records], np.nan)


def run_edges(flags: Mask) -> Ints:
    """A row for each unbroken run of true values: where it starts and stops."""
    padded = np.zeros(len(flags) + 2, dtype=bool)
    padded[1:-1] = flags
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)


def runs(flags: Mask, shortest: float = 1) -> list[slice]:
    """Each unbroken run of at least `shortest` true values."""
    edges = run_edges(flags)
    if shortest > 1:
        edges = edges[edges[:, 1] - edges[:, 0] >= shortest]
    return [slice(start, stop) for start, stop in edges.tolist()]


def first_true(mask: Mask) -> int | None:
    return int(mask.argmax()) if mask.any() else None
