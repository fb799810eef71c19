"""Downloads, as their publishers write them."""

import pytest

import qa

# With the site where the file has none: one record's end in UTC, and some of its values.
CASES = {
    "cams.csv": (None, "2020-06-01 12:01", {"ghi": 815.358}),
    "dwd_try.dat": (None, "2001-01-02 11:00", {"ghi": 163, "pressure": 99400}),
    "modelica.mos": (None, "2015-01-01 12:00", {"ghi": 58}),
    "nasa_power.csv": (None, "2023-01-14 08:00", {"ghi": 453.67}),
    "open_meteo.csv": (None, "2025-05-16 00:00", {"temp_air": 9.7}),
    "made_open_meteo_solar.csv": (None, "2024-03-01 04:00", {"ghi": 623}),
    "made_era5.csv": (None, "2024-03-01 04:00", {"ghi": 623, "temp_dew": -23.15}),
    "made_toa5.dat": ((47.796, 124.485, 8), "2024-03-01 04:00", {"ghi": 622.6}),
    "pvsyst.csv": ((30.29, -97.74, -6), "1990-01-01 15:00", {"ghi": 143, "wind_speed": 1.5}),
    "midc.txt": ((39.91, -105.23, -7), "2018-10-14 18:00", {"ghi": 380.573, "temp_air": -7.304}),
    "midc_cmp22.csv": ((39.74, -105.18, -7), "2019-03-10 18:00", {"ghi": 764.619}),
    "rmis.csv": ((39.74, -105.17, -7), "2019-02-01 07:05", {"ghi": -3.183091}),
    "nsrdb_no_header.csv": ((40.51, -108.54, -7), "2023-01-01 07:15", {"precipitable_water": 11}),
    "pvgis_hourly.csv": ((53.12, -9.669, 0), "2023-01-01 12:41", {"temp_air": 6.33}),
}


@pytest.mark.parametrize("name", CASES)
def test_each_is_read_right_and_on_time(data, name):
    site, end, values = CASES[name]
    mapping = {"time": {"order": "mdy"}} if name == "rmis.csv" else None
    weather = qa.read(data / "downloads" / name, site=site and qa.Site(*site), mapping=mapping)
    frame = weather.to_frame().shift(freq=weather.interval).tz_convert("UTC")
    assert frame.loc[end, list(values)].to_dict() == pytest.approx(values)
    rules = {each.rule for each in qa.check(weather).findings}
    assert "time-offset" not in rules
    assert ("irradiance-not-read" in rules) == (name == "pvgis_hourly.csv")
