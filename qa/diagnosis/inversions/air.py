"""Dry bulb and dew point that have lost their minus signs, or that hold the wet bulb."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial

import numpy as np

from qa.core.arrays import Floats, Ints, Mask
from qa.core.columns import MOISTURE
from qa.core.weather import Weather
from qa.diagnosis.inversions.candidate import Candidate
from qa.physics import atmosphere, filling, moisture

_TEMPERATURES = ("temp_air", "temp_dew")
_SIGNS = np.array([[1, 1], [1, -1], [-1, -1]])  # of dry bulb and dew point
_FITS, _CLEARLY = 15.0, 2.0  # points of humidity, and by how many the best signs must be better
_SHORTEST_WET_BULB_HOURS = 4 * 24


def air_meanings(weather: Weather) -> Iterator[Candidate]:
    if not all(map(weather.has, MOISTURE)):
        return
    yield Candidate(
        "lost_sign",
        _TEMPERATURES,
        "temperatures below zero have lost their minus sign",
        partial(_at, cache(lambda: _signed(weather))),
        partial(_has_no_sign, weather),
        is_everywhere=_has_no_sign(weather, np.ones(len(weather), dtype=bool)),
    )
    air, wet = map(weather.column, _TEMPERATURES)
    pressure = atmosphere.usable_pressure(weather.column("pressure"), weather.site.elevation)
    dew = cache(lambda: {"temp_dew": moisture.dew_point_of_wet_bulb(air, wet, pressure)})
    yield Candidate(
        "wet_bulb",
        ("temp_dew",),
        "dew point holds the wet-bulb temperature",
        partial(_at, dew),
        shortest_hours=_SHORTEST_WET_BULB_HOURS,
    )


def _at(columns: Callable[[], Mapping[str, Floats]], records: Ints) -> dict[str, Floats]:
    return {name: values[records] for name, values in columns().items()}


def _signed(weather: Weather) -> dict[str, Floats]:
    """Dry bulb and dew point with the signs that agree with the humidity.

    Where several signs agree, as in saturated air, choose those nearest to the hours around.
    """
    air, dew, humidity = map(weather.column, MOISTURE)
    options = _SIGNS[:, :, None] * np.array([air, dew])
    misfits = np.array([np.abs(moisture.relative_humidity(*each) - humidity) for each in options])
    misfits = np.nan_to_num(misfits, nan=np.inf)
    every, best = np.arange(len(air)), misfits.argmin(axis=0)
    fits = misfits <= misfits.min(axis=0) + _CLEARLY
    clear = np.where(fits.sum(axis=0) == 1, options[best, :, every].T, np.nan)
    around = np.array([filling.bridged(each, weather.calendar) for each in clear])
    distances = np.nan_to_num(np.abs(options - around).sum(axis=1))
    chosen = options[np.where(fits, distances, np.inf).argmin(axis=0), :, every].T
    # Values that fit under no sign have another fault.
    is_kept = (misfits.min(axis=0) > _FITS) | (air < 0) | (dew < 0)
    return dict(zip(_TEMPERATURES, np.where(is_kept, [air, dew], chosen), strict=True))


def _has_no_sign(weather: Weather, stretch: Mask) -> bool:
    return not any(np.any(weather.column(name)[stretch] < 0) for name in _TEMPERATURES)
