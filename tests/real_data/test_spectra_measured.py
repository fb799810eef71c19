"""The limits are the figures of docs/spectra.md with a margin. Soga (2011) reports under 10%."""

import pandas as pd
import pytest

from benchmarks import granada, spectra
from qa.models.spectral.coefficients import shipped


@pytest.fixture(scope="module")
def measured(data):
    return granada.read(data / "spectra")


@pytest.fixture(scope="module")
def possible():
    return granada.possible_spectra(shipped())


@pytest.fixture(scope="module")
def daylight(measured, possible):
    return granada.nearest(measured, possible).between(granada.DAYLIGHT_FROM)


def test_the_shapes_measured_in_granada(daylight):
    assert len(daylight.measured) == 1549
    assert daylight.error() < 0.048
    assert daylight.between(500).error() < 0.033
    assert daylight.error(granada.INFRARED) < 0.083


def test_no_wavelength_is_far_off_in_granada(daylight):
    assert max(abs(daylight.bias(nm, nm)) for nm in granada.CHANNELS) < 0.05
    assert abs(daylight.bias(900, 1100)) < 0.02


def test_shorter_wavelengths_predict_the_infrared_in_granada(measured, possible):
    pairs = granada.nearest(measured, possible, ~granada.INFRARED)
    assert pairs.between(granada.DAYLIGHT_FROM).error(granada.INFRARED) < 0.107


def test_the_shapes_measured_in_singapore(data):
    errors = pd.DataFrame(spectra.singapore(data / "spectra"), columns=["sky", "ours", "theirs"])
    assert len(errors) == 27
    assert (errors["ours"] ** 2).mean() ** 0.5 < 0.07
    assert ((errors["ours"] ** 2).groupby(errors["sky"]).mean() ** 0.5).max() < 0.085
