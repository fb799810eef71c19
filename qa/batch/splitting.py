"""The files behind `split`, `score` and `calibrate`."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from qa.batch.sources import Source, find_sources
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.errors import ConfigError, WxqaError
from qa.formats.files import protect, write_atomically
from qa.formats.tidy import to_tidy_csv
from qa.hints import Hints
from qa.repairs.recipe import load_recipe
from qa.repairs.runner import run_recipe
from qa.reporting.summary import RepairSummary
from qa.separation import Sky
from qa.separation.measured import Measured


def split_file(file: Path, output: Path, model: str | None, hints: Hints) -> RepairSummary:
    """A split is the recipe resplit on every record."""
    protect([file], [output])
    rules = load_rules()
    recipe = load_recipe("resplit", rules, {"scope": "all", "model": model})
    weather = Source(file, PurePosixPath(), hints=hints).read()
    Sky.with_ghi(weather)
    repair = run_recipe(Assessment(weather, rules), recipe)
    if repair.content is not None and output.suffix.lower() == file.suffix.lower():
        content = repair.content
    elif output.suffix.lower() == ".csv":
        content = to_tidy_csv(repair.after.weather)
    else:
        raise ConfigError(
            f"the output should end in .csv or, as the input does, in {file.suffix}", str(output)
        )
    write_atomically(output, content)
    return RepairSummary.of(repair, "error", written=(str(output),))


def read_measured(
    paths: Sequence[Path], hints: Hints, output: Path | None
) -> tuple[list[Measured], list[WxqaError]]:
    """The stations that can be used, and what is wrong with the others."""
    sources = find_sources(paths, hints)
    protect([source.file for source in sources], [output] if output else [])
    stations, problems = [], []
    for source in sources:
        try:
            stations.append(Measured.of(source.read(), str(source.output.with_suffix(""))))
        except WxqaError as error:
            problems.append(error)
    return stations, problems
