"""The rules over a data set, on the eastern provinces of CSWD."""

import zipfile

import pytest

import qa
from tests.helpers import Epw

PROVINCES = ("Anhui", "Hebei", "Henan", "Hubei", "Jiangsu", "Jiangxi", "Shandong", "Zhejiang")


def test_three_planted_faults_are_found_and_few_others_flagged(data, tmp_path):
    with zipfile.ZipFile(data / "cswd.zip") as archive:
        names = [name for name in archive.namelist() if name[4:].startswith(PROVINCES)]
        archive.extractall(tmp_path, names)
    paths = {name.split(".")[1]: tmp_path / name for name in names}
    dim, warm, copy = Epw(paths["Bengbu"]), Epw(paths["Zhengzhou"]), Epw(paths["Nanjing"])
    for name in ("ghi", "dni", "dhi"):
        dim.put(name, 0.7 * dim.column(name)).save(paths["Bengbu"])
    warm.put("temp_air", warm.column("temp_air") + 6, 1).save(paths["Zhengzhou"])
    copy.rows = Epw(paths["Hefei"]).rows
    copy.save(paths["Nanjing"])

    result = qa.check_many(tmp_path, select=["unlike-neighbours", "copied-data"], jobs=1)
    found = {file.path.split(".")[-3]: [each.rule for each in file.findings] for file in result}
    assert found.pop("Bengbu") == found.pop("Zhengzhou") == ["unlike-neighbours"]
    assert found.pop("Nanjing") == found.pop("Hefei") == ["copied-data"]
    assert sum(map(bool, found.values())) / len(found) == pytest.approx(0, abs=0.1)
