"""Rule sets: loading them, merging what they extend, and narrowing them to some rules."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from pydantic import Field

from qa.core import limits
from qa.core.config import Setting, Strict, TextOrNumber, load_chain, named_files
from qa.core.errors import ConfigError, unknown
from qa.engine.rule import Rule, compile_rule

FORMAT_VERSION = 1
_KEYS_THAT_ADJUST = {"severity", "error_where", "enabled", "let", "tolerate", "where", "clock"}


class _RuleSetFile(Strict):
    rules: dict[str, Any] = Field(default_factory=dict)
    extends: str | list[str] | None = None
    version: int = 1
    description: str = ""
    let: dict[str, TextOrNumber] = Field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class RuleSet:
    name: str
    description: str
    rules: Mapping[str, Rule]  # every rule that is defined
    active: tuple[str, ...]  # those that are run
    waived: Mapping[str, str] = field(default_factory=dict)  # reasons to accept findings, by rule

    @cached_property
    def sha256(self) -> str:
        """A hash of the rules' content, independent of the files and their layout."""
        return _digest(tuple(self.rules.values()), self.active)

    @cached_property
    def over_data_set(self) -> tuple[str, ...]:
        """The active rules that compare the files of a run."""
        return tuple(rule.id for rule in self if rule.is_over_data_set)

    def with_waivers(self, reasons: Mapping[str, str]) -> "RuleSet":
        return replace(self, waived=reasons) if reasons else self

    def __iter__(self) -> Iterator[Rule]:
        return (self.rules[rule_id] for rule_id in self.active)

    def rule(self, rule_id: str) -> Rule:
        if rule_id not in self.rules:
            raise ConfigError(unknown_rule(rule_id, self.rules))
        return self.rules[rule_id]

    def narrowed(self, select: Iterable[str] | None, ignore: Iterable[str] | None) -> "RuleSet":
        """Run only `select`, even rules that the set switches off, and none of `ignore`."""
        wanted = self.active if select is None else {self.rule(each).id for each in select}
        unwanted = {self.rule(each).id for each in ignore or ()}
        active = tuple(each for each in self.rules if each in wanted and each not in unwanted)
        if not active:
            raise ConfigError("no rule is left to run")
        return replace(self, active=active)


@lru_cache(maxsize=4)
def _digest(rules: tuple[Rule, ...], active: tuple[str, ...]) -> str:
    return hashlib.sha256(
        json.dumps([[rule.source for rule in rules], active]).encode()
    ).hexdigest()


def built_in_rule_sets() -> list[str]:
    """The names of the built-in rule sets, including those of plugins."""
    return sorted(named_files("rule set"))


def unknown_rule(rule_id: str, known: Iterable[str]) -> str:
    """The cause for a rule that is not in a set. It may be in another, such as a plugin's."""
    for name in built_in_rule_sets():
        if rule_id in load_rules(name).rules:
            return f"the rule '{rule_id}' is in the rule set {name}; add --rules {name}"
    return unknown("rule", rule_id, known)


def load_rules(reference: str | Path = "default") -> RuleSet:
    """Load a built-in rule set by its name, or any other by its path."""
    return _load_built_in(str(reference)) if reference in built_in_rule_sets() else _load(reference)


@cache
def _load_built_in(name: str) -> RuleSet:
    return _load(name)


def _load(reference: str | Path) -> RuleSet:
    chain = load_chain("rule set", reference, FORMAT_VERSION)
    lets: dict[str, Setting] = {}
    settings: dict[str, Setting] = {}
    for document in chain:
        description = document.parse(_RuleSetFile).description
        lets |= document["let"].items()
        if len(lets) > limits.RULE_TERMS:
            raise document["let"].error(f"more than {limits.RULE_TERMS:,} names, the limit")
        for rule_id, setting in document["rules"].items().items():
            settings[rule_id] = _merged(rule_id, setting, settings)
    rules, terms = {}, 0
    for rule_id, setting in settings.items():
        rules[rule_id] = compile_rule(rule_id, setting, lets)
        terms += rules[rule_id].terms
        if terms > limits.RULE_SET_TERMS or len(rules) > limits.RULES:
            most = f"{limits.RULES:,} rules and {limits.RULE_SET_TERMS:,} terms"
            raise setting.error(f"the rule set is too large: the limit is {most}")
    _refuse_unused(chain[-1], rules)
    for symptom in (each for setting in settings.values() for each in setting["explains"]):
        if symptom.value not in rules:
            raise symptom.error(unknown("rule", symptom.value, rules))
    active = tuple(rule.id for rule in rules.values() if rule.text.enabled)
    if not active:
        raise chain[-1].error("the rule set has no rule to run; add one, or 'extends: default'")
    return RuleSet(str(reference), description.strip(), rules, active)


def _merged(rule_id: str, setting: Setting, inherited: Mapping[str, Setting]) -> Setting:
    if not isinstance(setting.value, dict):
        raise setting.error(f"rule {rule_id} should hold keys, such as 'enabled: false'")
    if rule_id not in inherited:
        if setting.value.keys() <= _KEYS_THAT_ADJUST:
            cause = unknown("rule", rule_id, inherited)
            raise setting.error(f"{cause} (a new rule needs 'require')")
        return setting
    base = inherited[rule_id]
    keys = base.items() | setting.items()
    if "severity" in setting.value and "error_where" not in setting.value:
        keys.pop("error_where", None)  # the severity that the user gives is that of every failure
    if base["let"].children and setting["let"].children:
        keys["let"] = setting["let"].with_items(base["let"].items() | setting["let"].items())
    return setting.with_items(keys)


def _refuse_unused(document: Setting, rules: Mapping[str, Rule]) -> None:
    """Raise an error for an unused `let`. A typo would otherwise keep the inherited value."""
    scopes = [(document["let"], {name for rule in rules.values() for name in rule.lets})]
    for rule_id, setting in document["rules"].items().items():
        scopes.append((setting["let"], set(rules[rule_id].lets)))
    for lets, used in scopes:
        for name, setting in lets.items().items():
            if name not in used:
                raise setting.error(f"nothing uses this 'let': {unknown('name', name, used)}")
