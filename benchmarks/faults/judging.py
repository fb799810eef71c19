"""The outcome of a repair, judged against the year before it was damaged."""

import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

import qa
from benchmarks.faults.damage import Damage
from benchmarks.faults.year import HOURS, Year

# The least error of a value that matters.
NOTICEABLE = {
    "day": 0.5,
    "temp_air": 0.5,
    "temp_dew": 1,
    "relative_humidity": 5,
    "pressure": 300,
    "ghi_infrared": 20,
    "ghi": 20,
    "dni": 40,
    "dhi": 20,
    "global_hor_illum": 3000,
    "wind_direction": 15,
    "wind_speed": 0.5,
    "total_sky_cover": 1,
    "rain": 0.2,
}
OUTCOMES = ("restored", "reported", "silent", "hidden", "harmed")
_MISSING_ERROR = 10  # noticeable steps
_RESTORED, _GROWN = 0.3, 1.1  # of the error before the repair
_FEW_SPOILT, _SPOILT_SHARE = 3, 0.02  # values, and a share of the damaged ones
_YEARLY_RAIN = 900  # mm


class Result(NamedTuple):
    outcome: str  # one of OUTCOMES, or undamaged if the fault changes nothing
    error_left: float
    spoilt: int  # undamaged values that are now noticeably wrong
    found: tuple[str, ...]  # the causes that the check before the repair named


def repaired(year: Year) -> tuple[Year, qa.RepairResult]:
    with tempfile.TemporaryDirectory() as folder:
        given, written = Path(folder, "in.epw"), Path(folder, "out.epw")
        given.write_bytes(year.content())
        result = qa.repair(given)
        result.write(written)
        return Year(written.read_bytes()), result


def complaints(check: qa.CheckResult) -> set[str]:
    return {each.rule for each in check.findings if each.severity != "note"}


def as_truth(year: Year) -> tuple[Year, set[str]]:
    """The year without its own faults and with made-up rain, and what is still said about it."""
    humidity, random = year["relative_humidity"], np.random.default_rng(0)
    rain = random.gamma(0.4, size=HOURS) * (humidity >= np.nanquantile(humidity, 0.88))
    year.put("rain", rain * _YEARLY_RAIN / rain.sum())
    year.put("rain_hours", 1)
    truth, result = repaired(year)
    return truth, complaints(result.after)


def errors(year: Year, truth: Year) -> np.ndarray:
    """A row for each column, in noticeable steps."""
    is_same_place = year.site("latitude") == truth.site("latitude")
    late = round(year.site("utc_offset") - truth.site("utc_offset")) if is_same_place else 0
    rows = []
    for name, step in NOTICEABLE.items():
        if not late and year.has_same_text(truth, name):
            rows.append(np.zeros(HOURS))
            continue
        values = year[name] if name == "day" else np.roll(year[name], -late)
        error = np.nan_to_num(np.abs(values - truth[name]) / step, nan=_MISSING_ERROR)
        rows.append(np.where(np.isnan(truth[name]), 0, error))
    return np.array(rows)


def judged(truth: Year, usual: set[str], damage: Damage) -> Result:
    damaged = truth.copy()
    damage(damaged)
    if damaged.content() == truth.content():
        return Result("undamaged", 0.0, 0, ())
    mended, result = repaired(damaged)
    before, after = errors(damaged, truth), errors(mended, truth)
    hit = before > 0
    spoilt = int(np.count_nonzero(after[~hit] > 1))
    left = float(np.linalg.norm(after[hit]) / np.linalg.norm(before[hit])) if hit.any() else 1.0
    new = complaints(result.before) - usual
    if spoilt > max(_FEW_SPOILT, _SPOILT_SHARE * hit.sum()) or left > _GROWN:
        outcome = "harmed"
    elif left <= _RESTORED:
        outcome = "restored"
    elif complaints(result.after) - usual:
        outcome = "reported"
    else:
        outcome = "hidden" if new else "silent"
    causes = tuple(f.rule for f in result.before.findings if f.rule in new and not f.cause)
    return Result(outcome, left, spoilt, causes)
