"""The options that describe a station table, added to each command that reads weather."""

import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from qa.hints import Hints

__all__ = ["Hints", "reads_tables"]


class Label(StrEnum):
    START = "start"
    MIDDLE = "middle"
    END = "end"


def _option(*flags: str, metavar: str | None = None, text: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=f"Tables: {text}")


_OPTIONS = {
    "latitude": Annotated[
        float | None, _option("--latitude", "--lat", metavar="DEG", text="north positive.")
    ],
    "longitude": Annotated[
        float | None, _option("--longitude", "--lon", metavar="DEG", text="east positive.")
    ],
    "elevation": Annotated[float | None, _option(metavar="M", text="height above sea level.")],
    "utc_offset": Annotated[
        float | None, _option(metavar="HOURS", text="the zone of local standard time.")
    ],
    "sites": Annotated[
        Path | None, _option(metavar="FILE", text="a site table, with a row for each station.")
    ],
    "label": Annotated[Label | None, _option(text="where in its interval a time stamp lies.")],
}


def reads_tables(command: Callable[..., None]) -> Callable[..., None]:
    """Show the options above in place of the command's `hints`, and gather them into it."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        hints = Hints(**{name: arguments.pop(name) for name in _OPTIONS})
        command(**arguments, hints=hints)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "hints"]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in _OPTIONS.items()
    ]
    run.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in (*own, *added)}
    return run
