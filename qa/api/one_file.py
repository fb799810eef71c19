"""Checking and repairing one series."""

from collections.abc import Iterable, Mapping
from functools import partial
from os import PathLike
from typing import TYPE_CHECKING, Any

from qa.api import arguments
from qa.api.arguments import FailOn, Names, PathName
from qa.api.reading import WeatherLike, read
from qa.api.results import CheckResult, RepairResult
from qa.core.errors import ConfigError
from qa.core.table_options import Label
from qa.engine.assessment import Assessment
from qa.formats.metadata import SiteLike
from qa.repairs.options import Scope
from qa.repairs.recipe import load_recipe
from qa.repairs.runner import run_recipe

if TYPE_CHECKING:
    from pandera.pandas import DataFrameSchema

ByMonth = Mapping[int, float]


def check(
    source: WeatherLike,
    *,
    rules: PathName = "default",
    select: Names = None,
    ignore: Names = None,
    fail_on: FailOn = "error",
    site: SiteLike | None = None,
    label: Label | None = None,
) -> CheckResult:
    """Apply a rule set to one series.

    Parameters
    ----------
    source : path, Weather or DataFrame
        As for `read`.
    rules : str or path
        The name of a rule set, or a YAML file.
    select, ignore : list of str, optional
        The ids of the only rules to run, and of rules to leave out.
    fail_on : {"error", "warning", "never"}
        The least severity that makes `passed` false.
    site, label : optional
        As for `read`.

    Returns
    -------
    CheckResult
    """
    rule_set = arguments.rule_set(rules, select, ignore)
    assessment = Assessment(read(source, site=site, label=label), rule_set)
    return CheckResult(assessment, arguments.fail_level(fail_on))


def repair(
    source: WeatherLike,
    *,
    recipe: PathName = "auto",
    model: PathName | None = None,
    scope: Scope | None = None,
    months: Iterable[int] | None = None,
    targets: ByMonth | PathName | None = None,
    k: ByMonth | None = None,
    trust: Names = None,
    keep_format: bool = False,
    simulate: PathName | None = None,
    energyplus: PathName | None = None,
    rules: PathName = "default",
    select: Names = None,
    ignore: Names = None,
    fail_on: FailOn = "error",
    site: SiteLike | None = None,
    label: Label | None = None,
) -> RepairResult:
    """Check one series, run a recipe on it, and check it again. No file is written.

    Parameters
    ----------
    source : path, Weather or DataFrame
        As for `read`.
    recipe : str or path
        The name of a recipe, or a YAML file.
    model : str or path, optional
        A separation model or a calibration, in place of the recipe's own.
    scope : {"flagged", "all"}, optional
        The records that the steps change.
    months : list of int, optional
        The only months to change, from 1 to 12.
    targets : dict or path, optional
        For the step k-factor: DHI over GHI by month, or a reference file that has them.
    k : dict, optional
        For the step k-factor: the factors themselves, by month.
    trust : list of str, optional
        Columns, such as "ghi", whose stated values are right. Others are made to agree with them.
    keep_format : bool
        Whether TMY2, TMY3, NSRDB and the like are written in their own format, or as tidy CSV.
    simulate : path or "room", optional
        An IDF file to run on the input and on the result, or the built-in room.
    energyplus : path, optional
        The program or its folder, if it is not on the PATH.
    rules, select, ignore, fail_on, site, label : optional
        As for `check`.

    Returns
    -------
    RepairResult
    """
    rule_set = arguments.rule_set(rules, select, ignore)
    overrides = step_overrides(model, scope, months, targets, k, trust)
    steps = load_recipe(arguments.reference(recipe), rule_set, overrides)
    simulator = arguments.simulator(simulate, energyplus)
    weather = read(source, site=site, label=label)
    before = Assessment(weather.keeping_format() if keep_format else weather, rule_set)
    return RepairResult(run_recipe(before, steps), arguments.fail_level(fail_on), simulator)


def schema(
    site: SiteLike,
    *,
    rules: PathName = "default",
    select: Names = None,
    ignore: Names = None,
    label: Label | None = None,
) -> "DataFrameSchema":
    """Make a pandera schema for the DataFrames of one site. Its verdict is that of `check`.

    Parameters
    ----------
    site : Site or dict
        As for `read`.
    rules, select, ignore, label : optional
        As for `check`.

    Returns
    -------
    pandera.DataFrameSchema
        With an optional float column for each quantity, its unit under `metadata`, and a check
        for each rule. An error fails the validation, a warning raises a `SchemaWarning`, and notes
        are left out. A failure case names its row; for a day or a stretch, the first one.
    """
    from qa.engine.schema import to_schema  # pandera is slow to load

    rule_set = arguments.rule_set(rules, select, ignore)
    return to_schema(rule_set, partial(read, site=site, label=label))


def step_overrides(
    model: PathName | None,
    scope: Scope | None,
    months: Iterable[int] | None,
    targets: ByMonth | PathName | None,
    k: ByMonth | None,
    trust: Names,
) -> dict[str, Any]:
    return {
        "model": None if model is None else str(model),
        "scope": scope,
        "months": None if months is None else tuple(months),
        "targets": _cloud_ratios(targets) if isinstance(targets, str | PathLike) else targets,
        "k": k,
        "trust": arguments.names(trust),
    }


def _cloud_ratios(reference: PathName) -> ByMonth:
    ratios = enumerate(check(reference).stats.monthly_cloud_ratio, start=1)
    if targets := {month: ratio for month, ratio in ratios if ratio}:
        return targets
    raise ConfigError("the reference has no month with both GHI and DHI", str(reference))
