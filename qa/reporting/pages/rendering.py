"""Filling the templates."""

from functools import cache
from pathlib import PurePath

import jinja2

from qa.core.version import __version__
from qa.reporting import verdict, words
from qa.reporting.catalogue import test_lines
from qa.reporting.summary import side_by_side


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
