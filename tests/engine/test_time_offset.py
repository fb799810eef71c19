import numpy as np
import pvlib
import pytest

import qa
from fixtures.damage import delayed, mean_cos_zenith
from tests.helpers import GREENSBORO, SOUND, Epw, found, on

YEAR = qa.read(SOUND).to_frame()
MONTH, DAY = YEAR.index.month.to_numpy(), YEAR.index.day_of_year.to_numpy()


def late(minutes):
    """GHI alone, late by a number of minutes that may change from record to record."""
    minutes = np.broadcast_to(minutes, len(YEAR))
    ghi = np.select(
        [minutes == m for m in np.unique(minutes)],
        [delayed(YEAR["ghi"], m) for m in np.unique(minutes)],
    )
    return YEAR[["ghi"]].assign(ghi=ghi)


def stats(frame, site=GREENSBORO):
    return qa.check(frame, site=site).stats


@pytest.mark.parametrize("minutes", [-300, -60, -30, 20, 45, 90, 480])
def test_a_steady_offset(minutes):
    result = stats(late(minutes))
    assert result.time_offset_minutes == pytest.approx(minutes, abs=5)
    assert result.monthly_time_offset_minutes == pytest.approx([minutes] * 12, abs=10)
    assert result.time_offset_causes[0] == "steady"


def test_afternoon_cloud_and_gaps_are_mere_weather():
    cloud = np.interp(YEAR.index.hour, [11, 15], [1, 0.5])
    gaps = np.where(np.random.default_rng(0).random(len(YEAR)) < 0.2, np.nan, 1)
    frame = YEAR[["ghi"]].mul(cloud * gaps, axis=0)
    assert (
        np.average(YEAR.index.hour, weights=frame["ghi"].fillna(0))
        < np.average(YEAR.index.hour, weights=YEAR["ghi"]) - 0.5
    )
    assert "time-offset" not in found(frame, site=GREENSBORO)


@pytest.mark.parametrize("days", [1, 3, 10])
def test_a_few_sound_days_raise_nothing(days):
    for start in range(0, 360, 15):
        assert "time-offset" not in found(
            YEAR[(start < DAY) & (start + days >= DAY)], site=GREENSBORO
        )


def test_an_odd_month():
    frame = late(np.where(MONTH == 11, 130, 70))
    assert stats(frame).odd_months == (11,)
    assert "Odd months: Nov (+1" in found(frame, site=GREENSBORO)["time-offset"].message


def test_only_the_wrong_month_is_flagged_and_moved():
    frame = late(np.where(MONTH == 4, -60, 0))
    assert [each["month"] for each in found(frame, site=GREENSBORO)["time-offset"].records] == [4]
    np.testing.assert_allclose(
        qa.repair(frame, site=GREENSBORO).to_frame()["ghi"], YEAR["ghi"], atol=1e-3
    )


def test_daylight_saving_is_named_and_undone_to_the_day():
    frame = late(np.where((DAY >= 93) & (DAY < 303), 60, 0))  # 3 April to 29 October
    assert stats(frame).time_offset_causes == ("daylight-saving",)
    assert "(3 Apr to 29 Oct)" in found(frame, site=GREENSBORO)["time-offset"].message
    np.testing.assert_allclose(
        qa.repair(frame, site=GREENSBORO).to_frame()["ghi"], YEAR["ghi"], atol=1e-3
    )


@pytest.mark.parametrize(
    ("steady", "causes"),
    [(0, ("equation-of-time",)), (-20, ("steady", "solar-time", "equation-of-time"))],
)
def test_an_ignored_equation_of_time(steady, causes):
    equation = pvlib.solarposition.equation_of_time_spencer71(DAY)
    assert stats(late(np.round(steady + equation))).time_offset_causes == causes


def test_a_wrong_zone_or_longitude():
    wrong_zone = Epw().locate(zone=-7).weather()
    assert "It fits the zone UTC-5." in found(wrong_zone)["time-offset"].message
    assert "longitude" in qa.check(Epw().locate(longitude=79.95).weather()).stats.time_offset_causes


def test_a_change_of_clock():
    frame = late(np.where(MONTH > 6, 30, 0))
    assert "clock-change" in stats(frame).time_offset_causes


def test_dni_from_a_misplaced_sun_is_not_a_clock_error():
    wrong = mean_cos_zenith(YEAR.index.shift(30, freq="min"), 36.1, -79.95)
    dni = ((YEAR["ghi"] - YEAR["dhi"]) / np.where(wrong > 0.1, wrong, np.inf)).clip(upper=1050)
    weather = Epw().put("dni", dni).weather()
    findings = found(weather)
    assert "time-offset" not in findings
    assert findings["closure"].cause == "dni-misplaced-sun"
    after = qa.repair(weather).to_frame()
    assert after["ghi"].equals(YEAR["ghi"])
    assert (after["dni"] - YEAR["dni"]).abs().mean() < 1


@pytest.mark.parametrize("minutes", [-45, 20, 100])
def test_retiming_keeps_each_days_total_and_moves_nothing_else(minutes):
    epw = Epw()
    for name in ("ghi", "dni", "dhi"):
        epw.put(name, delayed(epw.column(name), minutes))
    result = qa.repair(epw.weather())
    ghi = result.to_frame()["ghi"].to_numpy()
    np.testing.assert_array_equal(
        ghi.reshape(-1, 24).sum(1), epw.column("ghi").reshape(-1, 24).sum(1)
    )
    assert np.std(ghi - YEAR["ghi"]) < 0.5 * np.std(epw.column("ghi") - YEAR["ghi"])
    assert set(result.changes["field"]) == {"ghi", "dni", "dhi"}
    assert result.passed
    assert any("wind were not" in note for step in result.steps for note in step.notes)


def test_retiming_keeps_a_long_gap_a_gap():
    frame = late(45)
    frame.iloc[on(6, 1, days=20)] = np.nan
    after = qa.repair(frame, site=GREENSBORO).to_frame()
    assert after["ghi"]["2005-06-02":"2005-06-19"].isna().all()
    assert list(after) == ["ghi"]
