import numpy as np
import pvlib
import pytest

from qa.physics import atmosphere, igawa


def test_air_mass_matches_pvlib_and_is_unknown_at_night():
    zenith = np.array([0.0, 45, 80, 89.5])
    expected = pvlib.atmosphere.get_relative_airmass(zenith, "kastenyoung1989")
    np.testing.assert_allclose(atmosphere.air_mass(zenith), expected, rtol=1e-6)
    assert np.isnan(atmosphere.air_mass(np.array([100.0]))).all()


def test_igawa_indices_by_hand():
    # At air mass 2: 0.84 * 683.5 * exp(-0.135) = 501.64, and Ces = 0.15235.
    mass = np.array([2.0])
    assert igawa.clear_sky_index(np.array([400.0]), mass) == pytest.approx(400 / 501.64, rel=1e-4)
    assert igawa.cloudless_index(np.array([0.3]), mass) == pytest.approx(0.7 / 0.84765, rel=1e-4)


def test_rayleigh_floor_by_hand():
    # 104.65 - 177.075 + 141.0875 - 56.95 + 8.9953 + 0.046725 * 0.5 * 1000
    floor = atmosphere.rayleigh_diffuse(np.array([0.5]), np.array([100_000.0]))
    assert floor == pytest.approx(44.070, abs=1e-3)


def test_pressure_that_cannot_be_right_gives_way_to_the_standard_one():
    usable = atmosphere.usable_pressure(np.array([61_300, 613, np.nan]), elevation=4000)
    np.testing.assert_allclose(usable, [61_300, 61_640, 61_640], atol=1)  # ASHRAE's table
