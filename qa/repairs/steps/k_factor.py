"""The monthly correction of Yuan, Emura and Farnham (2015), their Eq. 2.

In hours whose cloud ratio is under 0.5, DHI is multiplied by one factor k for each month.
"""

from typing import Annotated

import numpy as np
from pydantic import Field, model_validator

from qa.core.arrays import Floats, ratio
from qa.core.columns import in_words
from qa.core.errors import ReadError
from qa.engine.statistics import monthly_cloud_ratio
from qa.models.separation import Sky, close
from qa.physics.closure import implied_dni
from qa.repairs.options import Month, Options
from qa.repairs.step import Proposal, Row, step
from qa.repairs.steps.components import FROM_GHI, cautions, perez, replace_components
from qa.repairs.task import Task

_LARGEST_K = 1000.0


class KFactorOptions(Options):
    targets: dict[Month, Annotated[float, Field(gt=0, le=1)]] = Field(default_factory=dict)
    k: dict[Month, Annotated[float, Field(gt=0, le=_LARGEST_K)]] = Field(default_factory=dict)
    margin: float = Field(0.05, ge=0)  # how far under its Perez ratio a month must be
    clear_below: float = Field(0.5, gt=0, le=1)  # the cloud ratio of the hours that are scaled
    near_target: float = Field(0.01, ge=0)  # a month this far under its target has met it

    @property
    def is_given(self) -> bool:
        return bool(self.targets or self.k)

    @property
    def needs_findings(self) -> bool:
        return super().needs_findings and not self.is_given

    @property
    def mends_every_record(self) -> bool:
        return super().mends_every_record or self.is_given

    def for_findings_only(self) -> Options:
        """The options for later passes. Given factors and targets apply only in the first."""
        done: dict[str, object] = {"rules": (), "k": {}, "targets": {}} if self.is_given else {}
        return super().for_findings_only().model_copy(update=done)

    @model_validator(mode="after")
    def _one_way_a_month(self) -> "KFactorOptions":
        if both := sorted(self.targets.keys() & self.k.keys()):
            raise ValueError(f"month {both[0]} has both a target and a k; give one of them")
        return self


@step("k-factor", KFactorOptions)
def k_factor(task: Task, options: KFactorOptions) -> Proposal:
    """Raise DHI in clear hours by one factor a month, and compute DNI from GHI and DHI."""
    if lacking := [name for name in ("ghi", "dhi") if not task.original.has(name)]:
        cause = f"k-factor scales DHI against GHI, but there is no {in_words(*lacking)}"
        raise ReadError(f"{cause}; wxqa split estimates DHI", task.weather.name)
    calendar, sky = task.weather.calendar, Sky.of(task.weather)
    dhi = task.weather.column("dhi")
    before = monthly_cloud_ratio(sky.ghi, dhi, calendar)
    targets = options.targets if options.is_given else _perez_targets(task, options, before)
    clear = task.in_reach & (task.quantities["cloud_ratio"] < options.clear_below)
    known = ~np.isnan(sky.ghi + dhi)

    factors = dict(options.k)
    for month, target in targets.items():
        if target > before[month - 1]:
            inside = known & (calendar.month == month)
            wanted = target * sky.ghi[inside].sum() - dhi[inside & ~clear].sum()
            factors[month] = _solve(sky.ghi[inside & clear], dhi[inside & clear], wanted)
    factors = {
        month: k for month, k in factors.items() if np.any(clear & (calendar.month == month))
    }

    k = np.array([factors.get(month, np.nan) for month in range(13)])[calendar.month]
    scaled = clear & ~np.isnan(k)
    raised = np.where(scaled, np.minimum(k * dhi, sky.ghi), dhi)
    columns = replace_components(
        task, scaled, close(sky, implied_dni(sky.ghi, raised, sky.sun.cos_zenith))
    )
    after = monthly_cloud_ratio(sky.ghi, task.weather.rounded("dhi", columns["dhi"]), calendar)
    figures = {
        "before": before,
        "target": np.array([targets.get(month, np.nan) for month in range(1, 13)]),
        "after": after,
        "k": np.array([factors.get(month, np.nan) for month in range(1, 13)]),
        "month_wide_factor": ratio(monthly_cloud_ratio(sky.ghi, raised, calendar), before),
    }
    table = tuple(_row(month, figures) for month in sorted(factors))
    notes = tuple(
        f"Month {month} cannot reach {target:.2f} through its clear hours alone."
        for month, target in targets.items()
        if after[month - 1] < target - options.near_target and month in (options.months or targets)
    )
    caution = cautions(task.assessment, None if options.is_given else "dirint")
    return Proposal(columns, True, notes + caution, table, FROM_GHI, joint=True, extent="month")


def _perez_targets(task: Task, options: KFactorOptions, before: Floats) -> dict[int, float]:
    """The ratios after the Perez repair, for the months that are clearly under them."""
    weather = task.weather
    dhi = perez(task, options).columns.get("dhi", weather.column("dhi"))
    after = monthly_cloud_ratio(weather.column("ghi"), dhi, weather.calendar)
    return {int(m) + 1: float(after[m]) for m in np.flatnonzero(after - before > options.margin)}


def _solve(ghi: Floats, dhi: Floats, wanted: float) -> float:
    """The k at which min(k·DHI, GHI) adds up to `wanted`, or comes nearest.

    The sum is piecewise linear in k, with a corner where each hour becomes fully diffuse.
    """
    ghi, dhi = ghi[dhi > 0], dhi[dhi > 0]
    if not len(dhi):
        return 1.0
    order = np.argsort(ghi / dhi)
    corners = (ghi / dhi)[order]
    sums = np.cumsum(ghi[order]) + corners * (dhi.sum() - np.cumsum(dhi[order]))
    return min(float(np.interp(wanted, np.r_[0, sums], np.r_[0, corners])), _LARGEST_K)


def _row(month: int, figures: dict[str, Floats]) -> Row:
    values = {name: float(by_month[month - 1]) for name, by_month in figures.items()}
    return {"month": month} | {k: None if np.isnan(v) else round(v, 3) for k, v in values.items()}
