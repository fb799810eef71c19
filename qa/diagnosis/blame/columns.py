"""Three columns that disagree for days on end: one of them is wrong, or nothing explains it."""

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from qa.core.arrays import Floats, Mask, runs
from qa.core.columns import COLUMNS, ILLUMINANCE, IRRADIANCE, MOISTURE, in_words, triad_of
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
from qa.diagnosis.blame.sunlight import sunlight_suspects, usual_share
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
_SHORT_OUTAGE_DAYS = 7  # impossible values for no longer are replaced, as single ones are
_FEWEST_HOURS = 30  # of contradiction
_EDGE_COST = 4.0
_BEYOND_RULES = 1.4  # tolerances of a contradiction; the rules allow about this much
_LEAST_DERIVABLE = 0.85
_LEAST_MARGIN = {IRRADIANCE: 0.4, MOISTURE: 0.25}  # log odds for each record
_OWN_CULPRIT = 4  # times that margin
_LEAST_JUMP_MARGIN = 3.0  # log odds in all
_LEAST_SCORE = 3.0  # standard errors, over the days
_ROUNDING = {
    "temp_air": 0.35,
    "temp_dew": 0.35,
    "relative_humidity": 1.5,
    "ghi": 3,
    "dni": 8,
    "dhi": 3,
}
_FAINT_HOURS = 10 * 24
_LEAST_USUAL = 0.87  # of the skies that the other two give; sound years have over 0.9
_MOSTLY = 0.85
_STEADY = 0.5  # spread of an error over its size
_COPIED_SHARE = 0.9
_TRIED = "No swap, unit or clock explains it, and nothing shows which column is wrong."


class _Verdict(NamedTuple):
    culprit: str | None
    records: Mask
    derived: Mapping[str, Floats]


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
    weather: Weather, sun: Sun, failing: Mask, stretches: list[Mask], presumed: str | None
) -> Iterator[Explanation]:
    """`presumed` is the culprit if the witnesses name none."""

    def suspects_in(stretch: Mask) -> Suspects:
        return sunlight_suspects(weather, sun, failing & stretch)

    def culprit_among(suspects: Suspects, stretch: Mask) -> str | None:
        culprit = _culprit(weather, suspects)
        if culprit is None or _is_vouched_for(weather, culprit, suspects):
            return presumed
        others_agree = usual_share(weather, sun, culprit, stretch) > _LEAST_USUAL
        return culprit if others_agree else presumed

    verdicts = _verdicts(weather, stretches, suspects_in, culprit_among)
    yield from _explanations(weather, IRRADIANCE, failing, verdicts)


def wrong_air(weather: Weather, sun: Sun) -> Iterator[Explanation]:
    if not (weather.has("temp_air") and weather.has("temp_dew")):
        return
    records = Records.of(
        weather.with_columns({name: weather.column(name) for name in MOISTURE}), sun
    )
    failing = contradictions.PSYCHROMETRY.excess(records) >= _BEYOND_RULES
    failing |= contradictions.DEW_ABOVE_AIR.excess(records) >= 1
    failing &= ~is_supersaturated(weather)
    tested = ~np.isnan(records["temp_air"] + records["temp_dew"])
    fewest = _FEWEST_HOURS / records.hours
    if np.count_nonzero(failing) < fewest:
        return
    error = np.abs(derived_air(weather)["relative_humidity"] - records["relative_humidity"])
    unequal = failing | (error > _HUMIDITY_ROUNDING)
    share = _MOSTLY_UNEQUAL if weather.has("relative_humidity") else _WIDESPREAD
    stretches = [
        each
        for each in widespread(unequal, tested, weather, share)
        if failing[each].sum() >= max(_LEAST_FAILING_AIR * each.sum(), fewest)
    ]

    def suspects_in(stretch: Mask) -> Suspects:
        return air_suspects(weather, stretch & tested)

    def culprit_among(suspects: Suspects, stretch: Mask) -> str | None:
        if plain := too_calm(weather, stretch) or _by_sunlight(weather, sun, stretch, suspects):
            return plain
        is_derivable = suspects.is_derivable.mean(axis=1) >= _LEAST_DERIVABLE
        is_copy = _copied_pair(weather, MOISTURE, stretch & failing)
        if is_biased(weather, suspects) and is_derivable.sum() > 1 and not is_copy:
            return _by_jumps(weather, stretch, is_derivable)
        return _culprit(weather, suspects)

    verdicts = _verdicts(weather, stretches, suspects_in, culprit_among)
    widened = [
        each._replace(records=_with_faint_ends(each.records, unequal, weather)) for each in verdicts
    ]
    yield from _explanations(weather, MOISTURE, failing, widened)


def _verdicts(
    weather: Weather,
    stretches: list[Mask],
    suspects_in: Callable[[Mask], Suspects],
    culprit_among: Callable[[Suspects, Mask], str | None],
) -> list[_Verdict]:
    verdicts, margins = [], []
    for stretch in stretches:
        suspects = suspects_in(stretch)
        culprit = culprit_among(suspects, stretch)
        if culprit or not _is_short_outage(weather, stretch, suspects):
            verdicts.append(_Verdict(culprit, stretch, suspects.derived))
            costs = suspects.costs.mean(axis=1)
            behind = (costs - costs.min()) / _LEAST_MARGIN[suspects.columns]
            margins.append(dict(zip(suspects.columns, behind, strict=True)))
    culprits = {each.culprit for each in verdicts}
    if len(verdicts) <= 1 or (len(culprits) == 1 and None not in culprits):
        return verdicts
    # One fault is likelier than two. A stretch shares that of the others unless it clearly differs.
    together = np.any([each.records for each in verdicts], axis=0)
    common = culprit_among(suspects_in(together), together)
    return [
        each._replace(culprit=common) if common and margin[common] < _OWN_CULPRIT else each
        for each, margin in zip(verdicts, margins, strict=True)
    ]


def _with_faint_ends(stretch: Mask, unequal: Mask, weather: Weather) -> Mask:
    """On some days the wrong column is near the right one by chance."""
    hours = weather.calendar.hours_per_record
    gain = (unequal - _WIDESPREAD) * hours
    wider = faulty_stretches(gain, record_edges(weather.calendar, _EDGE_COST))
    (first, last), reach = np.flatnonzero(stretch)[[0, -1]], round(_FAINT_HOURS / hours)
    (run,) = (run for run in runs(wider | stretch) if run.start <= first < run.stop)
    # An end that runs on for longer is a lesser fault of the source.
    start = run.start if first - run.start <= reach else first
    stop = run.stop if run.stop - last <= reach else last + 1
    widened = np.zeros_like(stretch)
    widened[start:stop] = True
    return widened


def _by_jumps(weather: Weather, stretch: Mask, is_derivable: Mask) -> str | None:
    costs, reach = np.zeros(len(MOISTURE)), round(24 / weather.calendar.hours_per_record)
    for run in runs(stretch):
        around = np.zeros_like(stretch)
        around[max(run.start - reach, 0) : run.stop + reach] = True
        costs += jump_costs(weather, around)
    best, second, _ = np.argsort(np.where(is_derivable, costs, np.inf))
    return MOISTURE[best] if costs[second] - costs[best] > _LEAST_JUMP_MARGIN else None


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
    everywhere = np.zeros(len(weather), dtype=bool)
    everywhere[suspects.records] = True
    # Of two columns with the same values, one is the copy.
    accused = _copied_pair(weather, suspects.columns, everywhere) or suspects.columns
    rows = [suspects.columns.index(name) for name in accused]
    best = rows[int(np.argmin(suspects.costs[rows].mean(axis=1)))]
    if suspects.is_derivable[best].mean() < _LEAST_DERIVABLE:
        return None
    day = weather.calendar.groups("day").ids[suspects.records]
    for margins in suspects.costs[[row for row in rows if row != best]] - suspects.costs[best]:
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
            contradictions.efficacy_excess(name, weather.column(name), weather.column(lux)), nan=1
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
    verdicts: list[_Verdict],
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
        stated, derived = weather.column(culprit), verdicts[0].derived[culprit]
        differs = np.abs(derived - stated) > _ROUNDING[culprit]
        others = tuple(name for name in columns if name != culprit)
        restored = {culprit: np.where(differs, derived, stated)}
        if copy and culprit in copy:
            (original,) = (name for name in copy if name != culprit)
            kind, fault = "copy", f"is a copy of {in_words(original)} {span}"
        else:
            kind, fault = "wrong_column", _fault(weather, culprit, derived, records & failing, span)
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


def _fault(weather: Weather, culprit: str, derived: Floats, records: Mask, span: str) -> str:
    others = [name for name in triad_of(culprit) if name != culprit]
    stated, ghi = weather.column(culprit)[records], weather.column("ghi")[records]
    if culprit == "dhi" and np.mean((stated > derived[records]) & (stated < 1.05 * ghi)) > _MOSTLY:
        return f"holds part of the beam {span}: its sensor is not properly shaded"
    error = (stated - derived[records])[~np.isnan(stated + derived[records])]
    low, usual, high = np.quantile(error, [0.1, 0.5, 0.9]) if len(error) else (0, 0, 0)
    if high - low < _STEADY * abs(usual):
        unit = COLUMNS[culprit].unit.replace("°C", "K").replace("%", "points")
        return f"is {abs(usual):.0f} {unit} too {'high' if usual > 0 else 'low'} {span}"
    return (
        f"does not fit {in_words(*others)} {span}, while those two behave as real weather does; "
        "it may be from another year or sensor"
    )
