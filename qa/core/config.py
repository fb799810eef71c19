"""YAML configuration with line numbers, so that each error can name its line."""

import codecs
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from qa.core import limits
from qa.core.errors import ConfigError, reason, unknown
from qa.core.plugins import load_plugins

Key = str | int
ModelT = TypeVar("ModelT", bound=BaseModel)

_PACKAGE = Path(__file__).parent.parent
# A wheel carries the folder inside the package; a checkout has it at the top.
BUILT_IN = _PACKAGE / "_rules" if (_PACKAGE / "_rules").is_dir() else _PACKAGE.parent / "rules"

# For each kind of file: the built-in folder, and the folder's name in a plugin's package.
_FOLDERS = {"rule set": (BUILT_IN, "rules"), "recipe": (BUILT_IN / "recipes", "recipes")}

_TOO_DEEP = f"nested too deeply: the limit is {limits.CONFIG_DEPTH} levels"


def _as_text(value: object) -> object:
    return str(value) if type(value) in (int, float) else value


TextOrNumber = Annotated[str, BeforeValidator(_as_text)]  # held as text


class Strict(BaseModel):
    """Base of every configuration model: frozen, and an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


@dataclass(frozen=True)
class Setting:
    """A value from a configuration file or an option, with its file and line."""

    value: Any
    path: str | None = None
    line: int | None = None
    children: "dict[Key, Setting] | None" = None

    @classmethod
    def of(cls, value: Any) -> "Setting":
        """Wrap plain data in settings that have no file or line."""
        items = (
            value.items()
            if isinstance(value, dict)
            else enumerate(value if isinstance(value, list) else ())
        )
        return cls(value, children={key: cls.of(child) for key, child in items})

    def __getitem__(self, key: Key) -> "Setting":
        """The setting under `key`. A missing one has the value None and its parent's line."""
        return (self.children or {}).get(key) or Setting(None, self.path, self.line)

    def __iter__(self) -> Iterator["Setting"]:
        return iter((self.children or {}).values())

    def items(self) -> dict[str, "Setting"]:
        return {str(key): child for key, child in (self.children or {}).items()}

    def error(self, cause: str) -> ConfigError:
        return ConfigError(cause, self.path, self.line)

    def with_items(self, items: "dict[str, Setting]") -> "Setting":
        """A mapping at the same place that holds these settings."""
        values = {key: child.value for key, child in items.items()}
        return Setting(values, self.path, self.line, dict(items.items()))

    def parse(self, model: type[ModelT]) -> ModelT:
        """Validate against `model`. Raise the first error, with its line."""
        if not isinstance(self.value, dict):
            raise self.error(f"expected keys such as {', '.join(list(model.model_fields)[:3])}")
        for key, child in self.items().items():
            if key not in model.model_fields:
                raise child.error(unknown("key", key, model.model_fields))
        try:
            # A text key without a value gets its default, the empty string.
            blank = {k for k, each in model.model_fields.items() if each.default == ""}
            return model.model_validate(
                {k: v for k, v in self.value.items() if v is not None or k not in blank}
            )
        except ValidationError as invalid:
            mistake = invalid.errors()[0]
            place = self
            for part in mistake["loc"]:
                place = place[part]
            reason = mistake["msg"].removeprefix("Value error, ")
            reason = reason.replace("Input should", "should").replace("Field required", "is needed")
            subject = f"'{mistake['loc'][0]}' " if mistake["loc"] else ""
            raise place.error(subject + reason) from None


def named_files(kind: str) -> dict[str, Path]:
    """The rule sets or the recipes that have a name: those of wxqa, and those of plugins."""
    own, of_plugins = _FOLDERS[kind]
    found = {path.stem: path for path in sorted(own.glob("*.yaml"))}
    owners = dict.fromkeys(found, "wxqa itself")
    for plugin in load_plugins():
        for path in sorted(plugin.folder.glob(f"{of_plugins}/*.yaml")) if plugin.folder else ():
            if found.setdefault(path.stem, path) != path:
                raise ConfigError(
                    f"{plugin} has a {kind} '{path.stem}', as has {owners[path.stem]}"
                )
            owners[path.stem] = str(plugin)
    return found


def find(kind: str, cited_by: Setting) -> Path:
    """The file that a setting names: by its name, or by a path from the citing file's folder."""
    reference: str | Path = cited_by.value
    names = named_files(kind)
    if reference in names:
        return names[str(reference)]
    path = Path(cited_by.path or ".").parent / reference
    if path.is_file():
        return path
    if path.suffix or len(Path(reference).parts) > 1:
        raise cited_by.error(f"there is no {kind} file '{path}'")
    raise cited_by.error(unknown(kind, str(reference), names))


def load_chain(kind: str, reference: str | Path, version: int) -> list[Setting]:
    """Load a file and those that it `extends`, each once and the most basic first."""
    chain: dict[Path, Setting] = {}

    def load(cited_by: Setting, descendants: tuple[Path, ...]) -> None:
        if not isinstance(cited_by.value, str | Path):
            raise cited_by.error(f"'extends' should name a {kind}, or list several")
        path = find(kind, cited_by)
        if len(descendants) > limits.CONFIG_DEPTH:
            raise cited_by.error(f"'extends' is {_TOO_DEEP}")
        if path.resolve() in descendants:
            raise cited_by.error(f"'extends' leads in a circle back to '{cited_by.value}'")
        if path.resolve() not in chain:
            document = load_yaml(path)
            require_version(document, kind, version)
            bases = document["extends"]
            for base in bases if isinstance(bases.value, list | None) else [bases]:
                load(base, (*descendants, path.resolve()))
            chain[path.resolve()] = document

    load(Setting(reference), ())
    return list(chain.values())


def require_version(document: Setting, kind: str, newest: int) -> None:
    """Raise an error for an unsupported version. A file without a version is version 1."""
    stated = document["version"]
    if stated.value is not None and str(stated.value) not in map(str, range(1, newest + 1)):
        raise stated.error(
            f"this wxqa reads {kind} files up to version {newest}, not {stated.value}"
        )


def read_stored_json(path: Path, kind: str, newest: int) -> dict[str, Any]:
    """Read a JSON file that wxqa wrote. Raise an error if its version is not supported."""
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise ConfigError(reason(error), str(path)) from None
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise ConfigError(
            f"not a {kind}: {getattr(error, 'msg', 'not JSON')}", str(path), line
        ) from None
    version = content.get("version") if isinstance(content, dict) else None
    if version not in range(1, newest + 1):
        raise ConfigError(
            f"not a {kind} of a version that this wxqa reads (up to {newest})", str(path)
        )
    return dict(content)


def read_config(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limits.CONFIG_BYTES + 1)
    except (OSError, ValueError) as error:
        raise ConfigError(reason(error), str(path)) from None
    if len(content) > limits.CONFIG_BYTES:
        raise ConfigError(f"too large: the limit is {limits.CONFIG_BYTES:,} bytes", str(path))
    return content


def _decoded(content: bytes, name: str) -> str:
    """Decode UTF-8 or UTF-16, and replace no-break spaces.

    Text pasted from a web page has such spaces, and YAML does not treat them as white space.
    """
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig").replace("\xa0", " ")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise ConfigError("not UTF-8 or UTF-16 text; save the file as UTF-8", name, line) from None


def load_yaml(path: Path) -> Setting:
    name = str(path)
    try:
        loader = _Loader(_decoded(read_config(path), name))
        root = loader.get_single_node()
        if root is None:
            raise ConfigError("the file is empty", name)
        return _Builder(loader, name).build(root, root.start_mark.line + 1, depth=0)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        advice = "; indent with spaces" if "'\\t'" in str(error.problem) else ""
        raise ConfigError(f"not valid YAML: {error.problem}{advice}", name, line) from None
    except yaml.YAMLError:
        raise ConfigError("not valid YAML: it holds a control character", name) from None
    except RecursionError:
        raise ConfigError(_TOO_DEEP, name) from None


class _Loader(yaml.SafeLoader):
    """Safe YAML in which `no`, `on` and `2020-01-01` stay text, and `1e3` is a number."""


_Loader.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in resolvers if not tag.endswith(("bool", "timestamp"))]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}
for _tag, _pattern, _firsts in (
    ("bool", r"^(?:true|True|TRUE|false|False|FALSE)$", "tTfF"),
    ("float", r"^[-+]?\d+\.?\d*[eE][-+]?\d+$", "-+0123456789"),
):
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(_pattern), list(_firsts))


@dataclass
class _Builder:
    loader: _Loader
    path: str
    built: int = 0

    def build(self, node: yaml.Node, line: int, depth: int) -> Setting:
        self.built += 1
        if self.built > limits.CONFIG_VALUES:
            raise ConfigError(
                f"too large: the limit is {limits.CONFIG_VALUES:,} values", self.path, line
            )
        if depth > limits.CONFIG_DEPTH:
            raise ConfigError(_TOO_DEEP, self.path, line)
        children: dict[Key, Setting] = {}
        if isinstance(node, yaml.SequenceNode):
            for position, item in enumerate(node.value):
                children[position] = self.build(item, item.start_mark.line + 1, depth + 1)
            return Setting([child.value for child in children.values()], self.path, line, children)
        if isinstance(node, yaml.MappingNode):
            for key, item in node.value:
                key_line = key.start_mark.line + 1
                if not isinstance(key, yaml.ScalarNode):
                    raise ConfigError("a key should be plain text", self.path, key_line)
                if key.value in children:
                    raise ConfigError(f"'{key.value}' is given twice", self.path, key_line)
                children[key.value] = self.build(item, key_line, depth + 1)
            values = {key: child.value for key, child in children.items()}
            return Setting(values, self.path, line, children)
        return self._scalar(node, line)

    def _scalar(self, node: yaml.Node, line: int) -> Setting:
        if len(node.value) > limits.CONFIG_VALUE_CHARACTERS:
            cause = f"too long: the limit is {limits.CONFIG_VALUE_CHARACTERS:,} characters a value"
            raise ConfigError(cause, self.path, line)
        try:
            return Setting(self.loader.construct_object(node), self.path, line)
        except (ValueError, KeyError, AttributeError):
            raise ConfigError(f"cannot read the value '{node.value}'", self.path, line) from None
