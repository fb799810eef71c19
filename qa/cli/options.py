"""Options that several commands share, and the parsing of their values."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from qa.core.errors import ConfigError
from qa.core.limits import WORKER_WAIT

if TYPE_CHECKING:
    from qa.api.arguments import TableFlags

CommandT = TypeVar("CommandT", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)  # our own errors say more about a bad one

paths = click.argument("paths", nargs=-1, required=True, type=PATH, metavar="PATH...")
file = click.argument("file", type=PATH)
rules = click.option(
    "--rules", default="default", metavar="SET|FILE", help="A built-in rule set, or a YAML file."
)
model = click.option(
    "--model", metavar="NAME|FILE", help="A separation model (see wxqa models), or a calibration."
)
report = click.option("--report", type=PATH, metavar="PAGE.html", help="Also write an HTML report.")
jobs = click.option(
    "--jobs",
    "-j",
    type=click.IntRange(min=1),
    metavar="N",
    help="Files at a time; by default, all cores.",
)


def output(metavar: str, text: str, required: bool = True) -> Callable[[CommandT], CommandT]:
    return click.option("--output", "-o", type=PATH, metavar=metavar, required=required, help=text)


def formats(*others: str) -> Callable[[CommandT], CommandT]:
    choices = click.Choice(["text", "json", *others])
    return click.option(
        "--format", "form", type=choices, default="text", help="What goes to standard output."
    )


def together(*options: Callable[[Any], Any]) -> Callable[[CommandT], CommandT]:
    def add_all(command: CommandT) -> CommandT:
        for option in reversed(options):
            command = option(command)
        return command

    return add_all


def words(
    _context: click.Context, _option: click.Parameter, values: tuple[str, ...]
) -> list[str] | None:
    """Of an option that may be repeated, or hold a list with commas."""
    return " ".join(values).replace(",", " ").split() if values else None


simulation = together(
    click.option(
        "--simulate",
        metavar="MODEL.idf|room",
        help="Run this building in EnergyPlus on each version.",
    ),
    click.option(
        "--energyplus", type=PATH, metavar="PATH", help="The program, if it is not on the PATH."
    ),
)

# Those of `check` and `repair`. What is not given comes from the project's settings.
gate = together(
    click.option(
        "--rules",
        metavar="SET|FILE",
        help="default, strict, bsrn, energyplus, one of a plugin, or a YAML file.",
    ),
    click.option(
        "--select", multiple=True, callback=words, metavar="IDS", help="Run only these rules."
    ),
    click.option(
        "--ignore", multiple=True, callback=words, metavar="IDS", help="Leave out these rules."
    ),
    click.option(
        "--fail-on",
        type=click.Choice(["error", "warning", "never"]),
        help="The least severity that gives exit status 1.  [default: error]",
    ),
    formats("junit", "sarif", "github", "csv"),
    report,
    click.option(
        "--verbose", "-v", is_flag=True, help="Show every file in full, and the rules that passed."
    ),
    click.option(
        "--baseline",
        type=PATH,
        metavar="FILE",
        help="Fail only on findings that are not in this file.",
    ),
    click.option(
        "--write-baseline",
        type=PATH,
        metavar="FILE",
        help="Accept today's findings into this file.",
    ),
    click.option(
        "--config", type=PATH, metavar="FILE", help="Settings.  [default: the nearest wxqa.toml]"
    ),
    jobs,
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler."),
    click.option(
        "--worker-wait",
        type=click.FloatRange(min=0),
        default=WORKER_WAIT,
        metavar="SECONDS",
        help="Stop if that cluster has no worker for so long.",
    ),
)

tables = together(
    click.option(
        "--mapping", type=PATH, metavar="FILE", help="Tables: the options below and more, in YAML."
    ),
    click.option("--latitude", "--lat", type=float, metavar="DEG", help="Tables: north positive."),
    click.option("--longitude", "--lon", type=float, metavar="DEG", help="Tables: east positive."),
    click.option("--elevation", type=float, metavar="M", help="Tables: height above sea level."),
    click.option(
        "--utc-offset", type=float, metavar="HOURS", help="Tables: the zone of local standard time."
    ),
    click.option(
        "--sites",
        type=PATH,
        metavar="FILE",
        help="Tables: a site table, with a row for each station.",
    ),
    click.option(
        "--time-zone", metavar="ZONE", help="Tables: of the stamps: UTC, +9 or Europe/Berlin."
    ),
    click.option(
        "--label",
        type=click.Choice(["start", "middle", "end"]),
        help="Tables: where in its interval a time stamp lies.",
    ),
    click.option(
        "--date-order",
        type=click.Choice(["dmy", "mdy", "ymd"]),
        help="Tables: how to read 01/02/2024.",
    ),
    click.option(
        "--column",
        multiple=True,
        metavar="NAME=HEADING",
        help="Tables: such as ghi=FG_LBERG, or time=2.",
    ),
    click.option("--unit", multiple=True, metavar="NAME=UNIT", help="Tables: such as ghi=MJ/m2."),
)
_PLAIN_TABLE_OPTIONS = (
    "latitude",
    "longitude",
    "elevation",
    "utc_offset",
    "sites",
    "time_zone",
    "label",
    "date_order",
)


def take_tables(given: dict[str, Any]) -> "TableFlags":
    """Remove the options of `tables` from those that a command was given."""
    from qa.api.arguments import TableFlags
    from qa.core.table_options import TableOptions

    columns, units = (_pairs(option, given.pop(option)) for option in ("column", "unit"))
    options = TableOptions(
        **{name: given.pop(name) for name in _PLAIN_TABLE_OPTIONS},
        time_columns=tuple(heading for name, heading in columns if name == "time"),
        columns={name: heading or None for name, heading in columns if name != "time"},
        units=dict(units),
    )
    return TableFlags(options, given.pop("mapping"))


def _pairs(option: str, values: tuple[str, ...]) -> list[tuple[str, str]]:
    pairs = []
    for value in values:
        name, sign, text = value.partition("=")
        if not sign:
            raise ConfigError(f"--{option} takes a pair with '=', as in --help; not '{value}'")
        pairs.append((name.strip(), text.strip()))
    return pairs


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
