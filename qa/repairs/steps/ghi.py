"""Steps for GHI that cannot be right."""

import numpy as np
from pydantic import Field

from qa.core.arrays import Floats, differs, ratio
from qa.core.columns import IRRADIANCE
from qa.physics.daily_sunlight import clear_shape
from qa.physics.spreading import (
    capped_and_spread,
    margin_of_spreading,
    rounded_in_sum,
    shared_with_dark_neighbours,
)
from qa.repairs.options import Options
from qa.repairs.step import Proposal, step
from qa.repairs.steps.components import FROM_GHI, ModelOptions, with_new_ghi
from qa.repairs.task import Task


class ZeroOptions(Options):
    code_below: float = -50  # W/m²; by day, a lower value is a missing code, and there was light


@step("zero", ZeroOptions)
def zero(task: Task, options: ZeroOptions) -> Proposal:
    """Set negative irradiance, and sunlight at night, to zero."""
    night = (task.quantities["cos_zenith"] == 0) & (task.assessment.corrected["cos_zenith"] == 0)
    columns: dict[str, Floats] = {}
    for name in IRRADIANCE:
        values = task.weather.column(name)
        is_code = ~night & (values < options.code_below)
        mended = np.where(is_code, np.nan, np.where(night, 0 * values, np.maximum(values, 0)))
        columns |= task.where(task.selected, **{name: mended})
    return Proposal(columns)


@step("recompute-ghi")
def recompute_ghi(task: Task, _: Options) -> Proposal:
    """Compute GHI from DNI and DHI, where GHI alone is missing or wrong."""
    q = task.assessment.corrected
    usable = (q["dni"] >= 0) & (q["dhi"] >= 0) & (q["component_sum"] <= q["ghi_ceiling"])
    records = task.wanted("ghi") & usable & task.can_gain("ghi")
    return Proposal(task.where(records, ghi=q["component_sum"]), sources={"ghi": ("dni", "dhi")})


class SpreadOptions(ModelOptions):
    # Share of the day's clearness under which a record counts as dark.
    dark_share: float = Field(0.25, gt=0)
    # The longest run of dark records beside a record that holds their light.
    longest_hours: float = Field(6, ge=0)
    # If a day's clock is off by more than this, excess light beyond `slip_zenith` counts as real.
    slip_minutes: float = Field(10, ge=0)
    slip_zenith: float = 60


@step("spread", SpreadOptions)
def spread(task: Task, options: SpreadOptions) -> Proposal:
    """Move excess GHI to other records of its day, where it was only recorded too late or early."""
    weather, clean = task.weather, task.assessment.corrected.clean_sky
    sun = clean.sun
    ghi, dhi = weather.column("ghi"), weather.column("dhi")
    new_ghi = shared_with_dark_neighbours(
        ghi,
        task.accused("ghi"),
        clear_shape(sun),
        clean.likely_ghi,
        weather.calendar,
        options.dark_share,
        options.longest_hours,
    )
    # A clock that is off, though not surely enough to be corrected, also puts real light there.
    clock, days = task.quantities.clock, weather.calendar.groups("day")
    has_slipped = ((np.abs(clock.daily) > options.slip_minutes) & ~clock.is_off)[days.ids]
    slipped = task.accused("ghi") & has_slipped & (sun.zenith > options.slip_zenith)
    new_ghi = capped_and_spread(new_ghi, clean, slipped)
    changed = differs(new_ghi, ghi)
    if not changed.any():
        return Proposal()
    new_ghi = rounded_in_sum(new_ghi, changed, weather.decimals("ghi"))
    kept_share = np.where(task.accused("ghi"), dhi * ratio(new_ghi, ghi), np.nan)
    new = with_new_ghi(task, changed, new_ghi, kept_share, options)
    margins = new.margins | {"ghi": margin_of_spreading(new_ghi, ghi, clean)}
    return Proposal(new.columns, True, sources=FROM_GHI, margins=margins, joint=True, extent="day")
