"""Options that several commands share, and the parsing of their values."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from qa.core.errors import ConfigError


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


Paths = Annotated[
    list[Path], typer.Argument(metavar="PATH...", help="Files, folders or zip archives.")
]
Rules = Annotated[
    str, typer.Option("--rules", metavar="SET|FILE", help="A built-in rule set, or a YAML file.")
]
FormatOption = Annotated[Format, typer.Option("--format", help="What goes to standard output.")]
Model = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|FILE", help="A separation model (see wxqa models), or a calibration."
    ),
]
Report = Annotated[
    Path | None, typer.Option(metavar="PAGE.html", help="Also write an HTML report.")
]


def words_in(values: list[str] | None) -> list[str] | None:
    """The words of an option that may be repeated, or hold a comma-separated list."""
    return None if values is None else " ".join(values).replace(",", " ").split()


def months_in(text: str | None) -> tuple[int, ...] | None:
    """`5,6,7` or `5-7`; `11-2` runs over the new year."""
    if text is None:
        return None
    months: list[int] = []
    for part in text.split(","):
        ends = [end.strip() for end in part.split("-")]
        if len(ends) > 2 or not all(end.isdecimal() and 1 <= int(end) <= 12 for end in ends):
            raise ConfigError(f"--months takes numbers from 1 to 12, such as 5,6,7; not '{text}'")
        first, last = int(ends[0]), int(ends[-1])
        months += [(first + step - 1) % 12 + 1 for step in range((last - first) % 12 + 1)]
    return tuple(dict.fromkeys(months))


def by_month(option: str, text: str, months: tuple[int, ...] | None) -> dict[int, float]:
    """`5=0.53,6=0.55`; or a number for each of --months; or one number for them all."""
    parts = text.split(",")
    try:
        if "=" in text:
            return {int(month): float(value) for month, value in (p.split("=") for p in parts)}
        chosen = months or range(1, 13)
        values = [float(part) for part in parts] * (len(chosen) if len(parts) == 1 else 1)
        return dict(zip(chosen, values, strict=True))
    except ValueError:
        forms = "one number, a number for each of --months, or pairs such as 5=0.53,6=0.55"
        raise ConfigError(f"{option} takes {forms}; not '{text}'") from None
