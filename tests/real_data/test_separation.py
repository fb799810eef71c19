import pytest

import qa
from benchmarks.left_out import QUICK, never_seen
from qa.models.separation import MODELS
from qa.models.separation.fitting import calibrate
from qa.models.separation.scoring import Scoreboard

# DNI RMSE in W/m² from an independent implementation, on 14 of these stations.
INDEPENDENT = {
    "dirint": 83,
    "dirindex": 86,
    "disc": 92,
    "gompertz": 94,
    "reindl": 94,
    "erbs": 94,
    "udagawa-kimura": 96,
    "louche": 99,
    "watanabe": 103,
    "iea-oke": 108,
    "iea": 119,
    "reindl-oke": 140,
}
ADDED_SINCE = ("navrongo", "sunyani", "graaff_reinet", "south_pole")


def rmse(stations, *models):
    return {s.model.name: s.overall.dni_rmse for s in Scoreboard(stations, models).scores}


def test_scores_agree_with_an_independent_implementation(stations):
    older = [each for each in stations if each.name not in ADDED_SINCE]
    assert rmse(older, *map(MODELS.get, INDEPENDENT)) == pytest.approx(INDEPENDENT, rel=0.07)


def test_the_default_model_beats_dirint_at_a_station_that_it_never_saw(stations):
    (qiqihar,) = (each for each in stations if each.name == "qiqihar")
    with never_seen(qiqihar, stations, **QUICK):
        errors = rmse([qiqihar], MODELS["wxqa"], MODELS["dirint"])
    assert errors["wxqa"] < 0.82 * errors["dirint"]


def test_lhasa_keeps_its_clear_sky(cswd):
    parts = qa.split(cswd("Lhasa"))
    assert parts["dhi"].sum() / parts["ghi"].sum() < 0.36


def test_calibration_helps_the_iea_model_at_every_station(stations):
    for station in stations:
        fit = calibrate([station], "oke", "iea")
        assert fit.left_out.dni_rmse < fit.before.dni_rmse, station.name
