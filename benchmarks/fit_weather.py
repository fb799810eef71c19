"""Fit the scales of natural weather and of physics to sound series."""

import argparse
import json
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchmarks.sound_years import is_left_out, sound_series
from qa.core.columns import ILLUMINANCE, IRRADIANCE, MOISTURE
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.evidence.hours import Grid
from qa.evidence.measure import Measure
from qa.evidence.measures import MEASURES, daily_values
from qa.evidence.place import setting
from qa.evidence.scales import (
    FITTED_FILE,
    TESTS,
    WEEKS,
    Scale,
    Scales,
    against_own,
    means_for_tests,
    window_means,
)

MOST_DAYS = 2 * 365  # of one series, so that a long one does not outweigh the others
# Where a rule on single records fails often, its relations are not sound in that series.
RELATIONS_OF_RULES = {
    "closure": [IRRADIANCE],
    "humidity-mismatch": [MOISTURE],
    "illuminance-mismatch": [(lux, name) for name, lux in ILLUMINANCE.items()],
    "pressure-elevation": [("pressure",)],
}
MOST_FAILURES = 0.01  # of its tests
RIDGE = 0.02  # for each window; it keeps settings that go together from cancelling each other
ROUNDS = 6  # of a regression in which far values count less
NORMAL_RANGE = 2.563  # standard deviations from the 10th to the 90th percentile
LEAST_DEVIATION = 0.5  # of the spread, for a measure that is nearly always the same
LEAST_REACH = 3  # standard deviations
# The share of sound series that a source's rule may flag. The natural measures were chosen with
# these series in view, so theirs is well under the 3% that is acceptable on others.
FALSE_ALARMS = {"natural": 0.01, "physics": 0.025}


class Sample(NamedTuple):
    name: str
    setting: np.ndarray
    daily: dict[Measure, np.ndarray]

    @classmethod
    def of(cls, weather: Weather) -> "Sample":
        """Sunlight on a wrong clock is taken with the sun that it saw."""
        assessment = Assessment(weather, load_rules())
        grid = Grid(weather.calendar, weather.site)
        seen = Grid(weather.calendar, weather.site, assessment.corrected.minutes_late)
        broken = {
            columns
            for rule, relations in RELATIONS_OF_RULES.items()
            for columns in relations
            if assessment.outcome(rule).share > MOST_FAILURES
        }
        measures = [each for each in MEASURES if each.columns not in broken]
        found = daily_values(weather, grid, seen, measures)
        daily = {key: each[:MOST_DAYS] for key, each in found.items()}
        return cls(weather.name, setting(grid)[:, :MOST_DAYS], daily)


def fit(samples: Sequence[Sample]) -> Scales:
    settings = np.hstack([each.setting for each in samples])
    scales = Scales(np.nanmean(settings, axis=1), np.nanstd(settings, axis=1), {}, {})
    terms = [scales.terms(each.setting) for each in samples]
    fits = {each: _fit_of(each, samples, terms) for each in MEASURES}
    scales.margins.update({source: _margin(fits, source) for source in FALSE_ALARMS})
    for measure, (scale, extremes) in fits.items():
        low, high = _reach(extremes) * scale.deviations
        scales.by_measure[measure.key] = replace(scale, low=-low, high=high)
    return scales


class Fit(NamedTuple):
    scale: Scale  # without its limits
    extremes: np.ndarray  # for each series, side and test: how far it goes, in standard deviations


def _fit_of(measure: Measure, samples: Sequence[Sample], terms: list[np.ndarray]) -> Fit:
    having = [place for place, each in enumerate(samples) if measure in each.daily]
    series = [(samples[place].daily[measure], terms[place]) for place in having]
    blocks = [_in_blocks(*each) for each in series]
    values, predictors = (np.concatenate(each) for each in zip(*blocks, strict=True))
    usual = _regression(values, predictors)
    misses = np.abs(values - predictors @ usual)
    log_spread = _regression(np.log(misses + misses.mean()), predictors)
    scale = Scale(usual, log_spread, *np.empty((3, 0)))
    residuals = [scale.residuals(*each, measure.least_spread) for each in series]
    means = [means_for_tests(each, against_own(each)) for each in residuals]
    low, high = np.nanquantile(np.hstack(means)[:, :: WEEKS // 2], [0.1, 0.9], axis=1)
    deviations = np.maximum((high - low) / NORMAL_RANGE, LEAST_DEVIATION)
    extremes = np.zeros((len(samples), 2, len(TESTS)))
    extremes[having] = [np.fmax.reduce([-each, each], axis=2, initial=0) for each in means]
    return Fit(replace(scale, deviations=deviations), extremes / deviations)


def _reach(extremes: np.ndarray) -> np.ndarray:
    """How far sound weather goes. The furthest series is left out, since it may have a fault."""
    return np.maximum(np.sort(extremes, axis=0)[-2], LEAST_REACH)


def _margin(fits: dict[Measure, Fit], source: str) -> float:
    """The factor on the reach that FALSE_ALARMS of the series pass, each judged by the others."""
    furthest = 1.0
    for measure, (_, extremes) in fits.items():
        if measure.source == source:
            others = [_reach(np.delete(extremes, each, axis=0)) for each in range(len(extremes))]
            gives_finding = np.array([[bool(measure.low)], [bool(measure.high)]])
            furthest = np.maximum(furthest, (extremes / others * gives_finding).max(axis=(1, 2)))
    return float(np.quantile(furthest, 1 - FALSE_ALARMS[source]))


def _in_blocks(daily: np.ndarray, terms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The means of every two weeks, of the values and of the terms on the same days."""
    means = window_means(np.vstack([daily, terms + 0 * daily]), WEEKS)[:, WEEKS // 2 :: WEEKS]
    means = means[:, ~np.isnan(means[0])]
    means /= means[1]  # the row of ones shows how far a window with gaps was reduced
    return means[0], means[1:].T


def _regression(values: np.ndarray, predictors: np.ndarray) -> np.ndarray:
    weights = np.ones(len(values))
    penalty = RIDGE * np.diag([0, *np.ones(predictors.shape[1] - 1)])
    for _ in range(ROUNDS):
        weighted = predictors.T * weights / weights.sum()
        coefficients = np.linalg.solve(weighted @ predictors + penalty, weighted @ values)
        misses = np.abs(values - predictors @ coefficients)
        weights = 1 / (1 + (misses / (2 * np.median(misses) + 1e-6)) ** 2)
    return coefficients


def as_text(scales: Scales) -> str:
    """JSON with a line for each measure."""

    def rounded(values: np.ndarray) -> list[float]:
        return [float(f"{each:.4g}") for each in values]

    lines = [
        f'"{key}": {json.dumps({name: rounded(each) for name, each in vars(scale).items()})}'
        for key, scale in scales.by_measure.items()
    ]
    start = {key: rounded(getattr(scales, key)) for key in ("setting_mean", "setting_spread")}
    start["margins"] = {source: round(each, 2) for source, each in scales.margins.items()}
    return json.dumps(start)[:-1] + ', "measures": {\n' + ",\n".join(lines) + "\n}}\n"


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    samples = [Sample.of(each) for each in sound_series() if not is_left_out(each)]
    FITTED_FILE.write_text(as_text(fit(samples)), encoding="utf-8")
    print(f"Fitted {len(MEASURES)} measures to {len(samples)} series.")


if __name__ == "__main__":
    main()
