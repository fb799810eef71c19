"""Stretches that no weather made: filled with a default or a straight line, stuck, or offset."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.columns import MOISTURE, in_words
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation, sentence, when

# A plateau lasts at least so many hours, and the steps into and out of it add up to so much.
_PLATEAUS = {
    "temp_air": (6, 12.0),
    "temp_dew": (8, 14.0),
    "relative_humidity": (24, 50.0),
    "pressure": (8, 1500.0),
}
_USUALLY_LEVEL = 0.9  # of the records
_JOINT_HOURS, _JOINT_STEPS = 12, 5.0  # for dry bulb and humidity that stand still together
_STRAIGHT_HOURS, _LEAST_DAILY_RANGE = 36, 3.0  # hours, and K on the other days
# A step of this size that is taken back by another; each is more than so many usual steps too.
_STEPS = {"temp_air": 9.0, "pressure": 1500.0}
_STEP_MATCH, _SHORTEST_OFFSET_HOURS, _LONGEST_OFFSET_DAYS = 0.35, 30, 120
_STUCK_HOURS, _FEWEST_SPEEDS = 48, 6
_COPIED_HOURS, _FEWEST_COPIED_VALUES = 48, 8
_COPIABLE = (
    *MOISTURE,
    "pressure",
    "ghi_infrared",
    "ghi",
    "wind_speed",
    "wind_direction",
    "total_sky_cover",
)


def plateaus(weather: Weather) -> Iterator[Explanation]:
    flat = {name: _plateaus_of(weather, name) for name in _PLATEAUS if weather.has(name)}
    if (joint := _standing_together(weather)).any():
        flat |= {name: flat[name] | joint for name in MOISTURE if name in flat}
    if flat := {name: records for name, records in flat.items() if records.any()}:
        records = np.any(list(flat.values()), axis=0)
        values = (f"{in_words(name)} at {weather.column(name)[flat[name]][0]:g}" for name in flat)
        story = sentence(
            f"a plateau with steps at its ends holds {', '.join(values)} {when(records, weather.calendar)}"
        )
        yield _explanation("plateau", weather, tuple(flat), records, story)
    if weather.has("temp_air") and (records := _straight_lines(weather)).any():
        story = sentence(
            f"dry bulb is a straight line, with no daily cycle, {when(records, weather.calendar)}"
        )
        yield _explanation("plateau", weather, ("temp_air",), records, story)


def _explanation(
    kind: str, weather: Weather, columns: tuple[str, ...], records: Mask, story: str
) -> Explanation:
    longest = max(run.stop - run.start for run in runs(records))
    return Explanation(kind, columns, records, story, longest * weather.calendar.hours_per_record)


def _level_runs(is_level: Mask, hours: float, weather: Weather) -> list[slice]:
    """The records of each long run, from whether each value equals the one before it."""
    fewest = hours / weather.calendar.hours_per_record
    edges = np.flatnonzero(np.diff(is_level, prepend=False, append=False)).reshape(-1, 2)
    return [
        slice(start - 1, stop)
        for start, stop in edges[edges[:, 1] - edges[:, 0] + 1 >= fewest].tolist()
    ]


def _is_level(values: Floats) -> Mask:
    return np.diff(values, prepend=np.nan) == 0


def _is_daily(values: Floats) -> bool:
    """Some sources give one value a day, so that every day is a plateau."""
    return bool(_is_level(values).mean() > _USUALLY_LEVEL)


def _steps_at_ends(values: Floats, run: slice) -> list[float]:
    beside = (record for record in (run.start - 1, run.stop) if 0 <= record < len(values))
    return [float(np.nan_to_num(abs(values[record] - values[run.start]))) for record in beside]


def _plateaus_of(weather: Weather, column: str) -> Mask:
    values, (hours, least) = weather.column(column), _PLATEAUS[column]
    records = np.zeros(len(values), dtype=bool)
    if _is_daily(values):
        return records
    for run in _level_runs(_is_level(values), hours, weather):
        steps = _steps_at_ends(values, run)
        is_fog = column == "relative_humidity" and values[run.start] >= 95
        is_harmless = column == "pressure" and abs(values[run.start] - np.nanmedian(values)) < least
        records[run] = (
            sum(steps) >= least and min(steps) >= least / 4 and not (is_fog or is_harmless)
        )
    return records


def _standing_together(weather: Weather) -> Mask:
    columns = [weather.column(name) for name in MOISTURE if weather.has(name)]
    records = np.zeros(len(weather), dtype=bool)
    if len(columns) < 2:
        return records
    temperatures = [weather.column(name) for name in ("temp_air", "temp_dew")]
    for run in _level_runs(
        np.all([_is_level(each) for each in columns], axis=0), _JOINT_HOURS, weather
    ):
        records[run] = max(sum(_steps_at_ends(each, run)) for each in temperatures) >= _JOINT_STEPS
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
        around = ranges[max(days.ids[run.start] - 10, 0) : days.ids[run.stop - 1] + 10]
        records[run] = is_line and np.median(np.nan_to_num(around)) > _LEAST_DAILY_RANGE
    return records


def offsets(weather: Weather) -> Iterator[Explanation]:
    """A sudden step that lasts, and that a step of the same size later takes back."""
    calendar = weather.calendar
    for column, least in _STEPS.items():
        values = weather.column(column)
        change = values - calendar.shifted(values, -calendar.step)
        if not np.any(np.abs(change) >= least) or _is_daily(values):
            continue
        before, after = (calendar.shifted(change, lag * calendar.step) for lag in (-1, 1))
        step = change - (before + after) / 2
        is_sudden = (np.abs(change) >= least) & (
            np.maximum(np.abs(before), np.abs(after)) < np.abs(step) / 3
        )
        edges = np.flatnonzero(is_sudden & (np.abs(step) >= least)).tolist()
        for start, stop in zip(edges, edges[1:], strict=False):
            hours = (stop - start) * calendar.hours_per_record
            is_taken_back = abs(step[start] + step[stop]) < _STEP_MATCH * abs(step[start])
            if (
                is_taken_back
                and _SHORTEST_OFFSET_HOURS <= hours <= _LONGEST_OFFSET_DAYS * 24
                and _stands_apart(values, start, stop, step[start], weather)
            ):
                records = np.zeros(len(values), dtype=bool)
                records[start:stop] = True
                story = sentence(
                    f"{in_words(column)} steps by {step[start]:+,.0f} and back {when(records, calendar)}"
                )
                yield _explanation("step", weather, (column,), records, story)
                break


def _stands_apart(values: Floats, start: int, stop: int, step: float, weather: Weather) -> bool:
    """Two fronts also make opposite steps, but the days between them do not keep the difference."""
    around = round(10 * 24 / weather.calendar.hours_per_record)
    outside = np.concatenate([values[max(start - around, 0) : start], values[stop : stop + around]])
    return bool((np.nanmean(values[start:stop]) - np.nanmean(outside)) / step > 0.7)


def stuck_direction(weather: Weather) -> Iterator[Explanation]:
    """Calm records have no direction, so they do not end a run."""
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


def copies(weather: Weather) -> Iterator[Explanation]:
    """Columns of different kinds with the same values. Psychrometry and closure judge their own."""
    for pair in combinations(filter(weather.has, _COPIABLE), 2):
        one, other = map(weather.column, pair)
        if set(pair) <= set(MOISTURE) or np.count_nonzero(one == other) < _COPIED_HOURS:
            continue
        records = np.zeros(len(one), dtype=bool)
        for run in _level_runs(one == other, _COPIED_HOURS, weather):
            records[run.start + 1 : run.stop] = (
                len(np.unique(one[run.start + 1 : run.stop])) >= _FEWEST_COPIED_VALUES
            )
        if records.any():
            story = sentence(
                f"{in_words(*pair)} hold the same values {when(records, weather.calendar)}"
            )
            yield Explanation("copy", pair, records, story)
