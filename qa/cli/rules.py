"""`wxqa rules`."""

import click

from qa.cli import options
from qa.cli.streams import say_json, show


@click.command("rules")
@click.argument("rule_id", metavar="[ID]", required=False)
@options.rules
@click.option("--quantities", is_flag=True, help="List the names that rules can use.")
@options.formats()
def list_rules(rule_id: str | None, rules: str, quantities: bool, form: str) -> None:
    """List the rules, or explain one."""
    from qa.api.arguments import rule_set
    from qa.reporting import catalogue

    loaded = rule_set(rules)
    if quantities and form == "json":
        say_json({"schema": 1, "quantities": catalogue.quantities_as_dicts()}, indent=2)
    elif quantities:
        show(catalogue.list_quantities())
    elif form == "json":
        chosen = [loaded.rule(rule_id)] if rule_id else loaded
        say_json({"schema": 1, "rules": list(map(catalogue.rule_to_dict, chosen))}, indent=2)
    else:
        show(
            catalogue.explain(loaded.rule(rule_id), rules)
            if rule_id
            else catalogue.list_rules(loaded)
        )
