"""Each model against its paper or a hand calculation, before the guard."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pvlib
import pytest

import qa
from qa.models.separation import MODELS, Sky
from tests.helpers import SOUND, hours

SIN_H = 0.6


def steady_sky(kt, solar_constant):
    """Three hours of 10 April (day 100) under a sun fixed at noon, at its mean distance."""
    three = np.ones(3)
    sun = SimpleNamespace(
        cos_zenith=SIN_H * three,
        zenith=53.130 * three,
        dni_extra=1366.1 * three,
        ghi_extra=1366.1 * SIN_H * three,
        solar_time=12 * three,
    )
    weather = hours("2005-04-10 11:00", ghi=kt * solar_constant * SIN_H * three)
    return Sky(
        weather.site,
        weather.calendar,
        sun,
        weather.column("ghi"),
        1e5 * three,
        three,
        three,
        three,
        "",
    )


@pytest.mark.parametrize(
    ("model", "solar_constant", "kt", "dni"),
    [
        ("gompertz", 1382, 0.4, 0.0714 * 1382),
        ("gompertz", 1382, 0.6, 0.333 * 1382),
        ("gompertz", 1382, 0.8, 0.698 * 1382),
        ("gompertz", 1382, 1.0, 0.995 * 1382),
        ("udagawa-kimura", 1382, 0.5, 1.60846 * 0.125 * 1382),
        ("udagawa-kimura", 1382, 0.8, 0.714 * 1382),
        ("watanabe", 1382, 0.5, 0.27915 * 0.5 / 0.72085 * 1382),
        ("watanabe", 1382, 0.7, 0.65319 * 0.3 / 0.34681 * 1382),
        ("iea", 1353, 0.2, 0),
        ("iea", 1353, 0.5, 378.5),
        ("iea", 1353, 0.9, 1000),
        ("reindl", 1353, 0.05, 0),
        ("reindl", 1353, 0.2, 0.2 * 1353 * (1 - 0.97658)),
        ("reindl", 1353, 0.5, 0.5 * 1353 * (1 - 0.6317)),
        ("reindl", 1353, 0.8, 0.8 * 1353 * (1 - 0.2796)),
        ("iea-oke", 1353, 0.35, 109.85 * 0.75572),
        ("iea-oke", 1353, 0.5, 378.5 * 0.6462),
        ("iea-oke", 1353, 0.7, 736.7 * 0.8689),
        ("iea-oke", 1353, 0.9, 1000 * 0.95058),
        ("reindl-oke", 1353, 0.15, 0.15 * 1353 * 0.01072 * 1.118),
        ("reindl-oke", 1353, 0.35, 0.35 * 1353 * 0.10595 * 1.5108),
        ("reindl-oke", 1353, 0.5, 249.15 * 0.9977),
        ("reindl-oke", 1353, 0.7, 0.7 * 1353 * 0.7181 * 0.8853),
        ("reindl-oke", 1353, 0.9, 0.9 * 1353 * 0.6718 * 1.0353),
        ("brl", 1366.1, 0.5, 683.05 * (1 - 0.67285)),  # the exponent is -0.72109
        ("engerer2", 1366.1, 0.5, 683.05 * (1 - 0.76732)),  # clear GHI 598.2; exponent -1.2059
        ("engerer2", 1366.1, 0.8, 1092.88 * (1 - 0.08646 - 0.04946)),  # brighter than clear
    ],
)
def test_values_by_hand(model, solar_constant, kt, dni):
    assert MODELS[model].estimate(steady_sky(kt, solar_constant))[1] == pytest.approx(dni, rel=2e-3)


@pytest.mark.parametrize(
    ("model", "cloud_ratio"),
    [
        ("erbs", 0.65915),  # Zhang's Eq. 6 at Kt = 0.5
        ("orgill-hollands", 1.557 - 1.84 * 0.5),
        ("boland", 1 / (1 + np.exp(7.997 * (0.5 - 0.586)))),
        ("louche", 1 - 0.19497 / 0.5),  # Oke's Eq. 16
        ("disc", 1 - (0.69542 - 0.52385) / 0.5),  # Maxwell's Knc - ΔKn at air mass 1.643
    ],
)
def test_pvlibs_models_get_the_right_inputs(model, cloud_ratio):
    sky = steady_sky(0.5, 1361.4)  # pvlib applies the sun's distance on day 100 itself
    assert MODELS[model].estimate(sky)[1] == pytest.approx(sky.dni_for(cloud_ratio)[1], rel=0.02)


def test_dirindex_returns_the_clear_sky_beam_under_its_own_clear_sky():
    weather = qa.read(SOUND)
    site, middles = weather.site, weather.index + pd.Timedelta("30min")
    place = pvlib.location.Location(site.latitude, site.longitude, altitude=site.elevation)
    clear = place.get_clearsky(middles, perez_enhancement=True)
    dni = qa.split(clear[["ghi"]], model="dirindex", site=site, label="middle")["dni"]
    assert (dni / clear["dni"])[clear["ghi"] > 400].median() == pytest.approx(1, abs=0.02)


def test_every_model_states_source_and_range(wxqa):
    listed = wxqa("models").out
    assert len(MODELS) == 17
    assert all(m.name in listed and m.source and m.valid in listed for m in MODELS.values())
