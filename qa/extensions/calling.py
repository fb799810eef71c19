"""Taking in a plugin's function and calling it, so that each of its faults names the plugin."""

import inspect
import re
from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any

import numpy as np

from qa.core.arrays import Floats
from qa.core.errors import ConfigError, WxqaError, is_out_of_memory
from qa.core.plugins import described, owner_of

_NAME = re.compile(r"[A-Za-z][\w.-]*")
_MODULES: dict[tuple[str, str], str] = {}  # that added each extension, by its kind and name


@dataclass(frozen=True)
class Extension:
    kind: str
    name: str
    function: Callable[..., Any]

    def __str__(self) -> str:
        return f"the {self.kind} {self.name} of {owner_of(self.module)}"

    @property
    def module(self) -> str:
        return self.function.__module__

    @property
    def summary(self) -> str:
        """The first paragraph of its docstring."""
        return " ".join((inspect.getdoc(self.function) or "").partition("\n\n")[0].split())

    def claim_name(self, taken: Container[str]) -> None:
        """A module may add a name again, as when a notebook's cell is run twice."""
        key = (self.kind, self.name)
        if self.name in taken and _MODULES.get(key) != self.module:
            owner = owner_of(_MODULES[key]) if key in _MODULES else "wxqa itself"
            raise ConfigError(f"{owner} already has a {self.kind} '{self.name}'; rename yours")
        _MODULES[key] = self.module

    def call(self, weather: str, *arguments: object, **options: object) -> Any:
        """`weather` is the name of the series that it works on."""
        try:
            return self.function(*arguments, **options)
        except Exception as error:
            if is_out_of_memory(error) or isinstance(error, WxqaError):
                raise
            raise self.error(f"failed: {described(error, self.module)}", weather) from error

    def error(self, cause: str, weather: str) -> WxqaError:
        return WxqaError(f"{self} {cause}", weather)

    def as_floats(self, result: object, length: int, weather: str) -> Floats:
        """One number stands for all records. Infinity becomes unknown."""
        wanted = f"should give one number, or one for each of the {length:,} records"
        if result is None:
            raise self.error(f"{wanted}, but gave None", weather)
        try:
            values = np.asarray(result, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise self.error(f"{wanted}: {error}", weather) from None
        if values.shape not in ((), (length,)):
            raise self.error(f"{wanted}, but gave an array of shape {values.shape}", weather)
        return np.where(np.isfinite(values), values, np.full(length, np.nan))


def require_name(kind: str, name: object) -> None:
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise ConfigError(f'a {kind} needs a name without spaces, as in @{kind}("my_name")')
