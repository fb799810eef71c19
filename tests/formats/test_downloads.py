"""Files are made here in each publisher's layout; tests/real_data reads the real ones."""

import csv
import io
import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pvlib
import pytest

import qa
from qa.formats.workbook import _sheets
from tests import downloads
from tests.downloads import DOWNLOADS, LIGHT, assert_same, weather
from tests.helpers import found
from tests.tables import OPTIONS, SITE, as_bytes, table

TEXTS = [name for name in DOWNLOADS if "JSON" not in name]


@pytest.fixture
def read(tmp_path):
    def read_content(content, **mapping):
        (tmp_path / "any.name").write_bytes(as_bytes(content))
        return qa.read(tmp_path / "any.name", mapping=mapping)

    return read_content


def site_for(download):
    return {} if download.is_located else SITE


@pytest.mark.parametrize("name", DOWNLOADS)
def test_every_download_gives_the_same_weather(name, read):
    download = DOWNLOADS[name]
    result = read(download.write(weather()), site=site_for(download))
    assert_same(result, weather(), download.columns)
    site = result.site
    assert (site.latitude, site.longitude, site.utc_offset) == (36.1, -79.95, -5)
    assert (result.reading.format, result.reading.air_time) == (download.format, download.air_time)


def cells_of(text):
    last = text.splitlines()[20]
    return list(csv.reader(text.splitlines(), delimiter=max(",;\t", key=last.count)))


def by_spreadsheet(text, delimiter, point):
    rows, out = cells_of(text), io.StringIO()
    width = max(map(len, rows))
    rows = [[re.sub(r"^(-?\d+)\.(\d+)$", rf"\1{point}\2", cell) for cell in row] for row in rows]
    padded = (row + [""] * (width - len(row)) for row in rows)
    csv.writer(out, delimiter=delimiter).writerows(padded)
    return out.getvalue()


def as_workbook(text):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in cells_of(text):
        book.active.append([float(c) if re.fullmatch(r"-?\d+\.\d+", c) else c for c in row])
    book.save(out)
    return out.getvalue()


RESAVED = {
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "a German spreadsheet": lambda text: by_spreadsheet(text, ";", ",").encode("cp1252"),
    "UTF-8 taken for Windows-1252": lambda text: text.encode().decode("cp1252").encode("utf-8-sig"),
    "xlsx": as_workbook,
}


@pytest.mark.parametrize("saved", RESAVED)
@pytest.mark.parametrize("name", [n for n in TEXTS if " " not in n.replace("NASA ", "")][:-1])
def test_a_download_that_was_saved_again(name, saved, read):
    download = DOWNLOADS[name]
    result = read(RESAVED[saved](download.write(weather())), site=site_for(download))
    assert_same(result, weather(), download.columns)


@pytest.mark.parametrize("name", ["Open-Meteo", "NASA POWER", "ERA5", "CAMS", "PVGIS"])
def test_one_command_makes_an_epw(name, wxqa, write, tmp_path):
    path = write(DOWNLOADS[name].write(weather()), "download.csv")
    assert wxqa("convert", path, "-o", tmp_path / "x.epw").status == 0
    assert_same(qa.read(tmp_path / "x.epw"), weather(), ["ghi"])


@pytest.mark.parametrize("name", ["NSRDB", "MIDC", "PVsyst", "TOA5"])
def test_a_download_without_a_site_names_the_options_that_cure_it(name, wxqa, write, tmp_path):
    command = (
        "convert",
        write(DOWNLOADS[name].write(weather()), "a.csv"),
        "-o",
        tmp_path / "x.csv",
    )
    refused = wxqa(*command)
    named = re.findall(r"--(?:latitude|longitude|utc-offset)", refused.err)
    cure = [word for flag in named for word in (flag, OPTIONS[OPTIONS.index(flag) + 1])]
    assert (refused.status, wxqa(*command, *cure).status) == (2, 0)
    assert_same(qa.read(tmp_path / "x.csv"), weather(), ["ghi"])


@pytest.mark.parametrize("name", ["Open-Meteo with other tables", "CAMS", "TOA5", "spaces"])
def test_a_repair_is_written_back_in_the_same_layout(name, read, tmp_path):
    download, frame = DOWNLOADS[name], weather()
    text = download.write(frame.drop(frame.index[26]))  # a night hour
    qa.repair(read(text, site=site_for(download))).write(tmp_path / "out")
    repaired = (tmp_path / "out").read_text("utf-8")
    assert repaired.splitlines()[:12] == text.splitlines()[:12]
    assert repaired.splitlines()[-3:] == text.splitlines()[-3:]
    again = read(repaired, site=site_for(download))
    assert again.index.tz_localize(None).tolist() == frame.index.tolist()
    np.testing.assert_allclose(np.nan_to_num(again.column("ghi")), frame["ghi"], atol=1e-3)


@pytest.mark.parametrize("name", ["NSRDB", "MIDC", "ERA5"])
def test_the_order_and_case_of_headings_do_not_matter(name, read):
    download = DOWNLOADS[name]
    rows = [line.split(",")[::-1] for line in download.write(weather()).upper().splitlines()]
    result = read("\n".join(map(",".join, rows)), site=SITE)
    assert result.reading.format == download.format
    assert_same(result, weather(), download.columns)


def test_ghi_is_not_written_back_while_dhi_follows_from_it(read):
    text = downloads.open_meteo(weather())
    assert not read(text).origin.holds("ghi")
    assert read(text, columns={"dhi": None}).origin.holds("ghi")


def test_options_win_over_the_publisher(read):
    result = read(
        downloads.open_meteo(weather(), minutes=0),
        time={"zone": -5, "label": "start"},
        columns={"wind_speed": "wind_speed_100m (km/h)", "dhi": None, "temp_air": {"unit": "K"}},
    )
    assert_same(result, weather(), ["ghi"])
    assert result.column("wind_speed")[0] == pytest.approx(50 / 3.6)
    assert result.column("temp_air")[0] < -200
    assert "dhi" not in result.columns


def test_open_meteo_keeps_one_offset_through_a_change_of_the_clocks(read):
    frame = weather().set_axis(pd.date_range("2021-03-13", periods=72, freq="h"))
    assert_same(
        read(downloads.open_meteo(frame, -18000, "America/New_York", minutes=60)), frame, LIGHT
    )


def test_open_meteo_never_mixes_instants_with_means(read):
    text = downloads.open_meteo(weather()).replace("normal_irradiance", "normal_irradiance_instant")
    assert "dni" not in read(text).columns


def test_open_meteo_for_several_sites_is_refused(read):
    text = "location_id,latitude,longitude,utc_offset_seconds\n0,1,2,0\n1,3,4,0\n\n"
    text += "location_id,time,rain (mm)\n0,2024-01-01T00:00,0\n0,2024-01-01T01:00,0\n"
    with pytest.raises(qa.ReadError, match="several sites"):
        read(text)


def test_a_frame_of_open_meteos_client_has_its_default_units(read):
    frame = pd.DataFrame({"temperature_2m": 20, "wind_speed_10m": 36}, index=weather().index)
    result = read(table(frame, "%Y-%m-%d %H:%M:%S+00:00", "date", 0), site=SITE)
    assert (result.column("wind_speed")[0], result.reading.label) == (10, "end")


def test_nasa_power_keeps_the_hour_of_its_band_in_a_zone_of_half_hours(read):
    text = downloads.nasa_power(weather()).replace("-79.95", "80.95").replace(",270.0,", ",-999,")
    result = read(text, site={"utc_offset": 5.5})
    assert str(result.index[0]) == "2005-06-11 00:30:00+05:30"
    assert not result.has("wind_direction")


@pytest.mark.parametrize(("unit", "depth"), [("mm/hour", 2.4), ("mm/day", 0.1)])
def test_nasa_power_gives_rain_as_a_rate(unit, depth, read):
    text = f"PRECTOTCORR  MERRA-2 Rain ({unit})\n"
    text += "YEAR,MO,DY,HR,PRECTOTCORR\n2020,1,1,0,2.4\n2020,1,1,1,0\n"
    assert read(text, site=SITE).column("liquid_precipitation_depth")[0] == pytest.approx(depth)


def test_era5_land_totals_become_hours(read):
    frame = weather()
    days = (frame.index + pd.Timedelta(hours=5)).date  # in UTC, by the start of each record
    named = {"ssrd": frame["ghi"] * 3600, "tp": 0.002}
    totals = downloads.columns(frame, named).groupby(days).cumsum()
    result = read(table(totals, heading="valid_time", minutes=360), site=SITE)
    assert np.isnan(result.column("ghi")[0])  # the hour before it is not there
    np.testing.assert_allclose(result.column("ghi")[1:], frame["ghi"][1:])
    np.testing.assert_allclose(result.column("liquid_precipitation_depth")[1:], 2)


def test_era5_that_was_already_turned_into_watts_is_not_divided_again(read):
    text = table(downloads.columns(weather(), {"ssrd": weather()["ghi"], "tp": 2}), minutes=360)
    assert_same(result := read(text, site=SITE), weather(), ["ghi"])
    assert result.column("liquid_precipitation_depth")[0] == 2


@pytest.mark.parametrize("step", ["1min", "15min"])
def test_cams_gives_what_pvlib_reads(step, read, write):
    frame = weather().set_axis(pd.date_range("2005-06-11", periods=72, freq=step))
    period = f"# Summarization (integration) period: 0 year 0 month 0 day 0 h {step[:-3]} min 0 s"
    text = downloads.cams(frame).replace("# noValue: nan", period)
    theirs, metadata = pvlib.iotools.read_cams(write(text, "cams.csv"))
    for ours in (read(text), qa.read(theirs, site=metadata)):
        assert ours.index.tz_convert("UTC").tolist() == theirs.index.tolist()
        np.testing.assert_allclose(ours.to_frame()[LIGHT], theirs[LIGHT], atol=1e-6)
        assert (ours.site.elevation, ours.site.utc_offset) == (273, -5)


def test_cams_in_true_solar_time(read):
    frame = weather().set_axis(pd.date_range("2005-11-03 12:00", periods=72, freq="h"))
    noon = read(downloads.cams(frame, "True solar time (TST)", minutes=0)).index[0]
    # 4.95° west of the zone's meridian is 19.8 minutes, and the sun is 16.4 minutes ahead.
    assert abs(noon - pd.Timestamp("2005-11-03 12:03:24-05:00")) < pd.Timedelta(seconds=20)


def test_mcclear_is_read_only_on_request(read):
    text = downloads.cams(weather(), all_sky=False)
    with pytest.raises(qa.ReadError, match='--column "ghi=Clear sky GHI"'):
        read(text)
    assert read(text, columns={"ghi": "Clear sky GHI"}).column("ghi")[0] == 900


@pytest.mark.parametrize(
    "text",
    [
        downloads.pvgis(weather(), slope="37"),
        downloads.pvgis(weather(), slope="-", azimuth="-", components=True),
        downloads.pvgis(weather(), azimuth="-"),
        downloads.pvgis_json(weather(), "inclined_axis"),
        table(weather()[["ghi", "temp_air"]].rename(columns={"ghi": "Irradiance (POA)"})),
    ],
    ids=["tilted", "two axes", "a flat axis", "JSON", "a station"],
)
def test_a_tilted_plane_is_never_ghi(text, read):
    result = read(text, site=SITE)
    assert result.columns.keys().isdisjoint(LIGHT)
    assert "tilted plane, which is not GHI" in found(result)["irradiance-not-read"].message
    with pytest.raises(qa.ReadError, match="tilted plane, which is not GHI"):
        read(text, site=SITE, columns={"ghi": 2})


def test_pvgis_has_the_air_at_the_full_hour(read):
    result = read(downloads.pvgis(weather(), minutes=311))
    assert str(result.index[0]) == "2005-06-10 23:41:00-05:00"
    assert result.reading.air_time == pytest.approx(19 / 60)


def test_nsrdb_gives_water_in_centimetres(read):
    assert read(downloads.nsrdb(weather()), site=SITE).column("precipitable_water")[0] == 11


def test_nsrdb_states_its_units(read):
    text = "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,"
    text += "Temperature Units,Pressure Units\nNSRDB,1,18,73,0,560,5,k,pa\n"
    text += "Year,Month,Day,Hour,Minute,Temperature,Pressure\n"
    result = read(text + "2014,3,1,6,0,300,95000\n2014,3,1,7,0,300,95000\n")
    assert result.to_frame().iloc[0].tolist() == [26.85, 95000]


@pytest.mark.parametrize("year", [2010, 2015])
def test_dwd_test_reference_years(year, read):
    frame = weather().assign(pressure=99900.0)
    text = downloads.dwd_try(frame, year).replace(" 5.0  4 ", " 5.0  9 ", 1)
    result = read(text.encode("cp1252"))
    site = result.site
    assert (site.latitude, site.longitude, site.elevation, site.utc_offset) == (52, 10, 40, 1)
    assert str(result.index[0]) == "2001-06-11 00:00:00+01:00"
    names = ["ghi", "dhi", "temp_air", "pressure"]
    np.testing.assert_allclose(result.to_frame()[names], frame[names])
    np.testing.assert_array_equal(result.column("total_sky_cover")[:2], [np.nan, 5])


def test_the_lambert_grid(read):
    """EPSG:3034 puts 50° N, 5° E at these metres."""
    text = downloads.dwd_try(weather()).replace("4000000 2800000", "3654072 2596849")
    site = read(text).site
    assert (site.latitude, site.longitude) == pytest.approx((50, 5), abs=1e-4)


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "words"),
    [
        ("Modelica", "\t99.9\t", "\tx\t", 6, "'x' is not a number"),
        ("Modelica", "36.1", "north", 3, "latitude in #LOCATION"),
        ("Open-Meteo JSON", '"hourly":', '"daily":', None, "has no 'hourly'"),
        ("PVGIS JSON", "]", "", 1, "not valid JSON"),
        ("NASA POWER", "(kPa)", "(furlongs)", 18, "--unit pressure="),
        ("spaces", "temp_air", "Air temperature", 2, "each must be one word"),
        ("spaces", "temp_air\n", "temp_air\nW/m2 C\n", 3, "which column"),
    ],
)
def test_damage_is_named(name, old, new, line, words, read):
    with pytest.raises(qa.ReadError, match=words) as refusal:
        read(DOWNLOADS[name].write(weather()).replace(old, new, 1), site=SITE)
    assert refusal.value.line == line


def test_a_folder_yields_the_downloads_that_state_their_site(wxqa, write, tmp_path):
    names = {"a.csv": "ERA5", "b.json": "PVGIS JSON", "c.mos": "Modelica", "d.csv": "PVsyst"}
    for file, name in names.items():
        write(DOWNLOADS[name].write(weather()), file)
    files = json.loads(wxqa("check", tmp_path, "--format", "json", "-j1").out)["files"]
    assert [each["format"] for each in files] == ["ERA5", "PVGIS", "Modelica"]


def test_an_empty_cell_far_to_the_right_does_not_widen_a_sheet(read):
    book, out = openpyxl.load_workbook(io.BytesIO(as_workbook(table(weather())))), io.BytesIO()
    book.active["XFD1"].number_format = "0.00"
    book.save(out)
    (sheet,) = _sheets(out.getvalue(), "a.xlsx", None).values()
    assert sheet.splitlines()[0].count(b",") == len(weather().columns)
