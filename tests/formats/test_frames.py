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
