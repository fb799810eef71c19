"""Steps for humidity, pressure, and values that are better absent than wrong."""

import numpy as np

from qa.core.arrays import Mask
from qa.physics import moisture
from qa.physics.atmosphere import SEA_LEVEL_PRESSURE, standard_pressure
from qa.repairs.step import Options, Proposal, Task, step


@step("humidity")
def humidity(task: Task, _: Options) -> Proposal:
    """Compute dew point from relative humidity, or the reverse where humidity is at fault."""
    weather = task.weather
    air, dew, percent = map(weather.column, ("temp_air", "temp_dew", "relative_humidity"))
    air = np.where(np.abs(air) < 70, air, np.nan)
    usable_percent = (percent > 0) & (percent <= 110)
    usable_dew = (dew > -70) & (dew < 40)
    faulty = task.selected & ~np.isnan(air)
    # EnergyPlus takes moisture from relative humidity, so that is kept wherever it can be.
    new_percent = faulty & ~usable_percent & (usable_dew | (percent > 110)) & (percent != 0)
    percent = np.where(
        new_percent,
        np.fmin(moisture.relative_humidity(air, np.where(usable_dew, dew, np.nan)), 100),
        percent,
    )
    new_dew = faulty & (usable_percent & (_names(task, "temp_dew") | np.isnan(dew)) | (dew > air))
    from_percent = np.maximum(moisture.dew_point(air, np.minimum(percent, 100)), -69)
    columns = task.where(new_dew & ~np.isnan(from_percent), temp_dew=from_percent) | {
        "relative_humidity": percent
    }
    is_epw = "is_epw" in weather.facts
    return Proposal(
        {name: values for name, values in columns.items() if is_epw or weather.has(name)}
    )


def _names(task: Task, column: str) -> Mask:
    """Where a rule that is about this column alone has failed."""
    alone = [each.failed for each in task.findings if each.rule.text.columns == (column,)]
    return np.asarray(np.any(alone, axis=0))


@step("station-pressure")
def station_pressure(task: Task, _: Options) -> Proposal:
    """Bring pressure that was reduced to sea level back up to the station."""
    pressure, site = task.weather.column("pressure"), task.weather.site
    if abs(np.nanmedian(pressure) / SEA_LEVEL_PRESSURE - 1) > 0.02:
        return Proposal(notes=("Pressure is not that of sea level either; check the elevation.",))
    note = f"This takes the stated elevation, {site.elevation:g} m, to be right."
    raised = pressure * standard_pressure(site.elevation) / SEA_LEVEL_PRESSURE
    return Proposal(task.where(task.selected, pressure=raised), estimate=True, notes=(note,))


@step("blank")
def blank(task: Task, _: Options) -> Proposal:
    """Mark values as missing."""
    return Proposal(
        {
            name: np.where(task.blamed(name), np.nan, task.weather.column(name))
            for name in task.blamed_columns
        }
    )
