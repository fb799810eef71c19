"""Recipes: ordered lists of steps, each with its options and the rules that it acts on."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import Field

from qa.core import limits
from qa.core.columns import COLUMNS
from qa.core.config import Setting, Strict, load_chain, named_files
from qa.core.errors import ConfigError, unknown
from qa.engine.ruleset import RuleSet, load_rules, unknown_rule
from qa.formats.files import read_bytes, sha256
from qa.models.separation import MODELS
from qa.repairs.options import Options
from qa.repairs.step import StepKind
from qa.repairs.steps import STEPS

FORMAT_VERSION = 1


class _RecipeFile(Strict):
    steps: list[Any] = Field(default_factory=list)
    extends: str | list[str] | None = None
    skip: tuple[str, ...] = ()
    version: int = 1
    description: str = ""
    repeat: bool | None = None
    verify: bool | None = None
    hold: tuple[str, ...] | None = None
    trust: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Step:
    name: str
    options: Options

    @property
    def kind(self) -> StepKind:
        return STEPS[self.options.step]

    def for_findings_only(self) -> "Step":
        return Step(self.name, self.options.for_findings_only())


@dataclass(frozen=True)
class Recipe:
    name: str
    description: str
    steps: tuple[Step, ...]
    repeat: bool  # run the steps again until they change nothing
    hold: tuple[str, ...]  # while one of these rules fails, only its own step changes its columns
    trust: tuple[str, ...]  # columns whose stated values are right, whatever disagrees with them
    overrides: Mapping[str, Any]  # the options that were given with it

    @cached_property
    def sha256(self) -> str:
        """A hash of the steps, their options, and any calibration file that they name."""
        models = sorted({getattr(step.options, "model", "") for step in self.steps})
        files = {
            name: sha256(read_bytes(Path(name))) for name in models if name and name not in MODELS
        }
        steps = [step.options.model_dump(mode="json") for step in self.steps]
        steps = [
            each | {"model": files.get(each.get("model", ""), each.get("model"))} for each in steps
        ]
        return sha256(
            json.dumps(
                [self.name, self.repeat, self.hold, self.trust, steps], sort_keys=True
            ).encode()
        )


def built_in_recipes() -> list[str]:
    """The names of the built-in recipes, including those of plugins."""
    return sorted(named_files("recipe"))


def load_recipe(
    reference: str | Path, rules: RuleSet, overrides: Mapping[str, Any] | None = None
) -> Recipe:
    """Load a recipe by name or path. An override goes to every step that has such an option."""
    settings: dict[str, Setting] = {}
    repeat, hold, trust = False, tuple[str, ...](), tuple[str, ...]()
    for document in load_chain("recipe", reference, FORMAT_VERSION):
        if isinstance(document.value, list):
            document = document.with_items({"steps": document})
        file = document.parse(_RecipeFile)
        repeat = repeat if file.repeat is None else file.repeat
        hold = hold if file.hold is None else file.hold
        _refuse_unknown(document["hold"], rules)
        trust = trust if file.trust is None else _columns(document["trust"])
        settings = _extended(settings, document)
    if not settings:
        raise document.error("the recipe has no steps")
    if len(settings) > limits.RECIPE_STEPS:
        raise document.error(f"the recipe has more than {limits.RECIPE_STEPS} steps, the limit")
    name = Path(reference).stem
    given = {key: Setting(value) for key, value in (overrides or {}).items() if value is not None}
    steps = [_step(label, setting, given, rules) for label, setting in settings.items()]
    steps = [step for step in steps if step.options.enabled]
    if "trust" in given:
        trust = _columns(Setting.of(list(given["trust"].value)))
    for key in given.keys() - {"trust"}:
        if not any(key in step.kind.options.model_fields for step in steps):
            raise ConfigError(f"no step of the recipe {name} takes the option '{key}'")
    return Recipe(
        name,
        file.description.strip(),
        tuple(steps),
        repeat,
        hold,
        trust,
        {key: each.value for key, each in given.items()},
    )


def _columns(listed: Setting) -> tuple[str, ...]:
    for column in listed:
        if column.value not in COLUMNS:
            raise column.error(unknown("column", column.value, COLUMNS))
    return tuple(column.value for column in listed)


def _extended(inherited: Mapping[str, Setting], document: Setting) -> dict[str, Setting]:
    """Merge a recipe's steps into the inherited ones: a known name in place, others at the end."""
    settings = dict(inherited)
    own: set[str] = set()
    for setting in document["steps"]:
        if isinstance(setting.value, str):
            setting = setting.with_items({"step": setting})
        name = setting["name"].value or setting["step"].value
        if not isinstance(name, str):
            raise setting.error("a step needs 'step: NAME'")
        if name in own:
            raise setting.error(f"two steps are called '{name}'; give one of them a 'name'")
        own.add(name)
        base = inherited[name].items() if name in inherited else {}
        if document["verify"].value is not None:
            base = base | {"verify": document["verify"]}
        settings[name] = setting.with_items(base | setting.items())
    for skipped in document["skip"]:
        if settings.pop(skipped.value, None) is None:
            raise skipped.error(unknown("step", skipped.value, settings))
    return settings


def _step(name: str, setting: Setting, overrides: Mapping[str, Setting], rules: RuleSet) -> Step:
    kind = str(setting["step"].value or name)
    if kind not in STEPS or setting["step"].value is None:
        raise setting["step"].error(unknown("step", kind, STEPS))
    model = STEPS[kind].options
    taken = {key: value for key, value in overrides.items() if key in model.model_fields}
    keys = setting.items() | taken
    if (named := keys.get("model")) and named.value not in tuple(MODELS):
        # The path is relative to the file that names it. Workers need it to be absolute.
        path = Path(named.path or ".").parent / str(named.value)
        keys["model"] = replace(named, value=str(path.absolute())) if path.is_file() else named
    options = setting.with_items(keys).parse(model)
    for key in ("rules", "unless"):
        _refuse_unknown(setting[key], rules)
    # An inherited `unusual` may name a rule that the step no longer has.
    strays = options.unusual.keys() - set(options.rules)
    if strays and setting["unusual"].path == setting["rules"].path:
        rule = next(iter(strays))
        raise setting["unusual"][rule].error(unknown("rule of this step", rule, options.rules))
    _columns(setting["if_trusted"])
    if options.needs_findings and not options.rules:
        raise setting.error(f"step {name} would do nothing: give it 'rules', or 'scope: all'")
    return Step(name, options)


def _refuse_unknown(listed: Setting, rules: RuleSet) -> None:
    """Raise an error for a rule that is neither in `rules` nor in the default set.

    A built-in recipe may run under a rule set that lacks some of the default rules.
    """
    known = rules.rules.keys() | load_rules().rules.keys()
    for rule in listed:
        if rule.value not in known:
            raise rule.error(unknown_rule(rule.value, known))
