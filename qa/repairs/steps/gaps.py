"""Steps that estimate temperature, humidity, pressure, wind and cloud from other hours."""

import numpy as np
from pydantic import Field

from qa.core.arrays import Floats, Mask
from qa.core.weather import Weather
from qa.physics import filling, moisture
from qa.repairs.step import Options, Proposal, Task, step

_WITH_DAILY_CYCLE = ("temp_air", "relative_humidity", "wind_speed")
_BOUNDS = {"relative_humidity": (1, 100), "wind_speed": (0, 40)}
_STRAIGHT_HOURS = 3  # over so short a gap, a line does better than the daily cycle


class GapOptions(Options):
    longest_hours: float = Field(72, ge=0)


@step("fill-gaps", GapOptions)
def fill_gaps(task: Task, options: GapOptions) -> Proposal:
    """Estimate missing values from the hours and days around them."""
    missing = {name: np.isnan(task.weather.column(name)) for name in task.blamed_columns}
    return _estimated(
        task, {name: task.blamed(name) & gaps for name, gaps in missing.items()}, options
    )


@step("replace", GapOptions)
def replace(task: Task, options: GapOptions) -> Proposal:
    """Replace impossible values with estimates from the hours and days around them."""
    return _estimated(task, {name: task.blamed(name) for name in task.blamed_columns}, options)


def _estimated(task: Task, wanted: dict[str, Mask], options: GapOptions) -> Proposal:
    weather, left = task.weather, []
    columns: dict[str, Floats] = {}
    for name, records in wanted.items():
        values = np.where(records, np.nan, weather.column(name))
        if not records.any() or np.isnan(values).all():
            continue
        hours = filling.gap_hours(np.isnan(values), weather.calendar)
        short = records & (hours <= options.longest_hours)
        if short.any():
            columns |= task.where(short, **{name: _estimate(name, values, hours, weather)})
        if (records & ~short).any():
            left.append(name)
    _keep_moisture_consistent(weather, columns, wanted)
    note = f"Gaps of more than {options.longest_hours:g} hours stay in {', '.join(left)}."
    return Proposal(columns, estimate=True, notes=(note,) if left else ())


def _estimate(name: str, values: Floats, hours: Floats, weather: Weather) -> Floats:
    if name == "wind_direction":
        return filling.bridged_angle(values, weather.calendar)
    straight = filling.bridged(values, weather.calendar)
    if name not in _WITH_DAILY_CYCLE or hours.max() <= _STRAIGHT_HOURS:
        return straight
    cyclic = filling.bridged_with_daily_cycle(values, weather.calendar)
    return np.clip(
        np.where(hours <= _STRAIGHT_HOURS, straight, cyclic), *_BOUNDS.get(name, (-69, 69))
    )


def _keep_moisture_consistent(
    weather: Weather, columns: dict[str, Floats], wanted: dict[str, Mask]
) -> None:
    """Of temperature, dew point and humidity, an estimated one follows from the other two."""
    names = ("temp_air", "temp_dew", "relative_humidity")
    air, dew, humidity = (columns.get(name, weather.column(name)) for name in names)
    if "temp_dew" in columns:
        dew = np.where(wanted["temp_dew"] & (dew > air), air, dew)
        if "relative_humidity" in columns:
            derived = moisture.relative_humidity(air, dew)
            both = wanted["temp_dew"] & wanted["relative_humidity"] & ~np.isnan(derived + humidity)
            columns["relative_humidity"] = np.where(both, derived, humidity)
        columns["temp_dew"] = dew
