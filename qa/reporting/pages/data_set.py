"""The page of a whole data set."""

from collections import Counter
from collections.abc import Sequence

from qa.engine.rule import SEVERITIES
from qa.engine.ruleset import RuleSet
from qa.reporting import provenance, verdict
from qa.reporting.figures.data_set import draw_data_set, draw_outliers
from qa.reporting.overview import Overview
from qa.reporting.pages.rendering import render


def data_set_page(files: Sequence[Overview], rules: RuleSet, linked: bool) -> str:
    """`linked` says that each file's own page lies beside it."""
    files = [each.with_accepted() for each in files]
    stages = {
        "before": [f.before for f in files if f.before],
        "after": [f.after for f in files if f.after],
    }
    counts = {
        stage: Counter(failure.rule for s in states for failure in s.failures)
        for stage, states in stages.items()
    }
    gravest: dict[str, int] = {}
    for failure in (
        each for states in stages.values() for state in states for each in state.failures
    ):
        gravest[failure.rule] = min(
            gravest.get(failure.rule, 2), SEVERITIES.index(failure.severity)
        )
    ranked = sorted(gravest, key=lambda rule: (gravest[rule], -counts["before"][rule], rule))
    outliers = [each for each in files if each.against_others]
    is_repair = bool(stages["after"])
    loads = list(dict.fromkeys(label for each in files for label, _ in each.loads))
    return render(
        "data_set.html",
        files=files,
        linked=linked,
        is_repair=is_repair,
        totals=verdict.data_set_totals(files),
        effects=verdict.data_set_effects([each.effects for each in files]),
        faulty={
            stage: sum(s.tally("error") > 0 for s in states) for stage, states in stages.items()
        },
        by_rule=[
            (
                rules.rule(rule),
                SEVERITIES[gravest[rule]],
                counts["before"][rule],
                counts["after"][rule],
            )
            for rule in ranked
        ],
        accepted=sum(bool(each.accepted) for each in stages["after"] or stages["before"]),
        titles=_titles(is_repair, loads),
        loads=loads,
        outliers=outliers,
        pictures=draw_data_set(files, ranked),
        outlier_map=draw_outliers(files, outliers) if outliers else None,
        provenance=provenance.of_rules(rules),
    )


def _titles(is_repair: bool, loads: Sequence[str]) -> list[str]:
    """Of the columns of numbers in the table of files."""
    figures = ["Minutes late", "Sun seen, %", "GHI, kWh/m²"]
    if not is_repair:
        return ["Errors", *figures]
    return ["Errors before", "Errors after", *figures, "Values changed", "Estimates", *loads]
