"""Write the pages of rules, quantities and the API from the code: `make docs`."""

from pathlib import Path

from docs.api_page import api_page
from qa.engine.quantities import QUANTITIES
from qa.engine.rule import Rule
from qa.engine.ruleset import built_in_rule_sets, load_rules
from qa.reporting.catalogue import test_lines

GENERATED = "<!-- Written by `make docs`. Edit the rule files or the code, not this page. -->\n"


def rules_page() -> str:
    sets = [load_rules(name) for name in sorted(built_in_rule_sets(), key=lambda n: n != "default")]
    rules = {rule.id: rule for each in reversed(sets) for rule in each}
    ordered = [rules[rule_id] for rule_id in dict.fromkeys(i for each in sets for i in each.active)]
    lines = [GENERATED, "# Rules", ""]
    lines += [
        "An **error** is impossible or changes a simulation. A **warning** is very unlikely and "
        "worth a look. A **note** is harmless. Choose a set with `--rules`.",
        "",
        "| Set | Holds |",
        "|---|---|",
        *(f"| `{each.name}` | {each.description} |" for each in sets),
        "",
        "| Rule | " + " | ".join(f"`{each.name}`" for each in sets) + " |",
        "|---|" + "---|" * len(sets),
    ]
    for rule in ordered:
        cells = (s.rules[rule.id].text.severity if rule.id in s.active else "" for s in sets)
        lines.append(f"| [`{rule.id}`](#{rule.id}) | " + " | ".join(cells) + " |")
    return "\n".join(lines + [line for rule in ordered for line in _section(rule)]) + "\n"


def _section(rule: Rule) -> list[str]:
    text = rule.text
    recipe = f" Recipe: `{text.recipe}`." if text.recipe else ""
    test = [f"per      {text.per}", *(f"{key:9}{value}" for key, value in test_lines(rule))]
    return [
        *("", f"## {rule.id}", "", f"{rule.summary} {text.why.strip()}"),
        *("", "```", *test, "```", ""),
        f"**Fix:** {text.fix.strip()}{recipe} **Source:** {text.source.strip()}.",
    ]


def quantities_page() -> str:
    lines = [
        GENERATED,
        "# Quantities",
        "",
        "The names that [a rule](writing-rules.md) can use.",
        "",
    ]
    lines += ["| Name | Unit | Per | Meaning |", "|---|---|---|---|"]
    lines += [f"| `{n}` | {q.unit} | {q.period} | {q.meaning} |" for n, q in QUANTITIES.items()]
    return "\n".join(lines) + "\n"


PAGES = {
    "rules.md": rules_page,
    "quantities.md": quantities_page,
    "python-api.md": lambda: f"{GENERATED}\n{api_page()}",
}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (Path(__file__).parent / name).write_text(page(), encoding="utf-8")
