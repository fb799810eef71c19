"""Any weather as an EPW file that EnergyPlus runs, or as tidy CSV. Faults in the values stay."""

from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from qa.core.calendar import HOUR
from qa.core.errors import ConfigError
from qa.core.version import __version__
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.formats.epw.writer import to_epw
from qa.formats.tidy import to_tidy_csv
from qa.physics.resampling import on_clock_hours
from qa.repairs.completion import with_components, with_moisture
from qa.repairs.recipe import load_recipe
from qa.repairs.runner import run_recipe

_SIMULATED = ("temp_air", "relative_humidity", "pressure", "wind_speed", "dni", "dhi")


class Converted(NamedTuple):
    content: bytes
    notes: list[str]  # what was derived, estimated or left missing


def convert(weather: Weather, output: PurePath, model: str) -> Converted:
    """To the format that the name `output` ends in."""
    if output.suffix.lower() == ".csv":
        return Converted(to_tidy_csv(weather), [])
    if output.suffix.lower() != ".epw":
        raise ConfigError("the output should end in .epw or .csv", str(output))
    notes: list[str] = []
    if "is_epw" in weather.facts:
        mended, is_whole = _with_form_mended(weather, notes)
        if is_whole:
            return Converted(mended.content, notes)
    hourly = on_clock_hours(weather)
    if weather.calendar.step != HOUR or np.any(weather.calendar.start % HOUR):
        notes.append("The records were averaged over clock hours.")
    hourly, on_light = with_components(hourly, model)
    hourly, on_moisture = with_moisture(hourly)
    notes += on_light + on_moisture
    gaps = {name: int(np.isnan(hourly.column(name)).sum()) for name in _SIMULATED}
    if listed := ", ".join(f"{name} in {count:,}" for name, count in gaps.items() if count):
        notes.append(f"Of {len(hourly):,} hours, missing: {listed}.")
        sun = "takes missing sunlight as zero, and " * bool(gaps["dni"] + gaps["dhi"])
        notes.append(f"EnergyPlus {sun}puts the last or a standard value in other gaps.")
    origin = f"Converted from {PurePath(weather.name).name} by weather-qa {__version__}."
    return Converted(to_epw(hourly, " ".join([origin, *notes])), notes)


def _with_form_mended(weather: Weather, notes: list[str]) -> tuple[Weather, bool]:
    """An EPW file keeps its header and its values, unless a long gap calls for a new one."""
    rules = load_rules()
    auto = load_recipe("auto", rules)
    steps = tuple(step for step in auto.steps if step.options.step in ("format", "calendar"))
    repair = run_recipe(Assessment(weather, rules), replace(auto, name="convert", steps=steps))
    if mended := [rule for step in repair.steps for rule in step.rules]:
        notes.append(f"The form of the file was mended: {', '.join(mended)}.")
    left = (repair.after.outcome(rule).count for step in steps for rule in step.options.rules)
    return repair.after.weather, not any(left)
