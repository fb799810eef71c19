"""Turning the verdicts on three disagreeing columns into explanations with a text for the user."""

from collections.abc import Collection, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.columns import COLUMNS, in_words, triad_of
from qa.core.weather import Weather
from qa.diagnosis.blame.suspects import at_one_value
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.physics.sun import sun_over

# A stated value that is this near the derived one stays.
_ROUNDING = {
    "temp_air": 0.35,
    "temp_dew": 0.35,
    "relative_humidity": 1.5,
    "ghi": 3,
    "dni": 8,
    "dhi": 3,
}
_NEARLY_ALL = 0.995  # of the records
_MOST_ROUNDINGS = 4  # a source whose columns differ by more has a fault of its own
_MOSTLY_EQUAL = 0.7  # of the wrong values
_COPIED_SHARE = 0.9
_MOSTLY, _WITHIN_GHI = 0.85, 1.05  # of the records, and of GHI, for DHI that holds part of the beam
_STEADY = 0.5  # spread of an error over its size
_TRIED = "No swap, unit or clock explains it, and nothing shows which column is wrong."


class Blame(NamedTuple):
    culprit: str | None
    records: Mask
    derived: Mapping[str, Floats]
    cleared: Collection[str]  # columns that the evidence of whole days speaks for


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
    wrong = records & _differs(weather, culprit, derived, records)
    # Under a cap or a default, the other values are right, and differ only by the source's errors.
    if (equal := at_one_value(culprit, weather.column(culprit)[wrong], _MOSTLY_EQUAL)).any():
        wrong[wrong] = equal
    others = tuple(name for name in triad if name != culprit)
    story = sentence(f"{in_words(culprit)} {fault}")
    return Explanation(kind, (culprit,), wrong, story, restored={culprit: derived}, sources=others)


def _differs(weather: Weather, column: str, derived: Floats, stretch: Mask) -> Mask:
    """Where the stated value is not that of the other two columns.

    A fault may spare some hours, as a cap does. Beside a record that agrees, a value may differ by
    as much as values do outside the stretch, since the source's own columns agree no better.
    """
    calendar, error = weather.calendar, np.abs(derived - weather.column(column))
    height = sun_over(calendar, weather.site).cos_zenith if column == "dni" else np.ones(len(error))
    outside = (error * height)[~stretch & (height > 0) & ~np.isnan(error)]
    usual = np.quantile(outside, _NEARLY_ALL) if len(outside) else 0.0
    rounding = _ROUNDING["ghi" if column == "dni" else column]
    agrees = np.where(error * height <= rounding, 1.0, 0.0)
    beside = np.fmax(*(calendar.shifted(agrees, lag * calendar.step) for lag in (-1, 1))) > 0
    is_usual = beside & (error * height <= np.clip(usual, rounding, _MOST_ROUNDINGS * rounding))
    return np.asarray((error > _ROUNDING[column]) & ~(is_usual & (height > 0)))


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
    return f"does not fit {in_words(*others)} {span}; it may be from another year or sensor"
