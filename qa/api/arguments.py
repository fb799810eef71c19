"""From the arguments that several public functions share to what the layers below take."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Any, Literal, NamedTuple

from qa.core.errors import ConfigError, unknown
from qa.core.table_options import PAST_START, Label, TableOptions
from qa.engine.assessment import FAIL_LEVELS
from qa.engine.ruleset import RuleSet, load_rules
from qa.formats.metadata import SiteLike, as_site
from qa.formats.table.mapping import with_mapping
from qa.simulation.simulator import Simulator

PathName = str | PathLike[str]
FailOn = Literal["error", "warning", "never"]
Names = Iterable[str] | None


class TableFlags(NamedTuple):
    """What the command line says of tables: its single options, and a mapping file."""

    options: TableOptions
    mapping: Path | None


MappingLike = PathName | Mapping[str, Any] | TableFlags | None


def table_options(
    mapping: MappingLike,
    site: SiteLike | None = None,
    label: Label | None = None,
    sites: PathName | None = None,
    usual_mapping: str | None = None,
) -> TableOptions:
    """`usual_mapping` is that of the project's settings, which counts if no other is given."""
    if label is not None and label not in PAST_START:
        raise ConfigError(unknown("label", label, PAST_START))
    if isinstance(mapping, TableFlags):
        options, mapping = mapping
    else:
        place = {} if site is None else asdict(as_site(site))
        station = place.pop("name", None) or None
        options = TableOptions(station=station, label=label, sites=path_or_none(sites), **place)
    mapping = usual_mapping if mapping is None else mapping
    return with_mapping(options, Path(mapping) if isinstance(mapping, str | PathLike) else mapping)


def rule_set(rules: PathName, select: Names = None, ignore: Names = None) -> RuleSet:
    return load_rules(reference(rules)).narrowed(names(select), names(ignore))


def simulator(simulate: PathName | None, energyplus: PathName | None) -> Simulator | None:
    return Simulator.of(None if simulate is None else reference(simulate), path_or_none(energyplus))


def reference(name: PathName) -> str | Path:
    """A text may name something that is built in. A path always names a file."""
    return name if isinstance(name, str) else Path(name)


def path_or_none(name: PathName | None) -> Path | None:
    return None if name is None else Path(name)


def names(given: Names) -> tuple[str, ...] | None:
    if given is None:
        return None
    return (given,) if isinstance(given, str) else tuple(given)


def fail_level(fail_on: str) -> str:
    if fail_on not in FAIL_LEVELS:
        raise ConfigError(unknown("level", fail_on, FAIL_LEVELS))
    return fail_on
