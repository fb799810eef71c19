"""The daily and monthly means of a series, from the days that are nearly complete."""

from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, or_zero, ratio
from qa.core.calendar import DAY, HOUR, means_by_month
from qa.core.weather import Weather
from qa.physics.moisture import dew_point
from qa.physics.sun import locate_sun

# Share of a day's hours, or for GHI of its extraterrestrial irradiation, that must have values.
# Without its three coldest hours, a day with a range of 15 K is 1 K too warm.
LEAST_SHARE_OF_DAY = 0.85
LEAST_DAYS = 7  # in a month; fewer show one weather system, not the climate
# Values outside these ranges, such as -999, count as gaps. Other rules report them.
POSSIBLE = {
    "temp_air": (-95.0, 60.0),  # °C; the records are -89 and 57
    "temp_dew": (-100.0, 40.0),  # °C
    "relative_humidity": (0.0, 110.0),  # %
    "ghi": (-50.0, 2000.0),  # W/m², with a sensor's offset at night and bright cloud edges
    "wind_speed": (0.0, 60.0),  # m/s
}
_RECORDS_AT_A_TIME = 200_000  # so that years of minutes need little memory


@dataclass(frozen=True, eq=False)
class DailyMeans:
    """One value for each day of a series; NaN for a day with too many gaps."""

    month: Ints
    day_of_year: Ints
    values: dict[str, Floats]  # temp_air, daily_range, temp_dew, ghi and wind_speed

    def by_month(self, values: Floats) -> Floats:
        """The means of January to December over all years; NaN where days are too few."""
        return means_by_month(values, self.month, LEAST_DAYS)


def daily_means(weather: Weather) -> DailyMeans:
    """The daily means of the variables of the climate, and the daily range of temperature.

    Parameters
    ----------
    weather : Weather

    Returns
    -------
    DailyMeans
    """
    days = weather.calendar.at(weather.calendar.groups("day").first)
    air, dew, ghi, wind = (
        _by_hour(weather, name) for name in ("temp_air", "temp_dew", "ghi", "wind_speed")
    )
    if not weather.has("temp_dew"):
        dew = dew_point(air, _by_hour(weather, "relative_humidity"))
    extremes = np.fmax.reduce(air, axis=1) - np.fmin.reduce(air, axis=1)
    values = {
        "temp_air": _mean_of_day(air),
        "daily_range": np.where(_is_covered(air), extremes, np.nan),
        "temp_dew": _mean_of_day(dew),
        "ghi": _mean_ghi(ghi, weather, (days.start + days.step // 2) // DAY * DAY),
        "wind_speed": _mean_of_day(wind),
    }
    return DailyMeans(days.month, days.day_of_year, values)


def _by_hour(weather: Weather, name: str) -> Floats:
    """A column's means with a row for each day, and a column for each hour."""
    calendar, days = weather.calendar, weather.calendar.groups("day")
    lowest, highest = POSSIBLE[name]
    sums, counts = np.zeros((2, len(days) * 24))
    for first in range(0, len(weather) if weather.has(name) else 0, _RECORDS_AT_A_TIME):
        records = slice(first, first + _RECORDS_AT_A_TIME)
        values = weather.column(name)[records]
        time_of_day = (calendar.start[records] + calendar.step // 2) % DAY
        cells = days.ids[records] * 24 + time_of_day // HOUR
        known = (values >= lowest) & (values <= highest)
        sums += np.bincount(cells[known], values[known], len(sums))
        counts += np.bincount(cells[known], minlength=len(sums))
    return ratio(sums, counts).reshape(-1, 24)


def _is_covered(hours: Floats) -> Mask:
    return np.asarray(np.mean(~np.isnan(hours), axis=1) >= LEAST_SHARE_OF_DAY)


def _mean_of_day(hours: Floats) -> Floats:
    mean = ratio(or_zero(hours).sum(axis=1), np.sum(~np.isnan(hours), axis=1))
    return np.where(_is_covered(hours), mean, np.nan)


def _mean_ghi(hours: Floats, weather: Weather, midnights: Ints) -> Floats:
    """Missing hours get the day's clearness index, so a table without nights has a true mean."""
    mean = np.asarray(hours.mean(axis=1))
    with_gaps = np.isnan(mean) & ~np.isnan(hours).all(axis=1)
    if not with_gaps.any():
        return mean
    hours, site = hours[with_gaps], weather.site
    middles = midnights[with_gaps, None] + HOUR * (np.arange(24) + 0.5 - site.utc_offset)
    sun = locate_sun(middles.ravel(), HOUR, site.latitude, site.longitude)
    extra = sun.ghi_extra.reshape(hours.shape)
    share = ratio(np.sum(extra * ~np.isnan(hours), axis=1), extra.sum(axis=1))
    share[share < LEAST_SHARE_OF_DAY] = np.nan
    mean[with_gaps] = or_zero(hours).mean(axis=1) / share
    return mean
