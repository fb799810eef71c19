"""What a comparison says of each file's distance from the climate, and which file it would use."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any, ClassVar, NamedTuple

from qa.core.weather import Site
from qa.engine.assessment import Assessment
from qa.evidence.climate import NAMES, RATIOS
from qa.evidence.departures import Departures
from qa.reporting import words

CLIMATE_RULE = "unlike-climate"
TITLES = dict(
    zip(NAMES, ("Temperature", "Daily range", "Dew point", "GHI", "Wind speed"), strict=True)
)
ONE_PLACE_KM = 50.0  # sites that are farther apart need not have the same weather
LEAST_DISTANCE_STEP = 0.3  # spreads; three typical years of Abilene differ by 0.2
_KM_PER_DEGREE = 111.2


class _Rank(NamedTuple):
    """What decides between files, in this order. The lowest is best."""

    errors: int
    months_lacking: int  # summed over the variables
    is_unlike_climate: bool
    warnings: int
    distance: float

    @classmethod
    def of(cls, assessment: Assessment, found: Departures) -> "_Rank":
        severities = [each.severity for each in assessment.findings]
        return cls(
            severities.count("error"),
            sum(int((~each.known).sum()) for each in found.variables.values()),
            any(each.rule.id == CLIMATE_RULE for each in assessment.findings),
            severities.count("warning"),
            math.inf if math.isnan(found.distance) else found.distance,
        )


@dataclass(frozen=True)
class Advice:
    """The files' departures from the climate, and the choice among them."""

    TITLE: ClassVar[str] = "Against the climate"

    departures: Sequence[Departures]  # one for each file
    choice: int  # the file to use, counted from 0
    reason: str

    @classmethod
    def of(cls, assessments: Sequence[Assessment]) -> "Advice":
        found = [each.quantities.evidence.climate for each in assessments]
        ranks = [_Rank.of(*pair) for pair in zip(assessments, found, strict=True)]
        best, second, *_ = sorted(range(len(ranks)), key=ranks.__getitem__)
        other = ascii_uppercase[second] + (" (the next best)" if len(ranks) > 2 else "")
        said = [_reason(ranks[best], ranks[second], other)]
        if ranks[best].errors:
            said.append("Repair it first.")
        if not are_of_one_place([each.weather.site for each in assessments]):
            said.append("The files are for different places, and each was judged by its own.")
        return cls(found, best, " ".join(said))

    @property
    def headline(self) -> str:
        return f"Use {ascii_uppercase[self.choice]}."

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """For each variable that a file has, its title and each file's departure."""
        rows = [
            (TITLES[name], *(_amount(name, each) for each in self.departures)) for name in NAMES
        ]
        distances = (_rounded(each.distance) for each in self.departures)
        rows.append(
            ("Distance (about 1 is usual)", *("" if d is None else f"{d:.1f}" for d in distances))
        )
        return [row for row in rows if any(row[1:])]

    def climate_to_dict(self, file: int) -> dict[str, Any]:
        found = self.departures[file]
        amounts = {name: _rounded(each.whole.amount) for name, each in found.variables.items()}
        return {"climate": {"distance": _rounded(found.distance), "departures": amounts}}


def are_of_one_place(sites: Sequence[Site]) -> bool:
    def km_from_first(site: Site) -> float:
        north = site.latitude - sites[0].latitude
        east = (site.longitude - sites[0].longitude + 180) % 360 - 180
        return _KM_PER_DEGREE * math.hypot(north, east * math.cos(math.radians(site.latitude)))

    return max(map(km_from_first, sites)) <= ONE_PLACE_KM


def _reason(best: _Rank, second: _Rank, other: str) -> str:
    """The first criterion in which the best file differs from the next one."""
    if best.errors != second.errors:
        return f"It has {_counted(best.errors, 'error')}, and {other} has {second.errors}."
    if best.months_lacking != second.months_lacking:
        return f"It covers more months or variables than {other}."
    if best.is_unlike_climate != second.is_unlike_climate:
        return f"It is like the climate of its place, and {other} is not."
    if best.warnings != second.warnings:
        return f"It has {_counted(best.warnings, 'warning')}, and {other} has {second.warnings}."
    if second.distance - best.distance >= LEAST_DISTANCE_STEP:
        return f"It is nearer to the climate of its place than {other}."
    return f"{other} is as good: neither the findings nor the climate separate them."


def _counted(count: int, noun: str) -> str:
    return words.counted(count, noun) if count else f"no {noun}"


def _amount(name: str, found: Departures) -> str:
    amount = found.variables[name].whole.amount
    if math.isnan(amount):
        return ""
    return f"{amount:+z,.0%}" if name in RATIOS else f"{amount:+z,.1f} K"


def _rounded(value: float) -> float | None:
    return round(value, 3) if math.isfinite(value) else None
