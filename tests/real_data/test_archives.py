import pytest

import qa
from qa.batch.search import find_sources
from qa.core.weather import Weather
from tests.helpers import errors


@pytest.mark.parametrize(("archive", "files"), [("cswd", 270), ("swera", 9), ("assorted", 39)])
def test_every_file_writes_back_byte_for_byte(data, archive, files):
    sources = find_sources([data / f"{archive}.zip"])
    assert len(sources) == files
    for source in sources:
        weather = source.read()
        assert weather.origin.with_texts({}) == source.content(), source.name


def test_swera_has_no_solar_errors_and_keeps_its_radiation(data):
    for source in find_sources([data / "swera.zip"]):
        result = qa.repair(source.read())
        assert errors(result.before).keys() <= {"snow-in-warm-air", "wind-speed-range"}, source.name
        assert not result.changes["field"].isin(["ghi", "dni", "dhi"]).any(), source.name


def test_no_repair_of_the_assorted_files_adds_an_error_or_needs_a_second_go(data):
    for source in find_sources([data / "assorted.zip"]):
        result = qa.repair(source.read())
        assert errors(result.after).keys() <= errors(result.before).keys(), source.name
        assert qa.repair(result.weather).changes.empty, source.name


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
