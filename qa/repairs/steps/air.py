"""Steps for humidity and pressure, and for marking wrong values as missing."""

import numpy as np
from pydantic import Field

from qa.core.arrays import Floats
from qa.core.columns import MOISTURE
from qa.core.weather import Site
from qa.diagnosis.blame.air import derived_air
from qa.evidence.terrain import terrain_at
from qa.physics.atmosphere import SEA_LEVEL_PRESSURE, standard_pressure
from qa.physics.filling import same_hour_mean
from qa.repairs.options import Options
from qa.repairs.step import Proposal, from_each_other, step
from qa.repairs.task import Task


class HumidityOptions(Options):
    # K. A larger bias of the derived dry bulb on the days around is corrected.
    least_bias: float = Field(0.75, ge=0)


@step("humidity", HumidityOptions)
def humidity(task: Task, options: HumidityOptions) -> Proposal:
    """Compute dry bulb, dew point or relative humidity from the other two."""
    derived = derived_air(task.weather)
    # Some sources interpolate each of the three on its own, so that they never quite agree.
    is_biased = np.zeros(len(task.weather), dtype=bool)
    if task.wanted("temp_air").any():
        air, dew = derived["temp_air"], task.weather.column("temp_dew")
        stated = np.where(task.selected, np.nan, task.sound("temp_air"))
        bias = same_hour_mean(stated - air, task.weather.calendar)
        is_biased = np.abs(bias) > options.least_bias
        derived["temp_air"] = np.where(is_biased, np.maximum(air + bias, dew), air)
    columns: dict[str, Floats] = {}
    for name in filter(task.can_gain, MOISTURE):
        columns |= task.where(task.wanted(name) & ~np.isnan(derived[name]), **{name: derived[name]})
    return Proposal(columns, {"temp_air": is_biased}, sources=from_each_other(MOISTURE))


class PressureOptions(Options):
    sea_level_within: float = Field(0.02, gt=0)  # share by which the usual pressure may differ
    least_change: float = Field(0.015, ge=0)  # climates differ from the standard by as much
    # Share of the stated elevation. If a map gives less, the header is wrong, not the pressure.
    least_mapped_share: float = Field(0.5, ge=0)


@step("station-pressure", PressureOptions)
def station_pressure(task: Task, options: PressureOptions) -> Proposal:
    """Convert sea-level pressure to station pressure."""
    pressure, site = task.weather.column("pressure"), task.weather.site
    known = pressure[task.selected & ~np.isnan(pressure)]
    factor = standard_pressure(site.elevation) / SEA_LEVEL_PRESSURE
    if not len(known):
        return Proposal()
    usual = np.median(known) / SEA_LEVEL_PRESSURE
    is_reduced = abs(usual - 1) < min(options.sea_level_within, abs(usual - factor))
    if not (is_reduced and abs(factor - 1) > options.least_change):
        note = "Pressure fits neither the station nor sea level; check the elevation."
        return Proposal(notes=(note,) if task.findings else ())
    if (mapped := _on_the_map(site)) < site.elevation * options.least_mapped_share:
        return Proposal(notes=(f"A map puts the site at {mapped:,.0f} m; check the elevation.",))
    note = f"This takes the stated elevation, {site.elevation:g} m, to be right."
    columns = task.where(task.selected, pressure=pressure * factor)
    return Proposal(columns, estimate=True, notes=(note,))


def _on_the_map(site: Site) -> float:
    terrain = terrain_at(site)
    return terrain.elevation if terrain else 0.0


@step("blank")
def blank(task: Task, _: Options) -> Proposal:
    """Mark values as missing."""
    return Proposal(
        {
            name: np.where(task.accused(name), np.nan, task.weather.column(name))
            for name in task.named_columns
        }
    )
