"""A few days as curves."""

import numpy as np
from matplotlib.axes import Axes

from qa.arrays import Ints
from qa.columns import IRRADIANCE
from qa.engine.assessment import Assessment
from qa.reporting.figures.canvas import (
    BLUE,
    INK,
    ORANGE,
    PALE,
    Picture,
    States,
    finish,
    legend,
    panels,
)

_DAYS = 4
_LOOKS = {"ghi": (INK, "-"), "dni": (ORANGE, "--"), "dhi": (BLUE, "-.")}


def sample_days(states: States) -> Picture | None:
    first, *others = states.values()
    if np.isnan(first.quantities["ghi"]).all():
        return None
    choice, days = _most_changed(first, others[0]) if others else _most_faulty(first)
    figure, all_axes = panels(len(states), len(days), 0.7 + 2.0 * len(states))
    calendar = first.weather.calendar
    labels = [calendar.label(record, "day") for record in calendar.groups("day").first[days]]
    for row, (title, state) in enumerate(states.items()):
        for column, day in enumerate(days):
            axes = all_axes[row * len(days) + column]
            _draw_day(axes, state, int(day))
            axes.set_title(labels[column] if row == 0 else "")
        all_axes[row * len(days)].set_ylabel(f"{title}, W/m²" if others else "W/m²")
    all_axes[0].set_ylim(bottom=0)
    legend(figure, all_axes[0])
    return finish(
        figure,
        f"The {choice}",
        "Irradiance by hour of local standard time. The shaded hill is the sunlight at the top "
        "of the atmosphere: GHI should stay under it and rise and set with it.",
        f"GHI, DNI and DHI through the day on {', '.join(labels)}.",
    )


def _most_changed(before: Assessment, after: Assessment) -> tuple[str, Ints]:
    moved = sum(
        np.abs(np.nan_to_num(after.quantities[c]) - np.nan_to_num(before.quantities[c]))
        for c in IRRADIANCE
    )
    by_day = before.weather.calendar.groups("day").sum(np.asarray(moved))
    if not by_day.any():
        return _most_faulty(before)
    return "most changed days", np.sort(np.argsort(-by_day, kind="stable")[:_DAYS])


def _most_faulty(state: Assessment) -> tuple[str, Ints]:
    days = state.weather.calendar.groups("day")
    faults = np.zeros(len(days))
    for finding in state.findings:
        if finding.severity != "note" and finding.rule.text.per in ("record", "day"):
            faults += days.sum(finding.failed & (state.quantities["cos_zenith"] > 0))
    if faults.any():
        return "days with the most findings", np.sort(np.argsort(-faults, kind="stable")[:_DAYS])
    sunlight = days.sum(np.nan_to_num(state.quantities["ghi"]))
    parts = np.array_split(np.arange(len(days)), min(_DAYS, len(days)))
    return "sunniest days through the series", np.array([p[np.argmax(sunlight[p])] for p in parts])


def _draw_day(axes: Axes, state: Assessment, day: int) -> None:
    calendar = state.weather.calendar
    records = np.flatnonzero(calendar.groups("day").ids == day)
    records = records[np.argsort(calendar.timeline[records])]
    hours = calendar.end_minute[records] / 60 - calendar.step / 7200
    axes.fill_between(
        hours, state.quantities["ghi_extra"][records], color=PALE, label="extraterrestrial"
    )
    for name, (colour, line) in _LOOKS.items():
        axes.plot(
            hours,
            state.quantities[name][records],
            line,
            color=colour,
            linewidth=1.4,
            label=name.upper(),
        )
    axes.set(xlim=(0, 24), xticks=[6, 12, 18])
