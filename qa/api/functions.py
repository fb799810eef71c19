"""The Python API: one file's whole journey in a few calls."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from qa.api.results import CheckResult, Comparison, PathName, RepairResult
from qa.api.spectrum_result import SpectrumResult
from qa.core.errors import ConfigError, ReadError, unknown
from qa.core.hints import PAST_START, Hints, Label
from qa.core.weather import Weather
from qa.engine.assessment import FAIL_LEVELS, Assessment
from qa.engine.ruleset import RuleSet, load_rules
from qa.formats import parse
from qa.formats.archives import read_file_or_member
from qa.formats.files import protect
from qa.formats.frame import SiteLike, as_site, read_frame
from qa.formats.saving import save
from qa.formats.table.mapping import with_mapping
from qa.models import separation
from qa.models.separation import DEFAULT_MODEL
from qa.models.separation.guard import split_weather
from qa.models.spectral import coefficients as spectral
from qa.physics.moisture import USUAL_WATER
from qa.repairs import conversion
from qa.repairs.completion import with_components
from qa.repairs.options import Scope
from qa.repairs.recipe import load_recipe
from qa.repairs.runner import run_recipe
from qa.reporting.spectra import solar_warning

if TYPE_CHECKING:
    from pandera.pandas import DataFrameSchema

MOST_COMPARED = 6  # as many as stay distinct in one figure

Source = PathName | Weather | pd.DataFrame
FailOn = Literal["error", "warning", "never"]
RuleIds = Iterable[str] | None


def read(
    source: Source,
    *,
    site: SiteLike | None = None,
    label: Label | None = None,
    mapping: PathName | Mapping[str, Any] | None = None,
) -> Weather:
    """Read a weather file, or take in a DataFrame with pvlib's column names.

    A station table or a DataFrame needs a `site`: a `Site`, or the metadata that pvlib's readers
    return. `label` says where in its interval each time stamp lies. For a DataFrame, whose index
    must have a time zone, the default is "start". `mapping` describes a table: a YAML file, or
    its keys as a dict.
    """
    if label is not None and label not in PAST_START:
        raise ConfigError(unknown("label", label, PAST_START))
    if isinstance(source, pd.Series):
        raise ConfigError(
            "give a DataFrame with pvlib's column names, as in series.to_frame('ghi')"
        )
    if isinstance(source, pd.DataFrame):
        if site is None:
            raise ConfigError("a DataFrame needs site=qa.Site(latitude, longitude, utc_offset)")
        return read_frame(source, site, label or "start")
    if isinstance(source, Weather):
        return source
    hints = Hints(label=label)
    if site is not None:
        place = asdict(as_site(site))
        hints = Hints(station=place.pop("name") or None, label=label, **place)
    hints = with_mapping(hints, Path(mapping) if isinstance(mapping, str | PathLike) else mapping)
    return parse(read_file_or_member(Path(source)), str(source), hints)


def check(
    source: Source,
    *,
    rules: PathName = "default",
    select: RuleIds = None,
    ignore: RuleIds = None,
    fail_on: FailOn = "error",
    site: SiteLike | None = None,
    label: Label | None = None,
) -> CheckResult:
    """Apply a rule set, given by its name or its path."""
    assessment = Assessment(read(source, site=site, label=label), _rules(rules, select, ignore))
    return CheckResult(assessment, _level(fail_on))


def repair(
    source: Source,
    *,
    recipe: PathName = "auto",
    model: PathName | None = None,
    scope: Scope | None = None,
    months: Iterable[int] | None = None,
    targets: Mapping[int, float] | None = None,
    k: Mapping[int, float] | None = None,
    trust: Iterable[str] | None = None,
    keep_format: bool = False,
    rules: PathName = "default",
    select: RuleIds = None,
    ignore: RuleIds = None,
    fail_on: FailOn = "error",
    site: SiteLike | None = None,
    label: Label | None = None,
) -> RepairResult:
    """Check, run a recipe, and check again. Nothing is written until you call `write`.

    `model`, `scope` and `months` replace those options in the recipe's steps. `targets` (cloud
    ratios) and `k` are for the step k-factor, and are keyed by month. `trust` names columns, such
    as "ghi", whose stated values are right: they stay, and others are made to agree with them.
    With `keep_format`, TMY2, TMY3, NSRDB and the like are written in their own format.
    """
    rule_set = _rules(rules, select, ignore)
    overrides = {
        "model": None if model is None else str(model),
        "scope": scope,
        "months": None if months is None else tuple(months),
        "targets": targets,
        "k": k,
        "trust": None if trust is None else tuple(_ids(trust) or ()),
    }
    steps = load_recipe(_reference(recipe), rule_set, overrides)
    weather = read(source, site=site, label=label)
    before = Assessment(weather.keeping_format() if keep_format else weather, rule_set)
    return RepairResult(run_recipe(before, steps), _level(fail_on))


def compare(
    *sources: Source | list[Source] | tuple[Source, ...],
    rules: PathName = "default",
    site: SiteLike | None = None,
    label: Label | None = None,
) -> Comparison:
    """Set two to six series side by side, given one by one or as a list."""
    listed = [
        each
        for given in sources
        for each in (given if isinstance(given, list | tuple) else [given])
    ]
    if not 2 <= len(listed) <= MOST_COMPARED:
        raise ConfigError(
            f"a comparison takes 2 to {MOST_COMPARED} files; for more, use check --report"
        )
    rule_set = _rules(rules, None, None)
    return Comparison([Assessment(read(each, site=site, label=label), rule_set) for each in listed])


def split(
    source: Source,
    *,
    model: PathName = DEFAULT_MODEL,
    site: SiteLike | None = None,
    label: Label | None = None,
) -> pd.DataFrame:
    """Estimate DNI and DHI from GHI alone. The frame holds `ghi`, `dni` and `dhi`."""
    weather = read(source, site=site, label=label)
    parts = split_weather(weather, separation.find_model(str(model)))
    index = source.index if isinstance(source, pd.DataFrame) else weather.index
    return pd.DataFrame({"ghi": weather.column("ghi"), **parts._asdict()}, index=index, copy=True)


def spectrum(
    source: Source,
    *,
    coefficients: PathName | None = None,
    site: SiteLike | None = None,
    label: Label | None = None,
) -> SpectrumResult:
    """Estimate spectra from 350 to 1700 nm. Solar errors in the input raise a UserWarning.

    `coefficients` is a file from `wxqa fit-spectrum`. The default set is fitted to simulation.
    """
    fitted = spectral.shipped() if coefficients is None else spectral.load(Path(coefficients))
    weather = read(source, site=site, label=label)
    complete, notes = with_components(weather, DEFAULT_MODEL)
    if not np.any(complete.column("ghi") > 0):
        raise ReadError("there is no sunlight to estimate spectra from", weather.name)
    if dry := np.count_nonzero(
        np.isnan(separation.Sky.of(weather).temp_dew) & (complete.column("ghi") > 0)
    ):
        notes.append(
            f"{dry:,} records have no humidity; {USUAL_WATER:g} cm of water vapour was assumed."
        )
    if warning := solar_warning(Assessment(weather, load_rules())):
        warnings.warn(warning, stacklevel=2)
    return SpectrumResult(complete, fitted, notes, warning)


def convert(
    source: Source,
    output: PathName,
    *,
    model: PathName = DEFAULT_MODEL,
    site: SiteLike | None = None,
    label: Label | None = None,
) -> list[str]:
    """Write an .epw that EnergyPlus runs, or a tidy .csv. The result says what had to be derived.

    `model` supplies DNI and DHI where an EPW would lack them.
    """
    weather = read(source, site=site, label=label)
    protect([Path(weather.name)], [Path(output)])
    content, notes = conversion.convert(weather, Path(output), str(model))
    save(Path(output), content)
    return notes


def schema(
    site: SiteLike,
    *,
    rules: PathName = "default",
    select: RuleIds = None,
    ignore: RuleIds = None,
    label: Label | None = None,
) -> "DataFrameSchema":
    """A rule set as a pandera schema for DataFrames of one site, with a Check for each rule."""
    from qa.engine.schema import to_schema  # pandera is slow to load

    return to_schema(_rules(rules, select, ignore), partial(read, site=site, label=label))


def _rules(rules: PathName, select: RuleIds, ignore: RuleIds) -> RuleSet:
    return load_rules(_reference(rules)).narrowed(_ids(select), _ids(ignore))


def _reference(name: PathName) -> str | Path:
    return name if isinstance(name, str) else Path(name)


def _ids(ids: RuleIds) -> RuleIds:
    return [ids] if isinstance(ids, str) else ids


def _level(fail_on: str) -> str:
    if fail_on not in FAIL_LEVELS:
        raise ConfigError(unknown("level", fail_on, FAIL_LEVELS))
    return fail_on
