"""The files behind `split`, `score` and `calibrate`."""

from collections.abc import Sequence
from pathlib import Path

from qa.batch.search import find_sources
from qa.core.errors import WxqaError
from qa.core.hints import Hints
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.formats.files import protect
from qa.formats.saving import save
from qa.models.separation import DEFAULT_MODEL
from qa.models.separation.measured import Measured
from qa.models.separation.sky import require_ghi
from qa.repairs.conversion import convert
from qa.repairs.recipe import load_recipe
from qa.repairs.runner import run_recipe
from qa.reporting.summary import RepairSummary


def split_file(weather: Weather, output: Path, model: str | None) -> RepairSummary:
    """A split is the recipe resplit on every record."""
    rules = load_rules()
    recipe = load_recipe("resplit", rules, {"scope": "all", "model": model})
    require_ghi(weather)
    repair = run_recipe(Assessment(weather, rules), recipe)
    if "is_epw" in weather.facts and output.suffix.lower() == ".epw":
        save(output, repair.content)
    else:
        save(output, convert(repair.after.weather, output, model or DEFAULT_MODEL).content)
    return RepairSummary.of(repair, "error", written=(str(output),))


def read_measured(
    paths: Sequence[Path], hints: Hints, output: Path | None
) -> tuple[list[Measured], list[WxqaError], list[str]]:
    """The stations that can be used, what is wrong with the others, and the notes on reading."""
    sources = find_sources(paths, hints)
    protect([source.file for source in sources], [output] if output else [])
    stations, problems, notes = [], [], list[str]()
    for source in sources:
        try:
            weather = source.read()
            stations.append(Measured.of(weather, str(source.output.with_suffix(""))))
            notes += weather.reading.notes
        except WxqaError as error:
            problems.append(error)
    return stations, problems, notes
