"""Two columns that have changed places."""

from collections.abc import Collection, Iterator
from functools import partial
from itertools import combinations

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, is_uniform
from qa.core.columns import COLUMNS, in_words
from qa.core.weather import Weather
from qa.diagnosis.contradictions import Contradiction
from qa.diagnosis.inversions.candidate import Candidate

_SHORTEST_ONE_SIDED_HOURS = 7 * 24  # with symptoms in one column only, many partners fit by chance
_NEAR_COLUMNS = 1  # in the order of an EPW row; neighbours are swapped most often
_MOST_ALIKE = 0.7  # share of one value, zeros aside, in a column that holds no measurement
_FEWEST_VALUES = 5
_LEAST_DIFFERENT = 0.15  # of the records


def swaps(weather: Weather, symptoms: Collection[Contradiction]) -> Iterator[Candidate]:
    """Propose swaps of varying columns, if both have a symptom or one has a full-weight symptom."""
    tested = {name for each in symptoms for name in each.columns}
    sure = {name for each in symptoms if each.weight == 1 for name in each.columns}
    varying = [name for name, values in weather.columns.items() if _varies(values)]
    order = list(COLUMNS)
    for pair in combinations(varying, 2):
        if tested.issuperset(pair) or not sure.isdisjoint(pair):
            yield Candidate(
                "swap",
                pair,
                f"{in_words(*pair)} are swapped",
                partial(_swapped, weather, *pair),
                partial(_are_measurements, weather, pair),
                shortest_hours=0 if tested.issuperset(pair) else _SHORTEST_ONE_SIDED_HOURS,
                is_rare=abs(order.index(pair[0]) - order.index(pair[1])) > _NEAR_COLUMNS,
            )


def _are_measurements(weather: Weather, pair: tuple[str, str], stretch: Mask) -> bool:
    """Whether both columns vary and differ. A constant or a code would fit many columns."""
    for name in pair:
        values = weather.column(name)[stretch]
        _, counts = np.unique(values[np.abs(values) > 0], return_counts=True)
        if len(counts) < _FEWEST_VALUES or counts.max() > _MOST_ALIKE * counts.sum():
            return False
    one, other = (weather.column(name)[stretch] for name in pair)
    return bool(np.mean(one != other) > _LEAST_DIFFERENT)


def _swapped(weather: Weather, one: str, other: str, records: Ints) -> dict[str, Floats]:
    return {one: weather.column(other)[records], other: weather.column(one)[records]}


def _varies(values: Floats) -> bool:
    return not is_uniform(values) and bool(np.fmin.reduce(values) < np.fmax.reduce(values))
