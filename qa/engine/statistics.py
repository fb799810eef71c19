"""The few figures that describe a series as a whole."""

from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, ratio
from qa.core.calendar import HOUR, Calendar, means_by_month
from qa.diagnosis.clock import pattern_of
from qa.engine.quantities import Quantities


@dataclass(frozen=True)
class Statistics:
    """Totals are in kWh/m² over the whole series. What cannot be computed is None."""

    records: int
    interval_minutes: float
    ghi_total: float | None
    dni_total: float | None
    dhi_total: float | None
    simulated_share: float | None  # (DNI·cos z + DHI) / GHI: the share that a simulation uses
    cloud_ratio: float | None
    monthly_cloud_ratio: tuple[float | None, ...]  # January to December
    time_offset_minutes: int | None  # how late the radiation is for most of the series
    monthly_time_offset_minutes: tuple[int | None, ...]
    time_offset_causes: tuple[str, ...]  # empty unless time-offset fails
    odd_months: tuple[int, ...]

    @classmethod
    def of(cls, q: Quantities, mistimed: bool) -> "Statistics":
        pattern = pattern_of(q.clock, q.calendar, q.site)

        def total(name: str) -> float | None:
            known = q[name][~np.isnan(q[name])]
            return (
                round(float(known.sum()) * q.calendar.step / HOUR / 1000, 1) if len(known) else None
            )

        def over_ghi(name: str) -> float | None:
            both = ~np.isnan(q[name] + q["ghi"])
            return _rounded(float(ratio(q[name][both].sum(), q["ghi"][both].sum())))

        return cls(
            records=len(q.weather),
            interval_minutes=q.calendar.step / 60,
            ghi_total=total("ghi"),
            dni_total=total("dni"),
            dhi_total=total("dhi"),
            simulated_share=over_ghi("component_sum"),
            cloud_ratio=over_ghi("dhi"),
            monthly_cloud_ratio=tuple(
                map(_rounded, monthly_cloud_ratio(q["ghi"], q["dhi"], q.calendar).tolist())
            ),
            time_offset_minutes=None if pattern.offset is None else round(pattern.offset),
            monthly_time_offset_minutes=pattern.monthly,
            time_offset_causes=pattern.causes if mistimed else (),
            odd_months=pattern.odd_months if mistimed else (),
        )


def monthly_cloud_ratio(ghi: Floats, dhi: Floats, calendar: Calendar) -> Floats:
    """Total DHI over total GHI for January to December, from the records that have both."""
    both = ~np.isnan(ghi + dhi)
    month = calendar.month[both] - 1
    diffuse, total = (np.bincount(month, values[both], 12) for values in (dhi, ghi))
    return ratio(diffuse.astype(np.float64), total.astype(np.float64))


def _rounded(value: float) -> float | None:
    return None if np.isnan(value) else round(value, 4)


def monthly_means(q: Quantities, name: str) -> Floats:
    """The mean of a quantity in each month, January to December."""
    return means_by_month(q[name], q.calendar.month)
