"""Unrelated columns with the same values. Copies within a triad are found in `blame`."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from qa.core.arrays import runs
from qa.core.columns import MOISTURE, in_words, triad_of
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation, sentence, when

_FEWEST_HOURS, _FEWEST_VALUES = 48, 8
_COLUMNS = (
    *MOISTURE,
    "pressure",
    "ghi_infrared",
    "ghi",
    "wind_speed",
    "wind_direction",
    "total_sky_cover",
)


def copies(weather: Weather) -> Iterator[Explanation]:
    fewest = _FEWEST_HOURS / weather.calendar.hours_per_record
    for pair in combinations(filter(weather.has, _COLUMNS), 2):
        one, other = map(weather.column, pair)
        is_equal = one == other
        if np.count_nonzero(is_equal & (one != 0)) < fewest / 2 or triad_of(*pair):
            continue
        records = np.zeros(len(weather), dtype=bool)
        for run in runs(is_equal, fewest):
            records[run] = len(np.unique(one[run])) >= _FEWEST_VALUES
        if records.any():
            span = when(records, weather.calendar)
            story = sentence(f"{in_words(*pair)} hold the same values {span}")
            yield Explanation("copy", pair, records, story)
