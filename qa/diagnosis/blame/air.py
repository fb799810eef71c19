"""Evidence on which of dry bulb, dew point and humidity is wrong: smoothness and nearby days."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qa.core.arrays import Floats, Mask
from qa.core.calendar import DAY, HOUR, Calendar
from qa.core.columns import MOISTURE
from qa.core.weather import Weather
from qa.diagnosis.blame.suspects import IMPOSSIBLE, Suspects, relative_costs
from qa.physics import moisture

_POSSIBLE = {"temp_air": (-90, 57), "temp_dew": (-95, 40), "relative_humidity": (0.5, 110)}
_ROUNDING = 0.5  # K by which a dew point may lie above the dry bulb
_HOURLY_STEP, _DAILY_STEP = 1.0, 3.0  # K, usual changes
_FEWEST_COLD = 20
_EXACT_POINTS = 1.0  # of humidity, by rounding
_MORE_EXACT = 2  # times as many records as over water
_FITS, _MOST_MISFIT = 0.8, 5.0  # of the misfit over water, and points for one record
# Over ice or not, for dry bulb and dew point. The first is the commonest.
_CONVENTIONS = np.array([[False, False], [True, True], [False, True], [True, False]])
_SATURATED, _MOST_SUPERSATURATED = 99, 4.0  # percent and K
_FOR_A_LOST_SIGN = 8.0  # log odds
_MOSTLY_STUCK = 0.85  # share of the records of a stretch
_ONE_SIDED = 0.85  # net error / absolute error, above which a column is biased, not mistimed
_JUMP, _LEAST_JUMP = 4.0, 1.5  # times the usual change of that error, and K
_FOR_A_STUCK_VALUE, _STUCK_HOURS, _NEARLY_SATURATED = 5.0, 12, 95  # log odds, hours and percent
_CALM = 0.25  # of the usual change from one record to the next
_END_HOURS = 72  # at each end of a stretch, in which to look for the jump
_FROST = -5.0  # °C
_DAILY_WEIGHT = 0.3


@dataclass(frozen=True, eq=False)
class Convention:
    """Where a source takes saturation over ice, below freezing, for dry bulb and dew point."""

    air_over_ice: Mask
    dew_over_ice: Mask

    @classmethod
    def of(cls, weather: Weather) -> "Convention":
        """Detect the convention for each month, since a typical year may mix sources."""
        air, dew, humidity = (_if_possible(name, weather.column(name)) for name in MOISTURE)
        months = weather.calendar.groups("month")
        cold = (dew < _FROST) & ~np.isnan(air + humidity)
        ids, chosen = months.ids[cold], np.zeros(len(months), np.int64)
        if len(ids) >= _FEWEST_COLD:
            misfits, exact = np.zeros((2, len(_CONVENTIONS), len(months)))
            for row, flags in enumerate(_CONVENTIONS):
                derived = cls(*flags).derived(air[cold], dew[cold], humidity[cold])
                points = np.abs(derived["relative_humidity"] - humidity[cold])
                misfits[row] = np.bincount(ids, np.fmin(points, _MOST_MISFIT), len(months))
                exact[row] = np.bincount(ids, points < _EXACT_POINTS, len(months))
            # If no convention fits, a column is wrong. Its sound records may still show one.
            fits = misfits.min(axis=0) < _FITS * misfits[0]
            is_shown = exact.max(axis=0) > np.maximum(_MORE_EXACT * exact[0], _FEWEST_COLD)
            chosen = np.where(fits, misfits.argmin(axis=0), exact.argmax(axis=0) * is_shown)
            chosen *= months.sum(cold) >= _FEWEST_COLD
        return cls(*_CONVENTIONS[chosen[months.ids]].T)

    def derived(self, air: Floats, dew: Floats, humidity: Floats) -> dict[str, Floats]:
        air = _converted(self.air_over_ice, moisture.dew_point_of_frost, air)
        dew = _converted(self.dew_over_ice, moisture.dew_point_of_frost, dew)
        saturated = np.minimum(humidity, 100)
        new_air = moisture.air_temperature(dew, saturated)
        new_dew = moisture.dew_point(air, saturated)
        return {
            "temp_air": _converted(self.air_over_ice, moisture.frost_point, new_air),
            "temp_dew": _converted(self.dew_over_ice, moisture.frost_point, new_dew),
            "relative_humidity": np.minimum(moisture.relative_humidity(air, dew), 100),
        }


def _converted(records: Mask, convert: Callable[[Floats], Floats], values: Floats) -> Floats:
    return np.where(records, convert(values), values) if records.any() else values


def is_supersaturated(weather: Weather) -> Mask:
    """Where the dew point is a little above the dry bulb in saturated air, as in freezing fog."""
    air, dew, humidity = map(weather.column, MOISTURE)
    return (humidity >= _SATURATED) & (dew > air) & (dew - air < _MOST_SUPERSATURATED)


def derived_air(weather: Weather) -> dict[str, Floats]:
    """Derive dry bulb, dew point and humidity, each from the other two; NaN where impossible."""
    air, dew, humidity = (_if_possible(name, weather.column(name)) for name in MOISTURE)
    in_fog = is_supersaturated(weather)
    derived = Convention.of(weather).derived(air, dew, np.where(in_fog, 100, humidity))
    derived["temp_dew"] = np.minimum(derived["temp_dew"], air)
    derived["relative_humidity"][(dew > air + _ROUNDING) & ~in_fog] = np.nan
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
        cost = _roughness(assumed["temp_air"], assumed["temp_dew"], disputed, weather.calendar)
        costs.append(cost[records])
        # A value that is right except for its sign is strong evidence against its column.
        own, other = weather.column(name)[records], derived[name][records]
        costs[-1] -= _FOR_A_LOST_SIGN * (
            np.abs(own + other) < np.minimum(_ROUNDING, np.abs(own) / 2)
        )
        costs[-1] -= _FOR_A_STUCK_VALUE * _is_stuck(weather, name)[records]
    is_derivable = np.array([~np.isnan(derived[name][records]) for name in MOISTURE])
    return Suspects(
        MOISTURE,
        records,
        derived,
        relative_costs(costs, is_derivable, IMPOSSIBLE),
        is_derivable,
        np.array([~np.isnan(stated[name][records]) for name in MOISTURE]),
    )


def _is_stuck(weather: Weather, column: str) -> Mask:
    """Where the column stays constant for many hours, except humidity in fog.

    A stuck sensor is very smooth, which must not count as evidence that it is right.
    """
    values = weather.column(column)
    run = np.cumsum(np.diff(values, prepend=np.nan) != 0)
    hours = np.bincount(run)[run] * weather.calendar.hours_per_record
    is_fog = (column == "relative_humidity") & (values >= _NEARLY_SATURATED)
    return np.asarray((hours >= _STUCK_HOURS) & ~is_fog)


def too_calm(weather: Weather, stretch: Mask) -> str | None:
    """The column, if there is just one, that varies far less than in the rest of the series."""
    calm = []
    for name in MOISTURE:
        change = np.abs(np.diff(weather.column(name), prepend=np.nan))
        inside, outside = (change[each & ~np.isnan(change)] for each in (stretch, ~stretch))
        is_stuck = _is_stuck(weather, name)[stretch].mean() > _MOSTLY_STUCK
        has_rest = len(outside) >= len(inside) > 0
        if is_stuck or (has_rest and inside.mean() < _CALM * outside.mean()):
            calm.append(name)
    return calm[0] if len(calm) == 1 else None


def is_biased(weather: Weather, suspects: Suspects) -> bool:
    """Whether the three columns disagree mostly in one direction.

    Smoothness then gives no evidence: any of them could be shifted to agree, and stay as smooth.
    """
    error = (suspects.derived["temp_dew"] - weather.column("temp_dew"))[suspects.records]
    return bool(np.abs(np.nansum(error)) > _ONE_SIDED * np.nansum(np.abs(error)))


def jump_costs(weather: Weather, around: Mask) -> Floats:
    """For each of the three columns, the cost of the jumps that remain if it is replaced.

    The wrong column jumps where the disagreement begins and ends.
    """
    calendar, derived = weather.calendar, derived_air(weather)
    stated = {name: weather.column(name) for name in MOISTURE}

    def change(values: Floats) -> Floats:
        return values - calendar.shifted(values, -calendar.step)

    jump = np.nan_to_num(np.abs(change(derived["temp_dew"] - stated["temp_dew"])))
    inside, reach = np.flatnonzero(around), _END_HOURS * HOUR // calendar.step
    largest = np.unique([end[jump[end].argmax()] for end in (inside[:reach], inside[-reach:])])
    jumps = largest[jump[largest] > max(_JUMP * jump[inside].mean(), _LEAST_JUMP)]
    costs = []
    for name in MOISTURE:
        assumed = stated | {name: derived[name]}
        air, dew = assumed["temp_air"], assumed["temp_dew"]
        steps = np.array([change(each)[jumps] for each in (air, dew, air - dew)])
        costs.append(np.nan_to_num(np.log1p((steps / _HOURLY_STEP) ** 2), nan=IMPOSSIBLE).sum())
    return np.array(costs)


def _roughness(air: Floats, dew: Floats, replaced: Mask, calendar: Calendar) -> Floats:
    """How unusual each record's steps are, to the records and to the days on each side."""
    cost = np.zeros(len(air))
    lags = ((calendar.step, _HOURLY_STEP, 1.0), (DAY, _DAILY_STEP, _DAILY_WEIGHT))
    for seconds, usual, weight in lags:
        for lag in (-seconds, seconds):
            # A step between two replaced records is counted at both of them.
            share = np.where(calendar.shifted(replaced.astype(np.float64), lag) > 0, 0.5, 1.0)
            for series in (air, dew, air - dew):
                step = (series - calendar.shifted(series, lag)) / usual
                cost += weight * share * np.nan_to_num(np.log1p(step**2))
    return cost
