"""Faults, and things mistaken for faults, that users of other tools have reported."""

import codecs

import numpy as np
import pytest

import qa
from fixtures.damage import delayed, mean_cos_zenith
from qa.formats.registry import parse
from tests.helpers import SOUND, Epw, at, errors, found

NOON = at(1, 15, 13)
SOLAR = ("ghi", "dni", "dhi")


def repaired(weather, tmp_path, **options):
    qa.repair(weather, **options).write(tmp_path / "out.epw")
    return (tmp_path / "out.epw").read_bytes()


def shifted(minutes):
    epw = Epw()
    for name in SOLAR:
        epw.put(name, delayed(epw.column(name), minutes))
    return epw


def test_rows_that_end_at_field_32(tmp_path):
    epw = Epw()
    epw.rows = [row[:32] for row in epw.rows]
    assert [(each.rule, each.count) for each in found(epw.weather()).values()] == [
        ("short-rows", 1)
    ]
    assert Epw(repaired(epw.weather(), tmp_path)).rows == Epw().rows


def test_a_byte_order_mark(tmp_path):
    weather = parse(codecs.BOM_UTF8 + SOUND.read_bytes(), "x.epw")
    assert list(found(weather)) == ["byte-order-mark"]
    assert repaired(weather, tmp_path).startswith(b"LOCATION,")


@pytest.mark.parametrize(("city", "encoding"), [("Genève", "latin-1"), ("乌鲁木齐", "gbk")])
def test_a_city_name_is_shown_and_its_bytes_are_kept(city, encoding, tmp_path, wxqa):
    source = (
        Epw().locate(city=city).set(NOON, dni=1500).save(tmp_path / "in.epw", encoding=encoding)
    )
    assert city in wxqa("check", source).out
    assert repaired(source, tmp_path).startswith(b"LOCATION," + city.encode(encoding))


def test_an_extra_number_in_design_conditions(tmp_path):
    epw = Epw().set(NOON, dni=1500)
    epw.header[1] = "DESIGN CONDITIONS,1,Climate Design Data,,Heating,1,-8.1,-5.6,99"
    assert Epw(repaired(epw.weather(), tmp_path)).header[1] == epw.header[1]


def test_8784_rows_with_the_leap_flag_no():
    finding = found(Epw().with_leap_day("No").weather())["leap-day-flag"]
    assert finding.severity == "warning"
    assert "EnergyPlus skips it" in finding.message


def test_four_records_an_hour_are_no_duplicates():
    result = qa.check(Epw().subdivided((15, 30, 45, 60)).weather())
    assert result.stats.interval_minutes == 15
    assert not {"duplicate-record", "calendar-gap", "records-per-hour"} & errors(result).keys()


def test_the_minute_does_not_matter():
    results = [
        qa.check(shifted(40).fill(minute=minute).weather()).to_dict() for minute in (0, 30, 60)
    ]
    assert results[0] == results[1] == results[2]


def test_data_an_hour_west_of_its_header(tmp_path):
    weather = Epw().locate(zone=-4).weather()
    result = qa.check(weather)
    assert [each.rule for each in result.findings] == ["time-offset"]
    assert result.stats.time_offset_minutes == -60
    assert result.findings[0].excuses["sun-at-night"] > 100
    fixed = Epw(repaired(weather, tmp_path, recipe="fix-zone"))
    assert (fixed.header[0], fixed.rows) == (Epw().header[0], Epw().rows)
    np.testing.assert_array_equal(
        Epw(repaired(weather, tmp_path)).column("dni"), np.roll(Epw().column("dni"), 1)
    )


def test_radiation_centred_on_the_stamp_is_moved_before_any_split():
    result = qa.repair(shifted(-30).weather())
    assert result.before.stats.time_offset_minutes == -30
    assert next(step.name for step in result.steps if step.changed) == "retime"
    assert result.passed


def test_a_far_zone_with_radiation_that_fits_it(tmp_path):
    epw = shifted(120).locate(longitude=-79.95 + 165, zone=8)  # solar noon near 14:20
    assert errors(qa.check(epw.weather())) == {}
    assert repaired(epw.weather(), tmp_path) == epw.bytes()


@pytest.mark.parametrize("filler", [9999, 0])
def test_infrared_that_is_missing_throughout(filler):
    weather = Epw().fill(ghi_infrared=filler).weather()
    assert [(f.rule, f.severity, f.recipe) for f in found(weather).values()] == [
        ("missing-infrared", "note", "fill-infrared")
    ]
    assert weather.to_frame()["ghi_infrared"].isna().all()
    assert qa.repair(weather).changes.empty
    result = qa.repair(weather, recipe="fill-infrared")
    assert result.changes["estimate"].all()
    np.testing.assert_allclose(
        result.to_frame()["ghi_infrared"], Epw().column("ghi_infrared"), atol=1
    )


def test_sky_cover_99_is_missing_not_out_of_range():
    assert found(Epw().fill(total_sky_cover=99, opaque_sky_cover=99).weather()) == {}


@pytest.mark.parametrize(
    ("day", "air", "dew", "humidity", "rule", "mended"),
    [
        (at(3, 6, 12), 10, 15, 80, "dew-above-air", (10, 6.7, 80)),
        (at(6, 1, 12), 30, 10, 90, "humidity-mismatch", (30, 10, 29)),
        (at(3, 6, 12), 10, 10.2, 100, None, (10, 10.2, 100)),
    ],
)
def test_humidity_that_disagrees(day, air, dew, humidity, rule, mended):
    """The hours around hold the mended values, which are from a psychrometric chart."""
    names = ("temp_air", "temp_dew", "relative_humidity")
    epw = Epw().set(range(day - 3, day + 5), **dict(zip(names, mended, strict=True)))
    epw.set([day, day + 1], temp_air=air, temp_dew=dew, relative_humidity=humidity)
    result = qa.repair(epw.weather(), select=["dew-above-air", "humidity-mismatch"])
    assert [each.rule for each in result.before.findings[:1]] == ([rule] if rule else [])
    assert tuple(result.to_frame().iloc[day][list(names)]) == mended


@pytest.mark.parametrize("cell", [{"ghi": 1550}, {"dni": 1500}])
def test_one_impossible_noon(cell):
    result = qa.repair(Epw().set(NOON, **cell).weather())
    assert len(errors(result.before)) >= 2
    assert result.after.findings == ()
    np.testing.assert_allclose(
        result.to_frame()[list(SOLAR)], qa.read(SOUND).to_frame()[list(SOLAR)], atol=2
    )


def test_a_humid_site_that_is_clear_every_day():
    cos_zenith = mean_cos_zenith(qa.read(SOUND).index, 5, -79.95)
    dni = (
        950
        * 0.8 ** (1 / cos_zenith.clip(0.02))
        * (1 + 0.05 * np.sin(np.arange(8760) / 50))
        * (cos_zenith > 0)
    )
    dhi = 130 * cos_zenith**0.5
    frame = (
        qa.read(SOUND)
        .to_frame()[[]]
        .assign(dni=dni, dhi=dhi, ghi=dni * cos_zenith + dhi, temp_dew=23.0)
    )
    result = qa.repair(frame, site=qa.Site(5, -79.95, -5))
    assert {each.rule: each.severity for each in result.before.findings}[
        "always-clear"
    ] == "warning"
    assert result.to_frame()["ghi"].equals(frame["ghi"])


def test_low_pressure_at_4000_metres():
    """The pressure is no fault. But the air is still that of 273 m, and the finding says so."""
    epw = Epw().locate(elevation=4000)
    epw.put("pressure", epw.column("pressure") * 61_300 / epw.column("pressure").mean())
    (finding,) = found(epw.weather()).values()
    assert (finding.rule, finding.severity) == ("unlike-climate", "warning")
    assert "the stated elevation, 4,000 m, may be wrong" in finding.message


def warnings_of(epw):
    return {rule for rule, each in found(epw.weather()).items() if each.severity == "warning"}


def test_one_wind_direction_while_the_speed_varies():
    assert warnings_of(Epw().fill(wind_direction=180)) == {"stuck-direction"}


def test_lines_of_commas_after_the_last_record(tmp_path):
    weather = parse(Epw().bytes() + b",,,,,,\n" * 3, "test.epw")
    assert list(found(weather)) == ["empty-rows"]
    assert Epw(repaired(weather, tmp_path)).rows == Epw().rows


def test_sea_level_pressure_at_a_site_200_m_high():
    pressure = Epw().column("pressure")
    epw = Epw().put("pressure", pressure * 101_325 / pressure.mean()).locate(elevation=200)
    assert warnings_of(epw) == {"sea-level-pressure"}
    assert "2.4% too high" in found(epw.weather())["sea-level-pressure"].message


@pytest.mark.parametrize(
    ("total", "rules"), [(7000, {"rain-total"}), (13_000, {"rain-total"}), (2000, set())]
)
def test_more_rain_than_a_temperate_year_has(total, rules):
    rain = np.random.default_rng(0).exponential(size=8760) * (np.arange(8760) % 7 == 0)
    epw = Epw().put("liquid_precipitation_depth", rain * total / rain.sum(), 1)
    assert warnings_of(epw) == rules


def test_a_days_rain_in_one_row():
    epw = Epw().set(at(9, 1, 6), liquid_precipitation_depth=753, liquid_precipitation_quantity=24)
    assert warnings_of(epw) == {"rain-period"}


@pytest.mark.parametrize(("weekday", "rules"), [("Saturday", []), ("Monday", ["start-weekday"])])
def test_the_start_weekday_of_an_actual_year(weekday, rules):
    epw = Epw()  # 1 January 2005 was a Saturday
    epw.header[7] = f"DATA PERIODS,1,1,Data,{weekday},1/1,12/31"
    assert list(found(epw.weather())) == rules
