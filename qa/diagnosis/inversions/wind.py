"""Wind in another unit. No other column can confirm it, so only its own values are evidence."""

from collections.abc import Iterator

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.units import units_of
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.evidence.stretches import faulty_days

# How many of each make one m/s.
SPEED_UNITS = {"tenths of m/s": 10.0} | {
    name: 1 / unit.scale for name, unit in units_of("wind_speed", "km/h", "mph", "knots").items()
}
_RESOLUTION = 0.1  # m/s, of nearly every source
_LEAST_ODDS = 1e7  # against so many different values fitting a unit by chance
_USUAL_MEAN = (0.4, 10.0)  # m/s
_STORMY_MEAN = 15.0  # m/s, as a mean over several days
_LEAST_LEVEL = 0.4
_EDGE_COST = 1.0
_SHORTEST_DAYS, _LONGEST_TRADE_DAYS = 3, 25
_FEWEST_DIRECTIONS = 12
_TURNS = {"radians": 2 * np.pi, "points of a compass of 16": 16, "tens of degrees": 36}


def speed_unit(weather: Weather) -> Iterator[Explanation]:
    calendar = weather.calendar
    if weather.has("wind_speed") and (found := _speed_unit(weather)):
        unit, records = found
        story = sentence(f"wind speed is in {unit} {when(records, calendar)}")
        restored = {"wind_speed": weather.column("wind_speed") / SPEED_UNITS[unit]}
        yield Explanation("wind_unit", ("wind_speed",), records, story, restored=restored)


def direction_unit(weather: Weather) -> Iterator[Explanation]:
    calendar = weather.calendar
    for unit, records in _direction_units(weather).items():
        story = sentence(f"wind direction is in {unit} {when(records, calendar)}")
        restored = {"wind_direction": weather.column("wind_direction") * 360 / _TURNS[unit]}
        yield Explanation("wind_unit", ("wind_direction",), records, story, restored=restored)


def _speed_unit(weather: Weather) -> tuple[str, Mask] | None:
    """Find the unit of wind speed, and the records that are in it.

    Speeds that were converted from tenths of m/s can take only some values: 0.36, 0.72, and so on
    in km/h. Many different values that all fit those steps prove the unit.
    """
    speed, calendar = weather.column("wind_speed"), weather.calendar
    days = calendar.groups("day")
    rounding = 0.5 * 10.0 ** -weather.decimals("wind_speed")
    for unit, factor in SPEED_UNITS.items():
        step = _RESOLUTION * factor
        misfits = np.abs(speed - step * np.round(speed / step)) > rounding + 1e-6
        records = np.zeros(len(speed), dtype=bool)
        for run in runs(days.sum(misfits) == 0, shortest=2):
            inside = (days.ids >= run.start) & (days.ids < run.stop)
            if _is_proven(speed[inside], factor, chance=2 * rounding / step):
                records |= inside
        if records.any() and (records := _where_too_strong(weather, records, factor)).any():
            return unit, records
    return None


def _is_proven(speed: Floats, factor: float, chance: float) -> bool:
    moving = speed[speed > 0]
    if not len(moving) or not _USUAL_MEAN[0] < moving.mean() / factor < _USUAL_MEAN[1]:
        return False
    if np.all(moving == np.floor(moving)):  # many sources give whole m/s, so that proves nothing
        return bool(factor == SPEED_UNITS["tenths of m/s"] and moving.mean() > _STORMY_MEAN)
    return bool(len(np.unique(moving)) * -np.log(chance) > np.log(_LEAST_ODDS))


def _where_too_strong(weather: Weather, records: Mask, factor: float) -> Mask:
    """Those of `records` whose wind is too strong for the rest of the series; all, if no rest."""
    speed, calendar = weather.column("wind_speed"), weather.calendar
    if not np.any(speed[~records] > 0):
        return records
    days = calendar.groups("day")
    # 0 for a day of usual wind, and 1 for such a day in the other unit.
    level = np.log(np.fmax(days.mean(speed), _RESOLUTION) / np.nanmean(speed[~records]))
    level /= np.log(factor)
    fits = days.sum(records) > 0
    for run in runs(fits):
        fits[run] = level[run].mean() > _LEAST_LEVEL
    return faulty_days(np.where(fits, level, -len(days)), calendar, _EDGE_COST) & records


def _direction_units(weather: Weather) -> dict[str, Mask]:
    """The records in each other unit: for several days, many directions but none above 36."""
    direction, days = weather.column("wind_direction"), weather.calendar.groups("day")
    most = max(_TURNS.values())
    # Trade winds from north-north-east do that for weeks, but then the other values are not tens.
    tens = direction[direction > most] / 10
    is_in_tens = np.all(tens == np.floor(tens))
    found: dict[str, Mask] = {}
    for run in runs(days.sum(direction > most) == 0, _SHORTEST_DAYS):
        inside = (days.ids >= run.start) & (days.ids < run.stop)
        values = np.unique(direction[inside & (direction > 0)])
        if len(values) < _FEWEST_DIRECTIONS:
            continue
        unit = next(name for name, turn in _TURNS.items() if values[-1] <= turn + _RESOLUTION)
        is_sure = is_in_tens or unit == "radians"
        if run.stop - run.start >= (_SHORTEST_DAYS if is_sure else _LONGEST_TRADE_DAYS):
            found[unit] = found.get(unit, False) | inside
    return found
