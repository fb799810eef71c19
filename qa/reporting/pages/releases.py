"""The page of two releases of a data set."""

from collections.abc import Sequence

from qa.engine.ruleset import RuleSet
from qa.reporting import provenance, releases
from qa.reporting.pages.rendering import render


def releases_page(
    names: Sequence[str], files: Sequence[releases.FileChange], rules: RuleSet
) -> str:
    listed = [each for each in files if each.is_listed]
    return render(
        "releases.html",
        names=names,
        files=files,
        listed=listed,
        releases=releases,
        is_simulated=any(each.impact and each.impact.simulation for each in files),
        broken=sum(bool(each.new_errors) for each in files),
        new_rules=sorted({rule for each in listed for rule in each.errors_after or ()}),
        provenance=provenance.of_rules(rules),
    )
