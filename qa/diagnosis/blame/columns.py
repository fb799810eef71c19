"""Three columns that disagree for days on end: one of them is wrong, or nothing explains it."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.columns import ILLUMINANCE, IRRADIANCE, MOISTURE, in_words
from qa.core.weather import Weather
from qa.diagnosis import contradictions
from qa.diagnosis.blame.air import air_suspects, derived_air
from qa.diagnosis.blame.sunlight import sunlight_suspects
from qa.diagnosis.blame.suspects import Suspects
from qa.diagnosis.clock.air import AirClock
from qa.diagnosis.contradictions import Records
from qa.diagnosis.explanation import Explanation, sentence, when
from qa.diagnosis.stretches import faulty_stretches, record_edges
from qa.physics.sun import Sun

_WIDESPREAD = 0.17  # of the sunlit records fail
_MOSTLY_UNEQUAL = 0.62  # of the records of the air disagree by more than rounding
_HUMIDITY_ROUNDING, _LEAST_FAILING_AIR = 2.0, 0.08  # points, and a share of the records
_UNTESTED_COST = 0.04  # for each hour, so that a stretch does not span a long gap
_SHORT_OUTAGE_DAYS = 4  # impossible values for no longer are replaced, as single ones are
_FEWEST_HOURS = 30  # of contradiction
_EDGE_COST = 4.0
_BEYOND_RULES = 1.4  # tolerances of a contradiction; the rules allow about this much
_LEAST_DERIVABLE = 0.85
_LEAST_MARGIN = {IRRADIANCE: 0.7, MOISTURE: 0.25}  # log odds for each record
_LEAST_SCORE = 3.0  # standard errors, over the days
_ROUNDING = {
    "temp_air": 0.35,
    "temp_dew": 0.35,
    "relative_humidity": 1.5,
    "ghi": 3,
    "dni": 8,
    "dhi": 3,
}
_COPIED_SHARE = 0.9
_TRIED = "No swap, unit, clock or single wrong column explains it."


def failing_sunlight(weather: Weather, sun: Sun, with_closure: bool) -> Mask:
    records = Records.of(
        weather.with_columns({name: weather.column(name) for name in IRRADIANCE}), sun
    )
    tests = [contradictions.DHI_ABOVE_GHI, *contradictions.TOO_BRIGHT.values()]
    failing = np.any([each.excess(records) >= 1 for each in tests], axis=0)
    if with_closure:
        failing |= contradictions.BEAM_ABOVE_GHI.excess(records) >= 1
        failing |= contradictions.CLOSURE.excess(records) >= _BEYOND_RULES
    return np.asarray(failing)


def widespread(
    failing: Mask, tested: Mask, weather: Weather, share: float = _WIDESPREAD
) -> list[Mask]:
    """Each stretch in which more than `share` of the tested records fail."""
    hours = weather.calendar.hours_per_record
    if np.count_nonzero(failing) * hours < _FEWEST_HOURS:
        return []
    gain = hours * np.where(failing, 1 - share, np.where(tested, -share, -_UNTESTED_COST))
    stretches = []
    for run in runs(faulty_stretches(gain, record_edges(weather.calendar, _EDGE_COST))):
        if failing[run].sum() * hours >= _FEWEST_HOURS:
            stretches.append(np.zeros(len(weather), dtype=bool))
            stretches[-1][run] = True
    return stretches


def _is_short_outage(weather: Weather, stretch: Mask, suspects: Suspects) -> bool:
    is_short = stretch.sum() * weather.calendar.hours_per_record <= _SHORT_OUTAGE_DAYS * 24
    present = ~np.isnan([weather.column(name)[suspects.records] for name in suspects.columns])
    return bool(is_short and np.any(present & ~suspects.is_possible, axis=0).mean() > 0.7)


def wrong_sunlight(
    weather: Weather, sun: Sun, failing: Mask, stretches: list[Mask]
) -> Iterator[Explanation]:
    verdicts = []
    for stretch in stretches:
        suspects = sunlight_suspects(weather, sun, failing & stretch)
        culprit = _culprit(weather, suspects)
        if culprit and _is_vouched_for(weather, culprit, suspects):
            culprit = None
        if culprit or not _is_short_outage(weather, stretch, suspects):
            verdicts.append((culprit, stretch, suspects.derived))
    yield from _explanations(weather, IRRADIANCE, failing, verdicts)


def wrong_air(weather: Weather, sun: Sun) -> Iterator[Explanation]:
    if not (weather.has("temp_air") and weather.has("temp_dew")):
        return
    records = Records.of(
        weather.with_columns({name: weather.column(name) for name in MOISTURE}), sun
    )
    failing = contradictions.PSYCHROMETRY.excess(records) >= _BEYOND_RULES
    failing |= contradictions.DEW_ABOVE_AIR.excess(records) >= 1
    tested = ~np.isnan(records["temp_air"] + records["temp_dew"])
    if np.count_nonzero(failing) * records.hours < _FEWEST_HOURS:
        return
    error = np.abs(derived_air(weather)["relative_humidity"] - records["relative_humidity"])
    unequal = failing | (error > _HUMIDITY_ROUNDING)
    share = _MOSTLY_UNEQUAL if weather.has("relative_humidity") else _WIDESPREAD
    verdicts = []
    for stretch in widespread(unequal, tested, weather, share):
        if failing[stretch].sum() >= max(
            _LEAST_FAILING_AIR * stretch.sum(), _FEWEST_HOURS / records.hours
        ):
            suspects = air_suspects(weather, stretch & tested)
            culprit = _by_sunlight(weather, sun, stretch, suspects) or _culprit(weather, suspects)
            if culprit or not _is_short_outage(weather, stretch, suspects):
                verdicts.append(
                    (culprit, _with_faint_ends(stretch, unequal, weather), suspects.derived)
                )
    yield from _explanations(weather, MOISTURE, failing, verdicts)


def _with_faint_ends(stretch: Mask, unequal: Mask, weather: Weather) -> Mask:
    """On some days the wrong column is near the right one by chance."""
    gain = (unequal - _WIDESPREAD) * weather.calendar.hours_per_record
    wider = faulty_stretches(gain, record_edges(weather.calendar, _EDGE_COST)) | stretch
    for run in runs(wider):
        wider[run] = stretch[run].any()
    return wider


def _by_sunlight(weather: Weather, sun: Sun, stretch: Mask, suspects: Suspects) -> str | None:
    """The dry bulb is wrong if passing clouds show in the derived one and not in the stated one."""
    derived = weather.with_columns({"temp_air": suspects.derived["temp_air"]})
    stated_score, derived_score = (
        air.standard_score(air.cloud_response(0)[0][stretch])
        for air in (AirClock(weather, sun), AirClock(derived, sun))
    )
    return "temp_air" if derived_score > 2 * max(stated_score, 0) + _LEAST_SCORE else None


def _culprit(weather: Weather, suspects: Suspects) -> str | None:
    """The column whose case is clearly the strongest, day after day."""
    best = int(np.argmin(suspects.costs.mean(axis=1)))
    if suspects.is_derivable[best].mean() < _LEAST_DERIVABLE:
        return None
    day = weather.calendar.groups("day").ids[suspects.records]
    for margins in np.delete(suspects.costs, best, axis=0) - suspects.costs[best]:
        daily = np.bincount(day, margins)
        score = daily.sum() / np.sqrt(np.sum(daily**2) + 1e-9)
        days = np.count_nonzero(daily)
        if margins.mean() < _LEAST_MARGIN[suspects.columns] or score < min(
            _LEAST_SCORE, 0.6 * np.sqrt(days)
        ):
            return None
    return suspects.columns[best]


def _is_vouched_for(weather: Weather, column: str, suspects: Suspects) -> bool:
    """Whether illuminance agrees with this column and with neither of the others."""
    misfits = {
        name: np.nan_to_num(
            contradictions.efficacy_excess(weather.column(name), weather.column(lux)), nan=1
        )
        for name, lux in ILLUMINANCE.items()
    }
    shares = {name: np.mean(each[suspects.records] > 0.5) for name, each in misfits.items()}
    others = [share for name, share in shares.items() if name != column]
    return bool(shares[column] < 0.1 and min(others) > 0.3)


def _explanations(
    weather: Weather,
    columns: tuple[str, ...],
    failing: Mask,
    verdicts: list[tuple[str | None, Mask, Mapping[str, Floats]]],
) -> Iterator[Explanation]:
    for culprit in dict.fromkeys(name for name, _, _ in verdicts):
        records = np.any([stretch for name, stretch, _ in verdicts if name == culprit], axis=0)
        span, copy = (
            when(records, weather.calendar),
            _copied_pair(weather, columns, records & failing),
        )
        if culprit is None:
            present = tuple(filter(weather.has, columns))
            if copy:
                story = sentence(f"{in_words(*copy)} hold the same values {span}")
                yield Explanation("copy", present, records, story)
            else:
                hours = np.count_nonzero(failing & records) * weather.calendar.hours_per_record
                verb = (
                    "is impossible"
                    if len(present) == 1
                    else "are impossible or contradict each other"
                )
                story = sentence(f"{in_words(*present)} {verb} in {hours:,.0f} hours {span}")
                yield Explanation("unexplained", present, records, f"{story} {_TRIED}")
            continue
        stated, derived = weather.column(culprit), verdicts[0][2][culprit]
        differs = np.abs(derived - stated) > _ROUNDING[culprit]
        others = tuple(name for name in columns if name != culprit)
        restored = {culprit: np.where(differs, derived, stated)}
        if copy and culprit in copy:
            (original,) = (name for name in copy if name != culprit)
            kind, fault = "copy", f"is a copy of {in_words(original)} {span}"
        else:
            kind, fault = "wrong_column", _fault(weather, culprit, others, records & failing, span)
        story = sentence(f"{in_words(culprit)} {fault}")
        yield Explanation(
            kind, (culprit,), records & differs, story, restored=restored, sources=others
        )


def _copied_pair(
    weather: Weather, columns: tuple[str, ...], records: Mask
) -> tuple[str, str] | None:
    for one, other in combinations(columns, 2):
        values = weather.column(one)[records]
        if np.mean((values == weather.column(other)[records]) & (values != 0)) > _COPIED_SHARE:
            return one, other
    return None


def _fault(
    weather: Weather, culprit: str, others: tuple[str, ...], records: Mask, span: str
) -> str:
    stated, ghi = weather.column(culprit)[records], weather.column("ghi")[records]
    if culprit in IRRADIANCE and np.mean(stated < 10) > 0.7:
        return f"drops to zero while {in_words(*others)} show sunlight {span}"
    if culprit == "dhi" and np.mean(np.abs(stated - ghi) < 0.25 * ghi) > 0.6:
        return f"is nearly GHI while DNI shows a beam {span}: its sensor is not shaded"
    return (
        f"does not belong with {in_words(*others)} {span}, which agree with their own witnesses; "
        "it may be left over from another year or sensor"
    )
