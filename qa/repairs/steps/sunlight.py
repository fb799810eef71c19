"""Estimating sunlight that was not recorded, or that cannot be right."""

import numpy as np
from pydantic import Field

from qa.core.arrays import Floats, Mask, ratio
from qa.core.columns import IRRADIANCE
from qa.models.separation import Sky
from qa.models.separation.guard import likely_dni
from qa.physics import filling, usual_sky
from qa.physics.closure import implied_dni
from qa.physics.daily_sunlight import clear_shape, daily_clearness
from qa.physics.margins import Margin, from_errors
from qa.repairs.step import Proposal, step
from qa.repairs.steps.components import ModelOptions, with_new_ghi
from qa.repairs.task import Task

_WEATHER = ("temp_air", "relative_humidity", "total_sky_cover", "opaque_sky_cover")
_NIGHTS_HOURS = 24  # the nights at the ends of a gap do not count in its length
_TWILIGHT = 15.0  # W/m²
_USUAL_ERROR = 0.35  # of the clear shape, where too little is known to try a method
_DAILY_SHARE = 0.35  # of the variance of a filled hour, that the hours of a few days have in common


class SunlightOptions(ModelOptions):
    longest_hours: float = Field(7 * 24, ge=0)
    # Gaps up to this length are interpolated, not estimated from the day's weather.
    bridged_hours: float = Field(3, ge=0)
    clearest: float = Field(0.85, gt=0)  # of an estimate, as a share of the clear shape
    darkest: float = Field(0.02, ge=0)  # the least share for illuminance to be used
    lit_above: float = Field(50, ge=0)  # W/m² of the clear shape, for a usable record
    beam_above: float = Field(20, ge=0)  # W/m² of DNI that count as a beam


@step("fill-sunlight", SunlightOptions)
def fill_sunlight(task: Task, options: SunlightOptions) -> Proposal:
    """Estimate lost sunlight from what is left of its record, its day and the days around."""
    calendar, clear = task.weather.calendar, clear_shape(task.assessment.corrected.sun)
    wanted = task.wanted("ghi")
    ghi = np.where(wanted, np.nan, task.sound("ghi"))
    hours = filling.gap_hours(np.isnan(ghi) | (clear == 0), calendar)
    is_short = hours <= options.longest_hours + _NIGHTS_HOURS
    lost = wanted & (clear > 0) & is_short
    too_long = np.any(wanted & (clear > 0) & ~is_short)
    notes = (f"Gaps of more than {options.longest_hours:g} hours stay.",) if too_long else ()
    if not lost.any():
        return Proposal(notes=notes)

    estimate, margin = _from_other_hours(task, ghi, clear, lost, options)
    by_light = _from_illuminance(task, ghi, clear, options)
    if np.any(lost & ~np.isnan(by_light)):
        estimate = np.where(np.isnan(by_light), estimate, by_light)
        margin = margin.where(
            np.isnan(by_light), _margin_from_trials(ghi, by_light, by_light, clear)
        )
    days = calendar.groups("day")
    nights = (clear == 0) & (days.spread(days.sum(lost)) > 0) & np.isnan(ghi) & is_short
    filled = (lost | nights) & ~np.isnan(estimate)
    dni, dhi = (np.where(task.accused(name), np.nan, task.sound(name)) for name in ("dni", "dhi"))
    estimate, diffuse = _adjusted_to_stated(task, estimate, dni, dhi, ~np.isnan(by_light), options)
    if np.any(by_beam := lost & (dni > options.beam_above) & np.isnan(by_light)):
        sun = task.assessment.corrected.sun
        usual = dni * sun.cos_zenith + usual_sky.diffuse_for_beam(dni, dhi, sun)
        margin = _margin_from_trials(ghi, usual, estimate, clear).where(by_beam, margin)
    columns, _, margins = with_new_ghi(task, filled, estimate, diffuse, options)
    for name, stated in (("dni", dni), ("dhi", dhi)):
        if name in columns:
            columns[name] = np.where(np.isnan(stated), columns[name], stated)
    if "dhi" in columns:
        columns["dhi"] = np.where(filled & ~np.isnan(dni) & np.isnan(dhi), diffuse, columns["dhi"])
    for name in set(IRRADIANCE) & columns.keys():
        if not task.can_gain(name):
            del columns[name]
    margins["ghi"] = margin
    return Proposal(columns, True, notes, margins=margins, joint=True, extent="day")


def _from_other_hours(
    task: Task, ghi: Floats, clear: Floats, lost: Mask, options: SunlightOptions
) -> tuple[Floats, Margin]:
    calendar = task.weather.calendar
    days = calendar.groups("day")
    series = [
        np.where(task.estimated(name), np.nan, task.weather.column(name)) for name in _WEATHER
    ]
    daily = daily_clearness(ghi, clear, series, np.unique(days.ids[lost]), calendar)
    has_weather = days.spread(days.sum(~np.isnan(series).all(axis=0) & (clear > 0))) > 0
    best, seasonal = (clear * np.minimum(days.spread(each), options.clearest) for each in daily)
    of_day = np.where(has_weather, best, seasonal)
    margin = _margin_from_trials(ghi, best, best, clear).where(
        has_weather, _margin_from_trials(ghi, seasonal, seasonal, clear)
    )

    # Where part of the day was measured, that part counts by its share.
    known, lit = ~np.isnan(ghi), clear > options.lit_above
    total = days.sum(clear)
    measured = np.nan_to_num(ratio(days.sum(np.where(known, np.maximum(ghi, 0), 0)), total))
    rest = np.nan_to_num(ratio(days.sum(clear * ~known), total))
    by_day = clear * days.spread(measured) + of_day * days.spread(rest)
    estimate = np.minimum(by_day, options.clearest * clear)

    hours = filling.gap_hours(~known & (clear > 0), calendar)
    is_short = lost & (hours <= options.bridged_hours) & (days.spread(days.sum(known & lit)) > 0)
    if is_short.any():
        own = np.where(lit, np.clip(ratio(ghi, clear), 0, options.clearest), np.nan)
        bridged = clear * filling.bridged(own, calendar)
        tried = clear * filling.in_trial_gaps(
            filling.bridged, own, hours[is_short].mean(), calendar
        )
        estimate = np.where(is_short, bridged, estimate)
        margin = _margin_from_trials(ghi, tried, bridged, clear).where(is_short, margin)
    return estimate, margin


def _margin_from_trials(ghi: Floats, tried: Floats, estimate: Floats, clear: Floats) -> Margin:
    """The margin of `estimate`, from the errors of the same method where GHI is known."""
    scale = clear + _TWILIGHT
    errors = np.where(clear > 0, (ghi - tried) / scale, np.nan)
    found = from_errors(errors, tried / scale, np.nan_to_num(estimate) / scale, _USUAL_ERROR)
    misses = (ghi - tried)[~np.isnan(errors)]
    bias_share = misses.mean() ** 2 / np.mean(misses**2) if misses.any() else 0.0
    return Margin(
        found.below * scale, found.above * scale, _DAILY_SHARE * (1 - bias_share), bias_share
    )


def _from_illuminance(task: Task, ghi: Floats, clear: Floats, options: SunlightOptions) -> Floats:
    """GHI by the file's own efficacy; NaN where illuminance was lost or spoilt with it."""
    lux = task.weather.column("global_hor_illum")
    both = (ghi > options.lit_above) & (lux > 0)
    if not both.any():
        return np.full(len(ghi), np.nan)
    estimate = lux * ghi[both].sum() / lux[both].sum()
    ceiling = task.assessment.corrected.clean_sky.likely_ghi
    return np.where((estimate > options.darkest * clear) & (estimate < ceiling), estimate, np.nan)


def _adjusted_to_stated(
    task: Task, ghi: Floats, dni: Floats, dhi: Floats, is_sure: Mask, options: SunlightOptions
) -> tuple[Floats, Floats]:
    """The estimate of GHI, adjusted to a stated DNI or DHI, and the DHI that goes with it."""
    sun = task.assessment.corrected.sun
    beam = np.maximum(dni, 0) * sun.cos_zenith
    usual = usual_sky.diffuse_for_beam(dni, dhi, sun)
    has_beam = dni > options.beam_above
    rest = np.clip(ghi - beam, usual * has_beam / 2, usual_sky.brightest_diffuse(sun))
    diffuse = np.where(np.isnan(dhi), np.where(has_beam & ~is_sure, usual, rest), dhi)

    sky = Sky.of(task.weather.with_columns({"ghi": np.fmax(ghi, dhi)}))
    implied = np.clip(
        np.nan_to_num(implied_dni(sky.ghi, diffuse, sky.sun.cos_zenith)), 0, likely_dni(sky)[1]
    )
    total = diffuse + np.where(np.isnan(dni), implied * sun.cos_zenith, beam)
    return np.where(np.isnan(total), ghi, total), diffuse
