"""One edited file: what EnergyPlus does with it, what the check says, and what the repair makes."""

import tempfile
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from random import Random

import numpy as np

import qa
from benchmarks.energyplus.edits import EDITS
from benchmarks.energyplus.engine import Run, simulate
from benchmarks.energyplus.files import File, some_kind, sound_file
from qa.api.results import CheckResult, RepairResult
from qa.core.table_options import TableOptions
from qa.core.weather import Weather
from qa.formats.registry import parse
from qa.repairs.undoing import original_of
from qa.reporting.as_csv import change_log

# These say without a condition that EnergyPlus stops.
STOPPING_RULES = {
    *("header-field", "unparsable-row", "records-per-hour", "text-encoding"),
    *("hour-from-zero", "day-of-year"),
}
MISSED, FALSE_CLAIM = "stops, but passes the check", "runs, but an error says that it stops"
SILENT, UNSTABLE = "is misread, but passes the check", "changes in a second repair"
IRREVERSIBLE, FALSE_CURE = "cannot be reverted", "stops or is misread after a repair that passes"
DISAGREEMENTS = (MISSED, FALSE_CLAIM, SILENT, FALSE_CURE, UNSTABLE, IRREVERSIBLE)

_LEAP_DAY_RULE = "leap-day-flag"  # a warning, since EnergyPlus also warns that it skips the day
_ROUNDING = 0.011  # EnergyPlus reports its site to two decimals


@dataclass
class Verdict:
    edit: str
    stops: bool
    is_refused: bool = False  # by our reader, with line and cause
    errors: list[str] = field(default_factory=list)
    runs_after_repair: bool = False
    disagreements: list[str] = field(default_factory=list)


def edited_file(seed: int, number: int) -> tuple[File, str]:
    """The file, and what was done to it."""
    random = Random(f"{seed}/{number}")
    while True:
        file = sound_file(*some_kind(random))
        sound = file.content()
        (edit,) = random.choices(list(EDITS), list(EDITS.values()))
        if (done := edit(file, random)) and file.content() != sound:
            return file, f"{file.kind}: {done}"


def judged(file: File, done: str) -> Verdict:
    ignored = _usual_errors(file.kind, file.is_full)
    content = file.content()
    run = simulate(content, file.periods, file.per_hour)
    verdict = Verdict(done, stops=run is None)
    try:
        repair = qa.repair(parse(content, "in.epw"), ignore=ignored)
    except qa.ReadError:
        verdict.is_refused = True
        return verdict
    verdict.errors = _errors(repair.before)
    found = {
        MISSED: run is None and not verdict.errors,
        FALSE_CLAIM: run is not None and bool(STOPPING_RULES.intersection(verdict.errors)),
        SILENT: run is not None
        and not verdict.errors
        and not any(each.rule == _LEAP_DAY_RULE for each in repair.before.findings)
        and _differs(run, repair.before.weather, file),
    }
    if len(repair.changes):
        found |= _judged_repair(repair, content, file, verdict, ignored)
    verdict.disagreements = [name for name, is_found in found.items() if is_found]
    return verdict


def judged_edit(seed: int, number: int) -> Verdict:
    return judged(*edited_file(seed, number))


def _judged_repair(
    repair: RepairResult, content: bytes, file: File, verdict: Verdict, ignored: list[str]
) -> dict[str, bool]:
    with tempfile.TemporaryDirectory() as folder:
        output, log = Path(folder, "out.epw"), Path(folder, "changes.csv")
        repair.write(output)
        log.write_bytes(b"".join(change_log(repair._repair.changes)))
        try:
            is_reversible = original_of(output, log, None, TableOptions())[0] == content
        except qa.ReadError:
            is_reversible = False
        is_stable = qa.repair(output, ignore=ignored).changes.empty
        run = simulate(output.read_bytes(), file.periods, file.per_hour)
    verdict.runs_after_repair = run is not None
    is_wrong = run is None or _differs(run, repair.weather, file)
    return {
        IRREVERSIBLE: not is_reversible,
        UNSTABLE: not is_stable,
        FALSE_CURE: is_wrong and not _errors(repair.after),
    }


@cache
def _usual_errors(kind: str, is_full: bool) -> list[str]:
    """An error of the unedited file must not count as finding the edit."""
    return _errors(qa.check(parse(sound_file(kind, is_full).content(), "in.epw")))


@cache
def _sound_run(kind: str, is_full: bool) -> Run:
    file = sound_file(kind, is_full)
    run = simulate(file.content(), file.periods, file.per_hour)
    assert run, f"EnergyPlus stops at the unedited file '{kind}'"
    return run


def _errors(result: CheckResult) -> list[str]:
    return [finding.rule for finding in result.findings if finding.severity == "error"]


def _differs(run: Run, weather: Weather, file: File) -> bool:
    """Whether EnergyPlus simulated another site or other values than we read."""
    if file.is_respelt:
        sound = _sound_run(file.kind, file.is_full)
        if (run.special_days, run.ground) != (sound.special_days, sound.ground):
            return True
    site = weather.site
    ours = (site.latitude, site.longitude, site.utc_offset, site.elevation)
    if not np.allclose(run.site, ours, rtol=0, atol=_ROUNDING):
        return True
    for name, simulated in run.columns.items():
        stated = weather.column(name)
        if len(stated) < len(simulated):
            return True
        stated = stated[: len(simulated)]
        is_compared = ~np.isnan(stated)
        if name in ("dni", "dhi"):
            is_compared &= simulated != 0  # it drops sunlight while its sun is down
        if not np.allclose(simulated[is_compared], stated[is_compared]):
            return True
    return False
