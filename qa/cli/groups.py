"""Groups of options that several commands share, each gathered into one argument."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from qa.cli import options


class Label(StrEnum):
    START = "start"
    MIDDLE = "middle"
    END = "end"


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


class FailOn(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NEVER = "never"


class RunFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    JUNIT = "junit"
    SARIF = "sarif"
    GITHUB = "github"
    CSV = "csv"


def _option(kind: Any, *flags: str, metavar: str | None = None, text: str, **more: Any) -> Any:
    return Annotated[kind, typer.Option(*flags, metavar=metavar, help=text, **more)]


@dataclasses.dataclass(frozen=True)
class Gate:
    """What `check` and `repair` share. None leaves the choice to the project's settings."""

    rules: str | None = None
    select: list[str] | None = None
    ignore: list[str] | None = None
    fail_on: FailOn | None = None
    form: RunFormat = RunFormat.TEXT
    report: Path | None = None
    verbose: bool = False
    baseline: Path | None = None
    write_baseline: Path | None = None
    config: Path | None = None
    jobs: int | None = None
    scheduler: str | None = None
    worker_wait: float = 30


@dataclasses.dataclass(frozen=True)
class Table:
    """What every command that reads a station table can be told about it."""

    mapping: Path | None = None
    latitude: float | None = None
    longitude: float | None = None
    elevation: float | None = None
    utc_offset: float | None = None
    sites: Path | None = None
    time_zone: str | None = None
    label: Label | None = None
    date_order: DateOrder | None = None
    column: list[str] | None = None
    unit: list[str] | None = None


_OPTIONS: dict[type, dict[str, Any]] = {
    Gate: {
        "rules": _option(
            str | None,
            metavar="SET|FILE",
            text="default, strict, bsrn, energyplus, or a YAML file.",
        ),
        "select": _option(list[str] | None, metavar="IDS", text="Run only these rules."),
        "ignore": _option(list[str] | None, metavar="IDS", text="Leave out these rules."),
        "fail_on": _option(
            FailOn | None, text="The least severity that gives exit status 1.  [default: error]"
        ),
        "form": _option(RunFormat, "--format", text="What goes to standard output."),
        "report": options.Report,
        "verbose": _option(
            bool, "--verbose", "-v", text="Show every file in full, and the rules that passed."
        ),
        "baseline": _option(
            Path | None, metavar="FILE", text="Fail only on findings that are not in this file."
        ),
        "write_baseline": _option(
            Path | None, metavar="FILE", text="Accept today's findings into this file."
        ),
        "config": _option(
            Path | None, metavar="FILE", text="Settings.  [default: the nearest wxqa.toml]"
        ),
        "jobs": _option(
            int | None,
            "--jobs",
            "-j",
            metavar="N",
            min=1,
            text="Files at a time.  [default: all cores]",
        ),
        "scheduler": _option(str | None, metavar="ADDRESS", text="Run on this Dask scheduler."),
        "worker_wait": _option(
            float, metavar="SECONDS", min=0, text="Stop if that cluster has no worker for so long."
        ),
    },
    Table: {
        "mapping": _option(
            Path | None, metavar="FILE", text="Tables: the options below and more, in YAML."
        ),
        "latitude": _option(
            float | None, "--latitude", "--lat", metavar="DEG", text="Tables: north positive."
        ),
        "longitude": _option(
            float | None, "--longitude", "--lon", metavar="DEG", text="Tables: east positive."
        ),
        "elevation": _option(float | None, metavar="M", text="Tables: height above sea level."),
        "utc_offset": _option(
            float | None, metavar="HOURS", text="Tables: the zone of local standard time."
        ),
        "sites": _option(
            Path | None, metavar="FILE", text="Tables: a site table, with a row for each station."
        ),
        "time_zone": _option(
            str | None, metavar="ZONE", text="Tables: of the stamps: UTC, +9 or Europe/Berlin."
        ),
        "label": _option(Label | None, text="Tables: where in its interval a time stamp lies."),
        "date_order": _option(DateOrder | None, text="Tables: how to read 01/02/2024."),
        "column": _option(
            list[str] | None,
            metavar="NAME=HEADING",
            text="Tables: such as ghi=FG_LBERG, or time=2.",
        ),
        "unit": _option(list[str] | None, metavar="NAME=UNIT", text="Tables: such as ghi=MJ/m2."),
    },
}


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Show a group's options in place of each argument whose type is that group."""
    parameters = inspect.signature(command).parameters.values()
    groups = {each.name: each.annotation for each in parameters if each.annotation in _OPTIONS}

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        for name, group in groups.items():
            arguments[name] = group(**{key: arguments.pop(key) for key in _OPTIONS[group]})
        command(**arguments)

    shown = [each for each in parameters if each.name not in groups] + [
        inspect.Parameter(
            key, inspect.Parameter.KEYWORD_ONLY, default=getattr(group, key), annotation=option
        )
        for group in groups.values()
        for key, option in _OPTIONS[group].items()
    ]
    run.__signature__ = inspect.Signature(shown)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in shown}
    return run
