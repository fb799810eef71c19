"""Evidence on which of GHI, DNI and DHI is wrong.

It comes from their limits, typical skies, the neighbouring records, illuminance and sky cover.
"""

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, ratio, taken
from qa.core.columns import ILLUMINANCE, IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.blame.suspects import IMPOSSIBLE, Suspects, relative_costs
from qa.diagnosis.contradictions import efficacy_excess
from qa.physics import usual_sky
from qa.physics.closure import implied_dhi, implied_dni, implied_ghi
from qa.physics.sun import Sun

_CLEAREST_BEAM = 1.3  # times the DNI of a usual clear sky
_LEAST_DIFFUSE = 0.008  # of extraterrestrial horizontal irradiance
_LOW_SUN = 0.05  # cos z under which DNI cannot be derived from GHI and DHI
_HIGH_SUN, _USUAL_SCORE = 0.25, 2.0  # cos z, and standard deviations
_SLACK = 0.04  # of GHI, by which instruments differ under an overcast sky
_CLEARNESS_STEP = 0.06  # usual change of an index from one record to the next
_LUX_WEIGHT, _COVER_WEIGHT = 3.0, 1.5
_CLOUD_EDGES = 0.35  # more GHI than a clear sky has, in the shortest records
_TWILIGHT = 20.0  # W/m², added to the sunlight above the atmosphere

# The costs of an assumption are negative log odds.
_MOST_BEAM, _BEAM_SPREAD, _MOST_BEAM_COST = 1.05, 0.1, 6.0  # of a usual clear sky
_NO_BEAM, _NO_BEAM_GAIN = 0.03, 2.0
_STEP_SHARES, _STEP_WEIGHT = {"dni": 1.0, "dhi": 0.6}, 0.7  # of _CLEARNESS_STEP
_LUX_SLACK = 0.3  # tolerances, within which illuminance still favours one assumption
_CLOUDLESS_BEAM = 0.9  # of a usual clear sky, where the file has no opaque cloud
_USUAL_ERROR, _ERROR_WEIGHT = 0.3, 0.5  # logarithm of a wrong value over the true one


def derived_sunlight(weather: Weather, sun: Sun) -> dict[str, Floats]:
    """Derive each component from the other two; NaN where the result is physically impossible."""
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    beam, slack = ghi - dhi, 2 + _SLACK * ghi
    from_beam = implied_dni(ghi, dhi, sun.cos_zenith)
    derived = {
        "ghi": implied_ghi(dni, dhi, sun.cos_zenith),
        "dni": np.where(beam < -slack, np.nan, np.where(beam <= 0, 0, from_beam)),
        "dhi": implied_dhi(ghi, dni, sun.cos_zenith),
    }
    stated = possible_values(weather, sun)
    possible = _possible(derived, weather, sun)
    for name in IRRADIANCE:
        one, other = (stated[each] for each in IRRADIANCE if each != name)
        derived[name] = np.where(possible[name] & one & other, derived[name], np.nan)
    return derived


def possible_values(weather: Weather, sun: Sun) -> dict[str, Mask]:
    """Where each component, taken alone, is physically possible."""
    return _possible({name: weather.column(name) for name in IRRADIANCE}, weather, sun)


def _possible(values: dict[str, Floats], weather: Weather, sun: Sun) -> dict[str, Mask]:
    enhanced = 1 + _CLOUD_EDGES * (1 - weather.calendar.hours_per_record)
    least = _LEAST_DIFFUSE * sun.ghi_extra - 4
    brightest_beam = np.minimum(
        _CLEAREST_BEAM * usual_sky.clear_dni(sun) + 150, 1100 + 0.03 * weather.site.elevation
    )
    bounds: dict[str, tuple[Floats | float, Floats]] = {
        "ghi": (least, enhanced * usual_sky.brightest_ghi(sun) + 10),
        "dni": (-4, brightest_beam),
        "dhi": (least, 0.8 * sun.dni_extra * sun.cos_zenith**1.2 + 40),
    }
    return {
        name: (values[name] >= low) & (values[name] <= high) for name, (low, high) in bounds.items()
    }


def sunlight_suspects(weather: Weather, sun: Sun, disputed: Mask) -> Suspects:
    records = np.flatnonzero(disputed)
    stated = {name: weather.column(name) for name in IRRADIANCE}
    derived = derived_sunlight(weather, sun)
    beside = _sound_neighbours(weather, sun, disputed, records)
    costs = []
    for name in IRRADIANCE:
        sky = {each: values[records] for each, values in (stated | {name: derived[name]}).items()}
        cost = _unusual_sky(sky, sun, records) + _unlike_neighbours(sky, beside, sun, records)
        cost += _against_other_columns(sky, weather, sun, records)
        cost += _cost_of_wrong_value(name, stated[name][records], sky[name], sun, records)
        costs.append(cost)
    is_derivable = np.array([~np.isnan(derived[name][records]) for name in IRRADIANCE])
    possible = possible_values(weather, sun)
    return Suspects(
        IRRADIANCE,
        records,
        derived,
        relative_costs(costs, is_derivable, IMPOSSIBLE / 2),
        is_derivable,
        np.array([possible[name][records] for name in IRRADIANCE]),
    )


def _indices(sky: dict[str, Floats], sun: Sun, records: Ints) -> dict[str, Floats]:
    """Each component as a share of extraterrestrial horizontal irradiance."""
    top = sun.ghi_extra[records] + _TWILIGHT
    return {
        "ghi": sky["ghi"] / top,
        "dni": sky["dni"] * sun.cos_zenith[records] / top,
        "dhi": sky["dhi"] / top,
    }


def _unusual_sky(sky: dict[str, Floats], sun: Sun, records: Ints) -> Floats:
    beam = np.nan_to_num(ratio(sky["dni"], usual_sky.clear_dni(sun)[records]))
    diffuse = np.maximum(_indices(sky, sun, records)["dhi"], 0.005)
    spread = usual_sky.diffuse_log_spread(beam)
    score = np.log(diffuse / usual_sky.usual_diffuse_index(beam)) / spread
    of_diffuse = 3 * np.log1p(score**2 / 5) + np.log(spread * diffuse)  # Student's t
    # A third of all hours have no beam, and few have more than a usual clear sky.
    of_beam = np.square(np.maximum(beam - _MOST_BEAM, 0) / _BEAM_SPREAD) / 2
    of_beam -= _NO_BEAM_GAIN * np.exp(-np.abs(beam) / _NO_BEAM)
    return np.asarray(of_diffuse + np.minimum(of_beam, _MOST_BEAM_COST))


def _sound_neighbours(
    weather: Weather, sun: Sun, disputed: Mask, records: Ints
) -> list[dict[str, Floats]]:
    calendar, usable = weather.calendar, ~disputed & (sun.cos_zenith > _LOW_SUN)
    neighbours = []
    for lag in (-1, 1):
        other = calendar.record_at(lag * calendar.step, records)
        other = np.where(usable[other], other, -1)
        sky = {name: taken(weather.column(name), other) for name in IRRADIANCE}
        neighbours.append(_indices(sky, sun, other))
    return neighbours


def _unlike_neighbours(
    sky: dict[str, Floats], beside: list[dict[str, Floats]], sun: Sun, records: Ints
) -> Floats:
    own = _indices(sky, sun, records)
    steps = (
        (own[name] - neighbour[name]) / (_CLEARNESS_STEP * share)
        for neighbour in beside
        for name, share in _STEP_SHARES.items()
    )
    return np.asarray(sum(np.nan_to_num(_STEP_WEIGHT * np.log1p(step**2)) for step in steps))


def _against_other_columns(
    sky: dict[str, Floats], weather: Weather, sun: Sun, records: Ints
) -> Floats:
    cost = np.zeros(len(records))
    for name, illuminance in ILLUMINANCE.items():
        if np.any(weather.column(illuminance) > 0):
            excess = (
                efficacy_excess(name, sky[name], weather.column(illuminance)[records]) + _LUX_SLACK
            )
            cost += _LUX_WEIGHT * np.minimum(np.fmax(excess, 0), 1)
    cover = weather.column("opaque_sky_cover")
    if np.any(cover > 0) and np.any(cover < 10):
        beam = np.minimum(ratio(sky["dni"], usual_sky.clear_dni(sun)[records]), 1)
        cost += _COVER_WEIGHT * np.nan_to_num(
            np.square(beam - _CLOUDLESS_BEAM * (1 - np.clip(cover[records], 0, 10) / 10))
        )
    return cost


def _cost_of_wrong_value(
    name: str, stated: Floats, true: Floats, sun: Sun, records: Ints
) -> Floats:
    """The cost of assuming that `stated` is a wrong reading of `true`.

    Zero costs nothing, since a failed sensor reads zero. Otherwise small errors are more likely.
    """
    factor = np.log((np.maximum(stated, 0) + 10) / (true + 10))
    is_guess = (name == "dni") & (sun.cos_zenith[records] < _LOW_SUN)
    cost = _ERROR_WEIGHT * np.log1p(np.square(factor / _USUAL_ERROR))
    return np.asarray(np.where(stated <= 0, 0, cost) + is_guess)


def usual_share(weather: Weather, sun: Sun, culprit: str, records: Mask) -> float:
    """The share of high-sun records whose DHI is usual for their DNI, once `culprit` is derived.

    It measures how well the other two components agree with each other.
    """
    sky = {name: weather.column(name) for name in IRRADIANCE}
    sky[culprit] = derived_sunlight(weather, sun)[culprit]
    others = [weather.column(name) for name in IRRADIANCE if name != culprit]
    judged = records & (sun.cos_zenith > _HIGH_SUN) & ~np.isnan(others[0] + others[1])
    beam = usual_sky.beam_index(sky["dni"], sun)[judged]
    diffuse = np.maximum(sky["dhi"][judged] / sun.ghi_extra[judged], 1e-3)
    score = np.log(diffuse / usual_sky.usual_diffuse_index(beam)) / usual_sky.diffuse_log_spread(
        beam
    )
    return float(np.mean(np.abs(score) < _USUAL_SCORE)) if judged.any() else 1.0
