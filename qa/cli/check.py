"""`wxqa check`."""

from qa.cli import options
from qa.cli.groups import Gate, Table, grouped


@grouped
def check(paths: options.Paths, *, gate: Gate, table: Table) -> None:
    """Find what is wrong with weather files."""
    from qa.batch.jobs import Job
    from qa.cli.output import conclude
    from qa.cli.plan import Plan

    plan = Plan(paths, gate, table)
    raise conclude(plan.run(Job(plan.rules, plan.fail_on, plan.file_page)), gate.form, gate.verbose)
