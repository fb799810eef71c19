"""Day and month that were exchanged where both are at most 12, and the rows then sorted by date."""

from collections.abc import Iterator

import numpy as np

from qa.core.arrays import Floats, Ints, taken
from qa.core.calendar import DAY, Calendar
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation

_MONTHS = 12
_WITNESSES = ("temp_air", "temp_dew", "pressure")
_FEWEST_DAYS = 20
_MOST_LEFT = 0.5  # of the steps at midnight


def exchanged_dates(weather: Weather) -> Iterator[Explanation]:
    """The weather then leaps at each midnight, and runs on smoothly once the days are put back."""
    calendar = weather.calendar
    witnesses = [weather.column(name) for name in _WITNESSES if weather.has(name)]
    if not (witnesses and calendar.is_regular):
        return
    source = _with_dates_exchanged(calendar)
    moved = source != np.arange(len(weather))
    midnights = np.flatnonzero(moved & (np.diff(calendar.day, prepend=calendar.day[0]) != 0))
    if len(midnights) < _FEWEST_DAYS:
        return
    now = np.array([_steps(each, midnights, midnights - 1) for each in witnesses])
    then = np.array([_steps(each, source[midnights], source[midnights - 1]) for each in witnesses])
    if np.any(now > 0) and np.mean(then[now > 0] / now[now > 0]) < _MOST_LEFT:
        columns = tuple(filter(weather.has, weather.columns))
        story = (
            f"Day and month are exchanged in {len(midnights)} dates up to the 12th: "
            "2 March holds the weather of 3 February."
        )
        restored = {name: taken(weather.column(name), source) for name in columns}
        yield Explanation("exchanged_dates", columns, moved, story, restored=restored)


def _with_dates_exchanged(calendar: Calendar) -> Ints:
    """For each record the one with day and month exchanged, or itself if there is none."""
    year = calendar.year * calendar.spans_years

    def key(month: Ints, day: Ints) -> Ints:
        return np.asarray(((year * 32 + month) * 32 + day) * DAY + calendar.timeline % DAY)

    own, wanted = key(calendar.month, calendar.day), key(calendar.day, calendar.month)
    order = np.argsort(own, kind="stable")
    found = order.take(np.searchsorted(own[order], wanted), mode="clip")
    return np.where((own[found] == wanted) & (calendar.day <= _MONTHS), found, np.arange(len(own)))


def _steps(values: Floats, after: Ints, before: Ints) -> float:
    return float(np.nansum(np.abs(values[after] - values[before])))
