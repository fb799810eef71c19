"""The witnesses of dry bulb, dew point and humidity: smoothness, the days around, and saturation."""

from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.calendar import DAY, Calendar
from qa.core.columns import MOISTURE
from qa.core.weather import Weather
from qa.diagnosis.blame.suspects import IMPOSSIBLE, Suspects
from qa.physics import moisture

_POSSIBLE = {"temp_air": (-90, 57), "temp_dew": (-95, 40), "relative_humidity": (0.5, 110)}
_ROUNDING = 0.5  # K by which a dew point may lie above the dry bulb
_HOURLY_STEP, _DAILY_STEP = 1.0, 3.0  # K, usual changes
_FEWEST_COLD = 20
_FROST = -5.0  # °C


@dataclass(frozen=True)
class Convention:
    """Whether a source takes saturation over ice, below freezing, for dry bulb and dew point."""

    air_over_ice: bool = False
    dew_over_ice: bool = False

    @classmethod
    def of(cls, weather: Weather) -> "Convention":
        air, dew, humidity = map(weather.column, MOISTURE)
        cold = (dew < _FROST) & (air > _POSSIBLE["temp_air"][0]) & (air < 50) & (humidity > 0)
        if np.count_nonzero(cold) < _FEWEST_COLD:
            return cls()

        def misfit(convention: Convention) -> float:
            derived = convention.derived(air[cold], dew[cold], humidity[cold])
            return float(np.fmin(np.abs(derived["relative_humidity"] - humidity[cold]), 5).mean())

        return min((cls(), cls(True, True), cls(False, True)), key=misfit)

    def derived(self, air: Floats, dew: Floats, humidity: Floats) -> dict[str, Floats]:
        air = moisture.dew_point_of_frost(air) if self.air_over_ice else air
        dew = moisture.dew_point_of_frost(dew) if self.dew_over_ice else dew
        saturated = np.minimum(humidity, 100)
        new_air, new_dew = (
            moisture.air_temperature(dew, saturated),
            moisture.dew_point(air, saturated),
        )
        return {
            "temp_air": moisture.frost_point(new_air) if self.air_over_ice else new_air,
            "temp_dew": moisture.frost_point(new_dew) if self.dew_over_ice else new_dew,
            "relative_humidity": np.minimum(moisture.relative_humidity(air, dew), 100),
        }


def derived_air(weather: Weather) -> dict[str, Floats]:
    """Each of the three from the other two; NaN where that is impossible."""
    air, dew, humidity = (_if_possible(name, weather.column(name)) for name in MOISTURE)
    derived = Convention.of(weather).derived(air, dew, humidity)
    derived["temp_dew"] = np.minimum(derived["temp_dew"], air)
    derived["relative_humidity"][dew > air + _ROUNDING] = np.nan
    return {name: _if_possible(name, values) for name, values in derived.items()}


def _if_possible(name: str, values: Floats) -> Floats:
    lowest, highest = _POSSIBLE[name]
    return np.where((values > lowest) & (values <= highest), values, np.nan)


def air_suspects(weather: Weather, disputed: Mask) -> Suspects:
    records, derived = np.flatnonzero(disputed), derived_air(weather)
    stated = {name: _if_possible(name, weather.column(name)) for name in MOISTURE}
    costs = []
    for name in MOISTURE:
        assumed = stated | {
            name: np.where(disputed & ~np.isnan(derived[name]), derived[name], stated[name])
        }
        costs.append(
            _roughness(assumed["temp_air"], assumed["temp_dew"], disputed, weather.calendar)[
                records
            ]
        )
    is_derivable = np.array([~np.isnan(derived[name][records]) for name in MOISTURE])
    least = np.min(np.where(is_derivable, costs, np.inf), axis=0)
    relative = np.array(costs) - np.where(np.isfinite(least), least, 0)
    return Suspects(
        MOISTURE,
        records,
        derived,
        np.where(is_derivable, np.minimum(relative, IMPOSSIBLE), IMPOSSIBLE),
        is_derivable,
        np.array([~np.isnan(stated[name][records]) for name in MOISTURE]),
    )


def _roughness(air: Floats, dew: Floats, replaced: Mask, calendar: Calendar) -> Floats:
    """How unusual each record's steps are, to the records and to the days on each side."""
    cost = np.zeros(len(air))
    lags = ((calendar.step, _HOURLY_STEP, 1.0), (DAY, _DAILY_STEP, 0.3))
    for seconds, usual, weight in lags:
        for lag in (-seconds, seconds):
            # A step between two replaced records is counted at both of them.
            share = np.where(calendar.shifted(replaced.astype(np.float64), lag) > 0, 0.5, 1.0)
            for series in (air, dew, air - dew):
                step = (series - calendar.shifted(series, lag)) / usual
                cost += weight * share * np.nan_to_num(np.log1p(step**2))
    return cost
