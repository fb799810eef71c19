"""`wxqa check`."""

from pathlib import Path
from typing import Annotated

import typer

from qa.cli import options
from qa.errors import ConfigError


def check(
    paths: options.Paths,
    rules: options.Rules = "default",
    select: options.Select = None,
    ignore: options.Ignore = None,
    fail_on: options.FailOnOption = options.FailOn.ERROR,
    form: options.FormatOption = options.Format.TEXT,
    report: Annotated[
        Path | None, typer.Option(metavar="PAGE.html", help="Also write an HTML report.")
    ] = None,
    verbose: options.Verbose = False,
) -> None:
    """Find what is wrong with weather files."""
    from qa.batch.jobs import CheckJob
    from qa.batch.sources import find_sources
    from qa.cli.output import conclude
    from qa.engine.ruleset import load_rules
    from qa.formats.files import protect

    rule_set = load_rules(rules).narrowed(options.words_in(select), options.words_in(ignore))
    sources = find_sources(paths)
    if report:
        if len(sources) > 1:
            raise ConfigError(f"--report describes one file, and {len(sources)} were found")
        protect([source.file for source in sources], [report])
    job = CheckJob(rule_set, fail_on, report)
    raise conclude(map(job, sources), len(sources), form, verbose, "rule")
