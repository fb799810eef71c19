"""Running totals: each value counts all that came before it, since the last reset."""

from collections.abc import Iterator

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.calendar import DAY, HOUR, Groups
from qa.core.columns import IRRADIANCE, in_words
from qa.core.weather import Weather
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.physics.sun import Sun

_RAIN = "liquid_precipitation_depth"
_PERIOD_HOURS = (24, 12, 6)  # between resets
_FEWEST_PERIODS = {"rain": 4, "sunlight": 2}  # that rise and then stay
_LEAST_LEVEL = 0.1  # of the high values of a column
_FEWEST_RISING_HOURS = 4  # hours of the day; rain spread evenly over its period rises in only one


def running_totals(weather: Weather, sun: Sun) -> Iterator[Explanation]:
    """Find running totals. Columns that are summed over the same records share one explanation."""
    calendar = weather.calendar
    found: list[tuple[dict[str, Floats], Mask]] = []
    for name in (*IRRADIANCE, _RAIN):
        if weather.has(name) and (result := _undone(weather, name, sun)):
            amounts, records = result
            if found and np.array_equal(found[-1][1], records):
                found[-1][0][name] = amounts
            else:
                found.append(({name: amounts}, records))
    for columns, records in found:
        what = "is a running total" if len(columns) == 1 else "are running totals"
        story = sentence(f"{in_words(*columns)} {what} {when(records, calendar)}")
        yield Explanation("running_total", tuple(columns), records, story, restored=columns)


def _undone(weather: Weather, column: str, sun: Sun) -> tuple[Floats, Mask] | None:
    values, calendar, is_rain = weather.column(column), weather.calendar, column == _RAIN
    fewest = _FEWEST_PERIODS["rain" if is_rain else "sunlight"]
    previous = calendar.shifted(values, -calendar.step)
    stays = (values == previous) & (values > 0)
    if stays.any() and not is_rain:  # a sensor's offset at night is constant too
        stays &= values > _LEAST_LEVEL * np.quantile(values[values > 0], 0.9)
        # Capped sunlight is constant too, but only in the brightest hours. The clock may be wrong.
        if not np.any(stays & (sun.cos_zenith == 0)):
            return None
    if np.count_nonzero(stays) * calendar.hours_per_record < 3 * fewest:
        return None
    falls, rises = values < previous, values > previous
    start = calendar.timeline - calendar.step // 2
    days = calendar.groups("day")
    resets = falls & (days.spread(days.sum(stays)) > 1)
    for hours in _PERIOD_HOURS:
        slots = start % (hours * HOUR) // calendar.step
        reset = np.bincount(slots[resets], minlength=1).argmax() * calendar.step
        periods = Groups.by((start - reset) // (hours * HOUR))
        is_first = np.diff(periods.ids, prepend=-1) != 0
        inside = ~is_first
        records = _summed(periods, falls & inside, rises & inside, stays & inside, fewest)
        rising_hours = np.unique(start[records & rises & inside] % DAY // HOUR)
        if len(rising_hours) < _FEWEST_RISING_HOURS or stays[records].sum() < falls[records].sum():
            continue
        carried = is_first & records & (previous > 0)
        is_reset = falls[carried].sum() > 0.5 * carried.sum()
        is_whole = falls | (is_first & is_reset) | (np.arange(len(values)) == 0)
        return np.where(is_whole, values, values - previous), records
    return None


def _summed(periods: Groups, falls: Mask, rises: Mask, stays: Mask, fewest: int) -> Mask:
    """The runs of periods in which the values never fall, if enough of them rise and then stay."""
    chosen = np.zeros(len(periods), dtype=bool)
    is_level = periods.sum(stays) > 1
    is_telling = is_level & (periods.sum(rises) > 0)
    for run in runs(periods.sum(falls) == 0):
        chosen[run] = is_telling[run].sum() >= fewest
    return chosen[periods.ids]
