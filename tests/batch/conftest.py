import pytest

from tests.helpers import FAULTY, Epw, on


@pytest.fixture
def data_set(tmp_path, monkeypatch):
    """Six faulty fortnights under `set/`, with the working folder above them."""
    for month in range(1, 7):
        Epw(FAULTY).keep(on(month, 1, days=14)).save(tmp_path / "set" / f"{month}.epw")
    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)
    return tmp_path / "set"
