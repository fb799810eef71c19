"""Turning the verdicts on three disagreeing columns into explanations with a text for the user."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.columns import COLUMNS, in_words, triad_of
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation, sentence, when

# A stated value that is this near the derived one stays.
_ROUNDING = {
    "temp_air": 0.35,
    "temp_dew": 0.35,
    "relative_humidity": 1.5,
    "ghi": 3,
    "dni": 8,
    "dhi": 3,
}
_COPIED_SHARE = 0.9
_MOSTLY, _WITHIN_GHI = 0.85, 1.05  # of the records, and of GHI, for DHI that holds part of the beam
_STEADY = 0.5  # spread of an error over its size
_TRIED = "No swap, unit or clock explains it, and nothing shows which column is wrong."


class Blame(NamedTuple):
    culprit: str | None
    records: Mask
    derived: Mapping[str, Floats]


def explanations(
    weather: Weather,
    columns: tuple[str, ...],
    failing: Mask,
    verdicts: list[Blame],
) -> Iterator[Explanation]:
    for culprit in dict.fromkeys(each.culprit for each in verdicts):
        records = np.any([each.records for each in verdicts if each.culprit == culprit], axis=0)
        if culprit is None:
            yield _without_culprit(weather, columns, records, failing & records)
        else:
            yield _of_culprit(
                weather, culprit, verdicts[0].derived[culprit], records, failing & records
            )


def _without_culprit(
    weather: Weather, columns: tuple[str, ...], records: Mask, failing: Mask
) -> Explanation:
    present, span = tuple(filter(weather.has, columns)), when(records, weather.calendar)
    if copy := copied_pair(weather, columns, failing):
        story = sentence(f"{in_words(*copy)} hold the same values {span}")
        return Explanation("copy", present, records, story)
    hours = np.count_nonzero(failing) * weather.calendar.hours_per_record
    verb = "is impossible" if len(present) == 1 else "are impossible or contradict each other"
    story = sentence(f"{in_words(*present)} {verb} in {hours:,.0f} hours {span}")
    return Explanation("unexplained", present, records, f"{story} {_TRIED}")


def _of_culprit(
    weather: Weather, culprit: str, derived: Floats, records: Mask, failing: Mask
) -> Explanation:
    triad, span = triad_of(culprit), when(records, weather.calendar)
    copy = copied_pair(weather, triad, failing)
    if copy and culprit in copy:
        (original,) = (name for name in copy if name != culprit)
        kind, fault = "copy", f"is a copy of {in_words(original)} {span}"
    else:
        kind, fault = "wrong_column", _fault(weather, culprit, derived, failing, span)
    wrong = records & (np.abs(derived - weather.column(culprit)) > _ROUNDING[culprit])
    others = tuple(name for name in triad if name != culprit)
    story = sentence(f"{in_words(culprit)} {fault}")
    return Explanation(kind, (culprit,), wrong, story, restored={culprit: derived}, sources=others)


def copied_pair(
    weather: Weather, columns: tuple[str, ...], records: Mask
) -> tuple[str, str] | None:
    for one, other in combinations(columns, 2):
        values = weather.column(one)[records]
        if np.mean((values == weather.column(other)[records]) & (values != 0)) > _COPIED_SHARE:
            return one, other
    return None


def _fault(weather: Weather, culprit: str, derived: Floats, records: Mask, span: str) -> str:
    others = [name for name in triad_of(culprit) if name != culprit]
    stated, ghi = weather.column(culprit)[records], weather.column("ghi")[records]
    if (
        culprit == "dhi"
        and np.mean((stated > derived[records]) & (stated < _WITHIN_GHI * ghi)) > _MOSTLY
    ):
        return f"holds part of the beam {span}: its sensor is not properly shaded"
    error = (stated - derived[records])[~np.isnan(stated + derived[records])]
    low, usual, high = np.quantile(error, [0.1, 0.5, 0.9]) if len(error) else (0, 0, 0)
    if high - low < _STEADY * abs(usual):
        unit = COLUMNS[culprit].unit.replace("°C", "K").replace("%", "points")
        return f"is {abs(usual):.0f} {unit} too {'high' if usual > 0 else 'low'} {span}"
    return (
        f"does not fit {in_words(*others)} {span}, while those two behave as real weather does; "
        "it may be from another year or sensor"
    )
