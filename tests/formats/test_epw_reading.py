import codecs
from datetime import timedelta

import numpy as np
import pandas as pd
import pvlib
import pytest

import qa
from qa.formats.registry import parse
from tests.helpers import FIELD, SOUND, Epw, at, on


def two_days():
    return Epw().keep(on(6, 1, days=2))


def test_values_and_times_agree_with_pvlib():
    theirs, site = pvlib.iotools.read_epw(SOUND)
    weather = qa.read(SOUND)
    ours = weather.to_frame()
    assert (weather.site.latitude, weather.site.utc_offset) == (site["latitude"], site["TZ"])
    assert (ours.index == theirs.index).all()
    for column in ("temp_air", "ghi", "dni", "dhi", "wind_speed", "ghi_infrared"):
        np.testing.assert_array_equal(ours[column], theirs[column])


def test_every_numeric_field_comes_from_its_own_place():
    epw = two_days()
    columns = [name for name in epw.weather().columns if name != "present_weather_codes"]
    epw.set(0, **{name: FIELD[name] / 100 for name in columns if name in FIELD})
    first = epw.weather().to_frame().iloc[0]
    assert len(columns) == 28
    assert all(first[name] == FIELD[name] / 100 for name in columns if name in FIELD)


@pytest.mark.parametrize(
    ("column", "text", "is_missing"),
    [
        ("temp_air", "99.9", True),
        ("ghi", "9999", True),
        ("ghi", "99999", True),
        ("ghi", "", True),
        ("total_sky_cover", "99", True),
        ("global_hor_illum", "999900", True),
        ("aerosol_optical_depth", ".999", True),
        ("zenith_luminance", "9999", True),
        ("zenith_luminance", "99990", True),
        ("zenith_luminance", "25000", False),
        ("snow_depth", "899", False),
    ],
)
def test_missing_codes(column, text, is_missing):
    assert np.isnan(two_days().set(5, **{column: text}).weather().column(column)[5]) == is_missing


def test_mixed_years_keep_their_order_and_stay_neighbours():
    epw = Epw().set(range(at(2, 1)), year=1999).set(range(at(2, 1), at(3, 1)), year=1984)
    calendar = epw.weather().calendar
    assert calendar.is_regular
    assert (len(calendar.groups("day")), len(calendar.groups("month"))) == (365, 12)


@pytest.mark.parametrize("year", [2004, 2005])
def test_a_leap_day_is_read_whatever_the_year_says(year):
    weather = Epw().with_leap_day().fill(year=year).weather()
    assert weather.calendar.is_regular
    assert weather.calendar.label(at(3, 1)) == "29 Feb 01:00"


def test_a_part_year_may_run_over_new_year():
    weather = Epw().keep([*on(12, 30, days=2), *on(1, 1, days=2)]).weather()
    assert weather.calendar.is_regular


def test_consecutive_years_are_told_apart():
    epw = Epw()
    epw.rows += Epw().fill(year=2006).rows
    calendar = epw.weather().calendar
    assert calendar.is_regular
    assert len(calendar.groups("month")) == 24


@pytest.mark.parametrize("minute", [0, 30, 60])
def test_the_minute_of_an_hourly_file_changes_nothing(minute):
    assert two_days().fill(minute=minute).weather().index[0] == pd.Timestamp(
        "2005-06-01 00:00-05:00"
    )


@pytest.mark.parametrize(
    "minutes", [(15, 30, 45, 60), (0, 15, 30, 45), (15, 30, 45, 0), (0, 0, 0, 0)]
)
def test_four_records_an_hour(minutes):
    weather = two_days().subdivided(minutes).weather()
    assert weather.interval == timedelta(minutes=15)
    assert weather.calendar.is_regular
    assert weather.calendar.label(0) == "1 Jun 00:15"


def test_a_gap_within_an_hour_does_not_move_the_records_after_it():
    epw = two_days().subdivided((15, 30, 45, 60))
    del epw.rows[5]
    assert epw.weather().calendar.label(5) == "1 Jun 01:45"


@pytest.mark.parametrize(
    ("city", "encoding"),
    [
        ("São Paulo", "latin-1"),
        ("Zürich", "utf-8"),
        ("上海", "gbk"),
        ("東京", "shift_jis"),
        ("Å", "cp1252"),
    ],
)
def test_names_in_any_usual_encoding(city, encoding):
    assert two_days().locate(city=city).weather(encoding=encoding).site.name == city


def test_a_comma_in_the_name_and_a_byte_order_mark():
    content = codecs.BOM_UTF8 + two_days().locate(city='"Greensboro, Airport"').bytes()
    assert parse(content, "x.epw").site.longitude == -79.95


@pytest.mark.parametrize(
    ("damage", "line", "cause"),
    [
        (lambda epw: epw.set(3, ghi="12x"), 12, r"field 14 \(ghi\) is '12x', not a number"),
        (lambda epw: epw.set(3, dni="inf"), 12, "not a number"),
        (lambda epw: epw.set(0, year="Year"), 9, "not a number"),
        (lambda epw: epw.set(3, ghi="12,5"), 12, "stray comma"),
        (lambda epw: epw.set(3, month=13), 12, "the month is 13"),
        (lambda epw: epw.set(3, day=31), 12, "Jun has no day 31"),
        (lambda epw: epw.set(3, hour=25), 12, "the hour is 25"),
        (lambda epw: epw.rows[-1].__delitem__(slice(12, None)), 56, "cut short"),
        (lambda epw: epw.locate(latitude=136), 1, "latitude 136 is outside -90 to 90"),
        (lambda epw: epw.locate(longitude="80W"), 1, "the longitude '80W' is not a number"),
        (lambda epw: epw.header.pop(0), 1, "no LOCATION line"),
        (lambda epw: epw.rows.clear(), 8, "no records"),
    ],
)
def test_bad_input_names_file_line_and_cause(damage, line, cause):
    epw = two_days()
    damage(epw)
    with pytest.raises(qa.ReadError, match=f"^test.epw:{line}: .*{cause}"):
        epw.weather()


def test_an_absent_file(tmp_path):
    with pytest.raises(qa.ReadError, match="no such file"):
        qa.read(tmp_path / "none.epw")
