"""What rules over a data set need to know of one file: about 3 kB for a year."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from qa.core.arrays import Floats, Ints, or_zero
from qa.core.calendar import DAY, Calendar, Groups, means_by_month
from qa.core.weather import Site, Weather

CLIMATE = ("ghi", "temp_air", "wind_speed")
HASHED = ("ghi", "temp_air", "temp_dew", "relative_humidity", "wind_speed")
BLOCK_DAYS = 5  # a month has six blocks, and its 31st day is in none

Hashes = NDArray[np.uint64]

_BLOCKS_IN_A_MONTH = 6
_FEWEST_DAYS = 22  # with values, for a month to have a mean
_FEWEST_CHANGES = 20  # from record to record; a block with fewer can be equal by chance
_LARGEST_VALUE = 1e9


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    site: Site
    means: Floats  # a row for each of CLIMATE, with January to December
    hashes: Hashes  # a row for each of HASHED, with a hash for each block; 0 if it has none
    months: NDArray[np.int8]  # of each block

    @classmethod
    def of(cls, weather: Weather) -> "Profile":
        calendar = weather.calendar
        month, day = calendar.month, calendar.day
        blocks = Groups.by(
            calendar.groups("month").ids * (_BLOCKS_IN_A_MONTH + 1) + (day - 1) // BLOCK_DAYS
        )
        is_whole = day[blocks.first] <= BLOCK_DAYS * _BLOCKS_IN_A_MONTH
        weights = _weights(calendar, day)
        fewest = _FEWEST_DAYS * DAY / calendar.step
        return cls(
            weather.site,
            np.array([means_by_month(weather.column(name), month, fewest) for name in CLIMATE]),
            np.array([_hashes(weather.column(name), weights, blocks)[is_whole] for name in HASHED]),
            month[blocks.first][is_whole].astype(np.int8),
        )


def _weights(calendar: Calendar, day: Ints) -> Hashes:
    """A fixed random number for each place in a block."""
    minutes = ((day - 1) % BLOCK_DAYS * DAY + calendar.timeline % DAY) // 60
    return _random_numbers()[minutes]


@cache
def _random_numbers() -> Hashes:
    return np.random.PCG64(0).random_raw(BLOCK_DAYS * DAY // 60)


def _hashes(values: Floats, weights: Hashes, blocks: Groups) -> Hashes:
    tenths = np.rint(or_zero(values).clip(-_LARGEST_VALUE, _LARGEST_VALUE) * 10).astype(np.int64)
    hashes = np.zeros(len(blocks), np.uint64)
    np.add.at(hashes, blocks.ids, tenths.view(np.uint64) * weights)  # it may overflow
    hashes[blocks.sum(np.diff(tenths, prepend=0) != 0) < _FEWEST_CHANGES] = 0
    return hashes
