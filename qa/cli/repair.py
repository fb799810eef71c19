"""`wxqa repair`."""

from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from qa.cli import options
from qa.cli.groups import Gate, Table, grouped
from qa.cli.streams import say, tell
from qa.core.errors import ConfigError, WxqaError


class Scope(StrEnum):
    FLAGGED = "flagged"
    ALL = "all"


@grouped
def repair(
    paths: options.Paths,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="The folder for the results."),
    ] = None,
    recipe: Annotated[
        str | None,
        typer.Option(
            metavar="NAME|FILE",
            help="auto (the default), perez, k-factor, resplit, fix-zone, fill-infrared, or YAML.",
        ),
    ] = None,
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
    trust: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMNS", help="Keep these, such as ghi, and make the others agree with them."
        ),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would change; write nothing.")
    ] = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Write no HTML.")] = False,
    keep_format: Annotated[
        bool,
        typer.Option(
            "--keep-format", help="Write TMY2, TMY3, NSRDB and the like in their own format."
        ),
    ] = False,
    budget: Annotated[
        str | None,
        typer.Option(
            metavar="LIMITS", help="Fail if a file changes more: records=5%,estimates=100,ghi=1%."
        ),
    ] = None,
    *,
    gate: Gate,
    table: Table,
) -> None:
    """Mend weather files, and log every change.

    For x.epw it writes DIR/x.epw, DIR/x.changes.csv and DIR/x.html, and for the run
    DIR/manifest.json and DIR/summary.csv. Inputs are never overwritten.
    """
    from qa.batch.jobs import RepairJob
    from qa.cli.output import conclude
    from qa.cli.plan import Plan
    from qa.repairs.recipe import load_recipe

    if output is None and not dry_run:
        raise ConfigError("name a folder for the results with -o DIR, or use --dry-run")
    plan = Plan(paths, gate, table, output)
    settings = plan.project.settings
    chosen = options.months_in(months)
    overrides = {
        "model": model or (None if recipe else settings.model),
        "scope": scope and scope.value,
        "months": chosen,
        "targets": target and _targets(target, chosen),
        "k": k and options.by_month("--k", k, chosen),
        "trust": tuple(options.words_in(trust) or ()) or None,
    }
    job = RepairJob(
        plan.rules,
        plan.fail_on,
        plan.file_page,
        load_recipe(recipe or settings.recipe or "auto", plan.rules, overrides),
        plan.project.budget.with_option(budget),
        folder=None if dry_run else output,
        reports=not no_report,
        keeps_format=keep_format,
    )
    finish = conclude(plan.run(job), gate.form, gate.verbose)
    if dry_run:
        tell("Dry run: no weather file was written.")
    raise finish


@grouped
def revert(
    file: Annotated[
        Path, typer.Argument(metavar="PATH", help="A file that repair wrote, or its folder.")
    ],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="OUT", help="A file or folder for the originals."),
    ],
    changes: Annotated[
        Path | None,
        typer.Option(metavar="LOG", help="Its change log.  [default: the one beside it]"),
    ] = None,
    sha256: Annotated[
        str | None,
        typer.Option(metavar="HASH", help="The original's hash.  [default: from the manifest]"),
    ] = None,
    *,
    table: Table,
) -> None:
    """Rebuild the originals of repaired files, byte for byte, and verify their hashes."""
    from qa.batch.revert import Reverted, revert_file, revert_folder
    from qa.cli.inputs import hints_from

    hints = hints_from(table)
    results: Iterable[Reverted | WxqaError]
    if not file.is_dir():
        results = [revert_file(file, output, changes, sha256, hints)]
    elif changes or sha256:
        raise ConfigError(
            "--changes and --sha256 are for one file, and this is a folder", str(file)
        )
    else:
        results = revert_folder(file, output, hints)
    status = 0
    for result in results:
        if isinstance(result, WxqaError):
            tell(f"error: {result}")
            status = 2
        elif result.is_verified:
            say(f"Wrote {result.output}; its hash is the original's.")
        else:
            say(f"Wrote {result.output}")
            tell("warning: no hash was found to verify it by; give --sha256, or keep manifest.json")
    raise typer.Exit(status)


def _targets(text: str, months: tuple[int, ...] | None) -> dict[int, float]:
    if not Path(text).is_file():
        return options.by_month("--target", text, months)
    from qa.api import check

    ratios = enumerate(check(text).stats.monthly_cloud_ratio, start=1)
    targets = {month: ratio for month, ratio in ratios if ratio}
    if not targets:
        raise ConfigError("the reference has no month with both GHI and DHI", text)
    return targets
