import gc
import os
import zipfile
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from benchmarks.stations import read_stations
from qa.cli import main
from qa.models.separation.measured import Measured

gc.set_threshold(50_000)  # as in the command itself
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test that needs real data, EnergyPlus or a browser is a long one."""
    for item in items:
        if {"data", "browser"} & set(item.fixturenames) or item.path.parent.name == "energyplus":
            item.add_marker(pytest.mark.long)


@pytest.fixture(autouse=True, scope="session")
def own_cache(tmp_path_factory):
    """Tests leave no notes in the cache of the user who runs them."""
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))
    # Matplotlib would otherwise list the fonts again.
    os.environ.setdefault("MPLCONFIGDIR", str(Path.home() / ".cache" / "matplotlib"))


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def wxqa(capsys):
    """Run the command in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Run(stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    def write_text(text, name="config.yaml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write_text


@pytest.fixture(scope="session")
def data():
    """The folder of real files, which may not be redistributed."""
    if not os.environ.get("WXQA_DATA"):
        pytest.skip("WXQA_DATA does not name a folder of real data")
    return Path(os.environ["WXQA_DATA"])


@pytest.fixture(scope="session")
def cswd(data, tmp_path_factory):
    """Unpack one city's CSWD file."""
    folder = tmp_path_factory.mktemp("cswd")

    def unpack(city):
        with zipfile.ZipFile(data / "cswd.zip") as archive:
            (name,) = (name for name in archive.namelist() if f".{city}." in name)
            return Path(archive.extract(name, folder))

    return unpack


@pytest.fixture(scope="session")
def stations(data):
    return [Measured.of(each, each.site.name) for each in read_stations(data / "stations")]
