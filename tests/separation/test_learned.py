import numpy as np
import pytest

import qa
from benchmarks.train_model import train
from fixtures.damage import delayed
from qa.models.separation.learned import WEIGHTS, learned
from qa.models.separation.measured import Measured
from tests.helpers import GREENSBORO, SOUND


@pytest.fixture(scope="module")
def year():
    return qa.read(SOUND).to_frame()


def cloud_ratio(frame, site=GREENSBORO):
    parts = qa.split(frame, site=site)
    return parts["dhi"].sum() / parts["ghi"].sum()


def test_the_weights_are_small():
    assert WEIGHTS.stat().st_size < 200_000


def test_it_never_looks_at_dni_or_dhi(year):
    blind = year.drop(columns=["dni", "dhi"])
    assert qa.split(blind, site=GREENSBORO).equals(qa.split(year, site=GREENSBORO))


@pytest.mark.parametrize("kept", [[], ["pressure"], ["relative_humidity"]])
def test_humidity_and_pressure_count_but_are_not_needed(year, kept):
    assert 0 < abs(cloud_ratio(year[["ghi", *kept]]) - cloud_ratio(year)) < 0.02


@pytest.mark.parametrize("minutes", [-45, 45])
def test_a_wrong_clock_is_not_taken_for_cloud(year, minutes):
    late = year.assign(ghi=delayed(year["ghi"], minutes))
    assert cloud_ratio(late) == pytest.approx(cloud_ratio(year), abs=0.03)


def test_one_day_alone_splits_much_as_within_its_year(year):
    alone = qa.split(year.loc["2005-06-01"], site=GREENSBORO)["dni"]
    assert alone.sum() == pytest.approx(
        qa.split(year, site=GREENSBORO)["dni"]["2005-06-01"].sum(), rel=0.1
    )


def test_training_is_seeded_and_learns():
    station = Measured.of(qa.read(SOUND))
    first, second = (train([station], networks=1, steps=400) for _ in range(2))
    assert first.to_json() == second.to_json()
    errors = {
        "ours": learned(station.sky, first),
        "erbs": qa.split(SOUND, model="erbs")["dni"].to_numpy(),
    }
    rmse = {
        name: np.sqrt(np.mean((dni - station.dni)[station.scored] ** 2))
        for name, dni in errors.items()
    }
    assert rmse["ours"] < rmse["erbs"]
