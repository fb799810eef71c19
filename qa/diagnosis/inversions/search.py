"""Trying each transformation on a copy, and accepting the one that removes a contradiction."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import reduce

import numpy as np

from qa.core.arrays import Floats, Ints, Mask, Singles, differs, runs
from qa.core.columns import IRRADIANCE
from qa.core.weather import Weather
from qa.diagnosis.clock.air import AirClock
from qa.diagnosis.contradictions import CLOSURE, PSYCHROMETRY, Contradiction, RecordSample, testable
from qa.diagnosis.derived_dni import badly_derived_dni
from qa.diagnosis.explanation import Explanation, sentence, undone, when
from qa.diagnosis.inversions.air import air_meanings
from qa.diagnosis.inversions.beam import horizontal_beam
from qa.diagnosis.inversions.candidate import Candidate
from qa.diagnosis.inversions.shifts import shifts
from qa.diagnosis.inversions.swaps import swaps
from qa.diagnosis.inversions.units import units
from qa.evidence.stretches import Transitions, faulty_stretches, record_edges
from qa.physics.sun import Sun

# Costs and gains are in hours of full contradiction.
_SYMPTOM_HOURS = 3  # in one day; less is left to the repair of single records
_SAMPLE = 150  # records on which a candidate is tried first
_LEAST_CURED_IN_SAMPLE = 0.3
_MOST_TRIED = 6  # of the candidates that do best on the sample
_EDGE_COST = 3.0
_CHANGE_COST = {"sunlight": 0.04, "other": 0.005}  # for each hour that is changed
_LEAST_GAIN = 8.0  # in one stretch; further ones need half of it
_LEAST_EXPLAINED = 0.85
_LEAST_EXPLAINED_IN_DAYS = 0.7
_LEAST_FAILING = 0.1  # of the records that are changed
_MOST_LEFT = 0.3  # of any contradiction, however slight its weight
_SURROUNDING_DAYS, _MOST_AROUND = 4, 1.0  # contradiction left there, over the gain
_RIVAL_MARGIN = 0.06  # a rival comes close if it explains all but this share as much
_RARE = 0.9  # of its gain
_CURED, _MOSTLY_CURED = 0.5, 0.25  # what is left of one contradiction, and of them all
_MOST_EXPLANATIONS = 12
_USUAL_STEP, _LARGEST_STEP = 5.0, 45.0  # K from one record to the next


@dataclass(frozen=True, eq=False)
class _Trial:
    candidate: Candidate
    gain: Singles  # for each record
    stretches: Mask
    total: float


def inversions(
    weather: Weather, sun: Sun, of_sunlight: Set[str], with_others: bool = True
) -> list[Explanation]:
    """Find the transformations that remove contradictions, in the order in which to undo them.

        `of_sunlight` are the kinds to try on contradictions of sunlight. All kinds are tried on the
    other contradictions, unless `with_others` is false.
    """
    found: list[Explanation] = []
    while len(found) < _MOST_EXPLANATIONS:
        if not (best := _best(weather, sun, of_sunlight, with_others)):
            break
        found.append(best)
        weather = undone(weather, [best])
    return found


def _best(
    weather: Weather, sun: Sun, of_sunlight: Set[str], with_others: bool
) -> Explanation | None:
    records, contradictions = RecordSample.of(weather, sun), testable(weather)
    symptoms = {
        each: sample
        for each in contradictions
        if (of_sunlight if each.is_of_sunlight else with_others)
        and len(sample := _sample(each.excess(records) >= 1, weather))
    }
    if CLOSURE in symptoms:
        failing = (CLOSURE.excess(records) >= 1) & ~badly_derived_dni(weather, sun)
        symptoms[CLOSURE] = _sample(failing, weather)
    if not (symptoms := {each: sample for each, sample in symptoms.items() if len(sample)}):
        return None
    candidates = [
        *units(weather, sun),
        *swaps(weather, symptoms),
        *horizontal_beam(weather, sun),
        *air_meanings(weather),
        *shifts(weather, AirClock(weather, sun)),
    ]
    if all(each.is_of_sunlight for each in symptoms):
        candidates = [each for each in candidates if each.kind in of_sunlight]
    promising = _promising(candidates, symptoms, contradictions, records)
    tried = (_fit(each, contradictions, records, weather) for each in promising)
    fits = sorted(filter(None, tried), key=lambda each: -each.total)
    for fit in fits:
        if not any(_is_rival(other, fit) for other in fits):
            candidate = fit.candidate
            story = sentence(f"{candidate.fault} {when(fit.stretches, weather.calendar)}")
            values = candidate.undo(np.arange(len(weather)))
            return Explanation(
                candidate.kind, candidate.columns, fit.stretches, story, restored=values
            )
    return None


def _sample(failing: Mask, weather: Weather) -> Ints:
    """Some of the failing records, from the days on which they last for hours."""
    fewest = _SYMPTOM_HOURS / weather.calendar.hours_per_record
    if np.count_nonzero(failing) < fewest:
        return np.zeros(0, np.int64)
    days = weather.calendar.groups("day")
    chosen = np.flatnonzero(failing & (days.spread(days.sum(failing)) >= fewest))
    # Fewer hours cannot give the gain that a stretch needs, even if several contradictions go.
    is_enough = len(chosen) * weather.calendar.hours_per_record >= _LEAST_GAIN / 2
    return chosen[:: len(chosen) // _SAMPLE + 1] if is_enough else chosen[:0]


def _promising(
    candidates: Sequence[Candidate],
    symptoms: Mapping[Contradiction, Ints],
    contradictions: Sequence[Contradiction],
    records: RecordSample,
) -> Iterator[Candidate]:
    """For each symptom, the candidates that cure most of its sample and break nothing else."""
    seen: set[Candidate] = set()
    for symptom, sample in symptoms.items():
        sampled, cures = records.at(sample), {}
        before = {each: each(sampled) for each in contradictions}
        for candidate in candidates:
            if candidate in seen or set(candidate.columns).isdisjoint(symptom.columns):
                continue
            if candidate.kind == "column_offset" and symptom not in (CLOSURE, PSYCHROMETRY):
                continue
            changed = sampled.changed(candidate.undo(sample))
            cured = symptom(changed) < _CURED
            if cured.mean() < _LEAST_CURED_IN_SAMPLE:
                continue
            affected = _affected(candidate, contradictions)
            old = sum(each.weight * before[each] for each in affected)
            new = sum(each.weight * each(changed) for each in affected)
            cures[candidate] = float(np.mean(cured & (new < _MOSTLY_CURED * old)))
        ranked = sorted(cures, key=lambda each: (-cures[each], each.is_rare))[:_MOST_TRIED]
        for candidate in ranked:
            if cures[candidate] >= _LEAST_CURED_IN_SAMPLE:
                seen.add(candidate)
                yield candidate


def _affected(candidate: Candidate, contradictions: Sequence[Contradiction]) -> list[Contradiction]:
    return [each for each in contradictions if not set(each.columns).isdisjoint(candidate.columns)]


def _fit(
    candidate: Candidate,
    contradictions: Sequence[Contradiction],
    records: RecordSample,
    weather: Weather,
) -> _Trial | None:
    values = candidate.undo(np.arange(len(weather)))
    changed, affected = records.changed(values), _affected(candidate, contradictions)
    # A value that becomes missing removes its contradiction, but that is not evidence.
    is_lost = np.any([np.isnan(new) != np.isnan(records[name]) for name, new in values.items()], 0)
    weight = records.hours * ~is_lost
    before, after = (
        weight * sum(each.weight * each(state) for each in affected) for state in (records, changed)
    )
    is_changed = np.any([differs(new, records[name]) for name, new in values.items()], axis=0)
    is_sunlight = set(candidate.columns) <= set(IRRADIANCE)
    change_cost = _CHANGE_COST["sunlight" if is_sunlight else "other"] * records.hours * is_changed
    if not _has_a_cured_stretch(before, after, candidate, weather):
        return None
    transitions = record_edges(weather.calendar, _EDGE_COST)
    for name in {"temp_air", "temp_dew"} & values.keys():
        transitions = transitions.plus(_steps_in_temperature(records[name], values[name]))
    stretches = faulty_stretches(before - after - change_cost, transitions)

    if not stretches.any():
        return None
    gain = before - after
    left = reduce(np.maximum, (each(changed) for each in affected))
    for run in runs(stretches):
        failed = before[run] > _CURED * records.hours * min(each.weight for each in affected)
        stretches[run] = (
            gain[run].sum() >= max(_LEAST_EXPLAINED * before[run].sum(), _LEAST_GAIN / 2)
            and failed.sum() >= max(_LEAST_FAILING * is_changed[run].sum(), 1)
            and left[run][failed].mean() < _MOST_LEFT
        )
    _keep_the_distinct(stretches, before, gain, candidate.shortest_hours, records.hours)
    longest = max((gain[run].sum() for run in runs(stretches)), default=0)
    is_accepted = longest >= _LEAST_GAIN and candidate.is_believable(stretches)
    if candidate.is_everywhere:
        stretches = is_changed
    gain = gain * (_RARE if candidate.is_rare else 1)
    total = float(gain[stretches].sum()) if is_accepted else 0.0
    return _Trial(candidate, gain.astype(np.float32), stretches, total) if total > 0 else None


def _has_a_cured_stretch(
    before: Floats, after: Floats, candidate: Candidate, weather: Weather
) -> bool:
    """A quick test by whole days, which spares most candidates the search for exact edges."""
    days = weather.calendar.groups("day")
    cured, whole = days.sum(np.maximum(before - after, 0)), days.sum(before)
    shortest = min(candidate.shortest_hours / 24, len(days)) - 1
    return any(
        cured[run].sum() >= _LEAST_GAIN and run.stop - run.start >= shortest
        for run in runs(cured >= _LEAST_EXPLAINED_IN_DAYS * whole)
    )


def _keep_the_distinct(
    stretches: Mask, before: Floats, gain: Floats, shortest_hours: float, hours: float
) -> None:
    """Drop, in place, the stretches that are too short or have much contradiction around them.

    There, any transformation fits a few days by chance.
    """
    around = round(_SURROUNDING_DAYS * 24 / hours)
    for run in sorted(runs(stretches), key=lambda run: gain[run].sum()):
        near = slice(max(run.start - around, 0), run.stop + around)
        unexplained = before[near][~stretches[near]].sum()
        is_long = (run.stop - run.start) * hours >= min(shortest_hours, len(gain) * hours)
        stretches[run] = is_long and unexplained < _MOST_AROUND * gain[run].sum()


def _steps_in_temperature(old: Floats, new: Floats) -> Transitions:
    """Edge costs that keep a stretch from starting or ending where it would create a large jump."""

    def cost(before: Floats, after: Floats) -> Floats:
        step = np.abs(after - np.append(after[0], before[:-1]))
        return np.minimum(np.fmax(step, _USUAL_STEP), _LARGEST_STEP) - _USUAL_STEP

    return Transitions(cost(old, old), cost(new, new), cost(old, new), cost(new, old))


def _is_rival(other: _Trial, fit: _Trial) -> bool:
    """Whether another transformation explains the same stretches nearly as well."""
    if other is fit or set(other.candidate.columns).isdisjoint(fit.candidate.columns):
        return False
    shared = fit.stretches & other.stretches
    return bool(other.gain[shared].sum(dtype=np.float64) >= (1 - _RIVAL_MARGIN) * fit.total)
