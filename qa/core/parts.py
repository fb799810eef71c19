"""Cutting a long series into parts, so that work on it needs the memory of one part."""

import ctypes
import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qa.core import limits
from qa.core.arrays import Ints, Mask
from qa.core.weather import Weather

_CONTEXT_DAYS = 15  # on each side of a part; models look ten days around a record


class Part(NamedTuple):
    weather: Weather
    records: Ints  # of the whole series
    is_own: Mask  # false for the records that are included only as context


def is_long(weather: Weather) -> bool:
    return len(weather) > limits.RECORDS_AT_A_TIME and weather.facts_of_whole is None


def parts_of(weather: Weather) -> Iterator[Part]:
    """Split a series into parts of whole days, in time order.

    Each record has `is_own` set in exactly one part.
    """
    if not is_long(weather):
        yield Part(weather, np.arange(len(weather)), np.ones(len(weather), dtype=bool))
        return
    days = weather.calendar.groups("day")
    count = -(-len(weather) // limits.RECORDS_IN_A_PART)
    part_of_day = (days.sizes.cumsum() - days.sizes) * count // len(weather)
    known_on = [days.sum(~np.isnan(values)) > 0 for values in weather.columns.values()]
    for part in np.unique(part_of_day):
        own = np.flatnonzero(part_of_day == part)
        every = np.arange(len(days))
        distance = np.maximum(own[0] - every, every - own[-1])
        is_shown = distance <= _CONTEXT_DAYS
        # If a column has no values in this part, add the nearest days that have some. Otherwise it
        # would look absent from the whole series.
        for is_known in (each for each in known_on if not each[is_shown].any()):
            others = np.flatnonzero(is_known)
            is_shown[others[np.argsort(distance[others])[:_CONTEXT_DAYS]]] = True
        records = np.flatnonzero(days.spread(is_shown))
        yield Part(weather.at(records), records, part_of_day[days.ids[records]] == part)


def return_free_memory() -> None:
    """Return freed memory to the system. glibc keeps about 0.3 GB for ten years of minutes."""
    if sys.platform == "linux" and hasattr(library := ctypes.CDLL(None), "malloc_trim"):
        library.malloc_trim(0)
