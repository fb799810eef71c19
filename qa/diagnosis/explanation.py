"""What the diagnosis finds: a cause, the cells that it accuses, and their true values if known."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.calendar import Calendar
from qa.core.weather import Weather

_MOST_SPANS = 3
_NEARLY_ALL = 0.98  # of the days
_SHORTEST_BREAK = 3  # days; a shorter break does not split a span in the message


@dataclass(frozen=True, eq=False)
class Explanation:
    kind: str  # a key of KINDS
    columns: tuple[str, ...]  # the columns that are wrong
    records: Mask
    story: str  # the text for the user
    size: float = 1.0  # in the unit of the kind
    # Whole columns that hold the true values at `records`. Empty if the fault cannot be undone.
    restored: Mapping[str, Floats] = field(default_factory=dict)
    sources: tuple[str, ...] = ()  # other columns that `restored` was computed from


def undone(weather: Weather, explanations: Iterable[Explanation]) -> Weather:
    """The weather with the true values of each explanation that has them."""
    for each in explanations:
        if each.restored:
            columns = {
                name: np.where(each.records, values, weather.column(name))
                for name, values in each.restored.items()
            }
            weather = weather.with_columns(columns)
    return weather


def without_faults(weather: Weather, explanations: Iterable[Explanation]) -> Weather:
    """The weather with the true values where they are known, and no value where they are not."""
    for each in explanations:
        blanks = dict.fromkeys(each.columns, np.full(len(weather), np.nan))
        weather = undone(weather, [replace(each, restored=each.restored or blanks)])
    return weather


def when(records: Mask, calendar: Calendar) -> str:
    """Describe when the records lie: `throughout`, `on 3 May`, or `from 1 Dec to 31 Dec`."""
    days = calendar.groups("day")
    touched = days.sum(records) > 0
    if touched.mean() >= _NEARLY_ALL:
        return "throughout"
    for gap in runs(~touched):
        if gap.start > 0 and gap.stop < len(days) and gap.stop - gap.start < _SHORTEST_BREAK:
            touched[gap] = True
    spans = []
    for run in runs(touched):
        first, last = (calendar.label(days.first[day], "day") for day in (run.start, run.stop - 1))
        spans.append(f"on {first}" if first == last else f"from {first} to {last}")
    if len(spans) > _MOST_SPANS:
        named = spans[: _MOST_SPANS - 1]
        return f"{', '.join(named)} and in {len(spans) - len(named)} more periods"
    *others, last = spans
    return f"{', '.join(others)} and {last}" if others else last


def sentence(text: str) -> str:
    return text[0].upper() + text[1:] + "."
