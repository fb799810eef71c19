import pytest

import qa
from fixtures.damage import delayed
from qa.batch.sources import find_sources
from qa.core.hints import Hints
from qa.core.weather import Weather
from tests.helpers import errors, found


@pytest.fixture(scope="module")
def sound(data, stations):
    swera = [source.read() for source in find_sources([data / "swera.zip"])]
    return [
        Weather(s.sky.site, s.sky.calendar, {"ghi": s.sky.ghi}, s.name) for s in stations
    ] + swera


def test_sound_clocks_raise_nothing(sound):
    assert [each.name for each in sound if found(each, select=["time-offset"])] == []


@pytest.mark.parametrize("minutes", [-60, 30, 90])
def test_injected_shifts_are_estimated(sound, minutes):
    for weather in sound:
        late = weather.with_columns({"ghi": delayed(weather.column("ghi"), minutes)})
        result = qa.check(late, select=["time-offset"])
        assert not result.passed, weather.name
        assert result.stats.time_offset_minutes == pytest.approx(minutes, abs=10), weather.name


def faulty(data, name):
    hints = Hints(sites=data / "stations" / "stations.tsv", label="end")
    (source,) = find_sources([data / "faults" / name], hints)
    return qa.check(source.read())


def test_a_stamp_convention_that_changes(data):
    (finding,) = (
        f for f in faulty(data, "golden_15min_stamp_change.csv").findings if f.rule == "time-offset"
    )
    assert [record["month"] for record in finding.records] == [11, 12, 1, 2, 3]
    assert "from 1 Apr 2020" in finding.message


def test_a_stalled_tracker_and_broken_closure(data):
    result = faulty(data, "cachoeira_paulista_2017_faulty.csv")
    by_month = result.flags().groupby(lambda time: time.month).mean()
    assert errors(result)["closure"] > 500
    assert by_month["stalled-tracker"].idxmax() in (1, 2)
    assert by_month.loc[3:7, "closure"].mean() > 3 * by_month.loc[8:11, "closure"].mean()
