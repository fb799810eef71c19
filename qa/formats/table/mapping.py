"""The mapping file: the options for tables, written in YAML."""

import codecs
from collections.abc import Callable, Mapping
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from qa.core.columns import COLUMNS
from qa.core.config import Setting, Strict, TextOrNumber, load_yaml, require_version
from qa.core.errors import ConfigError, unknown
from qa.core.table_options import DateOrder, Heading, Label, TableOptions
from qa.core.units import find_unit, unit_names
from qa.core.weather import Site
from qa.formats.table.zones import find_zone

FORMAT_VERSION = 1


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _encoding(name: str) -> str:
    try:
        is_wide = codecs.lookup(name).name.startswith(("utf-16", "utf-32", "utf-8"))
        if is_wide or b"0,;:\\\xff".decode(name, "replace")[:4].encode(name) == b"0,;:":
            return "utf-8" if is_wide else name  # `Text` detects UTF-16 and recodes it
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


class _MappingFile(Strict):
    site: dict[str, Any] = Field(default_factory=dict)
    time: dict[str, Any] = Field(default_factory=dict)
    columns: dict[str, Any] = Field(default_factory=dict)
    missing: Annotated[tuple[float | str, ...], BeforeValidator(_listed)] = ()
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    delimiter: Literal[",", ";", "\t", "|", " "] | None = None
    decimal: Literal[".", ","] | None = None
    sheet: TextOrNumber | None = None
    version: int = 1


def with_mapping(options: TableOptions, mapping: Path | Mapping[str, Any] | None) -> TableOptions:
    """Validate the options, and fill those that are not set from the mapping."""
    _check(options, lambda *_: Setting(None))
    if mapping is None:
        return options
    mapped = _options_in(
        load_yaml(mapping) if isinstance(mapping, Path) else Setting.of(dict(mapping))
    )
    given = {each.name: getattr(options, each.name) for each in fields(TableOptions)}
    given = {key: value for key, value in given.items() if value not in (None, ())}
    both: dict[str, Any] = {
        key: {**getattr(mapped, key), **given[key]} for key in ("columns", "units")
    }
    return replace(mapped, **given | both)


def as_mapping(options: TableOptions, site: Site) -> dict[str, Any]:
    """The keys of a mapping file that reads a table in the same way, with no other file."""
    columns: dict[str, Any] = dict(options.columns)
    for name, unit in options.units.items():
        columns[name] = {"column": options.columns.get(name), "unit": unit}
    time = {"columns": list(options.time_columns), "zone": options.time_zone}
    time |= {"label": options.label, "order": options.date_order}
    mapping = {
        "site": asdict(site),
        "time": {key: value for key, value in time.items() if value},
        "columns": columns,
        "missing": list(options.missing),
        **{key: getattr(options, key) for key in ("encoding", "delimiter", "decimal", "sheet")},
    }
    return {key: value for key, value in mapping.items() if value}


def _options_in(document: Setting) -> TableOptions:
    require_version(document, "mapping", FORMAT_VERSION)
    file = document.parse(_MappingFile)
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
    options = TableOptions(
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
    _check(options, lambda section, key: document[section][key])
    return options


def _check(options: TableOptions, place: Callable[[str, str], Setting]) -> None:
    for name in (*options.columns, *options.units):
        if name not in COLUMNS:
            raise place("columns", name).error(unknown("quantity", name, COLUMNS))
    for name, unit in options.units.items():
        if not find_unit(name, unit):
            cause = f"'{unit}' is no known unit of {name}; choose from {unit_names(name)}"
            raise place("columns", name).error(cause)
    try:
        find_zone(options.time_zone or "UTC")
    except ConfigError as error:
        raise place("time", "zone").error(error.cause) from None
