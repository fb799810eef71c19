"""Finding and loading the packages that extend wxqa through the entry-point group wxqa.plugins.

Code that looks up a name that a plugin may add calls `load_plugins` first. So plugins are available
in every process, and a command that needs none does not load them.
"""

import sys
import threading
import traceback
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import NamedTuple

from qa.core.errors import ConfigError, WxqaError, is_out_of_memory

GROUP = "wxqa.plugins"


class Plugin(NamedTuple):
    name: str  # of its entry point
    distribution: str
    version: str
    module: str

    def __str__(self) -> str:
        return f"the plugin {self.name} ({self.distribution} {self.version})"

    @property
    def folder(self) -> Path | None:
        """The package's folder, which may hold rule sets and recipes; None for a single module."""
        module = sys.modules.get(self.module)
        has_folder = module and module.__package__ and module.__file__
        return Path(str(module.__file__)).parent if module and has_folder else None


class _PluginLoader:
    def __init__(self) -> None:
        self._lock = threading.RLock()  # a Dask worker has threads, and a plugin may call wxqa
        self._failure: str | None = None
        self.plugins: tuple[Plugin, ...] | None = None

    def load(self) -> tuple[Plugin, ...]:
        with self._lock:
            if self.plugins is None:
                entries = sorted(entry_points(group=GROUP), key=lambda entry: entry.name)
                self.plugins = tuple(map(_plugin_of, entries))
                self._failure = _first_failure(entries)
            if self._failure:
                raise ConfigError(self._failure)
            return self.plugins


_LOADER = _PluginLoader()


def load_plugins() -> tuple[Plugin, ...]:
    """Import the plugins once. A broken one raises an error on every call, so no run skips it."""
    return _LOADER.load()


def owner_of(module: str) -> str:
    """For messages: the plugin that a module belongs to, or else the module."""
    package = module.partition(".")[0]
    plugins = (each for each in _LOADER.plugins or () if each.module.partition(".")[0] == package)
    return str(next(plugins, f"the module {module}"))


def described(error: BaseException, module: str) -> str:
    """Describe an exception in one line, with its innermost frame in the package of `module`."""
    said = error.cause if isinstance(error, WxqaError) else f"{type(error).__name__}: {error}"
    package = module.partition(".")[0]
    places = [
        f"{Path(frame.f_code.co_filename).name}, line {line}"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if str(frame.f_globals.get("__name__")).partition(".")[0] == package
    ]
    said = " ".join(said.split())
    return f"{said} (at {places[-1]})" if places else said


def _plugin_of(entry: EntryPoint) -> Plugin:
    assert entry.dist
    module = entry.value.partition(":")[0].strip()
    return Plugin(entry.name, entry.dist.name, entry.dist.version, module)


def _first_failure(entries: list[EntryPoint]) -> str | None:
    for entry in entries:
        plugin = _plugin_of(entry)
        try:
            entry.load()
        except (Exception, SystemExit) as error:
            if is_out_of_memory(error):
                return f"{plugin} cannot be loaded: there is not enough memory"
            cure = f"correct it, or remove it with: pip uninstall {plugin.distribution}"
            return f"{plugin} cannot be loaded: {described(error, plugin.module)}; {cure}"
    return None
