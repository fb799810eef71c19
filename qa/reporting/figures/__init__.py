"""The figures of a report. Each is a function that returns None when it has nothing to say."""

from qa.engine.assessment import Assessment
from qa.reporting.figures import days, months, planes
from qa.reporting.figures.canvas import Picture, styled_figures

_DRAWINGS = (months.cloud_ratio, planes.igawa_plane, planes.kn_against_kt, days.sample_days)


def draw_all(states: dict[str, Assessment]) -> list[Picture]:
    """`states` holds one assessment, or the two before and after a repair, under their titles."""
    with styled_figures():
        return [picture for draw in _DRAWINGS if (picture := draw(states))]
