"""Steps that estimate temperature, humidity, pressure, wind and cloud from other hours."""

import numpy as np
from pydantic import Field

from qa.core.arrays import Floats, Mask
from qa.core.columns import MOISTURE
from qa.core.weather import Weather
from qa.diagnosis.blame.air import Convention
from qa.physics import filling
from qa.physics.margins import Margin, from_errors
from qa.repairs.options import Options
from qa.repairs.step import Proposal, step
from qa.repairs.task import Task

# The columns that have a daily cycle, and the range that an estimate of each must keep.
_WITH_DAILY_CYCLE = {"temp_air": (-69, 56), "relative_humidity": (1, 100), "wind_speed": (0, 40)}
_SKY_COVERS = ("total_sky_cover", "opaque_sky_cover")
_LONG_GAPS = (8, 16, 36)  # hours; the ends of the classes of gaps that share a margin
# Half-widths for one missing hour, where a series is too short to try the method on it.
_USUAL_ERRORS = {
    "temp_air": 1.2,
    "temp_dew": 1.2,
    "relative_humidity": 7.0,
    "pressure": 80.0,
    "wind_speed": 1.6,
}
_DAILY_SHARE = 0.5  # of the variance in a long gap, that the hours of a few days have in common


class GapOptions(Options):
    longest_hours: float = Field(72, ge=0)
    straight_hours: float = Field(3, ge=0)  # up to here, a line does better than the daily cycle


@step("fill-gaps", GapOptions)
def fill_gaps(task: Task, options: GapOptions) -> Proposal:
    """Estimate missing values from the hours and days around them."""
    wanted = {name: task.accused(name) for name in task.named_columns}
    lost = np.any(list(wanted.values()), axis=0)
    wanted |= {name: lost & task.wanted(name) for name in _SKY_COVERS if name not in wanted}
    missing = {name: each & np.isnan(task.weather.column(name)) for name, each in wanted.items()}
    return _estimated(task, missing, options)


@step("replace", GapOptions)
def replace(task: Task, options: GapOptions) -> Proposal:
    """Replace impossible values with estimates from the hours and days around them."""
    names = task.named_columns
    if not set(names).isdisjoint(MOISTURE):
        names = list(dict.fromkeys([*names, *MOISTURE]))  # witnesses may accuse the others too
    return _estimated(task, {name: task.accused(name) for name in names}, options)


def _estimated(task: Task, wanted: dict[str, Mask], options: GapOptions) -> Proposal:
    weather, left = task.weather, []
    columns: dict[str, Floats] = {}
    filled: dict[str, Mask] = {}
    margins: dict[str, Margin] = {}
    for name, records in wanted.items():
        if not records.any():
            continue
        values = np.where(records, np.nan, task.sound(name))
        if np.isnan(values).all():
            continue
        hours = filling.gap_hours(np.isnan(values), weather.calendar)
        short = records & (hours <= options.longest_hours)
        if short.any():
            estimate = _estimate(name, values, hours <= options.straight_hours, weather)
            columns |= task.where(short, **{name: estimate})
            filled[name] = short
            if name in _USUAL_ERRORS:
                margins[name] = _margin(name, values, np.where(short, hours, 0), weather, options)
        if (records & ~short).any():
            left.append(name)
    if not filled.keys().isdisjoint(MOISTURE):
        columns |= _agreeing_moisture(task, columns, filled)
    if {"temp_air", "temp_dew"} <= filled.keys():
        # Beside a stated humidity each of the two gives an estimate of the other.
        both = margins["temp_air"].plus(margins["temp_dew"]).times(0.5)
        are_tied = (
            filled["temp_air"] & filled["temp_dew"] & ~np.isnan(weather.column("relative_humidity"))
        )
        are_tied &= np.logical_not(filled.get("relative_humidity", False))
        margins |= {name: both.where(are_tied, margins[name]) for name in ("temp_air", "temp_dew")}
    note = f"Gaps of more than {options.longest_hours:g} hours stay in {', '.join(left)}."
    return Proposal(columns, estimate=True, notes=(note,) if left else (), margins=margins)


def _estimate(name: str, values: Floats, is_short: Mask, weather: Weather) -> Floats:
    if name == "wind_direction":
        return filling.bridged_angle(values, weather.calendar)
    straight = filling.bridged(values, weather.calendar)
    if name not in _WITH_DAILY_CYCLE or is_short.all():
        return straight
    cyclic = filling.bridged_with_daily_cycle(values, weather.calendar)
    return np.clip(np.where(is_short, straight, cyclic), *_WITH_DAILY_CYCLE[name])


def _margin(
    name: str, values: Floats, hours: Floats, weather: Weather, options: GapOptions
) -> Margin:
    """The margin of filled values, from trial gaps of similar length among the known values."""
    calendar, margin = weather.calendar, Margin.unknown(len(values))
    depth = filling.hours_from_known(np.isnan(values), calendar)
    classes = np.digitize(hours, [0, 1, options.straight_hours, *_LONG_GAPS], right=True)
    for gaps in (classes == each for each in np.unique(classes[hours > 0])):
        length = float(hours[gaps].mean())
        hidden = filling.trial_gaps(length, calendar)
        rest = np.where(hidden, np.nan, values)
        tried = _estimate(name, rest, np.full(len(rest), length <= options.straight_hours), weather)
        errors = np.where(hidden, values - tried, np.nan)
        tried_depth = filling.hours_from_known(np.isnan(rest), calendar)
        found = from_errors(errors, tried_depth, depth, _USUAL_ERRORS[name] * length**0.35)
        daily = min(length / 24, 1) * _DAILY_SHARE
        margin = Margin(found.below, found.above, daily).where(gaps, margin)
    return margin


def _agreeing_moisture(
    task: Task, columns: dict[str, Floats], filled: dict[str, Mask]
) -> dict[str, Floats]:
    """Adjust the estimates to agree with the stated values of their record and with each other."""
    convention = Convention.of(task.weather)
    new_air, new_dew, new_humidity = (np.asarray(filled.get(name, False)) for name in MOISTURE)
    air, dew, humidity = (
        np.where(filled[name], columns[name], task.sound(name))
        if name in filled
        else task.sound(name)
        for name in MOISTURE
    )

    def derived(name: str, records: Mask, otherwise: Floats) -> Floats:
        values = convention.derived(air, dew, humidity)[name]
        return np.where(records & ~np.isnan(values), values, otherwise)

    # A stated humidity carries the daily cycle, so the dew point gives a second estimate.
    air = (air + derived("temp_air", new_air & new_dew & ~new_humidity, air)) / 2
    air = np.where(new_air & ~new_dew, np.fmax(air, dew), air)
    dew = derived("temp_dew", new_dew & ~new_humidity, np.where(new_dew, np.fmin(dew, air), dew))
    humidity = derived("relative_humidity", new_humidity, humidity)
    return {
        name: np.where(filled[name], values, columns[name])
        for name, values in zip(MOISTURE, (air, dew, humidity), strict=True)
        if name in filled
    }
