"""Reports as single HTML pages that need no network and no script."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import PurePath
from string import ascii_uppercase

import jinja2

from qa.core.version import __version__
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.rule import SEVERITIES
from qa.engine.ruleset import RuleSet
from qa.models.separation.scoring import Scoreboard
from qa.models.spectral.summary import Summary
from qa.repairs.runner import Repair
from qa.reporting import figures, provenance, scores, spectra, verdict, words
from qa.reporting.catalogue import test_lines
from qa.reporting.figures.canvas import State
from qa.reporting.figures.data_set import draw_data_set
from qa.reporting.figures.models import draw_scores
from qa.reporting.figures.spectra import draw_spectra
from qa.reporting.overview import Overview
from qa.reporting.summary import CheckSummary, RepairSummary, side_by_side


def check_page(assessment: Assessment) -> str:
    check = CheckSummary.of(assessment, "error")
    return render(
        "file.html",
        checks={"Found": check},
        repair=None,
        rules=assessment.rules,
        verdict=verdict.of_check(check),
        pictures=figures.draw(figures.OF_CHECK, [State("This file", "This file", assessment)]),
        provenance=provenance.of_check(assessment),
    )


def repair_page(repair: Repair) -> str:
    summary = RepairSummary.of(repair, "error")
    states = [State("Before", "Before", repair.before), State("After", "After", repair.after)]
    drawn = (figures.OF_REPAIR, states) if summary.changed else (figures.OF_CHECK, states[:1])
    return render(
        "file.html",
        checks={"Before": summary.before, "After": summary.after}
        if summary.changed
        else {"Found": summary.before},
        repair=summary,
        fields=_changes_by_field(repair),
        rules=repair.before.rules,
        verdict=verdict.of_repair(summary),
        pictures=figures.draw(*drawn),
        provenance=provenance.of_repair(repair),
    )


def _changes_by_field(repair: Repair) -> list[tuple[str, str, str]]:
    counts, estimates = repair.changes.counts, repair.changes.estimates
    return [(field, f"{count:,}", f"{estimates[field]:,}") for field, count in counts.most_common()]


def comparison_page(assessments: Sequence[Assessment]) -> str:
    names = words.short_names([each.weather.name for each in assessments])
    states = [
        State(letter, f"{letter} · {name}", each)
        for letter, name, each in zip(ascii_uppercase, names, assessments, strict=False)
    ]
    inputs = {
        f"Input {s.label}": f"SHA-256 {s.assessment.weather.sha256}"
        for s in states
        if s.assessment.weather.content
    }
    return render(
        "comparison.html",
        names=names,
        checks={state.label: CheckSummary.of(state.assessment, "error") for state in states},
        rules=assessments[0].rules,
        pictures=figures.draw(figures.OF_COMPARISON, states),
        provenance=inputs | provenance.of_rules(assessments[0].rules),
    )


def data_set_page(files: Sequence[Overview], rules: RuleSet, linked: bool) -> str:
    """`linked` says that each file's own page lies beside it."""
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
    return render(
        "data_set.html",
        files=files,
        linked=linked,
        is_repair=bool(stages["after"]),
        totals=verdict.data_set_totals(files),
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
        pictures=draw_data_set(files, ranked),
        provenance=provenance.of_rules(rules),
    )


def score_page(board: Scoreboard) -> str:
    return render(
        "scores.html",
        board=board,
        remarks=scores.remarks(board),
        header=scores.HEADER,
        ranking=scores.ranking({score.model.name: score.overall for score in board.scores}),
        sections=scores.rankings(board),
        pictures=draw_scores(board),
    )


def spectrum_page(
    weather: Weather, summary: Summary, notes: Sequence[str], warning: str | None
) -> str:
    return render(
        "spectra.html",
        weather=weather,
        notes=[*weather.reading.notes, *notes],
        warning=warning,
        header=spectra.SHARES_HEADER,
        shares=spectra.shares(summary),
        pictures=draw_spectra(summary),
        provenance=provenance.of_weather(weather),
    )


def render(template: str, **context: object) -> str:
    page = _environment().get_template(template).render(context)
    return page.encode(errors="replace").decode()  # a file's name may hold bytes that are no text


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("qa.reporting"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = {
        "test_lines": test_lines,
        "key_figures": verdict.key_figures,
        "side_by_side": side_by_side,
    }
    environment.globals.update(helpers, words=words, version=__version__)
    environment.filters["file_name"] = lambda path: PurePath(path).name
    return environment
