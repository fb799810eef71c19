"""What is needed to make a report's result again. It names no path of the machine."""

import shlex
from importlib.metadata import version
from pathlib import PurePath

from qa.core.plugins import load_plugins
from qa.core.version import __version__
from qa.core.weather import Weather
from qa.engine.assessment import Assessment
from qa.engine.ruleset import RuleSet
from qa.formats.files import sha256
from qa.repairs.recipe import built_in_recipes
from qa.repairs.runner import Repair
from qa.reporting.impact import Impact

_FLAGS = {"targets": "--target"}


def versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("numpy", "pvlib")}
    plugins = {each.distribution: each.version for each in load_plugins()}
    return {"weather-qa": __version__, **libraries, **plugins}


def of_weather(weather: Weather) -> dict[str, str]:
    return ({"Input": f"SHA-256 {weather.sha256}"} if weather.content else {}) | _versions()


def of_rules(rules: RuleSet) -> dict[str, str]:
    return _versions() | {"Rule set": f"{PurePath(rules.name).name}; SHA-256 {rules.sha256}"}


def of_check(assessment: Assessment) -> dict[str, str]:
    return (
        of_weather(assessment.weather)
        | of_rules(assessment.rules)
        | _command("check", assessment, [])
    )


def of_repair(repair: Repair, impact: Impact) -> dict[str, str]:
    before, recipe = repair.before, repair.recipe
    name = recipe.name if recipe.name in built_in_recipes() else f"{recipe.name}.yaml"
    options = ["-o", "DIR", "--recipe", name]
    if before.weather.origin and before.weather.origin_on_request:
        options.append("--keep-format")
    if impact.simulation:
        options += ["--simulate", impact.simulation.model]
    for key, value in recipe.overrides.items():
        options += [_FLAGS.get(key, f"--{key}"), _as_argument(value)]
    return (
        of_weather(before.weather)
        | ({"Output": f"SHA-256 {sha256(repair.content)}"} if before.weather.content else {})
        | of_rules(before.rules)
        | {"Recipe": f"{recipe.name}; SHA-256 {recipe.sha256}"}
        | _command("repair", before, options)
    )


def _versions() -> dict[str, str]:
    return {"Versions": ", ".join(f"{name} {number}" for name, number in versions().items())}


def _command(name: str, assessment: Assessment, options: list[str]) -> dict[str, str]:
    """The options that decide the result, whether they came from flags, settings or Python."""
    rules = assessment.rules
    if rules.name != "default":
        options = [*options, "--rules", PurePath(rules.name).name]
    usual = [rule.id for rule in rules.rules.values() if rule.text.enabled]
    left_out = [each for each in usual if each not in rules.active]
    if not set(rules.active) <= set(usual) or len(left_out) > len(rules.active):
        options = [*options, "--select", ",".join(rules.active)]
    elif left_out:
        options = [*options, "--ignore", ",".join(left_out)]
    command = shlex.join(
        [
            "wxqa",
            name,
            PurePath(assessment.weather.name).name,
            *options,
            *assessment.weather.reading.options,
        ]
    )
    return {"Command": command} if assessment.weather.content else {}


def _as_argument(value: object) -> str:
    if isinstance(value, dict):
        return ",".join(f"{month}={number:g}" for month, number in value.items())
    return ",".join(map(str, value)) if isinstance(value, tuple) else PurePath(str(value)).name
