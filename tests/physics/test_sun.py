import numpy as np
import pandas as pd
import pvlib
import pytest

import qa
from qa.physics.sun import locate_sun, sun_over
from tests.helpers import hours

PLACES = [(31.4, 121.45), (-33.4, -70.8), (71.3, -156.8), (0, 179.9), (-78, 166.7), (90, 0)]


def spa_zenith(seconds, latitude, longitude):
    times = pd.to_datetime(seconds, unit="s", utc=True)
    return pvlib.solarposition.spa_python(times, latitude, longitude)["zenith"].to_numpy()


@pytest.mark.parametrize(("latitude", "longitude"), PLACES)
def test_position_is_within_a_twentieth_of_a_degree_of_spa(latitude, longitude):
    years = np.random.default_rng(1).uniform(-30, 130, 3000)  # 1940 to 2100
    seconds = np.round(years * 365.25 * 86400)
    ours = locate_sun(seconds, 1, latitude, longitude).zenith
    assert np.abs(ours - spa_zenith(seconds, latitude, longitude)).max() < 0.05


@pytest.mark.parametrize(("latitude", "longitude"), PLACES)
def test_hourly_mean_matches_spa_minute_by_minute(latitude, longitude):
    starts = 1_104_537_600 + 3600.0 * np.arange(0, 8760, 37)
    minutes = (starts[:, None] + np.arange(30, 3600, 60)).ravel()
    cosines = np.cos(np.radians(spa_zenith(minutes, latitude, longitude))).clip(0)
    ours = locate_sun(starts + 1800, 3600, latitude, longitude).cos_zenith
    np.testing.assert_allclose(ours, cosines.reshape(-1, 60).mean(axis=1), atol=3e-4)


@pytest.mark.parametrize(("date", "lit_hours"), [("2005-06-21", 24), ("2005-12-21", 0)])
def test_polar_day_and_night(date, lit_hours):
    weather = hours(date, qa.Site(78.2, 15.6, 1), ghi=[0] * 24)
    assert np.count_nonzero(sun_over(weather.calendar, weather.site).cos_zenith) == lit_hours


@pytest.mark.parametrize(
    ("longitude", "zone", "hour"),
    [(76, 8, 14), (-157.4, 14, 12), (82.5, 5.5, 11.5), (179, -12, 12)],
)
def test_noon_falls_where_longitude_and_zone_put_it(longitude, zone, hour):
    weather = hours("2005-04-15", qa.Site(20, longitude, zone), step="30min", ghi=[0] * 48)
    highest = np.argmax(sun_over(weather.calendar, weather.site).cos_zenith) / 2
    assert highest == pytest.approx(hour, abs=0.5)


def test_extraterrestrial_irradiance_follows_spa_distance():
    times = pd.date_range("2005", periods=73, freq="5D", tz="UTC")
    seconds = times.as_unit("s").astype("int64").to_numpy().astype(float)
    expected = pvlib.irradiance.get_extra_radiation(times, method="nrel")
    np.testing.assert_allclose(locate_sun(seconds, 60, 0, 0).dni_extra, expected, rtol=3e-4)
