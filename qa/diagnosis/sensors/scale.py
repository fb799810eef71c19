"""One sensor that reads too high or too low: by a steady factor, or drifting, as when it soils."""

import numpy as np

from qa.core.arrays import Floats, Mask, ratio
from qa.core.calendar import Groups
from qa.core.columns import IRRADIANCE, in_words
from qa.core.weather import Weather
from qa.diagnosis.blame.sunlight import derived_sunlight, possible_values
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.evidence.stretches import faulty_days
from qa.physics.closure import implied_ghi
from qa.physics.sun import Sun

_LOWEST_SUN = 0.15  # cos z
_BLOCK_DAYS = 3  # that share one factor
_LEAST_ERROR = 0.045  # of GHI, that a day must be off; good instruments differ by less
_EDGE_COST, _FEWEST_DAYS = 0.15, 5
_LEAST_EXPLAINED, _EXACT = 0.65, 0.88
_RIVAL_MISFIT = 1.5  # times that of the best column
_STEADY = 1.35  # the misfit of one factor over that of a factor for each block
_ROUNDING_SHARE = 0.03  # of the error
_LIT, _NO_BEAM, _FULL_BEAM = 50.0, 5.0, 500.0  # W/m²
_FEWEST_HOURS = 100
_SLIGHTLY_HIGH = 1.1  # a larger factor makes clear hours impossible
_SHADE_RING = "An uncorrected shade ring does that."
_DRIFTS = (0.3, 1.6)  # no sensor drifts further
_FACTORS = (0.2, 5.0)  # outside these, a column is dead or holds something else


def wrong_scale(weather: Weather, sun: Sun, whole: Weather) -> Explanation | None:
    """Find the one component that reads too high or too low.

    Overcast hours compare GHI with DHI alone, and sunny hours also with the beam. So the pattern of
    the closure error shows which of the three is off.

    `weather` is the part of `whole` to judge by.
    """
    if not all(map(weather.has, IRRADIANCE)):
        return None
    calendar = weather.calendar
    days, (ghi, dni, dhi) = calendar.groups("day"), map(weather.column, IRRADIANCE)
    usable = (sun.cos_zenith > _LOWEST_SUN) & ~np.isnan(ghi + dni + dhi)
    parts = {"ghi": ghi, "dni": -dni * sun.cos_zenith, "dhi": -dhi}
    parts = {name: np.where(usable, values, 0) for name, values in parts.items()}
    error = parts["ghi"] + parts["dni"] + parts["dhi"]
    light = np.maximum(days.sum(parts["ghi"]), days.sum(parts["ghi"] - error))
    daily = np.nan_to_num(ratio(np.abs(days.sum(error)), light), nan=_LEAST_ERROR)
    if np.count_nonzero(daily > _LEAST_ERROR) < _FEWEST_DAYS:
        return None
    # A day without a beam is no evidence that DNI is right.
    gain = np.clip(daily - _LEAST_ERROR, -_LEAST_ERROR / 3, 2 * _LEAST_ERROR)
    records = faulty_days(gain, calendar, _EDGE_COST)
    if np.count_nonzero(records[days.first] & (daily > _LEAST_ERROR)) < _FEWEST_DAYS:
        return None

    blocks = Groups.by(days.ids // _BLOCK_DAYS)
    error = error * records
    fits = {name: _fit(error, part * records, blocks) for name, part in parts.items()}
    best, rival, _ = sorted(fits, key=lambda name: fits[name][1])
    factors, misfit = fits[best]
    total = np.abs(error).sum()
    if 1 - misfit / total < _LEAST_EXPLAINED or fits[rival][1] < _RIVAL_MISFIT * misfit:
        return None
    (factor,), steady_misfit = _fit(error, parts[best] * records, calendar.groups("file"))
    if not _FACTORS[0] < factor < _FACTORS[1]:
        return None
    if steady_misfit <= _STEADY * misfit + _ROUNDING_SHARE * total:
        is_exact = 1 - steady_misfit / total >= _EXACT
        return _steady(whole, sun, best, parts, float(factor), is_exact, records)
    return _drifting(weather, sun, best, factors[blocks.ids], records)


def _fit(error: Floats, part: Floats, blocks: Groups) -> tuple[Floats, float]:
    """Each block's ratio of reading to true value, and the total error that remains."""
    share = np.nan_to_num(ratio(blocks.sum(error * part), blocks.sum(part * part)))
    return 1 / np.maximum(1 - share, 1e-3), float(np.abs(error - blocks.spread(share) * part).sum())


def _steady(
    weather: Weather,
    sun: Sun,
    column: str,
    parts: dict[str, Floats],
    factor: float,
    is_exact: bool,
    records: Mask,
) -> Explanation:
    calendar, others = weather.calendar, tuple(name for name in IRRADIANCE if name != column)
    days, error = calendar.groups("day"), parts["ghi"] + parts["dni"] + parts["dhi"]
    left = error - parts[column] * (1 - 1 / factor)
    gain = ratio(days.sum(np.abs(error) - np.abs(left)), days.sum(np.abs(parts["ghi"])))
    records = faulty_days(np.nan_to_num(gain), calendar, _LEAST_ERROR) if is_exact else records
    story = sentence(
        f"{in_words(column)} reads {factor:.2f} times what {in_words(*others)} imply "
        f"{when(records, calendar)}"
    )
    if column == "dhi" and factor < 1:
        story += f" {_SHADE_RING}"
    if is_exact:
        restored = {column: weather.column(column) / factor}
        return Explanation("wrong_column", (column,), records, story, 1.0, restored, others)
    return _drift(weather, sun, column, records, story, factor)


def _drifting(
    weather: Weather, sun: Sun, column: str, factors: Floats, records: Mask
) -> Explanation | None:
    low, high = np.quantile(factors[records], [0.03, 0.97])
    if low < _DRIFTS[0] or high > _DRIFTS[1]:
        return None
    worst = low if 1 - low > high - 1 else high
    others = in_words(*(name for name in IRRADIANCE if name != column))
    error = f"{abs(worst - 1):.0%} {'under' if worst < 1 else 'over'}"
    span = when(records, weather.calendar)
    story = sentence(f"{in_words(column)} drifts to {error} what {others} imply {span}")
    story += " The sensor is soiled or ageing." if worst < 1 else ""
    # The days before the error grew large are not sound either.
    return _drift(weather, sun, column, _with_its_beginning(weather, sun, records), story, worst)


def low_under_overcast(weather: Weather, sun: Sun) -> Explanation | None:
    """Find DHI that reads low: it stays under GHI without a beam, while sunny hours close."""
    ghi, dni, dhi = map(weather.column, IRRADIANCE)
    known = (sun.cos_zenith > _LOWEST_SUN) & (ghi > _LIT) & (dhi > 0)
    overcast, sunny = known & (dni < _NO_BEAM), known & (dni > _FULL_BEAM)
    if min(overcast.sum(), sunny.sum()) * weather.calendar.hours_per_record < _FEWEST_HOURS:
        return None
    factor, highest = np.quantile(dhi[overcast] / ghi[overcast], [0.5, 0.9])
    closure = np.median(implied_ghi(dni, dhi, sun.cos_zenith)[sunny] / ghi[sunny])
    if highest > 1 - _LEAST_ERROR or abs(closure - 1) > (1 - factor) / 2:
        return None
    story = f"DHI is {factor:.2f} times GHI under an overcast sky. {_SHADE_RING}"
    return _drift(weather, sun, "dhi", np.ones(len(weather), dtype=bool), story, float(factor))


def _drift(
    weather: Weather, sun: Sun, column: str, records: Mask, story: str, factor: float
) -> Explanation:
    """Build a `drift` explanation, without the impossible values unless `factor` explains them.

    Those have another cause, and are left to the repair of single records.
    """
    is_possible = possible_values(weather, sun)[column] | (factor > _SLIGHTLY_HIGH)
    cells = records & sun.gives_light & is_possible
    return Explanation("drift", (column,), cells, story, 100 * abs(factor - 1))


def _with_its_beginning(weather: Weather, sun: Sun, records: Mask) -> Mask:
    calendar, ghi = weather.calendar, weather.column("ghi")
    days = calendar.groups("day")
    error = np.nan_to_num(ghi - derived_sunlight(weather, sun)["ghi"])
    daily = np.nan_to_num(ratio(np.abs(days.sum(error)), days.sum(np.nan_to_num(ghi))))
    return records | faulty_days(daily - _LEAST_ERROR / 3, calendar, _EDGE_COST)
