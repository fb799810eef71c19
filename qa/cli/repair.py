"""`wxqa repair`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from qa.cli import options
from qa.cli.tables import Hints, reads_tables
from qa.errors import ConfigError


class Scope(StrEnum):
    FLAGGED = "flagged"
    ALL = "all"


@reads_tables
def repair(
    paths: options.Paths,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="The folder for the results."),
    ] = None,
    recipe: Annotated[
        str,
        typer.Option(metavar="NAME|FILE", help="auto, perez, k-factor, resplit, or a YAML file."),
    ] = "auto",
    model: options.Model = None,
    scope: Annotated[
        Scope | None, typer.Option(help="Mend the flagged records (the default), or all.")
    ] = None,
    months: Annotated[
        str | None, typer.Option(metavar="5,6,7", help="Mend only these months.")
    ] = None,
    target: Annotated[
        str | None,
        typer.Option(
            metavar="RATIOS|FILE",
            help="k-factor: cloud ratios to meet (5=0.53,6=0.55), or a reference file.",
        ),
    ] = None,
    k: Annotated[
        str | None,
        typer.Option("--k", metavar="FACTORS", help="k-factor: the factors themselves (5=1.75)."),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would change; write nothing.")
    ] = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Write no HTML.")] = False,
    rules: options.Rules = "default",
    select: options.Select = None,
    ignore: options.Ignore = None,
    fail_on: options.FailOnOption = options.FailOn.ERROR,
    form: options.FormatOption = options.Format.TEXT,
    verbose: options.Verbose = False,
    *,
    hints: Hints,
) -> None:
    """Mend weather files, and log every change.

    For x.epw it writes DIR/x.epw, DIR/x.changes.csv and DIR/x.html. Inputs are never overwritten.
    """
    from qa.batch.jobs import RepairJob
    from qa.batch.sources import find_sources
    from qa.cli.output import conclude, tell
    from qa.engine.ruleset import load_rules
    from qa.formats.files import protect
    from qa.repairs.recipe import load_recipe

    if output is None and not dry_run:
        raise ConfigError("name a folder for the results with -o DIR, or use --dry-run")
    rule_set = load_rules(rules).narrowed(options.words_in(select), options.words_in(ignore))
    chosen = options.months_in(months)
    overrides = {
        "model": model,
        "scope": scope and scope.value,
        "months": chosen,
        "targets": target and _targets(target, chosen),
        "k": k and options.by_month("--k", k, chosen),
    }
    steps = load_recipe(recipe, rule_set, overrides)
    job = RepairJob(rule_set, steps, fail_on, None if dry_run else output, report=not no_report)
    sources = find_sources(paths, hints, leave_out=output)
    protect(
        [each.file for each in sources], [path for each in sources for path in job.outputs(each)]
    )
    finish = conclude(map(job, sources), len(sources), form, verbose, "left")
    if dry_run:
        tell("Dry run: nothing was written.")
    raise finish


def _targets(text: str, months: tuple[int, ...] | None) -> dict[int, float]:
    if not Path(text).is_file():
        return options.by_month("--target", text, months)
    from qa.api import check

    ratios = enumerate(check(text).stats.monthly_cloud_ratio, start=1)
    targets = {month: ratio for month, ratio in ratios if ratio}
    if not targets:
        raise ConfigError("the reference has no month with both GHI and DHI", text)
    return targets
