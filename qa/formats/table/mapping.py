"""The mapping file, which says in YAML what the options for tables say."""

import codecs
from collections.abc import Callable, Mapping
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from qa.core.columns import COLUMNS
from qa.core.config import Setting, Strict, TextOrNumber, load_yaml, require_version
from qa.core.errors import ConfigError, unknown
from qa.core.hints import DateOrder, Heading, Hints, Label
from qa.core.weather import Site
from qa.formats.table.units import find_unit, unit_names
from qa.formats.table.zones import find_zone

FORMAT_VERSION = 1


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _encoding(name: str) -> str:
    try:
        is_wide = codecs.lookup(name).name.startswith(("utf-16", "utf-32", "utf-8"))
        if is_wide or b"0,;:\\\xff".decode(name, "replace")[:4].encode(name) == b"0,;:":
            return "utf-8" if is_wide else name  # UTF-16 is known by itself, and held as UTF-8
    except (LookupError, ValueError):
        pass
    raise ValueError("is not an encoding that wxqa knows, such as utf-8, cp1252, gbk or cp932")


class _Site(Strict):
    latitude: float | None = Field(default=None, ge=-90, le=90)
    longitude: float | None = Field(default=None, ge=-180, le=180)
    elevation: float | None = None
    utc_offset: float | None = Field(default=None, ge=-12, le=14)
    name: TextOrNumber | None = None


class _Time(Strict):
    columns: Annotated[tuple[Heading, ...], BeforeValidator(_listed)] = ()
    zone: TextOrNumber | None = None
    label: Label | None = None
    order: DateOrder | None = None


class _Column(Strict):
    column: Heading | None = None
    unit: TextOrNumber | None = None


class _File(Strict):
    site: dict[str, Any] = Field(default_factory=dict)
    time: dict[str, Any] = Field(default_factory=dict)
    columns: dict[str, Any] = Field(default_factory=dict)
    missing: Annotated[tuple[float | str, ...], BeforeValidator(_listed)] = ()
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    delimiter: Literal[",", ";", "\t", "|", " "] | None = None
    decimal: Literal[".", ","] | None = None
    sheet: TextOrNumber | None = None
    version: int = 1


def with_mapping(hints: Hints, mapping: Path | Mapping[str, Any] | None) -> Hints:
    """The options, checked, with what the mapping says wherever they say nothing."""
    _check(hints, lambda *_: Setting(None))
    if mapping is None:
        return hints
    mapped = _hints_in(
        load_yaml(mapping) if isinstance(mapping, Path) else Setting.of(dict(mapping))
    )
    given = {each.name: getattr(hints, each.name) for each in fields(Hints)}
    given = {key: value for key, value in given.items() if value not in (None, ())}
    both: dict[str, Any] = {
        key: {**getattr(mapped, key), **given[key]} for key in ("columns", "units")
    }
    return replace(mapped, **given | both)


def as_mapping(hints: Hints, site: Site) -> dict[str, Any]:
    """The keys of a mapping file that reads a table in the same way, with no other file."""
    columns: dict[str, Any] = dict(hints.columns)
    for name, unit in hints.units.items():
        columns[name] = {"column": hints.columns.get(name), "unit": unit}
    time = {"columns": list(hints.time_columns), "zone": hints.time_zone}
    time |= {"label": hints.label, "order": hints.date_order}
    mapping = {
        "site": asdict(site),
        "time": {key: value for key, value in time.items() if value},
        "columns": columns,
        "missing": list(hints.missing),
        **{key: getattr(hints, key) for key in ("encoding", "delimiter", "decimal", "sheet")},
    }
    return {key: value for key, value in mapping.items() if value}


def _hints_in(document: Setting) -> Hints:
    require_version(document, "mapping", FORMAT_VERSION)
    file = document.parse(_File)
    site = document["site"].parse(_Site) if file.site else _Site()
    time = document["time"].parse(_Time) if file.time else _Time()
    columns: dict[str, Heading | None] = {}
    units = {}
    for name, setting in document["columns"].items().items():
        is_short = not isinstance(setting.value, dict)
        column = (setting.with_items({"column": setting}) if is_short else setting).parse(_Column)
        if is_short or column.column is not None:
            columns[name] = column.column
        if column.unit is not None:
            units[name] = column.unit
    hints = Hints(
        **site.model_dump(exclude={"name"}),
        **file.model_dump(include={"missing", "encoding", "delimiter", "decimal", "sheet"}),
        station=site.name,
        time_columns=time.columns,
        label=time.label,
        time_zone=time.zone,
        date_order=time.order,
        columns=columns,
        units=units,
    )
    _check(hints, lambda section, key: document[section][key])
    return hints


def _check(hints: Hints, place: Callable[[str, str], Setting]) -> None:
    for name in (each for each in (*hints.columns, *hints.units) if each not in COLUMNS):
        raise place("columns", name).error(unknown("quantity", name, COLUMNS))
    for name, unit in hints.units.items():
        if not find_unit(name, unit):
            cause = f"'{unit}' is no known unit of {name}; choose from {unit_names(name)}"
            raise place("columns", name).error(cause)
    try:
        find_zone(hints.time_zone or "UTC")
    except ConfigError as error:
        raise place("time", "zone").error(error.cause) from None
