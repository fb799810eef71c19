"""The table of days, the measures on made days whose values are known, and their windows."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from qa.evidence.evidence import Evidence
from qa.evidence.hours import Grid, highest_around
from qa.evidence.measures import MEASURES, daily_values
from qa.evidence.scales import fitted_scales, window_means
from tests.helpers import Epw, hours

BY_KEY = {each.key: each for each in MEASURES}
SOMETIMES_MISSING = st.one_of(st.just(np.nan), st.floats(-5, 5))


def measured(key, weather):
    grid = Grid(weather.calendar, weather.site)
    return daily_values(weather, grid, grid, [BY_KEY[key]])[BY_KEY[key]]


def test_the_fitted_file_has_each_measure_once():
    assert sorted(fitted_scales().by_measure) == sorted(each.key for each in MEASURES)


def test_quarter_hours_are_averaged_and_absent_days_keep_their_row():
    weather = hours(step="15min", temp_air=np.arange(3 * 96.0))
    weather = weather.at(np.r_[0:96, 192:288])
    table = Grid(weather.calendar, weather.site).table(weather.column("temp_air"))
    assert table[0, :2].tolist() == [1.5, 5.5]
    assert np.isnan(table[1]).all()
    assert table[2, 0] == 193.5


def test_a_day_that_is_cut_off_has_its_share_of_hours_at_the_ceiling():
    day = np.minimum(np.r_[0:12, 12:0:-1], 9.0)  # 9, 10, 11, 12, 11, 10 and 9 become 9
    assert measured("temp_air:at_ceiling", hours(temp_air=np.tile(day, 3)))[1] == 7 / 24


def test_the_smallest_step_is_that_of_the_rounding():
    day = 2.5 * np.round(10 * np.sin(np.arange(24) * np.pi / 12) / 2.5)
    found = measured("temp_air:smallest_step", hours(temp_air=np.tile(day, 3)))
    assert np.exp(found) == pytest.approx(2.5)


def test_a_direction_turns_the_short_way_round():
    """From 350° to 10° and back, each turn is 20°, and each bend 40°."""
    found = measured("wind_direction:bends", hours(wind_direction=np.tile([350.0, 10.0], 36)))
    assert np.exp(found[1]) == pytest.approx(40, abs=0.3)


def test_humidity_over_ice_is_no_error():
    """Air at -20 °C that is saturated over ice has a dew point of -22.2 °C.

    By the Magnus formulas: 1.033 hPa over ice at -20 °C, and over water at -22.2 °C.
    """
    wave = np.tile(np.linspace(-0.1, 0.1, 24), 2)
    weather = hours(temp_air=wave - 20, temp_dew=wave - 22.2, relative_humidity=100 - wave**2)
    bias = np.sinh(measured("temp_air+temp_dew+relative_humidity:bias", weather))
    assert bias == pytest.approx(0, abs=1)


@given(arrays(float, st.integers(1, 40), elements=SOMETIMES_MISSING), st.integers(1, 20))
def test_window_means_are_those_of_a_loop(residuals, days):
    for day, found in enumerate(window_means(residuals, days)):
        window = residuals[max(day - days // 2, 0) : day - days // 2 + days]
        known = window[~np.isnan(window)]
        expected = known.sum() / np.sqrt(len(known) * days) if len(known) >= days / 2 else np.nan
        assert found == pytest.approx(expected, nan_ok=True, abs=1e-9)


@given(arrays(float, st.integers(1, 12), elements=SOMETIMES_MISSING), st.integers(1, 6))
def test_the_highest_around_is_that_of_a_loop(daily, days):
    expected = [np.fmax.reduce(daily[max(d - days, 0) : d + days + 1]) for d in range(len(daily))]
    np.testing.assert_array_equal(highest_around(daily, days), expected)


def test_kept_residuals_equal_new_ones_after_a_change():
    evidence = Evidence(Epw().weather())
    evidence.residuals(MEASURES)
    changed = evidence.weather.with_columns({"temp_dew": evidence.weather.column("temp_dew") - 3})
    kept, new = (
        each.residuals(MEASURES) for each in (evidence.of_changed(changed), Evidence(changed))
    )
    assert kept.keys() == new.keys()
    for measure in new:
        np.testing.assert_allclose(kept[measure], new[measure], err_msg=measure.key)
