"""One of the three sensors reads zero, again and again, while the other two show sunlight."""

from collections.abc import Iterator

import numpy as np

from qa.core.arrays import Mask
from qa.core.columns import IRRADIANCE, in_words
from qa.core.weather import Weather
from qa.diagnosis.blame.sunlight import derived_sunlight
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.physics.sun import Sun

_DEAD = 5.0  # W/m²
_LEAST_MISSED = 40.0  # W/m² on a horizontal plane
_LEAST_BEAM_SHARE = 0.35  # of GHI; two instruments can differ by less under an overcast sky
_LOWEST_SUN = 0.25  # cos z; some sources set DNI to zero below it
_FEWEST_HOURS = 40  # fewer are left to the repair of single records


def dropped_cells(weather: Weather, sun: Sun) -> dict[str, Mask]:
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    high, beam = sun.cos_zenith > _LOWEST_SUN, dni * sun.cos_zenith
    return {
        "ghi": high & (ghi < _DEAD) & (beam + dhi > _LEAST_MISSED),
        "dni": high
        & (dni < _DEAD)
        & (dhi >= _DEAD)
        & (ghi - dhi > np.maximum(_LEAST_MISSED, _LEAST_BEAM_SHARE * ghi)),
        "dhi": high & (dhi < _DEAD) & (ghi - beam > _LEAST_MISSED) & (dni >= _DEAD),
    }


def dropouts(
    weather: Weather, sun: Sun, judged: Mask, failing: Mask, in_doubt: Mask
) -> Iterator[Explanation]:
    """Find dropouts. One that overlaps `in_doubt`, a sensor's fault, gets no derived values."""
    calendar, days = weather.calendar, weather.calendar.groups("day")
    for name, cells in dropped_cells(weather, sun).items():
        dropped = cells & judged
        hours = dropped.sum() * calendar.hours_per_record
        if hours < _FEWEST_HOURS:
            continue
        # Where the other hours of those days fail too, another column is the wrong one.
        others_failing = failing & ~in_doubt & (weather.column(name) >= _DEAD)
        if others_failing[(days.sum(dropped) > 0)[days.ids]].sum() > dropped.sum():
            continue
        # On a day when it never reads more than zero, the hours of weak sun are lost too.
        is_dead = weather.column(name) < _DEAD
        dead_days = (days.sum(dropped) > 0) & (days.sum(weather.column(name) >= _DEAD) == 0)
        records = dropped | (is_dead & dead_days[days.ids] & (sun.cos_zenith > 0))
        others = tuple(other for other in IRRADIANCE if other != name)
        story = sentence(
            f"{in_words(name)} drops to zero in {hours:,.0f} hours in which {in_words(*others)} "
            f"show sunlight, {when(records, calendar)}"
        )
        if np.any(records & in_doubt):
            yield Explanation("dropout", (name,), records, story)
            continue
        derived = derived_sunlight(weather, sun)[name]
        restored = {name: np.where(np.isnan(derived), weather.column(name), derived)}
        records &= ~np.isnan(derived)
        yield Explanation("dropout", (name,), records, story, restored=restored, sources=others)
