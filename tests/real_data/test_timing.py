import pytest

import qa
from fixtures.damage import delayed
from qa.batch.search import find_sources
from qa.core.weather import Weather
from tests.helpers import found


@pytest.fixture(scope="module")
def sound(data, stations):
    swera = [source.read() for source in find_sources([data / "swera.zip"])]
    only_ghi = [Weather(w.site, w.calendar, {"ghi": w.column("ghi")}, w.name) for w in swera]
    return [
        Weather(s.sky.site, s.sky.calendar, {"ghi": s.sky.ghi}, s.name) for s in stations
    ] + only_ghi


def test_sound_clocks_raise_nothing(sound):
    assert [each.name for each in sound if found(each, select=["time-offset"])] == []


@pytest.mark.parametrize("minutes", [-60, 30, 90])
def test_injected_shifts_are_estimated(sound, minutes):
    # At the pole the sun stays at one height all day, so it shows no clock.
    for weather in (each for each in sound if abs(each.site.latitude) < 89):
        late = weather.with_columns({"ghi": delayed(weather.column("ghi"), minutes)})
        result = qa.check(late, select=["time-offset"])
        assert not result.passed, weather.name
        assert result.stats.time_offset_minutes == pytest.approx(minutes, abs=10), weather.name
