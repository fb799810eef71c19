"""Estimating the time offset of radiation, as stretches of days with one offset each."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio, runs
from qa.core.calendar import Calendar, Groups
from qa.core.weather import Weather
from qa.diagnosis.clock.far_days import far_days
from qa.physics.clock_misfit import STEP, Days
from qa.physics.sun import Sun, sun_over

Fit = tuple[float, float]  # an offset and its uncertainty, in minutes

ON_TIME = 10  # minutes
_MOST_DAYS = 0.9
_LOW_SUN, _LOPSIDED = 0.2, 1.5  # cos z, and the ratio of evening to morning

# Costs are in units of misfit, and set so that no measured station raises a false alarm.
_CHANGE_COST = 3.0  # a change of clock must explain this much
_CHANGE_AT_MONTH_COST = 0.5  # typical years change their source between months
_EQUATION_COST = 3.0  # the same for an ignored equation of time, if the clock is otherwise right
_PLAUSIBLE = 1.0  # offsets that fit within this of the best one make up the uncertainty
LEAST_CHANGE = 12  # minutes; seasonal haze and horizons make smaller ones
_WHOLE_HOURS_WITHIN = 20  # minutes
_ROUND_OFFSET, _ROUND_WITHIN = 30, 5  # minutes; a wrong time convention gives exact half hours


@dataclass(frozen=True, eq=False)
class Stretch:
    days: slice
    offset: float  # apart from the equation of time
    uncertainty: float


@dataclass(frozen=True, eq=False)
class Clock:
    """Arrays have a value for each day or month of the calendar, and NaN without evidence."""

    stretches: tuple[Stretch, ...]
    ignores_equation_of_time: bool
    daily: Floats  # the stretch's offset, with the equation of time if that was ignored
    monthly: Floats  # the offset fitted to each month alone

    @property
    def main(self) -> Stretch | None:
        """The stretch with the median offset over all days."""
        ranked = sorted(self.stretches, key=lambda stretch: stretch.offset)
        lengths = np.cumsum([each.days.stop - each.days.start for each in ranked])
        return ranked[int(np.searchsorted(lengths, lengths[-1] / 2))] if ranked else None

    @cached_property
    def is_off(self) -> Mask:
        """For each day, whether its stretch is late or early beyond doubt."""
        beyond = [np.abs(self.daily[s.days]).max() - s.uncertainty for s in self.stretches]
        return self.by_day(beyond) > ON_TIME

    def by_day(self, values: list[float]) -> Floats:
        """Spread a value for each stretch over its days."""
        spread = np.full(len(self.daily), np.nan)
        for stretch, value in zip(self.stretches, values, strict=True):
            spread[stretch.days] = value
        return spread


class _Segmentation(NamedTuple):
    cost: float
    edges: list[int]
    fits: list[Fit]


def clock_of(weather: Weather) -> Clock:
    """Estimate the time offsets from GHI or, if the series has none, from DHI.

    A tilted or shaded sensor makes GHI look late. If DHI is then on time, its result is used.
    """
    calendar, ghi, dhi = weather.calendar, weather.column("ghi"), weather.column("dhi")
    sun = sun_over(calendar, weather.site)
    if not np.any(ghi > 0):
        return _read_clock(dhi, sun, calendar)
    clock = _read_clock(ghi, sun, calendar)
    off = np.abs(clock.daily) > ON_TIME
    if not (off.any() and np.any(dhi > 0) and _is_dhi_even(weather, sun)):
        return clock
    second = _read_clock(dhi, sun, calendar)
    is_on_time = np.abs(second.daily[off]) <= np.minimum(ON_TIME, np.abs(clock.daily[off]) / 2)
    return second if is_on_time.mean() > _MOST_DAYS else clock


def _is_dhi_even(weather: Weather, sun: Sun) -> bool:
    """A quick sign that DHI may be on time: with a low sun, it is alike before and after noon."""
    dhi, low = weather.column("dhi"), (sun.cos_zenith > 0) & (sun.cos_zenith < _LOW_SUN)
    halves = [low & side & ~np.isnan(dhi) for side in (sun.hour_angle < 0, sun.hour_angle > 0)]
    morning, evening = (ratio(dhi[each].sum(), sun.ghi_extra[each].sum()) for each in halves)
    return bool(1 / _LOPSIDED < ratio(evening, morning) < _LOPSIDED)


def _read_clock(ghi: Floats, sun: Sun, calendar: Calendar) -> Clock:
    """Fit the offsets. The fit covers only a few hours, so `far_days` are fitted separately."""
    days, far = calendar.groups("day"), far_days(ghi, sun, calendar)
    near = ~np.any(far, axis=0) if far else np.ones(len(days), dtype=bool)
    clock = _read_near(np.where(near[days.ids], ghi, np.nan), sun, calendar)
    for chosen in far:
        own = _read_near(np.where(chosen[days.ids], ghi, np.nan), sun, calendar)
        if own.main and clock.main:
            clock = _with_stretch(clock, runs(chosen)[0], own)
    return clock


def _with_stretch(clock: Clock, days: slice, own: Clock) -> Clock:
    """`clock`, but with the main offset of `own` for `days`."""
    assert own.main
    beside = float(np.nan_to_num(clock.daily[days.start]))
    offset, uncertainty = own.main.offset, own.main.uncertainty
    whole = beside + 60 * round((offset - beside) / 60)  # so large a shift is whole hours
    offset = whole if abs(offset - whole) <= _WHOLE_HOURS_WITHIN else offset
    parts = [
        replace(each, days=part)
        for each in clock.stretches
        for part in (
            slice(each.days.start, min(each.days.stop, days.start)),
            slice(max(each.days.start, days.stop), each.days.stop),
        )
        if part.start < part.stop
    ]
    stretches = sorted([*parts, Stretch(days, offset, uncertainty)], key=lambda s: s.days.start)
    daily = clock.daily.copy()
    daily[days] = offset
    monthly = np.where(np.isnan(clock.monthly), own.monthly, clock.monthly)
    return Clock(tuple(stretches), clock.ignores_equation_of_time, daily, monthly)


def _read_near(ghi: Floats, sun: Sun, calendar: Calendar) -> Clock:
    first = calendar.groups("day").first
    month = calendar.groups("month").ids[first]
    blocks = Groups.by(month * 5 + np.minimum((calendar.day[first] - 1) // 6, 4))
    days = Days.of(ghi, sun, calendar)
    candidates = days.candidates
    misfit = days.merged(blocks).misfit()
    block_month = month[blocks.first]
    monthly = np.array(
        [_best(misfit[block_month == m], candidates)[0] for m in range(month.max() + 1)]
    )

    # Data in solar time that was moved by longitude alone is late by the equation of time.
    equation = sun.equation_of_time[first]
    without_equation = _recentred(misfit, blocks.mean(equation))
    change_costs = np.where(np.diff(block_month, prepend=-1), _CHANGE_AT_MONTH_COST, _CHANGE_COST)
    plain, solar = (
        _stretches(each, change_costs, candidates) for each in (misfit, without_equation)
    )
    wrong_anyway = abs(_best(misfit, candidates)[0]) > 20
    ignored = bool(solar.cost + (0.5 if wrong_anyway else _EQUATION_COST) < plain.cost)
    _, edges, fits = solar if ignored else plain
    starts = np.append(blocks.first, len(first))[edges]
    for place, ((before, _), (after, _)) in enumerate(pairwise(fits), start=1):
        starts[place] = _day_of_change(
            days, starts, place, equation * ignored, (before, after), month
        )
    stretches = tuple(
        Stretch(slice(start, stop), _rounded(offset), uncertainty)
        for (start, stop), (offset, uncertainty) in zip(
            pairwise(starts.tolist()), fits, strict=True
        )
        if not np.isnan(offset)
    )
    clock = Clock(stretches, ignored, np.empty(len(first)), monthly)
    clock.daily[:] = clock.by_day([each.offset for each in stretches]) + equation * ignored
    return clock


def _recentred(misfit: Floats, minutes: Floats) -> Floats:
    """The misfit of each candidate plus that row's `minutes`."""
    places = np.arange(misfit.shape[1])
    return np.array(
        [np.interp(places + m / STEP, places, row) for row, m in zip(misfit, minutes, strict=True)]
    )


def _segment(misfit: Floats, change_costs: Floats) -> list[int]:
    """The rows at which stretches start and end, for the cheapest run of offsets (Viterbi)."""
    cost, start = np.zeros(misfit.shape[1]), np.zeros(misfit.shape[1], dtype=np.int64)
    best_start = []  # of the last stretch, for the best run that ends with each row
    for row, (errors, change) in enumerate(zip(misfit, change_costs, strict=True)):
        changing = cost.min() + change
        start[cost > changing] = row
        cost = np.minimum(cost, changing) + errors
        best_start.append(int(start[cost.argmin()]))
    edges = [len(misfit)]
    while edges[0]:
        edges.insert(0, best_start[edges[0] - 1])
    return edges


def _stretches(misfit: Floats, change_costs: Floats, candidates: Floats) -> _Segmentation:
    """Segment, then join neighbours whose offsets differ no more than weather can explain."""
    edges = _segment(misfit, change_costs)
    while True:
        parts = [misfit[start:stop] for start, stop in pairwise(edges)]
        fits = [_best(part, candidates) for part in parts]
        apart = [
            abs(a - b) / max(LEAST_CHANGE, np.hypot(u, v)) for (a, u), (b, v) in pairwise(fits)
        ]
        apart = np.nan_to_num(apart).tolist()  # a stretch without a best offset joins its neighbour
        if min(apart, default=1) >= 1:
            cost = sum(part.sum(axis=0).min() + _CHANGE_COST for part in parts)
            return _Segmentation(float(cost), edges, fits)
        del edges[1 + apart.index(min(apart))]


def _best(misfit: Floats, candidates: Floats) -> Fit:
    """The offset that these rows fit best, and how far off another fits nearly as well."""
    total = misfit.sum(axis=0)
    best = int(total.argmin())
    if best in (0, len(total) - 1):
        return np.nan, np.nan
    before, at, after = total[best - 1 : best + 2]
    curvature = before - 2 * at + after
    offset = candidates[best] + STEP * (before - after) / (2 * curvature)
    rivals = np.abs(candidates[total < at + _PLAUSIBLE] - offset).max()
    near = min(STEP * np.sqrt(2 * _PLAUSIBLE / curvature), rivals + STEP)
    return float(offset), float(max(rivals, near))


def _day_of_change(
    days: Days, starts: Ints, place: int, extra: Floats, offsets: tuple[float, float], month: Ints
) -> int:
    """Find the exact day of a clock change. The fit on blocks gives only the week."""
    start = int(starts[place])
    near = np.arange(max(start - 6, starts[place - 1] + 1), min(start + 6, starts[place + 1] - 1))
    if not len(near):
        return start
    misfit = _recentred(days.rows(near).misfit(), extra[near])
    old, new = (
        np.array([np.interp(offset, days.candidates, row) for row in misfit]) for offset in offsets
    )
    cost = np.concatenate([[0], np.cumsum(old - new)])
    options = np.append(near, near[-1] + 1)
    cost -= 2 * (month[options] != month[options - 1])
    return int(options[cost.argmin()])


def _rounded(offset: float) -> float:
    exact = _ROUND_OFFSET * round(offset / _ROUND_OFFSET)
    return float(exact if abs(offset - exact) <= _ROUND_WITHIN else round(offset))
