"""Three columns that disagree for many days: find the wrong one, or report that none was found."""

from collections.abc import Callable, Iterator

import numpy as np

from qa.core.arrays import Mask, runs
from qa.core.columns import ILLUMINANCE, IRRADIANCE, MOISTURE
from qa.core.weather import Weather
from qa.diagnosis import contradictions
from qa.diagnosis.blame.air import (
    air_suspects,
    derived_air,
    is_biased,
    is_supersaturated,
    jump_costs,
    too_calm,
)
from qa.diagnosis.blame.rivals import LEAST_DERIVABLE, attribution
from qa.diagnosis.blame.stories import Blame, copied_pair, explanations
from qa.diagnosis.blame.sunlight import sunlight_suspects, usual_share
from qa.diagnosis.blame.suspects import Suspects
from qa.diagnosis.blame.widespread import (
    BEYOND_RULES,
    FEWEST_HOURS,
    WIDESPREAD,
    widespread,
    with_faint_ends,
)
from qa.diagnosis.clock.air import AirClock, unusual
from qa.diagnosis.contradictions import RecordSample
from qa.diagnosis.explanation import Explanation
from qa.evidence.evidence import Evidence
from qa.physics.sun import Sun

_MOSTLY_UNEQUAL = 0.62  # of the records of the air disagree by more than rounding
_HUMIDITY_ROUNDING, _LEAST_FAILING_AIR = 2.0, 0.08  # points, and a share of the records
_SHORT_OUTAGE_DAYS = 7  # a shorter run of impossible values is repaired like single values
_MOSTLY_IMPOSSIBLE = 0.7

_LEAST_USUAL = 0.87  # of the skies that the other two give; sound years have over 0.9
_LEAST_MARGIN = {IRRADIANCE: 0.4, MOISTURE: 0.25}  # log odds for each record
_LEAST_JUMP_MARGIN = 3.0  # log odds in all
_LEAST_SCORE, _SCORE_OF_FEW_DAYS = 3.0, 0.6  # standard errors over the days, and for each day
_LUX_MISFIT = 0.5  # tolerances
_VOUCHED, _NOT_VOUCHED = 0.1, 0.3  # shares of the records that disagree with illuminance


def _is_short_outage(weather: Weather, stretch: Mask, suspects: Suspects) -> bool:
    is_short = stretch.sum() * weather.calendar.hours_per_record <= _SHORT_OUTAGE_DAYS * 24
    present = ~np.isnan([weather.column(name)[suspects.records] for name in suspects.columns])
    return bool(
        is_short and np.any(present & ~suspects.is_possible, axis=0).mean() > _MOSTLY_IMPOSSIBLE
    )


def wrong_sunlight(
    evidence: Evidence, sun: Sun, failing: Mask, stretches: list[Mask], presumed: str | None
) -> Iterator[Explanation]:
    """Explain stretches where GHI, DNI and DHI disagree. Without evidence, blame `presumed`."""
    weather = evidence.weather

    def suspects_in(stretch: Mask) -> Suspects:
        return sunlight_suspects(weather, sun, failing & stretch)

    def culprit_among(suspects: Suspects, stretch: Mask) -> str | None:
        culprit = _culprit(weather, suspects)
        if culprit is None or _is_vouched_for(weather, culprit, suspects):
            return presumed
        others_agree = usual_share(weather, sun, culprit, stretch) > _LEAST_USUAL
        return culprit if others_agree else presumed

    verdicts = _verdicts(evidence, sun, stretches, suspects_in, culprit_among)
    yield from explanations(weather, IRRADIANCE, failing, verdicts)


def wrong_air(evidence: Evidence, sun: Sun) -> Iterator[Explanation]:
    weather = evidence.weather
    if not (weather.has("temp_air") and weather.has("temp_dew")):
        return
    records = RecordSample.of(
        weather.with_columns({name: weather.column(name) for name in MOISTURE}), sun
    )
    failing = contradictions.PSYCHROMETRY.excess(records) >= BEYOND_RULES
    failing |= contradictions.DEW_ABOVE_AIR.excess(records) >= 1
    failing &= ~is_supersaturated(weather)
    tested = ~np.isnan(records["temp_air"] + records["temp_dew"])
    fewest = FEWEST_HOURS / records.hours
    if np.count_nonzero(failing) < fewest:
        return
    error = np.abs(derived_air(weather)["relative_humidity"] - records["relative_humidity"])
    unequal = failing | (error > _HUMIDITY_ROUNDING)
    share = _MOSTLY_UNEQUAL if weather.has("relative_humidity") else WIDESPREAD
    stretches = [
        each
        for each in widespread(unequal, tested, weather, share)
        if failing[each].sum() >= max(_LEAST_FAILING_AIR * each.sum(), fewest)
    ]

    def suspects_in(stretch: Mask) -> Suspects:
        return air_suspects(weather, stretch & tested)

    def culprit_among(suspects: Suspects, stretch: Mask) -> str | None:
        is_derivable = suspects.is_derivable.mean(axis=1) >= LEAST_DERIVABLE
        cleared = {
            name for name, row in zip(MOISTURE, suspects.is_derivable, strict=True) if not row.any()
        }
        plain = too_calm(weather, stretch) or _by_sunlight(weather, sun, stretch, suspects)
        if plain and plain not in cleared:
            return plain
        is_copy = copied_pair(weather, MOISTURE, stretch & failing)
        if is_biased(weather, suspects) and is_derivable.sum() > 1 and not is_copy:
            return _by_jumps(weather, stretch, is_derivable)
        dry = _by_dry_sunshine(weather, stretch, suspects)
        return dry if dry and dry not in cleared else _culprit(weather, suspects)

    verdicts = _verdicts(evidence, sun, stretches, suspects_in, culprit_among)
    widened = [
        each._replace(records=with_faint_ends(each.records, unequal, weather)) for each in verdicts
    ]
    yield from explanations(weather, MOISTURE, failing, widened)


def _verdicts(
    evidence: Evidence,
    sun: Sun,
    stretches: list[Mask],
    suspects_in: Callable[[Mask], Suspects],
    culprit_among: Callable[[Suspects, Mask], str | None],
) -> list[Blame]:
    def verdict_on(stretch: Mask) -> tuple[Blame, Suspects]:
        suspects = suspects_in(stretch)
        clear, cleared = attribution(evidence, sun, suspects.columns, stretch)
        culprit = clear or culprit_among(suspects.without(cleared), stretch)
        return Blame(culprit, stretch, suspects.derived, cleared), suspects

    verdicts = [
        verdict
        for verdict, suspects in map(verdict_on, stretches)
        if verdict.culprit or not _is_short_outage(evidence.weather, verdict.records, suspects)
    ]
    culprits = {each.culprit for each in verdicts}
    if len(verdicts) <= 1 or (len(culprits) == 1 and None not in culprits):
        return verdicts
    # One fault is likelier than two. Blame the same column in all stretches, unless a stretch has
    # clear evidence against that.
    common = verdict_on(np.any([each.records for each in verdicts], axis=0))[0].culprit
    return [
        each._replace(culprit=common) if common and common not in each.cleared else each
        for each in verdicts
    ]


def _by_jumps(weather: Weather, stretch: Mask, is_derivable: Mask) -> str | None:
    costs, reach = np.zeros(len(MOISTURE)), round(24 / weather.calendar.hours_per_record)
    for run in runs(stretch):
        around = np.zeros_like(stretch)
        around[max(run.start - reach, 0) : run.stop + reach] = True
        costs += jump_costs(weather, around)
    best, second, _ = np.argsort(np.where(is_derivable, costs, np.inf))
    return MOISTURE[best] if costs[second] - costs[best] > _LEAST_JUMP_MARGIN else None


def _by_sunlight(weather: Weather, sun: Sun, stretch: Mask, suspects: Suspects) -> str | None:
    """Return `temp_air` if the derived dry bulb responds to clouds and the stated one does not.

    If humidity does not respond either, both may be from another source than the sunlight.
    """
    columns = (
        weather.column("temp_air"),
        suspects.derived["temp_air"],
        -weather.column("relative_humidity"),
    )
    clocks = (AirClock(weather.with_columns({"temp_air": each}), sun) for each in columns)
    stated, derived, of_dryness = (
        air.standard_score(air.cloud_response(0)[0][stretch]) for air in clocks
    )
    is_clear = min(derived, of_dryness) > 2 * max(stated, 0) + _LEAST_SCORE
    return "temp_air" if is_clear else None


def _by_dry_sunshine(weather: Weather, stretch: Mask, suspects: Suspects) -> str | None:
    """Return `relative_humidity` if it falls in sunny hours when derived, but not as stated."""
    calendar, days = weather.calendar, weather.calendar.groups("day")
    sunshine = unusual(weather.column("ghi"), calendar) * stretch
    stated, derived = (
        days.sum(-sunshine * unusual(each, calendar))
        for each in (weather.column("relative_humidity"), suspects.derived["relative_humidity"])
    )
    gain = derived - stated
    is_clear = gain.sum() > _LEAST_SCORE * np.sqrt(np.sum(gain**2))
    return "relative_humidity" if is_clear and derived.sum() > 2 * stated.sum() else None


def _culprit(weather: Weather, suspects: Suspects) -> str | None:
    """The column that is clearly the most likely to be wrong, consistently over the days."""
    everywhere = np.zeros(len(weather), dtype=bool)
    everywhere[suspects.records] = True
    # Of two columns with the same values, one is the copy.
    accused = copied_pair(weather, suspects.columns, everywhere) or suspects.columns
    rows = [suspects.columns.index(name) for name in accused]
    best = rows[int(np.argmin(suspects.costs[rows].mean(axis=1)))]
    if suspects.is_derivable[best].mean() < LEAST_DERIVABLE:
        return None
    day = weather.calendar.groups("day").ids[suspects.records]
    for margins in suspects.costs[[row for row in rows if row != best]] - suspects.costs[best]:
        daily = np.bincount(day, margins)
        score = daily.sum() / np.sqrt(np.sum(daily**2) + 1e-9)
        days = np.count_nonzero(daily)
        if margins.mean() < _LEAST_MARGIN[suspects.columns] or score < min(
            _LEAST_SCORE, _SCORE_OF_FEW_DAYS * np.sqrt(days)
        ):
            return None
    return suspects.columns[best]


def _is_vouched_for(weather: Weather, column: str, suspects: Suspects) -> bool:
    """Whether illuminance agrees with this column and with neither of the others."""
    misfits = {
        name: np.nan_to_num(
            contradictions.efficacy_excess(name, weather.column(name), weather.column(lux)), nan=1
        )
        for name, lux in ILLUMINANCE.items()
    }
    shares = {name: np.mean(each[suspects.records] > _LUX_MISFIT) for name, each in misfits.items()}
    others = [share for name, share in shares.items() if name != column]
    return bool(shares[column] < _VOUCHED and min(others) > _NOT_VOUCHED)
