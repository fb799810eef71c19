import pandas as pd
import pytest

import qa
from qa.batch.sources import find_sources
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


def test_igawa_bounds_spare_measured_days(data):
    flagged = tested = 0
    for row in pd.read_csv(data / "stations" / "stations.tsv", sep="\t").itertuples():
        frame = pd.read_csv(data / "stations" / f"{row.station}.csv", index_col=0, parse_dates=True)
        frame["dhi"] = frame["dhi"].fillna(frame.get("dhi_derived", frame["dhi"]))
        site = qa.Site(row.lat, row.lon, row.utc_offset, row.elevation_m)
        counts = qa.check(frame, site=site, label="end").to_dict()["rules"]["igawa-bounds"]
        flagged, tested = flagged + counts["count"], tested + counts["tested"]
    assert tested > 9000
    assert flagged / tested <= 0.005
