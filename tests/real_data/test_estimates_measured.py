"""Estimates and ceilings against measured stations and published typical years."""

import re

import numpy as np
import pytest

import qa
from benchmarks.estimates import alternate_days, changed_sunlight, complete
from benchmarks.left_out import QUICK, never_seen
from benchmarks.stations import read_stations
from qa.batch.search import find_sources
from qa.physics.sun import sun_over
from tests.helpers import PVLIB_DATA


@pytest.fixture(scope="module")
def series(data, stations):
    pairs = zip(read_stations(data / "stations"), stations, strict=True)
    return {station.name: (complete(weather, station), station) for weather, station in pairs}


def test_no_measured_hour_that_closes_is_above_a_ceiling(series):
    for name, (weather, station) in series.items():
        flags = qa.check(weather, select=["ghi-ceiling", "dni-ceiling"]).flags()
        assert not flags[station.sound].any(axis=None), name


@pytest.mark.parametrize("name", ["burns", "desert_rock", "graaff_reinet", "south_pole"])
def test_auto_keeps_measured_hours_that_close(series, name):
    weather, station = series[name]
    assert changed_sunlight(weather)[station.sound].mean() <= 0.005


def test_auto_keeps_typical_years(data):
    sources = find_sources([data / "assorted.zip"])
    years = [each.read() for each in sources if re.search(r"TMY[23]|chicago", each.name)]
    years.append(qa.read(PVLIB_DATA / "703165TY.csv"))
    shares = [
        changed_sunlight(w)[sun_over(w.calendar, w.site).cos_zenith > 0].mean() for w in years
    ]
    assert len(shares) >= 10
    assert np.mean(shares) <= 0.002


def test_a_dusty_station_that_the_model_never_saw(series, stations):
    weather, station = series["navrongo"]
    with never_seen(station, stations, **QUICK):
        scores = alternate_days(weather, station)
    assert scores["Error over blind"] < 0.75
    assert 0.85 < scores["DNI held"] < 0.95
    assert 0.85 < scores["DHI held"] < 0.95
    assert scores["DNI total"] < 1
