"""Days as curves."""

import numpy as np

from qa.core.arrays import Floats, Ints
from qa.core.calendar import DAY, Groups
from qa.core.columns import IRRADIANCE
from qa.engine.assessment import Assessment
from qa.reporting.figures.canvas import (
    BLUE,
    INK,
    ORANGE,
    PALE,
    Picture,
    States,
    legend,
    look,
    new_axes,
    panel,
)

_DAYS = 3
_LOOKS = {"ghi": (INK, "-"), "dni": (ORANGE, "--"), "dhi": (BLUE, "-.")}


def sample_days(states: States) -> Picture | None:
    first, last = states[0].assessment, states[-1].assessment
    if not first.weather.has("ghi"):
        return None
    choice, records = _most_changed(first, last) or _most_faulty(first)
    calendar = first.weather.calendar
    days, labels = calendar.timeline[records] // DAY, [calendar.label(r, "day") for r in records]
    curves = [_curves(state.assessment, days) for state in states]
    top = max(np.nanmax(values, initial=1) for each in curves for values in list(each.values())[1:])
    panels = []
    for state, each in zip(states, curves, strict=True):
        axes = new_axes(2.6, bottom=0.3, left=0.68)
        axes.fill_between(each["hours"], each["ghi_extra"], color=PALE)
        for name, (colour, line) in _LOOKS.items():
            label = name.upper() if state.assessment.weather.has(name) else None
            axes.plot(each["hours"], each[name], line, color=colour, linewidth=1.3, label=label)
        axes.set(xlim=(0, 24 * len(days)), ylim=(0, 1.04 * top), ylabel="W/m²")
        axes.set_xticks(24 * np.arange(len(days)) + 12, labels)
        legend(axes)
        panels.append(
            panel(
                axes,
                state.title * (len(states) > 1),
                f"GHI, DNI and DHI through {', '.join(labels)}.",
            )
        )
    caption = (
        "The shaded hills are the sunlight above the atmosphere. GHI should stay under them, and "
        "rise and set with them."
    )
    return Picture(f"The {choice}", caption, panels)


def mean_day(states: States) -> Picture | None:
    axes, peaks = new_axes(), []
    for place, state in enumerate(states):
        q = state.assessment.quantities
        if state.assessment.weather.has("ghi"):
            slots = Groups.by(q.calendar.end_minute)
            hours, ghi = slots.mean(q["solar_time"]), slots.mean(q["ghi"])
            day = (hours > 3) & (hours < 21) & (slots.reduce(np.fmax, q["solar_time"]) - hours < 2)
            order = np.flatnonzero(day)[np.argsort(hours[day])]
            axes.plot(
                hours[order],
                ghi[order],
                label=state.label,
                markevery=1 + len(order) // 24,
                **look(place, len(states)),
            )
            peaks.append(f"{state.label} peaks at {np.nanmax(ghi):.0f} W/m²")
    if not peaks:
        return None
    axes.set_ylim(bottom=0)
    axes.axvline(12, color=PALE, zorder=0)
    axes.set(
        xlim=(3, 21), xticks=[6, 9, 12, 15, 18], xlabel="Solar time, hours", ylabel="GHI, W/m²"
    )
    if len(states) > 1:
        legend(axes)
    caption = (
        "GHI by solar time. A sound file is centred on noon; one that lies to the right is late."
    )
    return Picture(
        "The mean day", caption, [panel(axes, "", f"Mean GHI by solar time. {'; '.join(peaks)}.")]
    )


def _most_changed(before: Assessment, after: Assessment) -> tuple[str, Ints] | None:
    """The first record of each chosen day, as in the functions below."""
    old, new = before.weather.calendar, after.weather.calendar
    _, theirs, ours = np.intersect1d(new.timeline, old.timeline, return_indices=True)
    moved = np.zeros(len(old.start))
    for name in IRRADIANCE:
        moved[ours] += np.abs(
            np.nan_to_num(after.quantities[name][theirs])
            - np.nan_to_num(before.quantities[name][ours])
        )
    return ("most changed days", _highest(moved, old.groups("day"))) if moved.any() else None


def _most_faulty(assessment: Assessment) -> tuple[str, Ints]:
    q, days = assessment.quantities, assessment.weather.calendar.groups("day")
    faults = np.zeros(len(assessment.weather))
    for finding in assessment.findings:
        if finding.severity != "note" and finding.rule.text.per in ("record", "day"):
            faults += finding.failed & (q["cos_zenith"] > 0)
    if faults.any():
        return "days with the most findings", _highest(faults, days)
    sunlight = days.sum(np.nan_to_num(q["ghi"]))
    parts = np.array_split(np.arange(len(days)), min(_DAYS, len(days)))
    return "sunniest days through the series", days.first[
        [each[sunlight[each].argmax()] for each in parts]
    ]


def _highest(values: Floats, days: Groups) -> Ints:
    by_day = days.sum(values)
    return days.first[
        np.sort(np.argsort(-by_day, kind="stable")[: min(_DAYS, np.count_nonzero(by_day))])
    ]


def _curves(assessment: Assessment, days: Ints) -> dict[str, Floats]:
    """The days one after the other, on an axis of hours."""
    timeline = assessment.weather.calendar.timeline
    records = np.flatnonzero(np.isin(timeline // DAY, days))
    records = records[np.argsort(timeline[records], kind="stable")]
    hours = 24 * np.searchsorted(days, timeline[records] // DAY) + timeline[records] % DAY / 3600
    return {"hours": hours} | {
        name: assessment.quantities[name][records] for name in ("ghi_extra", *_LOOKS)
    }
