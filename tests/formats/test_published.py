"""Files are made here in each publisher's layout; tests/real_data reads the real ones."""

import json

import numpy as np
import pandas as pd
import pytest

import qa
from tests.helpers import PVLIB_DATA, SOUND

TMY3, TMY2 = PVLIB_DATA / "723170TYA.CSV", PVLIB_DATA / "12839.tm2"


@pytest.fixture
def read(tmp_path):
    def read_text(text, encoding="utf-8"):
        (tmp_path / "any.name").write_bytes(text.encode(encoding))
        return qa.read(tmp_path / "any.name")

    return read_text


def test_tmy3():
    weather = qa.read(TMY3)
    assert weather.site == qa.Site(36.1, -79.95, -5, 273, "GREENSBORO PIEDMONT TRIAD INT")
    assert str(weather.index[0]) == "1988-01-01 00:00:00-05:00"  # the row 01/01/1988,01:00
    first = weather.to_frame().iloc[0]
    assert first[["pressure", "visibility", "precipitable_water"]].tolist() == [99300, 16.1, 15]


def test_tmy2_with_a_name_of_two_words(read):
    weather = read(TMY2.read_text().replace("MIAMI      ", "MIAMI BEACH"))
    assert weather.site.name == "MIAMI BEACH"
    assert weather.site.longitude == pytest.approx(-80 - 16 / 60)
    assert str(weather.index[0]) == "1962-01-01 00:00:00-05:00"
    assert weather.to_frame().iloc[0][["temp_air", "wind_speed"]].tolist() == [20, 6.7]
    assert qa.check(weather).stats.time_offset_minutes == 0


@pytest.mark.parametrize("name", ["723170TYA.CSV", "703165TY.csv", "12839.tm2"])
@pytest.mark.parametrize("suffix", [".epw", ".csv"])
def test_a_year_and_its_conversion_have_the_same_findings(name, suffix, tmp_path):
    qa.convert(PVLIB_DATA / name, tmp_path / f"out{suffix}")
    old, new = qa.check(PVLIB_DATA / name), qa.check(tmp_path / f"out{suffix}")
    # Rain is spread over its period, and the others are about the EPW format.
    changing = ("missing-infrared", "unofficial-filler", "rain-period", "precipitation-range")
    before, after = (
        {each.rule: each.times for each in result.findings if each.rule not in changing}
        for result in (old, new)
    )
    assert before == after
    assert old.stats == new.stats
    assert abs(new.stats.time_offset_minutes) <= 5


def test_tmy3_from_a_spreadsheet(read):
    lines = TMY3.read_text().replace("01/01/1988,0", "1/1/1988,").splitlines()
    lines[0] += "," * 64
    lines[1] = lines[1].replace("DNI (W/m^2)", "DNI (W/m^2))")
    resaved = "\r\n".join(lines).replace(",", ";").replace(".", ",") + "\r\n;;;\r\n"
    assert read(resaved, "utf-16").to_frame().equals(qa.read(TMY3).to_frame())


@pytest.mark.parametrize(
    ("file", "damage", "line"),
    [
        (TMY3, lambda text: text[:-40], 8762),
        (TMY3, lambda text: text.replace("01/01/1988,03:00,0,0,0", "01/01/1988,03:00,0,0,x"), 5),
        (TMY3, lambda text: text.replace("01/01/1988,03:00", "01/41/1988,03:00"), 5),
        (TMY2, lambda text: text[:-40], 8761),
    ],
)
def test_damage_is_named_with_its_line(file, damage, line, read):
    with pytest.raises(qa.ReadError) as refusal:
        read(damage(file.read_text()))
    assert refusal.value.line == line


def test_nsrdb_in_utc_with_a_zone_of_half_hours(read):
    head = "Source,Location ID,City,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\n"
    head += "NSRDB,1,Pune,18.5,73.9,0,560.5,5.5\nYear,Month,Day,Hour,Minute,GHI,Pressure\n"
    weather = read(head + "2014,3,1,6,0,800,950\n2014,3,1,7,0,900,951\n")
    assert str(weather.index[0]) == "2014-03-01 11:00:00+05:30"  # centred on 06:00 UTC
    assert weather.column("pressure").tolist() == [95000, 95100]


def test_sam_csv_counts_hours_from_their_start(read):
    head = "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation\n"
    head += "TMY3,1,Golden,CO,USA,39.7,-105.2,-7,1829\nYear,Month,Day,Hour,GHI,DNI,DHI,Tdry,Pres\n"
    weather = read(head + "1999,1,1,0,0,0,0,-3,817\n1999,1,1,1,0,0,0,-4,817\n")
    assert str(weather.index[0]) == "1999-01-01 00:00:00-07:00"
    assert weather.column("pressure")[0] == 81700


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_pvgis_with_its_offset(kind, read):
    year = qa.read(SOUND).to_frame()
    stamps = pd.date_range("2005-01-01", periods=8760, freq="h").strftime("%Y%m%d:%H%M")
    frame = pd.DataFrame({"time(UTC)": stamps, "G(h)": np.roll(year["ghi"], 5)})
    if kind == "csv":
        text = "Latitude (decimal degrees): 36.1\nLongitude (decimal degrees): -79.95\n"
        text += "Elevation (m): 273.0\nIrradiance Time Offset (h): 0.5\nmonth,year\n"
        text += "".join(f"{month},2005\n" for month in range(1, 13))
        text += frame.to_csv(index=False) + "\nG(h): Global irradiance (W/m2)\n"
    else:
        place = {
            "latitude": 36.1,
            "longitude": -79.95,
            "elevation": 273,
            "irradiance_time_offset": 0.5,
        }
        outputs = {"months_selected": [], "tmy_hourly": frame.to_dict("records")}
        text = json.dumps(
            {"inputs": {"location": place}, "outputs": outputs, "meta": {"inputs": {}}}
        )
    weather = read(text)
    assert weather.reading.format == "PVGIS"
    assert weather.index[5:].tolist() == year.index[:-5].tolist()
    assert qa.check(weather).stats.time_offset_minutes == 0


def test_a_folder_yields_the_formats_that_state_their_site(wxqa, tmp_path):
    for source in (TMY3, TMY2, PVLIB_DATA / "ASTMG173.csv"):
        (tmp_path / source.name).write_bytes(source.read_bytes())
    files = json.loads(wxqa("check", tmp_path, "--format", "json", "-j1").out)["files"]
    assert [each["format"] for each in files] == ["TMY2", "TMY3"]
