"""Steps for columns that are computed from others, and go stale when those change."""

from collections.abc import Mapping

import numpy as np
from pydantic import Field

from qa.core.arrays import Floats, Mask, ratio
from qa.core.columns import ILLUMINANCE, IRRADIANCE, IRRADIANCE_OF
from qa.core.weather import Weather
from qa.diagnosis.contradictions import efficacy_error
from qa.engine.quantities import Quantities
from qa.physics.daylight import USUAL_EFFICACY, Daylight, daylight
from qa.physics.infrared import sky_infrared
from qa.repairs.options import Options
from qa.repairs.step import Proposal, step
from qa.repairs.task import Task

_INFRARED_INPUTS = ("temp_air", "temp_dew", "opaque_sky_cover")
_ZENITH_LUMINANCE_CODE = 9999
_COMPUTED_WITHIN = 0.25  # log of the efficacy; a model's differs by as much between skies
_COVER_IF_UNKNOWN = 5  # tenths, as EnergyPlus starts


class FollowingOptions(Options):
    @property
    def needs_findings(self) -> bool:
        return False


class IlluminanceOptions(FollowingOptions):
    # Global illuminance that real skies give, as a share of that above the atmosphere.
    darkest: float = Field(0.015, ge=0)
    brightest: float = Field(1.3, gt=0)


@step("illuminance", IlluminanceOptions, role="follow")
def illuminance(task: Task, options: IlluminanceOptions) -> Proposal:
    """Compute illuminance again where it went with irradiance that changed (Perez et al. 1990)."""
    q = task.quantities
    names = stated_illuminance(task.weather)
    if not (names and (task.selected.any() or task.changed(*IRRADIANCE).any())):
        return Proposal()
    light = illuminance_from(q)
    # A plausible illuminance is kept, since the irradiance may be the wrong one.
    lux, top = q["global_hor_illum"], USUAL_EFFICACY * q["ghi_extra"]
    is_possible = (lux > options.darkest * top) & (lux < options.brightest * top)
    wrong = task.selected if options.scope == "all" else task.selected & ~is_possible
    columns: dict[str, Floats] = {}
    for name in names:
        records = (wrong | _stale_light(task, IRRADIANCE_OF[name], light)) & ~np.isnan(light[name])
        columns |= task.where(records, **{name: light[name]})
    sources = dict.fromkeys(names, IRRADIANCE)
    return Proposal(columns, estimate=True, sources=sources, follows=IRRADIANCE)


def stated_illuminance(weather: Weather) -> list[str]:
    """The columns of illuminance that hold more than zeros."""
    return [name for name in Daylight._fields if np.any(weather.column(name) > 0)]


def illuminance_from(q: Quantities) -> dict[str, Floats]:
    light = daylight(q["ghi"], q["dni"], q["dhi"], q["temp_dew"], q.sun)._asdict()
    is_missing_code = np.round(light["zenith_luminance"]) == _ZENITH_LUMINANCE_CODE
    light["zenith_luminance"][is_missing_code] += 1
    return light


def _stale_light(task: Task, irradiance: str, light: Mapping[str, Floats]) -> Mask:
    """Where irradiance changed, in months whose illuminance was computed from the old values."""
    changed, months = task.changed(irradiance), task.weather.calendar.groups("month")
    lux, new = map(task.weather.column, (ILLUMINANCE[irradiance], irradiance))
    efficacy = np.nan_to_num(ratio(light[ILLUMINANCE[irradiance]], new), nan=USUAL_EFFICACY)
    old_error, new_error = (
        efficacy_error(np.nan_to_num(each), lux, efficacy)
        for each in (task.original.column(irradiance), new)
    )
    gain = np.where(changed, np.nan_to_num(new_error**2 - old_error**2), 0)
    fits_old = months.mean(np.where(changed, old_error, np.nan)) < _COMPUTED_WITHIN
    return changed & (np.isnan(lux) | months.spread(fits_old & (months.sum(gain) > 0)))


@step("fill-nights", FollowingOptions)
def fill_nights(task: Task, _: Options) -> Proposal:
    """Set missing irradiance to zero in the nights of days whose gaps were filled."""
    days, night = task.weather.calendar.groups("day"), task.quantities["cos_zenith"] == 0
    columns: dict[str, Floats] = {}
    for name in filter(task.original.has, IRRADIANCE):
        was_missing = np.isnan(task.original.column(name))
        is_filled = days.spread(days.sum(was_missing & task.changed(name))) > 0
        if not was_missing[night].all():  # some sources leave every night empty
            missing = np.isnan(task.weather.column(name))
            columns |= task.where(is_filled & night & missing, **{name: 0.0})
    return Proposal(columns, follows=IRRADIANCE, extent="day")


class InfraredOptions(FollowingOptions):
    lowest: float = 40  # W/m², of an estimate
    highest: float = 700
    # The file's infrared counts as computed if this share is within `rounding` of the estimate.
    computed_share: float = Field(0.9, ge=0, le=1)
    rounding: float = Field(2, ge=0)


@step("infrared", InfraredOptions, role="follow")
def infrared(task: Task, options: InfraredOptions) -> Proposal:
    """Estimate infrared from temperature, dew point and cloud, as EnergyPlus does."""
    changed = task.changed(*_INFRARED_INPUTS)
    if not (changed.any() or task.selected.any()):
        return Proposal()
    estimate, stated = _estimate(task.weather), task.weather.column("ghi_infrared")
    # Measured infrared does not go stale; it only has gaps where whole records were lost.
    old_error = np.abs(_estimate(task.original) - task.original.column("ghi_infrared"))
    matches = old_error < options.rounding
    is_computed = matches.sum() > options.computed_share * np.count_nonzero(~np.isnan(old_error))
    is_lost = np.isnan(stated) & task.original.has("ghi_infrared")
    stale = changed & ((is_computed & matches) | is_lost)
    records = (stale | task.selected) & (estimate > options.lowest) & (estimate < options.highest)
    return Proposal(
        task.where(records, ghi_infrared=estimate),
        estimate=True,
        sources={"ghi_infrared": _INFRARED_INPUTS},
        follows=_INFRARED_INPUTS,
    )


def _estimate(weather: Weather) -> Floats:
    air, dew, cover = map(weather.column, _INFRARED_INPUTS)
    return sky_infrared(air, dew, np.where((cover >= 0) & (cover <= 10), cover, _COVER_IF_UNKNOWN))
