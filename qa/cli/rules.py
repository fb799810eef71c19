"""`wxqa rules`."""

from typing import Annotated

import typer

from qa.cli import options
from qa.cli.streams import say_json, show


def rules(
    rule_id: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="A rule to explain.")
    ] = None,
    rule_set: options.Rules = "default",
    quantities: Annotated[
        bool, typer.Option("--quantities", help="List the names that rules can use.")
    ] = False,
    form: options.FormatOption = options.Format.TEXT,
) -> None:
    """List the rules, or explain one."""
    from qa.engine.ruleset import load_rules
    from qa.reporting import catalogue

    loaded = load_rules(rule_set)
    if quantities:
        show(catalogue.list_quantities())
    elif form == "json":
        chosen = [loaded.rule(rule_id)] if rule_id else loaded
        say_json({"schema": 1, "rules": list(map(catalogue.rule_to_dict, chosen))}, indent=2)
    else:
        show(catalogue.explain(loaded.rule(rule_id)) if rule_id else catalogue.list_rules(loaded))
