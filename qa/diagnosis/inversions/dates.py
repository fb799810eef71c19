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
    """Find exchanged dates: values jump at midnight, but not once the days are moved back."""
    calendar = weather.calendar
    witnesses = [weather.column(name) for name in _WITNESSES if weather.has(name)]
    if not (witnesses and calendar.is_regular):
        return
    days = calendar.groups("day")
    shifts = _shifts_by_day(calendar)
    midnights = days.first[1:][shifts[1:] != 0]
    source = np.arange(len(weather)) + days.spread(shifts)
    if len(midnights) < _FEWEST_DAYS:
        return
    now = np.array([_steps(each, midnights, midnights - 1) for each in witnesses])
    then = np.array([_steps(each, source[midnights], source[midnights - 1]) for each in witnesses])
    if np.any(now > 0) and np.mean(then[now > 0] / now[now > 0]) < _MOST_LEFT:
        columns = tuple(filter(weather.has, weather.columns))
        story = (
            f"Day and month are exchanged in {len(midnights)} dates up to the 12th: "
            "for example, 2 March holds the weather of 3 February."
        )
        restored = {name: taken(weather.column(name), source) for name in columns}
        yield Explanation(
            "exchanged_dates", columns, days.spread(shifts != 0), story, restored=restored
        )


def _shifts_by_day(calendar: Calendar) -> Ints:
    """For each day, the distance in records to the date with day and month exchanged, or 0.

    Both days must be complete.
    """
    days = calendar.groups("day")
    dates = calendar.at(days.first)
    year = dates.year * calendar.spans_years * 32
    own, wanted = (year + dates.month) * 32 + dates.day, (year + dates.day) * 32 + dates.month
    order = np.argsort(own, kind="stable")
    found = order.take(np.searchsorted(own[order], wanted), mode="clip")
    is_whole = days.sizes * calendar.step == DAY
    exists = (own[found] == wanted) & (dates.day <= _MONTHS) & is_whole & is_whole[found]
    return np.where(exists, days.first[found] - days.first, 0)


def _steps(values: Floats, after: Ints, before: Ints) -> float:
    return float(np.nansum(np.abs(values[after] - values[before])))
