import json
import re

import numpy as np
import pandas as pd
import pytest

import qa
from tests.helpers import SOUND, found
from tests.tables import (
    COLUMNS,
    OPTIONS,
    OTHER_FORMS,
    SITE,
    TEXT_FORMS,
    as_bytes,
    headed,
    inserted,
    sample,
    table,
    workbook,
)

FORMS = TEXT_FORMS | OTHER_FORMS


@pytest.fixture
def read(tmp_path):
    def read_table(content, site=SITE, **mapping):
        (tmp_path / "station.csv").write_bytes(as_bytes(content))
        return qa.read(tmp_path / "station.csv", mapping={"site": site} | mapping)

    return read_table


def assert_same(weather, frame):
    assert weather.index.tz_localize(None).tolist() == frame.index.tolist()
    assert list(weather.columns) == list(frame)
    np.testing.assert_allclose(weather.to_frame(), frame, atol=1e-6)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_weather(form, read):
    assert_same(read(FORMS[form](sample())), sample())


@pytest.mark.parametrize("minutes", [1, 10, 15, 30])
def test_an_energy_is_that_of_one_record(minutes, read):
    index = pd.date_range("2005-06-11", periods=200, freq=f"{minutes}min")
    weather = read(table(pd.DataFrame({"GHI (Wh/m2)": 5.0}, index=index), minutes=minutes))
    assert weather.interval.total_seconds() == 60 * minutes
    assert weather.index[0].hour == weather.index[0].minute == 0
    np.testing.assert_allclose(weather.column("ghi"), 5 * 60 / minutes)


@pytest.mark.parametrize(
    "code", ["", "-999", "-9999.9", "9999", "NaN", "n/a", "#DIV/0!", "--", "///"]
)
def test_missing_codes(code, read):
    frame = sample().astype(object)
    frame.iloc[12, 0] = code
    weather = read(table(frame))
    assert np.flatnonzero(np.isnan(weather.column("ghi"))).tolist() == [12]
    assert (f"Taken as missing: {code}." in weather.reading.notes) == code[-1:].isdigit()


def test_a_value_that_looks_like_a_code_stays_unless_it_is_listed(read):
    frame = sample().astype(object)
    frame.iloc[12:15, 0] = [999, 99.9, "down"]
    assert read(table(frame), missing="down").column("ghi")[12:14].tolist() == [999, 99.9]
    assert np.isnan(read(table(frame), missing=[999, "down"]).column("ghi")[12])


@pytest.mark.parametrize("step", ["h", "15min"])
def test_a_clock_with_daylight_saving_time(step, read):
    index = pd.date_range("2021-03-01", "2021-12-01", freq=step, tz="America/New_York")
    text = table(pd.DataFrame({"ghi": 0}, index=index), minutes=0)
    weather = read(text, time={"zone": "America/New_York"})
    assert weather.index.tz_convert("UTC").tolist() == index.tz_convert("UTC").tolist()
    assert {"calendar-gap", "duplicate-record"} <= found(read(text)).keys()


def test_a_year_that_skips_29_february_stays_whole_in_another_zone(read):
    index = pd.date_range("2008-02-26", "2008-03-04", freq="h")
    frame = pd.DataFrame({"ghi": 0}, index=index[index.day != 29])
    for zone in (-5, 8):
        weather = read(table(frame, "%Y-%m-%dT%H:%MZ", "start", 0), SITE | {"utc_offset": zone})
        assert "calendar-gap" not in found(weather)


@pytest.mark.parametrize(
    "titles",
    [
        ["# Latitude: 36.1 N", "# Longitude: 79.95 W", "# Elevation (m): 273", "# Time zone: -5"],
        ["Latitude: 36°06'00\" N", "Longitude: 79°57' W", "Altitude: 273 m", "TZ: EST"],
        ["lat,36.1", "lon,-79.95", "altitude,273", "tz,-5"],
        ["Source,City,Latitude,Longitude,Time Zone,Elevation", "SAM,-,36.1,-79.95,-5,273"],
    ],
)
def test_the_site_may_stand_above_the_header(titles, read):
    weather = read(inserted(table(sample()), 1, *titles), site={})
    assert weather.site == qa.Site(**SITE)
    assert_same(weather, sample())


def test_a_site_table_from_a_spreadsheet(tmp_path):
    (tmp_path / "stations.csv").write_text("Station;Lat;Lon;TZ\nZürich;47,4;8,5;1\n", "cp1252")
    (tmp_path / "Zürich 2005.csv").write_text(table(sample()))
    site = qa.read(tmp_path / "Zürich 2005.csv").site
    assert (site.name, site.latitude, site.longitude, site.utc_offset) == ("Zürich", 47.4, 8.5, 1)


def test_all_that_is_assumed_is_said(read, wxqa, tmp_path):
    frame = sample().assign(pressure=984.0, battery=12)
    weather = read(table(frame), {key: SITE[key] for key in SITE if key != "elevation"})
    assert weather.column("pressure")[0] == 98400
    assert weather.site.elevation == 250  # 984 hPa in the standard atmosphere is 246 m
    said = " ".join(weather.reading.notes)
    for words in ("hPa for pressure", "'battery'", "UTC-05:00", "as the end of", "250 m"):
        assert words in said
    command = ("check", tmp_path / "station.csv", *OPTIONS)
    assert "hPa for pressure" in wxqa(*command).out
    assert "hPa for pressure" in wxqa(*command, "--format", "junit").err
    assert "hPa for pressure" in str(
        json.loads(wxqa(*command, "--format", "json").out)["files"][0]["notes"]
    )


def replaced(old, new, **options):
    return table(sample(), **options).replace(old, new, 1)


REFUSED = {
    "day or month": (
        table(sample()[:40], "%d/%m/%Y %H:%M"),
        2,
        "--date-order dmy or --date-order mdy",
    ),
    "two-digit year or day": (table(sample()[:20], "%d/%m/%y %H:%M"), 2, "--date-order ymd"),
    "comma or thousands": (
        "time;ghi\n2005-06-11 12:00;1,013\n2005-06-11 13:00;980\n",
        2,
        "'decimal'",
    ),
    "both marks": ("time;ghi\n2005-06-11 12:00;1.5\n2005-06-11 13:00;2,5\n", 3, "decimal comma"),
    "a word": (replaced("\n2005-06-11 13:00,", "\n2005-06-11 13:00,about "), 14, "not a number"),
    "no such date": (replaced("2005-06-11 13:00", "2005-06-31 13:00"), 14, "no such date"),
    "no such hour": (replaced("2005-06-11 13:00", "2005-06-11 25:00"), 14, "no such hour"),
    "no time": (replaced("2005-06-11 13:00", ""), 14, "the empty cell under 'time'"),
    "a zone in some rows": (replaced("13:00", "13:00Z"), 2, "has no zone"),
    "a stray comma": (replaced("13:00,", "13:00,1,"), 14, "stray ','"),
    "cut short": (table(sample())[:-20], 121, "cut short"),
    "an unknown unit": (replaced("ghi", "ghi (lm/ft2)"), 1, "--column ghi="),
    "an unknown unit below": (inserted(table(sample()), 2, ",mV,W/m2,W/m2,C,Pa"), 2, "--unit ghi="),
    "two candidates": (replaced("dni", "Global"), 1, "--column ghi=2"),
    "another sensor": (replaced("ghi", "GHI (clear sky)"), 1, "--column ghi=2"),
    "no known heading": (table(headed(sample(), *"ABCDE")), 1, "--column ghi=HEADING"),
    "no date": (table(sample(), "%H:%M"), 1, "--column time=HEADING"),
    "days": (table(sample()[::24]), None, "24 hours apart"),
    "two intervals": (
        table(pd.concat([sample(), sample()[:3].shift(5, "D").asfreq("5min")])),
        123,
        "interval changes",
    ),
    "a slower logger first": (
        table(pd.concat([sample(1), sample(1).shift(1, "D").asfreq("10min")])),
        3,
        "interval changes",
    ),
    "a range of times": (
        table(sample(), lambda t: {"Date": t.date, "Time": "14:00-15:00"}),
        2,
        "under 'Time'",
    ),
    "a zone of several meanings": (
        table(sample()[["ghi"]], "%Y-%m-%d %H:%M CST"),
        2,
        "not a date or time",
    ),
    "two sites": (table(sample().assign(lat=[36] * 60 + [37] * 60, lon=-80)), 62, "another site"),
    "a header alone": ("time,ghi\n", 1, "no records"),
    "two sheets": (workbook(sample(), Other=sample().rename_axis("time")), None, "'sheet'"),
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), None, "save it as xlsx"),
    "a picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "not a text file"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_is_doubtful_is_refused_with_its_line_and_remedy(case, read):
    content, line, words = REFUSED[case]
    with pytest.raises(qa.ReadError) as refusal:
        read(content)
    assert words in refusal.value.cause
    assert refusal.value.line == line


def test_a_zone_is_never_guessed(read):
    site = {"latitude": 36.1, "longitude": -79.95}
    with pytest.raises(qa.ReadError, match="--time-zone"):
        read(table(sample()), site)
    assert_same(read(table(sample(), minutes=360), site, time={"zone": "UTC"}), sample())


def test_options_settle_what_is_doubtful(wxqa, tmp_path):
    frame = headed(sample()[:40] * [0.0036, 1, 1, 1, 1], "A", "B", "dhi", "dhi", "pressure")
    (tmp_path / "in.csv").write_text(table(frame, "%d/%m/%Y %H:%M", "When", 360))
    told = "--date-order dmy --time-zone UTC --label end --column time=When --column ghi=A "
    told += "--unit ghi=MJ/m2 --column dni=B --column dhi=4 --column temp_air=5 --column pressure="
    assert (
        wxqa(
            "convert", tmp_path / "in.csv", "-o", tmp_path / "out.csv", *OPTIONS, *told.split()
        ).status
        == 0
    )
    assert_same(qa.read(tmp_path / "out.csv"), sample()[:40][list(COLUMNS[:4])])


def test_a_table_without_a_header_is_read_by_numbers(read):
    weather = read(table(sample(), header=False), columns={"ghi": 2, "temp_air": 5})
    assert_same(weather, sample()[["ghi", "temp_air"]])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("site:\n  lattitude: 3\n", 2, "did you mean 'latitude'"),
        ("columns:\n  gih: A\n", 2, "did you mean 'ghi'"),
        ("columns:\n  ghi: {unit: lux}\n", 2, "choose from W/m²"),
        ("version: 1\ntime:\n  zone: CST\n", 3, "unknown time zone"),
        ("encoding: rot13\n", 1, "not an encoding"),
        ("version: 2\n", 1, "up to version 1"),
    ],
)
def test_a_wrong_mapping_is_pointed_at(text, line, words, write):
    with pytest.raises(qa.ConfigError, match=words) as refusal:
        qa.read(SOUND, mapping=write(text))
    assert refusal.value.line == line


@pytest.mark.parametrize(("minutes", "label"), [(0, "start"), (30, "middle")])
def test_time_offset_names_the_label_that_fits(minutes, label, read):
    weather = read(table(sample(90), minutes=minutes), time={"label": "end"})
    assert f"--label {label}" in found(weather)["time-offset"].message


def test_values_are_not_moved_for_a_label_that_was_only_assumed(read):
    text = table(sample(90)[1:], minutes=0)
    assert qa.repair(read(text)).changes.empty
    moved = qa.repair(read(text, time={"label": "end", "zone": -5}))
    assert "move-rows" in set(moved.changes["step"])


@pytest.mark.parametrize("order", ["a slip", "backwards"])
def test_the_days_after_a_full_year_are_no_duplicates(order, read):
    frame = pd.DataFrame({"ghi": 0}, index=pd.date_range("2021-06-01", periods=370 * 24, freq="h"))
    rows = np.r_[0, 2, 1, 3 : len(frame)] if order == "a slip" else slice(None, None, -1)
    assert (
        found(read(table(frame.iloc[rows]))).keys() & {"duplicate-record", "calendar-gap"} == set()
    )


def test_a_frame_with_another_label_is_told_which_fits():
    frame = sample(90).shift(freq="h").tz_localize("Etc/GMT+5")
    assert "label='end'" in found(frame, site=qa.Site(**SITE))["time-offset"].message


def test_values_are_not_moved_for_a_zone_that_was_only_assumed(read):
    text = table(sample(90), minutes=360)
    with pytest.raises(qa.ReadError, match=r"give --time-zone \+0,"):
        qa.repair(read(text))
    assert qa.repair(read(inserted(text, 1, "# Time zone: UTC"))).changes.empty


@pytest.mark.parametrize("rows", [slice(None), slice(None, None, -1)])
def test_a_logger_on_daylight_saving_time_is_asked_for_its_region(rows, read):
    frame = qa.read(SOUND).to_frame()[["ghi", "temp_air"]].tz_convert("America/New_York")
    text = table(frame[rows], heading="time_start", minutes=0)
    with pytest.raises(qa.ReadError, match="give its region"):
        qa.repair(read(text, time={"zone": -5}))
    assert found(read(text, time={"zone": "America/New_York"})).keys() <= {"out-of-order"}


def test_a_table_without_sunlight_is_not_called_sound(read):
    result = qa.check(read(table(headed(sample(), "A", "B", "C", "temp_air", "pressure"))))
    assert "No irradiance was read" in result.weather.reading.notes[0]
    assert "none was checked" in result.to_html()


def test_a_reports_command_reads_the_table_again(read, wxqa, tmp_path, monkeypatch):
    text = table(headed(sample(), *"ABCDE"), minutes=360)
    result = qa.check(
        read(text, time={"zone": "UTC"}, columns={"ghi": {"column": "A", "unit": "Wh/m2"}})
    )
    command = re.search(r"<code>wxqa (check .*?)</code>", result.to_html())[1]
    monkeypatch.chdir(tmp_path)
    (again,) = json.loads(wxqa(*command.split(), "--format", "json").out)["files"]
    assert again["stats"] == result.to_dict()["stats"]


def test_points_of_the_compass(read):
    frame = sample()[:3].assign(wind_direction=["N", "SSW", 90])
    assert read(table(frame)).column("wind_direction").tolist() == [0, 202.5, 90]


@pytest.mark.parametrize(
    ("heading", "column", "value"),
    [
        ("Temp, °F (LGR S/N: 2034, SEN S/N: 2011)", "temp_air", 10),
        ("TempF", "temp_air", 10),
        ("AirTC_Avg", "temp_air", 50),
        ("SlrkW_Avg", "ghi", 50_000),
        ("Sol Rad (W/sq.m)", "ghi", 50),
        ("rel. Feuchte [%]", "relative_humidity", 50),
        ("Visibility (mi)", "visibility", 80.4672),
        ("Avg Wind Speed @ 3m [km/h]", "wind_speed", 50 / 3.6),
    ],
)
def test_the_headings_of_loggers(heading, column, value, read):
    weather = read(table(pd.DataFrame({heading: 50}, index=sample().index)))
    assert weather.column(column)[0] == pytest.approx(value)
