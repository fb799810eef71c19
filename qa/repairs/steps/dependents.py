"""Steps for columns that are computed from others, and go stale when those change."""

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.physics.daylight import Daylight, daylight
from qa.physics.infrared import sky_infrared
from qa.repairs.step import Options, Proposal, Task, step

_INFRARED_INPUTS = ("temp_air", "temp_dew", "opaque_sky_cover")


class FollowingOptions(Options):
    @property
    def needs_findings(self) -> bool:
        return False


@step("illuminance", FollowingOptions)
def illuminance(task: Task, _: Options) -> Proposal:
    """Compute the file's illuminance columns again where irradiance changed (Perez et al. 1990)."""
    q = task.quantities
    names = [name for name in Daylight._fields if np.any(task.original.column(name) > 0)]
    if not names:
        return Proposal()
    light = daylight(q["ghi"], q["dni"], q["dhi"], q["temp_dew"], q.sun)._asdict()
    # A real zenith luminance of exactly 9999 would be read as missing.
    light["zenith_luminance"] += np.round(light["zenith_luminance"]) == 9999
    stale = (task.changed(*IRRADIANCE) | task.selected) & ~np.isnan(light["global_hor_illum"])
    return Proposal(
        task.where(stale, **{name: light[name] for name in names}),
        estimate=True,
        follows=IRRADIANCE,
    )


@step("infrared", FollowingOptions)
def infrared(task: Task, _: Options) -> Proposal:
    """Estimate infrared from temperature, dew point and cloud, as EnergyPlus does."""
    stale = task.changed(*_INFRARED_INPUTS)
    if not (stale.any() or task.selected.any()):
        return Proposal()
    estimate, stated = _estimate(task.weather), task.original.column("ghi_infrared")
    # Measured infrared does not go stale; it only has gaps where whole records were lost.
    error = np.abs(_estimate(task.original) - stated)
    is_derived = np.count_nonzero(error < 2) > 0.9 * np.count_nonzero(~np.isnan(error))
    stale &= is_derived | (np.isnan(stated) & task.original.has("ghi_infrared"))
    records = (stale | task.selected) & (estimate > 40) & (estimate < 700)
    return Proposal(
        task.where(records, ghi_infrared=estimate), estimate=True, follows=_INFRARED_INPUTS
    )


def _estimate(weather: Weather) -> Floats:
    air, dew, cover = map(weather.column, _INFRARED_INPUTS)
    return sky_infrared(
        air, dew, np.where((cover >= 0) & (cover <= 10), cover, 5)
    )  # as EnergyPlus starts
