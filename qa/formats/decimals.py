"""Reading the plain decimals of a whole column at once.

Python's own float() on each cell would take most of the time of a whole check.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats, Ints, uniform

Bytes = NDArray[np.uint8]

_MOST_DIGITS = 15  # a float holds this many exactly
_LONGEST = _MOST_DIGITS + 2  # with a sign and a point
_DIGITS_IN_32_BITS = 9
_POWERS_OF_TEN = 10.0 ** np.arange(_LONGEST + 1)
_ZERO, _MINUS = b"0-"
_ROWS_AT_A_TIME = 20_000  # so that the work stays in the processor's cache


def read_decimals(content: bytes, starts: Ints, ends: Ints, point: int) -> tuple[Floats, Ints]:
    """Parse cells of plain decimals, with the same results as float().

    Return the values, with NaN for all other cells, and the indices of the other cells that are not
    empty. If all cells are equal, the array of values is read-only.
    """
    lengths = ends - starts
    longest = int(lengths.max(initial=0))
    if not longest:
        return uniform(np.nan, len(starts)), np.zeros(0, np.int64)
    characters = _last_bytes(content, ends, min(longest, _LONGEST))
    if lengths.min() == longest and characters[1:].tobytes() == characters[:-1].tobytes():
        values = uniform(_values(characters[:1], lengths[:1], point)[0], len(starts))
    else:
        rows = [slice(n, n + _ROWS_AT_A_TIME) for n in range(0, len(starts), _ROWS_AT_A_TIME)]
        values = np.concatenate([_values(characters[each], lengths[each], point) for each in rows])
    return values, np.flatnonzero(np.isnan(values) & (lengths > 0))


def _last_bytes(content: bytes, ends: Ints, size: int) -> NDArray[Any]:
    """The `size` bytes before each end, as one item each."""
    if ends.min() < size:
        content, ends = bytes(size) + content, ends + size
    kind = f"u{size}" if size in (1, 2, 4, 8) else f"V{size}"  # numbers are quicker
    windows = np.ndarray(len(content) - size + 1, kind, content, strides=(1,))
    return np.asarray(windows[ends - size])


def _values(items: NDArray[Any], lengths: Ints, point: int) -> Floats:
    """Parse right-aligned cells, one character position at a time for all cells together."""
    size = items.itemsize
    codes: Bytes = np.ascontiguousarray(items.view(np.uint8).reshape(-1, size).T)
    from_end = np.arange(size, 0, -1, dtype=np.uint8)[:, None]
    sizes = np.minimum(lengths, size + 1).astype(np.uint8)
    digit = codes - np.uint8(_ZERO)
    is_inside = from_end <= sizes
    is_digit, is_point = (digit < 10) & is_inside, (codes == point) & is_inside
    is_negative = ((codes == _MINUS) & (from_end == sizes)).any(axis=0)
    digits, points = (each.view(np.uint8).sum(0, np.uint8) for each in (is_digit, is_point))

    digit *= is_digit
    whole: NDArray[Any] = digit[0].astype(np.uint32 if size <= _DIGITS_IN_32_BITS else np.float64)
    for place, has_point in enumerate(is_point.any(axis=1).tolist()[1:], start=1):
        whole *= np.uint8(10) - np.uint8(9) * is_point[place] if has_point else np.uint8(10)
        whole += digit[place]
    values = whole.astype(np.float64)
    if points.any():
        decimals = (is_point * (from_end - 1)).sum(0, np.uint8)
        values /= _POWERS_OF_TEN.take(decimals, mode="clip")
    np.negative(values, out=values, where=is_negative)
    is_plain = (digits + points + is_negative == sizes) & (points < 2)
    values[~is_plain | (digits == 0) | (digits > _MOST_DIGITS)] = np.nan
    return values
