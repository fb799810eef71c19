import sys

import pytest

from qa import extend
from qa.core import plugins
from qa.engine import ruleset
from qa.extensions import calling


@pytest.fixture(autouse=True)
def own_registries(monkeypatch):
    """What a test adds is gone after it."""
    registries = (extend.QUANTITIES, extend.STEPS, extend.MODELS, extend.FORMATS, calling._MODULES)
    before = [dict(each) for each in registries]
    monkeypatch.setattr(plugins, "_LOADER", plugins._PluginLoader())
    yield
    for registry, entries in zip(registries, before, strict=True):
        registry.clear()
        registry.update(entries)
    for name in [name for name in sys.modules if name.startswith("plugin_")]:
        del sys.modules[name]
    ruleset._load_built_in.cache_clear()


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lay a package out as pip would."""

    def install_package(name, code, files=()):
        package, metadata = f"plugin_{name}", f"plugin_{name}-2.0.dist-info"
        contents = {
            f"{package}/__init__.py": f"from qa import extend\n{code}",
            f"{metadata}/METADATA": f"Name: plugin-{name}\nVersion: 2.0\n",
            f"{metadata}/entry_points.txt": f"[wxqa.plugins]\n{name} = {package}\n",
            **{f"{package}/{path}": text for path, text in dict(files).items()},
        }
        for path, text in contents.items():
            (tmp_path / name / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name / path).write_text(text)
        monkeypatch.syspath_prepend(tmp_path / name)

    return install_package
