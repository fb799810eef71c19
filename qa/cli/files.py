"""`wxqa check`, `repair` and `revert`."""

from pathlib import Path
from typing import Any

import click

import qa
from qa.cli import options
from qa.cli.output import print_run
from qa.cli.progress import progress_bar
from qa.cli.streams import say, tell


@click.command()
@options.paths
@options.gate
@options.tables
def check(paths: tuple[Path, ...], form: str, verbose: bool, **given: Any) -> int:
    """Find what is wrong with weather files.

    A PATH is a file, a folder or a zip archive.
    """
    tables = options.take_tables(given)
    with progress_bar() as progress:
        result = qa.check_many(paths, mapping=tables, progress=progress, **given)
    print_run(result, form, verbose)
    return result.exit_status


@click.command()
@options.paths
@options.output("DIR", "The folder for the results.", required=False)
@click.option(
    "--recipe",
    metavar="NAME|FILE",
    help="auto (the default), perez, k-factor, resplit, fix-zone, fill-infrared, "
    "one of a plugin, or a YAML file.",
)
@options.model
@click.option(
    "--scope",
    type=click.Choice(["flagged", "all"]),
    help="Repair the flagged records (the default), or all.",
)
@click.option("--months", metavar="5,6,7", help="Repair only these months.")
@click.option(
    "--target",
    metavar="RATIOS|FILE",
    help="k-factor: cloud ratios to meet (5=0.53,6=0.55), or a reference file.",
)
@click.option("--k", metavar="FACTORS", help="k-factor: the factors themselves (5=1.75).")
@click.option(
    "--trust",
    multiple=True,
    callback=options.words,
    metavar="COLUMNS",
    help="Keep these, such as ghi, and make the others agree with them.",
)
@click.option("--dry-run", is_flag=True, help="Show what would change; write nothing.")
@click.option("--no-report", is_flag=True, help="Write no HTML.")
@click.option(
    "--keep-format", is_flag=True, help="Write TMY2, TMY3, NSRDB and the like in their own format."
)
@click.option(
    "--budget",
    metavar="LIMITS",
    help="Fail if a file changes more: records=5%,estimates=100,ghi=1%.",
)
@options.simulation
@options.gate
@options.tables
def repair(
    paths: tuple[Path, ...],
    output: Path | None,
    months: str | None,
    target: str | None,
    k: str | None,
    dry_run: bool,
    no_report: bool,
    form: str,
    verbose: bool,
    **given: Any,
) -> int:
    """Repair weather files, and log every change.

    For x.epw it writes DIR/x.epw, DIR/x.changes.csv and DIR/x.html, and for the run
    DIR/manifest.json and DIR/summary.csv. Inputs are never overwritten.
    """
    tables, chosen = options.take_tables(given), options.months_in(months)
    if target and not Path(target).is_file():
        given["targets"] = options.by_month("--target", target, chosen)
    else:
        given["targets"] = target or None
    # The other formats have no place for effects, and text has one only for files in full.
    shows_effects = {"json": True, "text": True if verbose else None}.get(form, False)
    with progress_bar() as progress:
        result = qa.repair_many(
            paths,
            output,
            dry_run=dry_run,
            months=chosen,
            k=options.by_month("--k", k, chosen) if k else None,
            pages=not no_report,
            effects=shows_effects,
            mapping=tables,
            progress=progress,
            **given,
        )
    print_run(result, form, verbose)
    if dry_run:
        tell("Dry run: no weather file was written.")
    return result.exit_status


@click.command()
@click.argument("path", type=options.PATH)
@options.output("OUT", "A file or folder for the originals.")
@click.option(
    "--changes",
    type=options.PATH,
    metavar="LOG",
    help="Its change log.  [default: the one beside it]",
)
@click.option("--sha256", metavar="HASH", help="The original's hash.  [default: from the manifest]")
@options.tables
def revert(path: Path, output: Path, **given: Any) -> int:
    """Rebuild the originals of repaired files, byte for byte.

    PATH is a file that repair wrote, or its folder. Each original is verified by its hash.
    """
    tables = options.take_tables(given)
    results = qa.revert(path, output, mapping=tables, **given)
    for result in results:
        if result.error:
            tell(f"error: {result.error}")
        elif result.is_verified:
            say(f"Wrote {result.output}; its hash is the original's.")
        else:
            say(f"Wrote {result.output}")
            tell("warning: no hash was found to verify it by; give --sha256, or keep manifest.json")
    return 2 if any(each.error for each in results) else 0
