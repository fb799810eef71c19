"""Each rule outside sunlight and structure finds its fault, and `auto` mends what it should."""

import numpy as np
import pytest

import qa
from qa.engine.ruleset import built_in_rule_sets, load_rules
from qa.physics.daylight import daylight
from qa.physics.infrared import sky_infrared
from qa.physics.moisture import dew_point_of_wet_bulb
from tests.helpers import FAULTY, SOUND, Epw, at, errors, found, on

NOON = at(6, 1, 12)


def one(**cells):
    return lambda epw: epw.set(NOON, **cells)


def scaled(factor, *names, offset=0, decimals=2):
    def damage(epw):
        for name in names:
            epw.put(name, epw.column(name) * factor + offset, decimals)
        return epw

    return damage


def copied_day(epw):
    for row in on(6, 2):
        epw.rows[row][6:9] = epw.rows[row - 24][6:9]
    return epw


def reduced_to_sea_level(epw):
    """The Blue Ridge, 1.6° further west, is about 1,000 m high and 4 K cooler."""
    epw = scaled(1, "temp_air", "temp_dew", offset=-4)(epw).fill(ghi_infrared=9999)
    return scaled(1.025, "pressure")(epw).locate(latitude=36.2, longitude=-81.6, elevation=1000)


MENDED = [
    ("temperature-range", one(temp_air=-999)),
    ("temperature-spike", one(temp_air=55)),
    ("dew-point-range", one(temp_dew=-99)),
    ("humidity-range", one(relative_humidity=255)),
    ("pressure-range", one(pressure=0)),
    ("pressure-spike", one(pressure=90_000)),
    ("wind-speed-range", one(wind_speed=77)),
    ("wind-direction-range", one(wind_direction=400)),
    ("sky-cover-range", one(opaque_sky_cover=15)),
    ("infrared-range", one(ghi_infrared=900)),
    ("infrared-implausible", scaled(1.5, "ghi_infrared")),
    ("precipitation-range", one(liquid_precipitation_depth=-9)),
    ("snow-depth-range", one(snow_depth=-9)),
    ("snow-in-warm-air", lambda epw: epw.fill(snow_depth=899)),
    (
        "missing-data",
        lambda epw: epw.set(
            on(6, 1), temp_air=99.9, temp_dew=99.9, relative_humidity=999, wind_speed=999
        ),
    ),
    ("missing-data", lambda epw: epw.fill(temp_dew=99.9)),
    ("missing-irradiance", lambda epw: epw.fill(dni=9999, dhi=9999)),
    ("missing-irradiance", lambda epw: epw.set(on(6, 1, days=2), ghi=9999, dni=9999, dhi=9999)),
    ("missing-irradiance", one(dhi=9999)),
    ("missing-ghi", lambda epw: epw.fill(ghi=9999)),
    ("negative-irradiance", one(ghi=-999, dni=-999, dhi=-999)),
    ("zero-daily-total", lambda epw: epw.set(on(6, 1), ghi=0)),
    ("pressure-elevation", reduced_to_sea_level),
    ("wrong-column", scaled(0.88, "dni")),
    ("humidity-mismatch", one(relative_humidity=0)),
    ("day-of-year", lambda epw: epw.put("day", np.arange(8760) // 24 + 1)),
    ("dni-capped", lambda epw: epw.put("dni", epw.column("dni").clip(max=700))),
    ("illuminance-mismatch", lambda epw: epw.put("global_hor_illum", epw.column("ghi") * 1.1)),
]
CONVERTED = [
    ("temperature-unit", scaled(1, "temp_air", "temp_dew", offset=273.15)),
    ("temperature-unit", scaled(1.8, "temp_air", "temp_dew", offset=32)),
    ("temperature-unit", scaled(10, "temp_air", "temp_dew")),
    ("temperature-unit", scaled(1, "temp_dew", offset=273.15)),
    ("pressure-unit", scaled(0.01, "pressure")),
    ("humidity-unit", scaled(0.01, "relative_humidity")),
    ("irradiance-unit", scaled(3.6, "ghi", "dni", "dhi")),
    ("irradiance-unit", scaled(0.0036, "ghi", "dni", "dhi", decimals=5)),
    ("irradiance-unit", scaled(3.6, "ghi")),
]
LEFT = [
    ("constant-column", lambda epw: epw.fill(wind_speed=3)),
    ("constant-filler", lambda epw: epw.fill(pressure=98_000)),
    ("stuck-value", lambda epw: epw.set(on(6, 1, days=4), wind_speed=3.1)),
    ("repeated-day", copied_day),
    ("opaque-above-total", lambda epw: epw.fill(total_sky_cover=0)),
    ("unused-field-range", one(albedo=20)),
    ("unofficial-filler", lambda epw: epw.fill(visibility=999)),
    ("missing-data", lambda epw: epw.set(on(6, 1, days=10), wind_speed=999)),
    ("pressure-elevation", scaled(0.9, "pressure")),
    ("pressure-elevation", lambda epw: scaled(1.025, "pressure")(epw).locate(elevation=1500)),
    ("monthly-total", lambda epw: scaled(0.1, "ghi", "dni", "dhi")(epw.keep(on(6, 1, days=20)))),
    ("component-total", scaled(0.94, "dni")),
    ("illuminance-mismatch", lambda epw: epw.put("global_hor_illum", epw.column("ghi") * 60)),
    ("mean-wind", lambda epw: epw.put("wind_speed", epw.column("wind_speed") + 12, 1)),
    ("annual-total", scaled(0.41, "ghi", "dni", "dhi")),
]


def named(cases):
    return pytest.mark.parametrize(("rule", "damage"), cases, ids=[rule for rule, _ in cases])


@named(MENDED + CONVERTED)
def test_found_and_mended(rule, damage):
    result = qa.repair(damage(Epw()).weather())
    assert rule in {each.rule for each in result.before.findings if each.severity != "note"}
    assert [each.rule for each in result.after.findings if each.severity != "note"] == []
    assert qa.repair(result.weather).changes.empty


@named(CONVERTED)
def test_a_conversion_gives_back_the_sound_values(rule, damage):
    columns = ["temp_air", "temp_dew", "relative_humidity", "pressure", "ghi", "dni", "dhi"]
    after = qa.repair(damage(Epw()).weather()).to_frame()
    np.testing.assert_allclose(after[columns], qa.read(SOUND).to_frame()[columns], atol=0.02)


@named(LEFT)
def test_found_and_left_alone(rule, damage):
    result = qa.repair(damage(Epw()).weather(), select=[rule])
    assert [each.rule for each in result.after.findings] == [rule]
    assert result.changes.empty


def test_symptoms_stand_under_their_cause():
    findings = qa.check(scaled(0.01, "pressure")(Epw()).weather()).findings
    assert [(each.rule, each.cause) for each in findings] == [
        ("pressure-unit", None),
        ("pressure-range", "pressure-unit"),
        ("pressure-elevation", "pressure-unit"),
    ]


def test_a_filled_day_follows_its_own_weather_and_is_marked():
    ghi = Epw().column("ghi").reshape(-1, 24).sum(axis=1)
    lost = np.arange(5, 365, 9)
    epw = Epw().set([day * 24 + hour for day in lost for hour in range(24)], ghi=0, dni=0, dhi=0)
    result = qa.repair(epw.weather())
    filled = result.to_frame()["ghi"].to_numpy().reshape(-1, 24).sum(axis=1)
    around = np.array([ghi[max(day - 15, 0) : day + 15].mean() for day in lost])
    assert np.std((filled - ghi)[lost]) < 0.5 * np.std(around - ghi[lost])
    assert result.changes["estimate"].all()
    assert errors(result.after) == {}


def test_a_spike_is_replaced_and_not_spread_over_its_day():
    result = qa.repair(Epw().set(at(6, 1, 6), ghi=400, dhi=390).weather())
    assert set(result.changes["time"]) == {"2005-06-01 06:00"}
    assert result.weather.column("ghi")[at(6, 1, 6)] == pytest.approx(
        Epw().column("ghi")[at(6, 1, 6)], abs=20
    )
    assert result.passed


def test_light_that_a_logger_caught_up_on_goes_back_to_the_dark_hours():
    ghi, rows = Epw().column("ghi"), range(NOON - 2, NOON + 1)
    epw = Epw().set(rows, ghi=0, dni=0, dhi=0).set(NOON, ghi=ghi[rows].sum(), dni=2400, dhi=400)
    after = qa.repair(epw.weather()).weather.column("ghi")
    assert after.sum() == ghi.sum()
    np.testing.assert_allclose(after[rows], ghi[rows], rtol=0.05)


@pytest.mark.parametrize(
    ("lux_of", "fields"), [(3000, {"ghi", "global_hor_illum"}), (900, {"ghi"})]
)
def test_illuminance_follows_a_repair_only_if_it_went_with_the_wrong_value(lux_of, fields):
    lit = Epw().put("global_hor_illum", Epw().column("ghi") * 110)
    changes = qa.repair(lit.set(NOON, ghi=3000, global_hor_illum=110 * lux_of).weather()).changes
    assert set(changes["field"]) == fields
    assert set(changes["rule"]) <= {"ghi-limit", "illuminance-mismatch"}


def test_infrared_by_the_manuals_example():
    assert sky_infrared(np.array([19.85]), np.array([9.85]), np.array([0.0])) == pytest.approx(
        340.6, abs=0.4
    )


def test_daylight_by_hand():
    # Z = 1 rad: m = 1.8466, clearness 3.45 (bin 6), brightness 0.16253, W = 1.8682.
    sun = type("Sun", (), {"zenith": np.array([57.2958]), "dni_extra": np.array([1363.4])})
    light = daylight(*(np.array([value]) for value in (444.0, 600.0, 120.0, 10.0)), sun)
    expected = [444 * 108.02, 600 * 97.375, 120 * 146.42, 120 * 22.239]
    np.testing.assert_allclose(np.ravel(light), expected, rtol=1e-3)


@pytest.mark.parametrize("name", built_in_rule_sets())
def test_each_built_in_set(name):
    assert qa.check(SOUND, rules=name).passed
    assert "closure" in found(FAULTY, rules=name)
    assert all(
        rule.text.summary and rule.text.why and rule.text.fix and rule.text.source
        for rule in load_rules(name)
    )


def test_hours_of_zeros_on_a_bright_day_are_derived_or_else_reported():
    afternoon = range(NOON, NOON + 4)
    derived = qa.repair(Epw().set(afternoon, ghi=0).weather())
    np.testing.assert_allclose(derived.weather.column("ghi"), Epw().column("ghi"), atol=2)
    lost = qa.repair(Epw().set(afternoon, ghi=0, dni=0, dhi=0).weather())
    assert [each.rule for each in lost.after.findings] == ["dark-hours"]
    assert lost.changes.empty


def test_dew_point_of_a_wet_bulb_by_a_psychrometric_chart():
    dew = dew_point_of_wet_bulb(np.array([30.0]), np.array([20.0]), np.array([101_325.0]))
    assert dew == pytest.approx(14.8, abs=0.25)
