import pytest

import qa
from qa.batch.sources import find_sources
from qa.weather import Weather
from tests.helpers import errors


@pytest.mark.parametrize(("archive", "files"), [("cswd", 270), ("swera", 9), ("assorted", 39)])
def test_every_file_writes_back_byte_for_byte(data, archive, files):
    sources = find_sources([data / f"{archive}.zip"])
    assert len(sources) == files
    for source in sources:
        weather = source.read()
        assert weather.origin.render(weather, "note") == source.content(), source.name


def test_swera_has_no_solar_errors(data):
    for source in find_sources([data / "swera.zip"]):
        assert errors(qa.check(source.read())) == {}, source.name


def test_igawa_bounds_spare_measured_days(stations):
    flagged = tested = 0
    for station in stations:
        weather = Weather(
            station.sky.site, station.sky.calendar, {"ghi": station.sky.ghi, "dhi": station.dhi}
        )
        counts = qa.check(weather, select=["igawa-bounds"]).to_dict()["rules"]["igawa-bounds"]
        flagged, tested = flagged + counts["count"], tested + counts["tested"]
    assert tested > 9000
    assert flagged / tested <= 0.005
