"""A project's settings, from `wxqa.toml` or from `[tool.wxqa]` in `pyproject.toml`."""

import re
import tomllib
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path, PurePath
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from qa.batch.budget import Budget
from qa.core.config import Key, Setting, Strict, read_config, require_version
from qa.core.errors import ConfigError, reason, unknown
from qa.engine.ruleset import RuleSet, built_in_rule_sets
from qa.models.separation import MODELS
from qa.repairs.recipe import built_in_recipes

FORMAT_VERSION = 1

Words = Annotated[tuple[str, ...], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)]


class _WaiverText(Strict):
    files: Words = Field(min_length=1)
    rules: Words = Field(min_length=1)
    reason: str = Field(pattern=r"\S")


class Settings(Strict):
    """Each key is the default of the option with its name."""

    rules: str | None = None
    recipe: str | None = None
    model: str | None = None
    select: Words | None = None
    ignore: Words | None = None
    fail_on: Literal["error", "warning", "never"] | None = None
    baseline: str | None = None
    mapping: str | None = None
    budget: dict[str, Any] = Field(default_factory=dict)
    waivers: list[Any] = Field(default_factory=list)
    version: int = 1


@dataclass(frozen=True)
class Waiver:
    patterns: tuple[str, ...]
    rules: tuple[str, ...]
    reason: str
    place: Setting

    def covers(self, path: PurePath) -> bool:
        """A pattern matches the end of a path at a folder's edge; `*` also crosses folders."""
        name = "/" + path.as_posix()
        wanted = (each.removeprefix("./").replace("**/", "") for each in self.patterns)
        return any(fnmatchcase(name, f"*/{each}") for each in wanted)


@dataclass(frozen=True)
class Project:
    settings: Settings
    budget: Budget
    waivers: tuple[Waiver, ...]
    document: Setting

    def refuse_unknown_rules(self, rules: RuleSet) -> None:
        lists = [
            self.document["select"],
            self.document["ignore"],
            *(w.place["rules"] for w in self.waivers),
        ]
        for rule in (
            each for listed in lists for each in (listed if listed.children else [listed])
        ):
            if rule.value and rule.value not in rules.rules:
                raise rule.error(unknown("rule", rule.value, rules.rules))


def load_project(given: Path | None) -> Project:
    """The file given, or else the nearest one from here up to the repository's top."""
    document = _read(given) if given else _nearest()
    if document is None:
        if given:
            raise ConfigError("there is no [tool.wxqa] table", str(given))
        document = Setting({})
    require_version(document, "settings", FORMAT_VERSION)
    document = document.with_items(
        {key.replace("-", "_"): v for key, v in document.items().items()}
    )
    settings = document.parse(Settings)
    built_in = {
        "rules": built_in_rule_sets(),
        "recipe": built_in_recipes(),
        "model": MODELS,
        "baseline": (),
        "mapping": (),
    }
    paths = {
        key: str(Path(document.path or ".").parent / value)
        for key, names in built_in.items()
        if (value := getattr(settings, key)) and value not in names
    }
    for key, path in paths.items():
        if key != "baseline" and not Path(path).is_file():
            raise document[key].error(
                unknown(key, document[key].value, built_in[key]) + f" Nor is there a file {path}."
            )
    waivers = []
    for place in document["waivers"]:
        text = place.parse(_WaiverText)
        waivers.append(Waiver(text.files, text.rules, text.reason.strip(), place))
    budget = document["budget"].parse(Budget) if settings.budget else Budget()
    return Project(settings.model_copy(update=paths), budget, tuple(waivers), document)


def _nearest() -> Setting | None:
    here = Path.cwd()
    for depth, folder in enumerate((here, *here.parents)):
        for name in ("wxqa.toml", "pyproject.toml"):
            path = Path(*[".."] * depth, name)
            if path.is_file() and (document := _read(path)) is not None:
                return document
        if (folder / ".git").exists():
            break
    return None


def _read(path: Path) -> Setting | None:
    try:
        text = read_config(path).decode("utf-8-sig")
        if path.name == "pyproject.toml" and "wxqa" not in text:
            return None
        content = tomllib.loads(text)
    except (UnicodeError, RecursionError) as error:
        raise ConfigError(reason(error), str(path)) from None
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line (\d+)", str(error))
        raise ConfigError(f"not valid TOML: {error}", str(path), line and int(line[1])) from None
    document = _placed(content, str(path), text.splitlines(), 1)
    is_shared = path.name == "pyproject.toml" or "tool" in content
    document = document["tool"]["wxqa"] if is_shared else document
    return None if document.value is None else document


def _placed(value: Any, path: str, lines: list[str], line: int) -> Setting:
    """tomllib keeps no lines, so a key is placed where it first stands from its table's line on."""

    def first(pattern: str, start: int) -> int:
        found = (n for n in range(start, len(lines) + 1) if re.search(pattern, lines[n - 1]))
        return next(found, line)

    children: dict[Key, Setting] = {}
    if isinstance(value, dict):
        for key, child in value.items():
            pattern = rf"""^[^#=]*(?<![\w-]){re.escape(key)}["']?\s*[=.\]]"""
            children[key] = _placed(child, path, lines, first(pattern, line))
    elif isinstance(value, list):
        start = line
        for position, child in enumerate(value):
            at = first(
                r"^\s*\[\[" if isinstance(child, dict) else rf"\b{re.escape(str(child))}\b", start
            )
            children[position] = _placed(child, path, lines, at)
            start = at + isinstance(child, dict)
    return Setting(value, path, line, children or None)
