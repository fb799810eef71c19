"""Each solar rule, on both sides of its bound.

The record is 21 June, 12:00 to 13:00, at Greensboro. By pvlib's SPA its mean cos z is 0.973, and
E0 is 1322 W/m², so the top of the atmosphere gets 1287 W/m².
"""

import numpy as np
import pytest

import qa
from tests.helpers import SOUND, Epw, at, dates, found, hours, on


def fails(rule, start="2005-06-21 12:00", **values):
    weather = hours(start, **{name: [value, np.nan] for name, value in values.items()})
    return qa.check(weather, select=[rule]).flags()[rule].iloc[0]


@pytest.mark.parametrize(
    ("rule", "fixed", "column", "passing", "failing"),
    [
        ("negative-irradiance", {}, "dhi", -4, -5),
        ("ghi-limit", {}, "ghi", 2010, 2030),  # 1.5 * 1322 * 0.973^1.2 + 100 = 2019
        ("dhi-limit", {}, "dhi", 1260, 1270),  # 0.95 * 1279 + 50 = 1265
        ("dni-limit", {}, "dni", 1108, 1109),  # 1100 + 0.03 * 273
        ("kt-limit", {}, "ghi", 1430, 1440),  # 1.1 * 1287 + 20 = 1435
        ("rare-irradiance", {}, "dhi", 985, 995),  # 0.75 * 1279 + 30 = 989
        ("closure", {"dni": 500, "dhi": 200}, "ghi", 740, 743),  # 1.08 * 686.5 = 741.4
        ("closure", {"dni": 500, "dhi": 200}, "ghi", 633, 630),  # 0.92 * 686.5 = 631.6
        ("diffuse-above-global", {"ghi": 200}, "dhi", 209, 211),
        ("kn-above-kt", {"ghi": 500}, "dni", 514, 517),  # 501 / 0.973 = 514.9
        ("below-rayleigh", {"ghi": 900, "pressure": 1e5}, "dhi", 25, 24),  # 52.6 - 1 - 27
        # pvlib's bird with 1 cm of water, half of what this dew point gives: 1006 and 1045 W/m²
        ("dni-ceiling", {"temp_dew": 11}, "dni", 1056, 1064),  # 1.043 * 1006 + 10 = 1060
        ("ghi-ceiling", {"temp_dew": 11}, "ghi", 1375, 1383),  # 1045 + 320 * 0.973^0.5 + 18 = 1379
        ("bright-but-diffuse", {"ghi": 800}, "dhi", 767, 769),
        ("stalled-tracker", {"ghi": 700}, "dni", 23, 22),  # 0.0171 * 1322 = 22.6
    ],
)
def test_bounds_at_noon(rule, fixed, column, passing, failing):
    assert not fails(rule, **fixed, **{column: passing})
    assert fails(rule, **fixed, **{column: failing})


def test_sun_at_night_spares_twilight_and_the_hour_of_sunrise():
    assert fails("sun-at-night", "2005-06-21 01:00", dni=11)
    assert not fails("sun-at-night", "2005-06-21 01:00", ghi=10)
    assert "sun-at-night" not in found(hours("2005-06-21 05:00", ghi=[40, 150]))


def test_the_sound_year_has_no_findings():
    assert found(SOUND) == {}


def test_zero_and_near_zero_days():
    dark = {"ghi": 0, "dni": 0, "dhi": 0}
    epw = Epw().set(on(3, 12), **dark).set(on(4, 4), **dark).set(at(4, 4, 12), ghi=8, dhi=8)
    findings = found(epw.weather())
    assert findings["zero-daily-total"].records == [
        {"line": 1689, "year": 2005, "month": 3, "day": 12, "values": {}}
    ]
    assert dates(findings["near-zero-daily-total"]) == [(4, 4)]


def test_polar_night_and_missing_days_are_not_zero_days():
    polar = hours("2005-12-20", qa.Site(78.2, 15.6, 1), ghi=[0] * 48)
    absent = hours(ghi=[0] * 8 + [np.nan] * 10 + [0] * 6)
    for weather in (polar, absent):
        assert qa.check(weather).to_dict()["rules"]["zero-daily-total"]["tested"] == 0


def test_a_dim_day_without_diffuse_light_is_outside_the_igawa_bounds():
    epw = Epw()
    dhi = epw.column("dhi")
    dhi[on(5, 27)] = 0.05 * epw.column("ghi")[on(5, 27)]
    assert dates(found(epw.put("dhi", dhi).weather())["igawa-bounds"]) == [(5, 27)]
