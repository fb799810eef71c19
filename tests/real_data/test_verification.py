"""The gate on real files: random faults, short series, and repairs that are repeated."""

import zipfile
from collections import Counter

import numpy as np
import pytest

import qa
from benchmarks.faults.at_random import case_of
from tests.helpers import errors


def test_random_faults_are_seldom_made_worse(data):
    """A sample of the benchmark. It allows what chance would in so few cases."""
    outcomes = Counter(case_of((), seed)[2].outcome for seed in range(0, 24 * 12, 8))
    assert outcomes["harmed"] <= 1
    assert outcomes["hidden"] + outcomes["silent"] <= 6
    assert outcomes["restored"] >= 4


def test_three_polar_days_of_a_sound_year_stay_as_they_are(data):
    result = qa.repair(data / "cases" / "utqiagvik_three_days.epw")
    assert result.changes.empty
    assert "air-time-offset" not in errors(result.before)


def test_a_second_repair_of_a_polar_year_changes_nothing(data, tmp_path):
    with zipfile.ZipFile(data / "cases" / "whole_years.zip") as archive:
        path = archive.extract("made_svalbard.csv", tmp_path)
    site = qa.Site(78.9, 11.9, 1, 10)
    qa.repair(path, site=site).write(tmp_path / "once.csv")
    assert qa.repair(tmp_path / "once.csv", site=site).changes.empty


def test_in_igdg_ghi_is_computed_again_and_the_symmetric_columns_stay(data):
    """Its DNI and DHI are the same before and after noon, and its GHI is not."""
    before = qa.read(data / "assorted.zip" / "ITA_Ancona.161910_IGDG.epw")
    result = qa.repair(before)
    assert result.passed
    assert set(result.changes[result.changes["step"] == "restore"]["field"]) == {"ghi"}
    assert np.nansum(result.weather.column("ghi")) == pytest.approx(
        before.column("ghi").sum(), 0.01
    )
