import numpy as np
import pvlib
import pytest

from qa.models.separation import Sky
from qa.physics.clean_sky import bird
from qa.physics.spreading import capped_and_spread
from tests.helpers import hours


def test_bird_agrees_with_pvlib():
    rng = np.random.default_rng(1)
    zenith, pressure, water = rng.uniform([0, 5e4, 0.02], [88, 1.05e5, 4], (200, 3)).T
    mass = pvlib.atmosphere.get_relative_airmass(zenith)
    theirs = pvlib.clearsky.bird(zenith, mass, 0.02, 0.015, water, 0.3, pressure, 1400)
    ours = bird(zenith, np.full(200, 1400.0), pressure, water)
    np.testing.assert_allclose(ours, [theirs["dni"], theirs["ghi"]], atol=0.01)


def clean(step="h", length=24, **columns):
    return Sky.of(hours(step=step, **{k: [v] * length for k, v in columns.items()})).clean


def test_vapour_lowers_the_ceiling_and_an_unknown_dew_point_does_not():
    humid, dry, unknown = (clean(temp_dew=each).dni_ceiling[12] for each in (25, -10, np.nan))
    assert humid + 50 < dry < unknown


def test_a_minute_has_room_for_cloud_edges_in_ghi_alone():
    hour, minute = clean(temp_dew=10), clean("1min", 1440, temp_dew=10)
    assert minute.ghi_ceiling[750] > 1.6 * hour.irradiance.ghi[12] > hour.ghi_ceiling[12]
    assert minute.dni_ceiling[750] == pytest.approx(hour.dni_ceiling[12], rel=0.01)


@pytest.mark.parametrize("seed", range(20))
def test_spreading_keeps_the_total_of_any_day_that_a_sky_can_give(seed):
    rng, sky = np.random.default_rng(seed), clean(temp_dew=15)
    ghi = sky.irradiance.ghi * rng.uniform(0, 2, 24)
    ghi *= rng.uniform(0.3, 1.2) * sky.irradiance.ghi.sum() / ghi.sum()
    spread = capped_and_spread(ghi, sky, np.ones(24, dtype=bool))
    assert spread.sum() == pytest.approx(ghi.sum())
    fits = ghi.sum() < sky.likely_ghi[sky.sun.cos_zenith > 0].sum()
    assert np.all(spread <= (sky.likely_ghi if fits else sky.ghi_ceiling) + 1e-9)
