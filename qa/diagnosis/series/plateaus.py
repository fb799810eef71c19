"""Stretches that were filled with a default or a straight line, or in which a sensor stuck."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.columns import MOISTURE, in_words
from qa.core.weather import Weather
from qa.diagnosis.blame.air import derived_air
from qa.diagnosis.explanation import Explanation, sentence, when


class _Plateau(NamedTuple):
    hours: float  # the shortest
    steps: float  # the least sum of the steps into and out of it


_PLATEAUS = {
    "temp_air": _Plateau(6, 12),
    "temp_dew": _Plateau(10, 14),
    "relative_humidity": _Plateau(24, 50),
    "pressure": _Plateau(24, 1500),
}
_SHORT_AND_STEEP = _Plateau(2, 26)  # of the dry bulb
_TOGETHER = _Plateau(12, 5)  # for dry bulb and humidity that are constant together
_SMALLER_STEP = 0.25  # of that sum
_FOG = 95  # percent of relative humidity, at which it can stay for days
_USUALLY_LEVEL = 0.9  # of the records
_STRAIGHT_HOURS = 36
_LEAST_DAILY_RANGE, _DAYS_AROUND = 3.0, 10  # K, on the days around a straight line
_STUCK_HOURS, _FEWEST_SPEEDS = 48, 6
_LEAST_VARIATION = 0.02  # of a plateau's least steps, in what the other two columns give


def plateaus(weather: Weather) -> Iterator[Explanation]:
    # Three zeros surely stand for a gap. They have a rule of their own, and are filled.
    is_gap = np.all([weather.column(name) == 0 for name in MOISTURE], axis=0)
    if is_gap.any():
        weather = weather.with_columns(
            {name: np.where(is_gap, np.nan, weather.column(name)) for name in MOISTURE}
        )
    flat = {
        name: _plateaus_of(weather, name, each)
        for name, each in _PLATEAUS.items()
        if weather.has(name)
    }
    if "temp_air" in flat:
        flat["temp_air"] |= _plateaus_of(weather, "temp_air", _SHORT_AND_STEEP)
    if (joint := _constant_together(weather)).any():
        flat |= {name: flat[name] | joint for name in MOISTURE if name in flat}
    flat = {name: records for name, records in flat.items() if records.any()}
    for name in (name for name in MOISTURE if name in flat):
        if alone := _stuck_alone(weather, name, flat[name]):
            flat[name] = flat[name] & ~alone.records
            yield alone
    if flat := {name: records for name, records in flat.items() if records.any()}:
        records = np.any(list(flat.values()), axis=0)
        values = (f"{in_words(name)} at {weather.column(name)[flat[name]][0]:g}" for name in flat)
        span = when(records, weather.calendar)
        story = sentence(
            f"values are constant {span}, with a jump at each end: {', '.join(values)}"
        )
        yield _explanation("plateau", weather, tuple(flat), records, story)
    if weather.has("temp_air") and (records := _straight_lines(weather)).any():
        story = sentence(
            f"dry bulb is a straight line, with no daily cycle, {when(records, weather.calendar)}"
        )
        yield _explanation("plateau", weather, ("temp_air",), records, story)


def _stuck_alone(weather: Weather, column: str, flat: Mask) -> Explanation | None:
    """Find where only `column` is stuck: its derived values vary, and fit those at both ends."""
    values, derived, records = weather.column(column), derived_air(weather)[column], flat.copy()
    least = _PLATEAUS[column].steps
    for run in runs(flat):
        joined = np.where(flat, derived, values)
        steps = np.abs(np.diff(joined, prepend=joined[0], append=joined[-1]))[[run.start, run.stop]]
        records[run] = (
            np.std(derived[run]) > _LEAST_VARIATION * least
            and steps.sum() < sum(_steps_at_ends(values, run)) / 2
        )
    if not records.any():
        return None
    others = tuple(name for name in MOISTURE if name != column)
    story = sentence(
        f"{in_words(column)} is stuck at {values[records][0]:g} while {in_words(*others)} vary, "
        f"{when(records, weather.calendar)}"
    )
    return Explanation("wrong_column", (column,), records, story, 1, {column: derived}, others)


def _explanation(
    kind: str, weather: Weather, columns: tuple[str, ...], records: Mask, story: str
) -> Explanation:
    longest = max(run.stop - run.start for run in runs(records))
    return Explanation(kind, columns, records, story, longest * weather.calendar.hours_per_record)


def _level_runs(is_level: Mask, hours: float, weather: Weather) -> list[slice]:
    """The records of each long run, from whether each value equals the one before it."""
    fewest = hours / weather.calendar.hours_per_record
    return [slice(run.start - 1, run.stop) for run in runs(is_level, fewest - 1)]


def _is_level(values: Floats) -> Mask:
    return np.append(False, values[1:] == values[:-1])[: len(values)]


def is_daily(values: Floats) -> bool:
    """Whether nearly all values repeat the one before, as in a source with one value a day."""
    return bool(_is_level(values).mean() > _USUALLY_LEVEL)


def _steps_at_ends(values: Floats, run: slice) -> list[float]:
    beside = (record for record in (run.start - 1, run.stop) if 0 <= record < len(values))
    steps = (abs(float(values[record] - values[run.start])) for record in beside)
    return [0.0 if math.isnan(step) else step for step in steps]


def _plateaus_of(weather: Weather, column: str, kind: _Plateau) -> Mask:
    values, (hours, least) = weather.column(column), kind
    records = np.zeros(len(values), dtype=bool)
    if is_daily(values) or not np.any(np.abs(np.diff(values)) >= least / 2):
        return records
    for run in _level_runs(_is_level(values), hours, weather):
        steps = _steps_at_ends(values, run)
        if sum(steps) < least or min(steps) < _SMALLER_STEP * least:
            continue
        is_fog = column == "relative_humidity" and values[run.start] >= _FOG
        is_harmless = column == "pressure" and abs(values[run.start] - np.nanmedian(values)) < least
        records[run] = not (is_fog or is_harmless)
    return records


def _constant_together(weather: Weather) -> Mask:
    columns = [weather.column(name) for name in MOISTURE if weather.has(name)]
    records = np.zeros(len(weather), dtype=bool)
    if len(columns) < 2:
        return records
    temperatures = [weather.column(name) for name in ("temp_air", "temp_dew")]
    for run in _level_runs(
        np.all([_is_level(each) for each in columns], axis=0), _TOGETHER.hours, weather
    ):
        records[run] = (
            max(sum(_steps_at_ends(each, run)) for each in temperatures) >= _TOGETHER.steps
        )
    return records


def _straight_lines(weather: Weather) -> Mask:
    air, calendar = weather.column("temp_air"), weather.calendar
    days, rounding = calendar.groups("day"), 10.0 ** -weather.decimals("temp_air")
    ranges = days.reduce(np.fmax, air) - days.reduce(np.fmin, air)
    records = np.zeros(len(air), dtype=bool)
    is_straight = np.abs(np.diff(air, n=2, prepend=[np.nan, np.nan])) <= 1.01 * rounding
    for run in _level_runs(is_straight, _STRAIGHT_HOURS, weather):
        line = np.linspace(air[run][0], air[run][-1], run.stop - run.start)
        is_line = np.abs(air[run] - line).max() <= 2 * rounding and air[run][0] != air[run][-1]
        around = ranges[
            max(days.ids[run.start] - _DAYS_AROUND, 0) : days.ids[run.stop - 1] + _DAYS_AROUND
        ]
        records[run] = is_line and np.median(np.nan_to_num(around)) > _LEAST_DAILY_RANGE
    return records


def stuck_direction(weather: Weather) -> Iterator[Explanation]:
    """Find a stuck wind vane. Calm records have no direction, so they do not end a run."""
    speed, direction = weather.column("wind_speed"), weather.column("wind_direction")
    moving = np.flatnonzero((speed > 0) & ~np.isnan(direction))
    records = np.zeros(len(weather), dtype=bool)
    for run in _level_runs(_is_level(direction[moving]), _STUCK_HOURS, weather):
        if len(np.unique(speed[moving[run]])) >= _FEWEST_SPEEDS:
            records[moving[run][0] : moving[run][-1] + 1] = True
    if records.any():
        story = sentence(
            f"wind direction stays at {direction[records][0]:g}° while the speed varies, "
            f"{when(records, weather.calendar)}"
        )
        yield _explanation("stuck_direction", weather, ("wind_direction",), records, story)
