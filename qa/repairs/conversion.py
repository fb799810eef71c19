"""Any weather as an EPW file that EnergyPlus runs, or as tidy CSV. Faults in the values stay."""

from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from qa.core.errors import ConfigError
from qa.core.version import __version__
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.formats.epw.writer import to_epw
from qa.formats.tidy import to_tidy_csv
from qa.physics.clock_hours import clock_hours
from qa.physics.resampling import AT_THE_HOUR, on_clock_hours
from qa.repairs.completion import with_cloud_cover, with_components, with_moisture, with_rain_spread
from qa.repairs.losses import losses
from qa.repairs.recipe import load_recipe
from qa.repairs.runner import run_recipe
from qa.repairs.time_guard import refuse_doubtful_times

_HEADER_LOST = (
    "Of the EPW's header only the site is kept. Design conditions, ground temperatures and source "
    "flags are lost."
)


class Converted(NamedTuple):
    content: bytes
    notes: list[str]  # what was derived, estimated or left missing


def convert(weather: Weather, output: PurePath, model: str) -> Converted:
    """Convert weather to the format given by the suffix of `output`."""
    require_format(output)
    refuse_doubtful_times(Assessment(weather, load_rules()))
    return converted(weather, output, model)


def require_format(output: PurePath) -> None:
    if output.suffix.lower() not in (".csv", ".epw"):
        raise ConfigError("the output should end in .epw or .csv", str(output))


def converted(weather: Weather, output: PurePath, model: str) -> Converted:
    """As `convert`, for weather whose times are known to be right."""
    has_header = weather.abilities.runs_in_energyplus
    if output.suffix.lower() == ".csv":
        return Converted(to_tidy_csv(weather), [_HEADER_LOST] if has_header else [])
    notes: list[str] = []
    if has_header:
        mended, is_whole = _with_form_mended(weather, notes)
        if is_whole:
            return Converted(mended.content, notes)
        notes.append(_HEADER_LOST)
    for change in (
        with_rain_spread,
        _on_clock_hours,
        partial(with_components, model=model),
        with_moisture,
        with_cloud_cover,
    ):
        weather, said = change(weather)
        notes += said
    notes += losses(weather)
    origin = f"Converted from {PurePath(weather.name).name} by weather-qa {__version__}."
    return Converted(to_epw(weather, " ".join([origin, *notes])), notes)


def _on_clock_hours(weather: Weather) -> tuple[Weather, list[str]]:
    source, notes = weather.calendar, []
    grid = clock_hours(source, weather.name)
    has_air = any(map(weather.has, AT_THE_HOUR))
    if not source.is_on_clock_hours:
        notes.append("Sunlight is now the mean over each of the clock hours, and rain the sum.")
    if has_air and (weather.air_time != 1 or not source.is_on_clock_hours):
        notes.append("Temperature, humidity, pressure and wind are those at the end of each hour.")
    if moved := np.count_nonzero(grid.is_moved):
        notes.append(f"{moved:,} records beyond the new year went to the other end of the file.")
    if dropped := len(weather) - len(grid.records):
        notes.append(f"{dropped:,} records are doubled or beyond whole years, and were left out.")
    return on_clock_hours(weather, grid), notes


def _with_form_mended(weather: Weather, notes: list[str]) -> tuple[Weather, bool]:
    """Repair an EPW file's form, keeping its header and values. Also return whether that sufficed.

    If not, as with a long gap, the caller writes a new file.
    """
    rules = load_rules()
    auto = load_recipe("auto", rules)
    steps = tuple(step for step in auto.steps if step.options.step in ("format", "calendar"))
    repair = run_recipe(Assessment(weather, rules), replace(auto, name="convert", steps=steps))
    if mended := [rule for step in repair.steps for rule in step.rules]:
        notes.append(f"The form of the file was mended: {', '.join(mended)}.")
    left = (repair.after.outcome(rule).count for step in steps for rule in step.options.rules)
    return repair.after.weather, not any(left)
