"""Reports as single HTML pages that need no network and no script."""

from collections.abc import Sequence
from functools import cache
from pathlib import PurePath

import jinja2

from qa.engine.assessment import Assessment
from qa.engine.ruleset import RuleSet
from qa.repairs.runner import Repair
from qa.reporting import scores, words
from qa.reporting.catalogue import test_lines
from qa.reporting.figures import draw_all
from qa.reporting.figures.models import draw_scores
from qa.reporting.overview import Overview
from qa.reporting.summary import CheckSummary, RepairSummary
from qa.separation.scoring import Scoreboard
from qa.version import __version__


def check_page(assessment: Assessment) -> str:
    summary = CheckSummary.of(assessment, "error")
    return render(
        "file.html",
        name=PurePath(summary.path).name,
        rules=assessment.rules,
        states={"This file": summary},
        pairs=[(finding,) for finding in summary.findings],
        repair=None,
        pictures=draw_all({"This file": assessment}),
    )


def repair_page(repair: Repair) -> str:
    summary = RepairSummary.of(repair, "error")
    states = {"Before": repair.before, "After": repair.after}
    return render(
        "file.html",
        name=PurePath(summary.path).name,
        rules=repair.before.rules,
        states={"Before": summary.before, "After": summary.after},
        pairs=summary.pairs,
        repair=summary,
        pictures=draw_all(states if summary.changed else {"This file": repair.before}),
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


def render(template: str, **context: object) -> str:
    return _environment().get_template(template).render(context)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("qa.reporting"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(words=words, test_lines=test_lines, version=__version__)
    environment.filters["file_name"] = lambda path: PurePath(path).name
    return environment


def data_set_page(files: Sequence[Overview], rules: RuleSet, linked: bool) -> str:
    return render("data_set.html", files=files, rules=rules, linked=linked)
