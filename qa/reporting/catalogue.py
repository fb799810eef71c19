"""Rules and models explained, for `wxqa rules` and `wxqa models`."""

import textwrap
from collections.abc import Iterator
from typing import Any

from rich.text import Text

from qa.core.plugins import load_plugins
from qa.engine.quantities import QUANTITIES
from qa.engine.rule import Rule
from qa.engine.ruleset import RuleSet
from qa.models.separation import DEFAULT_MODEL, MODELS
from qa.reporting import words
from qa.reporting.terminal import styled, table

_WIDTH = 88


def list_rules(rules: RuleSet) -> Iterator[Text]:
    rows = [
        (Text(rule.id, "bold"), styled(rule.text.severity), rule.text.per, rule.summary)
        for rule in rules
    ]
    yield from table(("rule", "severity", "per", "what it finds"), rows, "<<<<")


def list_quantities() -> Iterator[Text]:
    rows = [(Text(name, "bold"), q.unit, q.period, q.meaning) for name, q in QUANTITIES.items()]
    yield from table(("name", "unit", "per", "meaning"), rows, "<<<<")


def quantities_as_dicts() -> list[dict[str, str]]:
    return [
        {"name": name, "unit": each.unit, "per": each.period, "meaning": each.meaning}
        for name, each in QUANTITIES.items()
    ]


def explain(rule: Rule, rule_set: str) -> Iterator[Text]:
    text = rule.text
    yield Text.assemble((rule.id, "bold"), "  ", styled(text.severity), f", per {text.per}")
    yield Text(rule.summary)
    chosen = "" if rule_set == "default" else f" --rules {rule_set}"
    repair = f" (wxqa repair{chosen} --recipe {text.recipe})" if text.recipe else ""
    for title, paragraph in (
        ("Why", text.why),
        ("Fix", text.fix.strip() + repair),
        ("Source", text.source),
    ):
        if paragraph:
            yield Text()
            yield Text(title, "bold")
            yield from (Text(f"  {line}") for line in textwrap.wrap(paragraph.strip(), _WIDTH - 2))
    yield Text()
    yield Text("Test", "bold")
    yield from table((), test_lines(rule), "<<")


def test_lines(rule: Rule) -> list[tuple[str, str]]:
    """The rule's test as pairs of keyword and expression."""
    text = rule.text
    lines = [("let", f"{name} = {expression}") for name, expression in rule.definitions.items()]
    lines += [("where", text.where)] if text.where else []
    lines.append(("require", text.require))
    lines += [("error_where", text.error_where)] if text.error_where else []
    if text.tolerate:
        lines.append(
            ("tolerate", f"failures in up to {words.percent(text.tolerate)} are only a note")
        )
    return [(keyword, " ".join(expression.split())) for keyword, expression in lines]


def rule_to_dict(rule: Rule) -> dict[str, Any]:
    return {"rule": rule.id, **rule.text.model_dump(), "let": dict(rule.definitions)}


def list_models() -> Iterator[Text]:
    load_plugins()
    rows = [
        (
            Text(name, "bold") + Text(" (default)" if name == DEFAULT_MODEL else ""),
            model.source,
            model.valid,
        )
        for name, model in sorted(MODELS.items())
    ]
    yield from table(("model", "source", "fitted to, and valid for"), rows, "<<<")
