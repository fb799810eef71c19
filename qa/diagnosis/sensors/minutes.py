"""Faults that last minutes: the shadow of a pole, and dew on a sensor.

They show only in a comparison with the same time on the neighbouring days.
"""

from collections.abc import Iterator

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.calendar import DAY, Calendar
from qa.core.columns import in_words
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.physics.closure import implied_ghi
from qa.physics.sun import Sun
from qa.physics.usual_sky import beam_index

LONGEST_RECORD = 300  # seconds
_MINUTE = 60
_LIT = 25.0  # W/m²

_DIP = 0.7  # of the lower of the values `_DIP_MINUTES` before and after
_DIP_MINUTES, _QUIET_MINUTES = 10, 45  # no other dip may be this near
_FEWEST_DAYS = 3  # in a row

_DEW_HEIGHTS = (0.02, 0.4)  # cos z, of a rising sun
_SAME, _OTHER = 0.12, 0.25  # logarithm of the ratio to the day beside
_SHORTEST_DEW_MINUTES, _CLEAR_MINUTES = 12, 90
_DAYS_BESIDE = (-2, -1, 1, 2)
_CLEAR_BEAM = 0.7  # of a usual clear sky
_ROUGH = 0.06  # change of that logarithm in a minute; clouds make larger ones


def pole_shadows(weather: Weather) -> Iterator[Explanation]:
    """Find short dips in an otherwise steady sky, at the same time on several days in a row."""
    calendar = weather.calendar
    for column in filter(weather.has, ("ghi", "dni")):
        dips = _lone_dips(weather.column(column), calendar).astype(np.float64)
        later = [calendar.shifted(dips, days * DAY) for days in range(1, _FEWEST_DAYS)]
        first = (dips * np.prod(later, axis=0) > 0).astype(np.float64)
        if not first.any():
            continue
        earlier = [calendar.shifted(first, -days * DAY) for days in range(1, _FEWEST_DAYS)]
        records = np.nansum([first, *earlier], axis=0) > 0
        time = calendar.label(int(records.argmax())).split()[-1]
        story = sentence(
            f"{in_words(column)} dips at about {time} every day {when(records, calendar)}: "
            "a pole or mast shades the sensor"
        )
        hours = records.sum() * calendar.hours_per_record
        yield Explanation("shade", (column,), records, story, hours)


def _lone_dips(values: Floats, calendar: Calendar) -> Mask:
    reach = _records(_DIP_MINUTES, calendar) * calendar.step
    beside = np.minimum(calendar.shifted(values, -reach), calendar.shifted(values, reach))
    dips = (beside > _LIT) & (values < _DIP * beside)
    quiet, lone = _records(_QUIET_MINUTES, calendar), np.zeros_like(dips)
    for run in runs(dips):
        near = dips[max(run.start - quiet, 0) : run.stop + quiet]
        lone[run] = near.sum() == run.stop - run.start
    return lone


def dew(weather: Weather, sun: Sun) -> Iterator[Explanation]:
    """Find dew or frost on the GHI or DNI sensor on clear mornings.

    One of the two matches a neighbouring clear day. The other differs from that day, smoothly,
    until the sun has dried the sensor. Haze or cloud would change both.
    """
    if not (weather.has("ghi") and weather.has("dni")):
        return
    calendar, (low, high) = weather.calendar, _DEW_HEIGHTS
    early = (sun.hour_angle < 0) & (sun.cos_zenith > low) & (sun.cos_zenith < high)
    # A wet sensor breaks closure, if the series has DHI to show that.
    total = implied_ghi(weather.column("dni"), weather.column("dhi"), sun.cos_zenith)
    early &= ~(np.abs(weather.column("ghi") - total) < _SAME * total)
    is_clear = (beam_index(weather.column("dni"), sun) > _CLEAR_BEAM).astype(np.float64)
    for column, witness in (("ghi", "dni"), ("dni", "ghi")):
        records = np.zeros(len(weather), dtype=bool)
        # Of two mornings that differ, the one that is like a third is dry.
        is_usual = np.zeros(len(weather), dtype=bool)
        for lag in (days * DAY for days in _DAYS_BESIDE):
            is_alike = np.abs(_against(weather.column(column), lag, calendar)) < _SAME
            is_usual |= is_alike & (calendar.shifted(is_clear, lag) > 0)
        for lag in (-DAY, DAY):
            own, other = (
                _against(weather.column(name), lag, calendar) for name in (column, witness)
            )
            wet = early & (calendar.shifted(is_clear, lag) > 0) & (np.abs(own) > _OTHER) & ~is_usual
            is_smooth = np.abs(np.diff(own, prepend=np.nan)) < _ROUGH * calendar.step / _MINUTE
            for run in runs(wet & is_smooth & (np.abs(other) < _SAME)):
                after = slice(run.stop, run.stop + _records(_CLEAR_MINUTES, calendar))
                is_long = run.stop - run.start >= _records(_SHORTEST_DEW_MINUTES, calendar)
                if is_long and np.all(np.abs(other[after]) < _SAME):
                    records[run] |= np.mean(np.abs(own[after]) < _SAME) > 1 / 2
        if records.any():
            story = sentence(
                f"{in_words(column)} is distorted after sunrise {when(records, calendar)}, while "
                f"{in_words(witness)} shows a clear sky: there is dew or frost on the sensor"
            )
            yield Explanation("dew", (column,), records, story)


def _against(values: Floats, lag: int, calendar: Calendar) -> Floats:
    light = np.maximum(values, _LIT / 2)
    return np.log(light / calendar.shifted(light, lag))


def _records(minutes: int, calendar: Calendar) -> int:
    return max(round(minutes * _MINUTE / calendar.step), 1)
