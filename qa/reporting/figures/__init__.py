"""The figures of a report. Each is a function that returns None when it has nothing to say."""

from collections.abc import Callable, Sequence

from qa.reporting.figures import days, months, planes, year
from qa.reporting.figures.canvas import Picture, States, styled_figures

Drawing = Callable[[States], Picture | None]

_SKY: Sequence[Drawing] = (planes.closure, planes.kn_against_kt, planes.igawa_plane)
OF_CHECK = (
    year.heat_maps,
    months.time_offset,
    months.surfaces,
    months.cloud_ratio,
    days.mean_day,
    year.findings,
    *_SKY,
    days.sample_days,
)
OF_REPAIR = (year.heat_maps, year.differences, *OF_CHECK[1:])
OF_COMPARISON = (
    months.totals,
    months.cloud_ratio,
    months.surfaces,
    days.mean_day,
    months.temperature,
    months.time_offset,
    year.heat_maps,
    *_SKY[1:],
)


def draw(drawings: Sequence[Drawing], states: States) -> list[Picture]:
    with styled_figures():
        return [picture for drawing in drawings if (picture := drawing(states))]
