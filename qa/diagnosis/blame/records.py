"""Finding the wrong cells in scattered records whose three columns disagree."""

from collections.abc import Mapping

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, taken
from qa.core.calendar import HOUR
from qa.core.columns import IRRADIANCE, MOISTURE
from qa.core.weather import Weather
from qa.diagnosis.blame.air import air_suspects, is_supersaturated
from qa.diagnosis.blame.sunlight import sunlight_suspects
from qa.diagnosis.blame.suspects import Suspects, at_one_value
from qa.physics.sun import Sun

_POOLING = 1.0
_SAME_FAULT_HOURS = {IRRADIANCE: 20, MOISTURE: 3}  # records nearer than this share their culprit
_NOT_STATED = 3.0  # log odds that a value from an earlier step is the wrong one
_SAME_FAULT = 8.0  # log odds for a column that is often at one value, or was often replaced nearby
_NEAR_DAYS = 7  # on each side
_OFTEN = 0.2  # of the records
# EnergyPlus takes moisture from relative humidity, so in doubt the dew point is changed.
_PRIOR = {"temp_air": 1.5, "temp_dew": 0.0, "relative_humidity": 0.5, "ghi": 0.5}
_SAME_VALUE = 0.02  # share of a value within which deriving it again mends nothing
_CLOSES = 0.1  # of GHI
_FURTHER = 0.1  # of the sunlight above the atmosphere


def accused_cells(
    weather: Weather,
    sun: Sun,
    columns: tuple[str, ...],
    disputed: Mask,
    known_wrong: Mapping[str, Mask],
    not_stated: Mapping[str, Mask],
    confirmed: Mapping[str, Mask],
) -> dict[str, Mask]:
    """For each of the three `columns`, the `disputed` records in which it is wrong."""
    is_air = columns == MOISTURE
    suspects = (
        air_suspects(weather, disputed) if is_air else sunlight_suspects(weather, sun, disputed)
    )
    records = suspects.records
    nowhere = np.zeros(len(weather), dtype=bool)
    wrong = np.array([known_wrong.get(name, nowhere)[records] for name in columns])
    values = np.array([weather.column(name)[records] for name in columns])
    present = ~np.isnan(values)
    derived = np.array([suspects.derived[name][records] for name in columns])
    may_accuse = ~np.array([confirmed.get(name, nowhere)[records] for name in columns])

    costs = suspects.pooled(_faults(weather, records, _SAME_FAULT_HOURS[columns]), _POOLING)
    costs += np.array([[_PRIOR.get(name, 0.0)] for name in columns])
    changed = [not_stated.get(name, nowhere) for name in columns]
    costs -= _NOT_STATED * np.array([each[records] for each in changed])
    costs -= _SAME_FAULT * np.array([_is_often_near(each, weather)[records] for each in changed])
    costs -= _SAME_FAULT * np.array(
        [at_one_value(n, v, _OFTEN) for n, v in zip(columns, values, strict=True)]
    )
    agrees = np.abs(derived - values) <= _SAME_VALUE * np.abs(values) + 0.5
    leaves_wrong = wrong.sum(axis=0) - wrong > 0
    can_mend = suspects.is_derivable & present & may_accuse & ~leaves_wrong & ~(wrong & agrees)
    best = np.argmin(np.where(can_mend, costs, np.inf), axis=0)
    single = np.arange(len(columns))[:, None] == best

    bad = present & (wrong | ~suspects.is_possible)
    several = (
        _in_air(bad, present)
        if is_air
        else _in_sunlight(bad, present, values, weather, sun, suspects)
    )
    verdict = np.where(can_mend.any(axis=0), single, several & present & may_accuse)
    if is_air:
        in_fog = is_supersaturated(weather)[records] & ~wrong[0] & may_accuse[1]
        only_moisture = np.array([np.zeros_like(in_fog), in_fog, wrong[2]])
        verdict = np.where(in_fog, only_moisture, verdict)
    accused = np.zeros((len(columns), len(weather)), dtype=bool)
    accused[:, records] = verdict
    return dict(zip(columns, accused, strict=True))


def _is_often_near(flags: Mask, weather: Weather) -> Mask:
    """Failures at the edge of a long fault, or in days that it seemed to spare, belong to it."""
    days, window = weather.calendar.groups("day"), np.ones(2 * _NEAR_DAYS + 1)
    shares = np.convolve(days.sum(flags) / days.sizes, window / len(window))
    return days.spread(shares[_NEAR_DAYS:-_NEAR_DAYS] > _OFTEN)


def _faults(weather: Weather, records: Ints, hours: float) -> Ints:
    times = weather.calendar.timeline[records]
    return np.cumsum(np.abs(np.diff(times, prepend=times[:1])) > hours * HOUR)


def _in_air(bad: Mask, present: Mask) -> Mask:
    """The cells to replace if no single column can be derived: impossible ones, else dew point."""
    air, dew, humidity = bad
    # Humidity that agrees with a wrong dry bulb or dew point was computed from it.
    follows = (air != dew) & present.all(axis=0)
    return np.array([air, dew | ~bad.any(axis=0), humidity | follows])


def _in_sunlight(
    bad: Mask, present: Mask, values: Floats, weather: Weather, sun: Sun, suspects: Suspects
) -> Mask:
    """The cells to replace if no single component can be derived.

    These are the impossible values, and the values that agree only with an impossible one.
    """
    ghi, dni, dhi = bad
    is_plain = ~bad.any(axis=0)
    ghi = ghi | (
        is_plain & ~present.all(axis=0) & _is_ghi_the_outlier(weather, sun, suspects.records)
    )
    total = np.nan_to_num(values[1]) * sun.cos_zenith[suspects.records] + values[2]
    closes = np.abs(total - values[0]) <= _CLOSES * np.abs(values[0]) + 10
    with_ghi = ghi & (closes | ~(dni | dhi) & present.all(axis=0))
    is_dead = ghi & ~(values[1] > 5) & (dhi | ~present[2])
    both = is_plain & ~ghi
    return np.array([ghi, dni | with_ghi | is_dead | both, dhi | with_ghi | both])


def _is_ghi_the_outlier(weather: Weather, sun: Sun, records: Ints) -> Mask:
    """Where GHI differs clearly more from its neighbouring records than the other components do."""
    calendar, top = weather.calendar, sun.ghi_extra + 20
    beside = [calendar.record_at(lag * calendar.step, records) for lag in (-1, 1)]
    jumps = []
    for values in (
        weather.column("ghi"),
        weather.column("dni") * sun.cos_zenith,
        weather.column("dhi"),
    ):
        index = values / top
        jumps.append(
            np.nan_to_num(
                np.fmin(*(np.abs(index[records] - taken(index, each)) for each in beside))
            )
        )
    return np.asarray(jumps[0] > np.maximum(jumps[1], jumps[2]) + _FURTHER)
