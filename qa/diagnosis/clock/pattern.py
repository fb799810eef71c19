"""Naming what is wrong with a clock, from the pattern of its offsets."""

import math
from dataclasses import dataclass
from statistics import median

import numpy as np

from qa.core.calendar import MONTH_NAMES, Calendar
from qa.core.table_options import PAST_START, Label
from qa.core.weather import Site, Weather
from qa.diagnosis.clock.radiation import Clock, Stretch

FITTING_MINUTES = 8  # minutes within which an offset matches an explanation
_ODD = 20  # minutes from the usual offset that make a month odd
_VAGUE = 45  # minutes of uncertainty beyond which no offset is stated


@dataclass(frozen=True)
class ClockPattern:
    offset: float | None
    monthly: tuple[int | None, ...]  # January to December
    causes: tuple[str, ...] = ()
    odd_months: tuple[int, ...] = ()
    story: str = ""


def pattern_of(clock: Clock, calendar: Calendar, site: Site) -> ClockPattern:
    names = calendar.month[calendar.groups("month").first]
    by_month: dict[int, list[float]] = {}
    for month, offset in zip(names.tolist(), clock.monthly.tolist(), strict=True):
        if not math.isnan(offset):
            by_month.setdefault(month, []).append(offset)
    monthly = tuple(round(median(by_month[m])) if m in by_month else None for m in range(1, 13))
    main = clock.main
    if main is None or main.uncertainty > max(_VAGUE, abs(main.offset)):
        return ClockPattern(None, monthly)

    summer = _daylight_saving(clock, calendar, site)
    usual = main.offset - 60 if main in summer else main.offset
    findings = _steady_causes(usual, clock.ignores_equation_of_time, site)
    odd_months: tuple[int, ...] = ()
    first = calendar.groups("day").first
    others = [each for each in clock.stretches if each is not main]
    if summer:
        since, until = (
            calendar.label(first[i], "day")
            for i in (summer[0].days.start, summer[-1].days.stop - 1)
        )
        findings["daylight-saving"] = f"It follows daylight-saving time ({since} to {until})."
    elif odd := _odd_months(others, main, calendar):
        odd_months = tuple(odd)
        listed = ", ".join(f"{MONTH_NAMES[m - 1]} ({offset:+.0f})" for m, offset in odd.items())
        findings["odd-months"] = f"Odd months: {listed}, in minutes."
        starts = [first[each.days.start] for each in clock.stretches[1:]]
        if any(calendar.day[start] > 1 for start in starts):
            dates = ", ".join(calendar.label(start, "day") for start in starts)
            findings["odd-months"] += f" The clock changes on {dates}."
    elif others:
        changes = (
            f"{s.offset:+.0f} from {calendar.label(first[s.days.start], 'day')}"
            for s in clock.stretches[:6]
        )
        findings["clock-change"] = f"The clock changes: {', '.join(changes)}."
    return ClockPattern(
        main.offset, monthly, tuple(findings), odd_months, " ".join(filter(None, findings.values()))
    )


def fitting_label(clock: Clock, weather: Weather) -> Label | None:
    """Another meaning of a table's time stamps, under which its radiation would be on time."""
    label, minutes = weather.reading.label, weather.calendar.step / 60
    if label is None or clock.main is None or clock.ignores_equation_of_time:
        return None
    left = {
        other: abs(clock.main.offset - (past - PAST_START[label]) * minutes)
        for other, past in PAST_START.items()
    }
    best = min(left, key=left.__getitem__)
    return best if left[best] <= FITTING_MINUTES < left[label] else None


def true_zone(stated: float, minutes_late: float) -> float:
    """The zone in which radiation that is this late would be on time."""
    hours = stated + minutes_late / 60
    return hours if -12 <= hours <= 14 else (hours + 12) % 24 - 12


def _steady_causes(offset: float, ignores_equation: bool, site: Site) -> dict[str, str]:
    def matches(minutes: float) -> bool:
        return abs((offset - minutes + 720) % 1440 - 720) <= FITTING_MINUTES

    causes = {}
    if abs(offset) > FITTING_MINUTES:
        causes["steady"] = (
            f"Radiation is {abs(offset):.0f} minutes {'late' if offset > 0 else 'early'}."
        )
        zone = true_zone(site.utc_offset, offset)
        if ignores_equation and matches(4 * site.longitude - 60 * site.utc_offset):
            causes["solar-time"] = "It fits solar time."
        elif offset % 60 == 0:
            causes["zone"] = f"It fits the zone UTC{zone:+g}."
        if abs(offset) > 45 and matches(8 * site.longitude):
            causes["longitude"] = "It fits the longitude with the other sign."
        if abs(offset) == 30 and not ignores_equation:
            causes["stamp"] = "Values are probably centred on their time stamps."
    if ignores_equation:
        causes["equation-of-time"] = "The equation of time was ignored (±16 minutes)."
    return causes


def _daylight_saving(clock: Clock, calendar: Calendar, site: Site) -> list[Stretch]:
    """The stretches that are an hour later than the rest, if they are the summers."""
    winter = min(each.offset for each in clock.stretches)
    summer = [
        each for each in clock.stretches if abs(each.offset - winter - 60) <= 1.5 * FITTING_MINUTES
    ]
    months = calendar.month[calendar.groups("day").first]
    later = np.zeros(len(months), dtype=bool)
    for stretch in summer:
        later[stretch.days] = True
    high, low = ((6, 7), (12, 1)) if site.latitude >= 0 else ((12, 1), (6, 7))
    is_summer = later.sum() > 90 and later[np.isin(months, high)].all()
    return summer if is_summer and not later[np.isin(months, low)].any() else []


def _odd_months(others: list[Stretch], main: Stretch, calendar: Calendar) -> dict[int, float]:
    """The months whose offset differs from the main one; none if there are more than four."""
    months = calendar.month[calendar.groups("day").first]
    odd = {
        int(month): stretch.offset
        for stretch in others
        if abs(stretch.offset - main.offset) >= _ODD
        for month in np.unique(months[stretch.days])
        if np.count_nonzero(months[stretch.days] == month) > 15
    }
    return dict(sorted(odd.items())) if len(odd) <= 4 else {}
