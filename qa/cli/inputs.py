"""From the options for tables to the weather that a command works on."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from qa.batch.search import find_sources
from qa.cli.groups import Table
from qa.cli.streams import tell
from qa.core.errors import ConfigError
from qa.core.hints import Hints
from qa.core.weather import Weather
from qa.formats.files import protect
from qa.formats.table.mapping import with_mapping

_MOST_NOTES = 20


def hints_from(table: Table, project_mapping: str | None = None) -> Hints:
    given = asdict(table)
    mapping = given.pop("mapping") or (project_mapping and Path(project_mapping))
    named, units = (_pairs(key, given.pop(key)) for key in ("column", "unit"))
    hints = Hints(
        **given | {key: given[key] and given[key].value for key in ("label", "date_order")},
        time_columns=tuple(heading for name, heading in named if name == "time"),
        columns={name: heading or None for name, heading in named if name != "time"},
        units=dict(units),
    )
    return with_mapping(hints, mapping or None)


def read_one(file: Path, table: Table, *outputs: Path | None) -> Weather:
    """The one file that a command takes, which none of its `outputs` may replace."""
    source, *others = find_sources([file], hints_from(table))
    if others:
        raise ConfigError(f"this holds {len(others) + 1} files; name one of them", str(file))
    protect([source.file], filter(None, outputs))
    weather = source.read()
    tell_notes(weather.reading.notes)
    return weather


def tell_notes(notes: Iterable[str] | Counter[str]) -> None:
    """What was assumed in reading, each once, so that nothing is assumed silently."""
    counts = Counter(notes)
    for note, count in counts.most_common(_MOST_NOTES):
        tell(f"note: {note}" + f" ({count:,} files)" * (count > 1))
    if len(counts) > _MOST_NOTES:
        tell("note: There are more; check a file by itself to see its own.")


def _pairs(option: str, values: list[str] | None) -> list[tuple[str, str]]:
    for value in (each for each in values or () if "=" not in each):
        raise ConfigError(f"--{option} takes a pair with '=', as in --help; not '{value}'")
    return [
        (name.strip(), text.strip()) for name, _, text in (v.partition("=") for v in values or ())
    ]
