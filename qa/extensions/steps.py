"""A plugin's function as a repair step."""

import inspect
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
from pydantic import create_model

from qa.core.arrays import Floats
from qa.core.columns import COLUMNS
from qa.core.errors import ConfigError, unknown
from qa.core.plugins import load_plugins
from qa.core.weather import Weather
from qa.engine.quantities import Quantities
from qa.extensions.calling import Extension
from qa.extensions.records import Records
from qa.repairs.options import Options
from qa.repairs.step import STEPS, Proposal, StepKind
from qa.repairs.task import Task

_RESERVED = {*Options.model_fields, "model", "unless"}  # keys that a recipe reads itself


class _PluginOptions(Options):
    def __reduce__(self) -> tuple[object, ...]:
        """A class that was made at run time cannot be pickled, so a worker gets the values."""
        return _options_from, (self.model_dump(exclude_unset=True),)


class _NotedQuantities(Quantities):
    """Notes the names that are looked up, also those behind a derived quantity."""

    def __init__(self, weather: Weather) -> None:
        super().__init__(weather)
        self.names: set[str] = set()

    def __getitem__(self, name: str) -> Floats:
        self.names.add(name)
        return super().__getitem__(name)


def as_step(extension: Extension, is_estimate: bool) -> StepKind:
    parameters = list(inspect.signature(extension.function, eval_str=True).parameters.values())
    if len(parameters) < 2 or parameters[1].default is not inspect.Parameter.empty:
        raise ConfigError(f"the step {extension.name} should take (records, flagged), then options")
    fields: dict[str, Any] = {each.name: _field(each) for each in parameters[2:]}
    if reserved := _RESERVED & fields.keys():
        raise ConfigError(f"'{min(reserved)}' is a key of every step; rename that option")
    options = create_model(extension.name, __base__=_PluginOptions, **fields)
    return StepKind(extension.summary, options, partial(_propose, extension, is_estimate), "mend")


def _field(parameter: inspect.Parameter) -> tuple[object, object]:
    """The type and the default of an option, as pydantic takes them."""
    if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
        raise ConfigError(f"a step names each of its options, so it cannot take {parameter}")
    kind = Any if parameter.annotation is parameter.empty else parameter.annotation
    return kind, ... if parameter.default is parameter.empty else parameter.default


def _options_from(values: Mapping[str, Any]) -> Options:
    load_plugins()
    return STEPS[values["step"]].options.model_validate(values)


def _propose(extension: Extension, is_estimate: bool, task: Task, options: Options) -> Proposal:
    weather, quantities = task.weather, _NotedQuantities(task.weather)
    own = {key: value for key, value in options if key not in Options.model_fields}
    result = extension.call(weather.name, Records(quantities), task.selected.copy(), **own)
    if not isinstance(result, Mapping):
        cause = 'should give a dict of columns, as in {"temp_air": values}'
        raise extension.error(cause, weather.name)
    columns = {}
    for name, values in result.items():
        if name not in COLUMNS:
            raise extension.error(f"gave an {unknown('column', str(name), COLUMNS)}", weather.name)
        columns[name] = extension.as_floats(values, len(weather), weather.name)
    if columns and not task.options.mends_every_record and not _is_any_permitted(task, columns):
        given, rules = ", ".join(columns), " or ".join(task.rules)
        return Proposal(notes=(f"It gave {given}, which the 'columns' of {rules} do not permit.",))
    read = [name for name in COLUMNS if name in quantities.names]
    sources = {name: [other for other in read if other != name] for name in columns}
    # A value that is computed from an estimate in the same cell is an estimate too.
    estimates = {name: task.estimated(name) | np.bool_(is_estimate) for name in columns}
    return Proposal(columns, estimates, sources=sources)


def _is_any_permitted(task: Task, columns: Iterable[str]) -> bool:
    """Also true where only a suspicion holds the cells back, since the verdict says that."""
    return any(
        (task.wanted(name) | task.estimated(name) | task.suspicion.of_column(name)).any()
        for name in columns
    )
