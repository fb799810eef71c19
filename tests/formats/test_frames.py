import pandas as pd
import pvlib
import pytest

import qa
from tests.helpers import FAULTY, GREENSBORO, SOUND, found


def test_pvlibs_frame_gives_the_solar_findings_of_the_file():
    frame, site = pvlib.iotools.read_epw(FAULTY)
    from_frame, from_file = found(frame, site=site), found(FAULTY)
    assert {r: f.count for r, f in from_frame.items()} == {r: f.count for r, f in from_file.items()}


@pytest.mark.parametrize(("label", "minutes"), [("start", 0), ("middle", 30), ("end", 60)])
def test_labels_and_zones(label, minutes):
    weather = qa.read(SOUND)
    frame = weather.to_frame().tz_convert("Asia/Tokyo").shift(minutes, freq="min")
    read = qa.read(frame, site=GREENSBORO, label=label)
    assert (read.calendar.start == weather.calendar.start).all()
    assert (read.to_frame().index == frame.index).all()


def test_the_users_frame_is_left_alone():
    frame = qa.read(FAULTY).to_frame()
    copy = frame.copy()
    qa.repair(frame, site=GREENSBORO)
    pd.testing.assert_frame_equal(frame, copy)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda frame: frame.tz_localize(None), "time zone"),
        (lambda frame: frame.add_prefix("x"), "no column has a known name"),
        (lambda frame: frame.assign(ghi="many"), "column 'ghi' is not numeric"),
        (lambda frame: frame.assign(ghi=float("inf")), "infinite"),
        (lambda frame: frame.iloc[::24], "24 hours apart"),
        (lambda frame: frame.iloc[:1], "two different times"),
    ],
)
def test_frames_that_cannot_be_understood(change, cause):
    with pytest.raises(qa.ReadError, match=cause):
        qa.read(change(qa.read(SOUND).to_frame()), site=GREENSBORO)


PLACE = {"latitude": 36.1, "longitude": -79.95}
METADATA = {
    "TMY3, TMY2, SOLRAD, SolarAnywhere": PLACE | {"altitude": 273, "TZ": -5},
    "NSRDB": PLACE | {"altitude": 273, "Time Zone": 0, "Local Time Zone": -5, "City": "-"},
    "NSRDB with its own names": {"Latitude": 36.1, "Longitude": -79.95, "Elevation": 273},
    "BSRN, CAMS, NASA POWER, Solargis": PLACE | {"altitude": 273},
    "SURFRAD": PLACE | {"longitude": 79.95, "elevation": 273, "tz": "UTC", "surfrad_version": 1},
    "PVGIS CSV": {"inputs": PLACE | {"elevation": 273}},
    "PVGIS JSON": {"inputs": {"location": PLACE | {"elevation": 273}}},
}


@pytest.mark.parametrize("reader", METADATA)
def test_the_metadata_of_each_pvlib_reader_is_a_site(reader):
    frame = pd.DataFrame({"ghi": 0}, pd.date_range("2020", periods=3, freq="h", tz="UTC"))
    assert qa.read(frame, site=METADATA[reader]).site == qa.Site(36.1, -79.95, -5, 273)


def test_metadata_without_a_zone_takes_the_standard_time_of_the_index():
    index = pd.date_range("2020-07-01", periods=3, freq="h", tz="Europe/Madrid")
    weather = qa.read(pd.DataFrame({"ghi": 0}, index), site={"latitude": 40, "longitude": -4})
    assert weather.site.utc_offset == 1
    assert "taken as UTC+1" in weather.reading.notes[0]


@pytest.mark.parametrize("site", [{"latitude": 1}, PLACE | {"latitude": "north"}, (36.1, -79.95)])
def test_metadata_that_is_no_site(site):
    frame = pd.DataFrame({"ghi": 0}, pd.date_range("2020", periods=3, freq="h", tz="UTC"))
    with pytest.raises(qa.ConfigError, match="latitude"):
        qa.read(frame, site=site)
