"""A conversion loses nothing, or says what it loses."""

import numpy as np
import pandas as pd
import pytest

import qa
from qa.core.calendar import Calendar
from qa.physics.rain import spread_over_periods
from tests.helpers import FIELD, GREENSBORO, PVLIB_DATA, SOUND, Epw, hours, on


@pytest.fixture
def convert(tmp_path):
    def to_epw(source, through_csv=False, **options):
        if through_csv:
            qa.convert(source, tmp_path / "tidy.csv", **options)
            source, options = tmp_path / "tidy.csv", {}
        notes = qa.convert(source, tmp_path / "out.epw", **options)
        return Epw(tmp_path / "out.epw"), " ".join(notes)

    return to_epw


def cells(epw, *names):
    return [[row[FIELD[name]] for name in names] for row in epw.rows]


def nsrdb(path, minutes):
    """A day whose temperature in °C is the time in hours."""
    head = [
        "Source,Location ID,City,Latitude,Longitude,Time Zone,Elevation,Local Time Zone",
        "NSRDB,1,-,36.1,-79.95,-5,273,-5",
        "Year,Month,Day,Hour,Minute,Temperature",
    ]
    rows = [f"2005,6,1,{m // 60},{m % 60},{m / 60}" for m in minutes]
    path.write_text("\n".join(head + rows) + "\n")
    return path


@pytest.mark.parametrize("through_csv", [False, True])
def test_weather_codes_survive(convert, through_csv):
    text = (PVLIB_DATA / "12839.tm2").read_text().splitlines()[1:]
    epw, _ = convert(PVLIB_DATA / "12839.tm2", through_csv)
    assert cells(epw, "observed", "codes") == [[line[113], line[114:123]] for line in text]


def test_an_epw_comes_back_from_tidy_csv_and_the_lost_header_is_named(convert, tmp_path):
    source = Epw().keep(on(6, 1, days=3)).fill(observed=0).set(5, codes="039999999")
    source.set(range(4), wind_direction=360).save(tmp_path / "in.epw")
    assert "ground temperatures" in qa.convert(tmp_path / "in.epw", tmp_path / "tidy.csv")[0]
    epw, _ = convert(tmp_path / "tidy.csv")
    assert epw.weather().to_frame().equals(source.weather().to_frame())
    assert cells(epw, "codes")[5] == ["039999999"]


@pytest.mark.parametrize("through_csv", [False, True])
@pytest.mark.parametrize("minutes", [range(0, 1440, 30), range(0, 1440, 5), range(30, 1440, 60)])
def test_air_is_that_at_the_end_of_the_hour(convert, tmp_path, minutes, through_csv):
    epw, notes = convert(nsrdb(tmp_path / "in.csv", minutes), through_csv)
    assert epw.column("temp_air")[:23].tolist() == list(range(1, 24))
    assert "end of each hour" in notes


def test_a_long_gap_in_the_air_is_not_bridged(convert, tmp_path):
    minutes = [m for m in range(0, 1440, 30) if not 300 < m < 600]
    epw, _ = convert(nsrdb(tmp_path / "in.csv", minutes))
    assert epw.column("temp_air")[4:10].tolist() == [5, 99.9, 99.9, 99.9, 99.9, 10]


def test_the_offset_of_pvgis_applies_to_sunlight_alone(convert, tmp_path):
    times = pd.date_range("2019-01-01", periods=8760, freq="h")
    head = [
        "Latitude (decimal degrees): 45.000",
        "Longitude (decimal degrees): 0.000",
        "Elevation (m): 250",
        "Irradiance Time Offset (h): 0.1761",
        "month,year",
        *(f"{month},2019" for month in range(1, 13)),
        "time(UTC),T2m,RH,G(h),Gb(n),Gd(h),IR(h),WS10m,WD10m,SP",
    ]
    rows = [f"{t:%Y%m%d:%H%M},{t.hour},80,0,0,0,300,1,180,99000" for t in times]
    (tmp_path / "in.csv").write_text("\n".join(head + rows) + "\n")
    epw, _ = convert(tmp_path / "in.csv")
    assert epw.column("temp_air")[24:48].tolist() == [*range(1, 24), 0]


@pytest.mark.parametrize("zone", [-6, 9])
@pytest.mark.parametrize(("first", "last"), [(2021, 2022), (2023, 2024)])
def test_whole_years_in_utc_run_from_january_to_december(convert, zone, first, last):
    index = pd.date_range(f"{first}-01-01", f"{last}-12-31 23:00", freq="h", tz="UTC")
    frame = pd.DataFrame({"pressure": 80_000.0 + np.arange(len(index))}, index=index)
    epw, notes = convert(frame, site=qa.Site(40, 15 * zone, zone))
    assert epw.header[7].endswith(f",1/1/{first},12/31/{last}")
    assert epw.weather().index.tz_localize(None).tolist() == index.tz_localize(None).tolist()
    assert epw.column("pressure").tolist() == np.roll(frame["pressure"], zone).tolist()
    assert f"{abs(zone)} records beyond the new year" in notes


@pytest.mark.parametrize("year", [2021, 2024])
def test_a_year_and_a_day_is_cut_to_the_year(convert, year):
    index = pd.date_range(f"{year}-01-01", f"{year + 1}-01-01 23:00", freq="h", tz="Etc/GMT+5")
    frame = pd.DataFrame({"pressure": 80_000.0 + np.arange(len(index))}, index=index)
    epw, notes = convert(frame, site=GREENSBORO)
    assert epw.weather().index.tolist() == index[:-24].tolist()
    assert epw.column("pressure").tolist() == frame["pressure"].tolist()[:-24]
    assert "24 records" in notes


def test_rain_is_spread_over_its_period(convert):
    depth, period = np.full((2, 24), np.nan)
    depth[[2, 11, 20]], period[[2, 11, 20]] = (0.9, 12, 3), (6, 6, 1)
    epw, notes = convert(
        hours(liquid_precipitation_depth=depth, liquid_precipitation_quantity=period)
    )
    assert epw.column("liquid_precipitation_depth")[:12].tolist() == [0.3] * 3 + [999] * 3 + [2] * 6
    assert set(epw.column("liquid_precipitation_quantity")) == {1, 99}
    assert "2 amounts of rain" in notes


@pytest.mark.parametrize("seed", range(10))
def test_spreading_rain_keeps_its_total(seed):
    rng = np.random.default_rng(seed)
    calendar = Calendar(3600 * np.sort(rng.choice(300, 250, replace=False)), 3600)
    depth = rng.choice([np.nan, 0, 0.1, 0.7, 25], 250)
    spread, _ = spread_over_periods(depth, rng.choice([np.nan, 1, 3, 24, 99], 250), calendar, 1)
    assert np.nansum(spread) == pytest.approx(np.nansum(depth))
    assert np.nanmin(spread) >= 0


@pytest.fixture(scope="module")
def sand_point():
    return qa.read(PVLIB_DATA / "703165TY.csv")


@pytest.mark.parametrize(
    ("removed", "source", "share"),
    [
        (["opaque_sky_cover", "total_sky_cover"], "the sunlight", 0.8),
        (["opaque_sky_cover"], "total cover", 0.5),
    ],
)
def test_cloud_cover_is_estimated_and_called_so(convert, sand_point, removed, source, share):
    true = sand_point.column("opaque_sky_cover")
    epw, notes = convert(sand_point.to_frame().drop(columns=removed), site=sand_point.site)
    errors = epw.column("opaque_sky_cover") - true
    assert np.sqrt(np.mean(errors**2)) < share * np.sqrt(np.mean((5 - true) ** 2))
    assert np.all(epw.column("opaque_sky_cover") <= epw.column("total_sky_cover"))
    assert f"an estimate from {source}" in notes
    assert "an estimate" in epw.header[5]


def test_measured_infrared_needs_no_cover_and_no_sunlight_gives_none(convert):
    epw, notes = convert(hours(temp_air=[20] * 24, ghi_infrared=[350] * 24, ghi=[0] * 24))
    assert "infrared" not in notes
    assert set(epw.column("opaque_sky_cover")) == {99}
    assert "constant sky" in convert(hours(temp_air=[20] * 24))[1]


def test_sunlight_that_a_simulation_will_not_see_is_named(convert):
    june = qa.read(SOUND).to_frame().loc["2005-06"]
    low = june.assign(dni=0.9 * june["dni"], dhi=0.9 * june["dhi"])
    assert "90% of GHI" in convert(low, site=GREENSBORO)[1]
    assert "loses about 20% of it" in convert(june.drop(june.index[240:384]), site=GREENSBORO)[1]


@pytest.mark.parametrize("output", ["out.epw", "out.csv"])
def test_an_assumed_zone_that_the_sun_contradicts_stops_it(wxqa, tmp_path, output):
    ghi = qa.read(SOUND).to_frame().loc["2005-05":"2005-06", "ghi"]
    ghi.tz_convert("UTC").tz_localize(None).rename_axis("start").to_csv(tmp_path / "in.csv")
    site = ("--latitude=36.1", "--longitude=-79.95", "--utc-offset=-5")
    run = wxqa("convert", tmp_path / "in.csv", "-o", tmp_path / output, *site)
    assert (run.status, (tmp_path / output).exists()) == (2, False)
    assert "--time-zone +0" in run.err
    assert (
        wxqa(
            "convert", tmp_path / "in.csv", "-o", tmp_path / output, *site, "--time-zone=+0"
        ).status
        == 0
    )
