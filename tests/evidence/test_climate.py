"""The shipped climate, and the means that are compared with it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qa
from qa.evidence.climate import COEFFICIENTS, NAMES, climate_at, daily_ghi_extra
from qa.evidence.evidence import Evidence
from qa.evidence.monthly_means import daily_means
from tests.helpers import GREENSBORO, PVLIB_DATA, SOUND, hours

YEAR = qa.read(SOUND)
FRAME = YEAR.to_frame()[["temp_air", "temp_dew", "ghi", "wind_speed"]]


def amounts(frame):
    found = Evidence(qa.read(frame, site=GREENSBORO)).climate
    return np.array([found.variables[name].whole.amount for name in NAMES])


def test_the_file_is_small():
    assert COEFFICIENTS.stat().st_size < 3_000_000


@pytest.mark.parametrize("name", ["703165TY.csv", "723170TYA.CSV", "12839.tm2"])
def test_pvlibs_typical_years_from_alaska_to_florida(name):
    weather = qa.read(PVLIB_DATA / name)
    frame, climate = weather.to_frame(), climate_at(weather.site)
    assert climate.normal("temp_air").mean.mean() == pytest.approx(
        frame["temp_air"].mean(), abs=1.5
    )
    assert climate.normal("ghi").mean.mean() == pytest.approx(frame["ghi"].mean(), rel=0.12)


@given(st.floats(-90, 90), st.floats(-180, 180), st.floats(-1000, 9999))
def test_every_site_has_a_possible_climate(latitude, longitude, elevation):
    climate = climate_at(qa.Site(latitude, longitude, 0, elevation))
    for normal in map(climate.normal, NAMES):
        assert np.isfinite(normal.mean).all()
        assert normal.site_spread > 0
        assert (normal.month_spread > 0).all()
    assert (climate.normal("ghi").daily <= 1.001 * daily_ghi_extra(latitude)).all()


def test_the_date_line_is_no_edge():
    east, west = (climate_at(qa.Site(-16.8, each, 12)) for each in (179.999, -179.999))
    assert east.normal("temp_air").mean == pytest.approx(west.normal("temp_air").mean, abs=0.01)


def test_the_south_pole_has_its_summer_in_january_and_no_sun_in_june():
    climate = climate_at(qa.Site(-90, 0, 0, 2835))
    assert climate.normal("temp_air").mean[0] > climate.normal("temp_air").mean[6] + 25
    assert climate.normal("ghi").mean[5] == 0


def test_the_spread_is_wider_in_mountains_and_far_from_stations():
    iowa, alps, congo = (
        climate_at(qa.Site(*place, 0, 400)).normal("temp_air").site_spread
        for place in ((42, -93), (46.5, 8), (-1, 22))
    )
    assert min(alps, congo) > 1.3 * iowa


def test_daily_means_by_hand():
    means = daily_means(hours(temp_air=[10] * 12 + [20] * 12 + [15] * 20 + [np.nan] * 4))
    assert means.values["temp_air"] == pytest.approx([15, np.nan], nan_ok=True)
    assert means.values["daily_range"] == pytest.approx([10, np.nan], nan_ok=True)


def test_a_filler_is_a_gap():
    assert daily_means(hours(wind_speed=[-999] + [3] * 23)).values["wind_speed"] == [3]


def test_a_table_without_nights_has_the_same_ghi_and_no_mean_temperature():
    air, _, _, ghi, _ = amounts(FRAME[FRAME["ghi"] > 0])
    assert ghi == pytest.approx(amounts(FRAME)[3], abs=0.01)
    assert np.isnan(air)


def test_short_records_and_several_years_have_the_same_means():
    columns = {name: np.tile(FRAME[name], 3).repeat(4) for name in FRAME}
    found = Evidence(hours("2005-01-01", step="15min", **columns)).climate
    assert [found.variables[name].whole.amount for name in NAMES] == pytest.approx(amounts(FRAME))


@given(st.integers(0, 1000), st.floats(0, 0.1))
def test_scattered_gaps_do_not_move_the_means(seed, share):
    gaps = np.random.default_rng(seed).random(FRAME.shape) < share
    moved = np.abs(amounts(FRAME.mask(gaps)) - amounts(FRAME))
    assert (moved < [0.5, 0.06, 0.5, 0.05, 0.05]).all()
