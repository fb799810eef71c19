"""`wxqa check`."""

from qa.cli import options
from qa.cli.tables import Hints, reads_tables
from qa.errors import ConfigError


@reads_tables
def check(
    paths: options.Paths,
    rules: options.Rules = "default",
    select: options.Select = None,
    ignore: options.Ignore = None,
    fail_on: options.FailOnOption = options.FailOn.ERROR,
    form: options.FormatOption = options.Format.TEXT,
    report: options.Report = None,
    verbose: options.Verbose = False,
    *,
    hints: Hints,
) -> None:
    """Find what is wrong with weather files."""
    from qa.batch.jobs import CheckJob
    from qa.batch.sources import find_sources
    from qa.cli.output import conclude
    from qa.engine.ruleset import load_rules
    from qa.formats.files import protect

    rule_set = load_rules(rules).narrowed(options.words_in(select), options.words_in(ignore))
    sources = find_sources(paths, hints)
    if report:
        if len(sources) > 1:
            raise ConfigError(f"--report describes one file, and {len(sources)} were found")
        protect([source.file for source in sources], [report])
    job = CheckJob(rule_set, fail_on, report)
    raise conclude(map(job, sources), len(sources), form, verbose, "rule")
