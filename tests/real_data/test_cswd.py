"""All 270 files of China's standard set."""

import numpy as np
import pvlib
import pytest

import qa
from qa.batch.search import find_sources
from qa.physics.sun import sun_over
from tests.helpers import errors, found

PARTS = 6


def hours_over_clean_sky(frame, sun):
    """By pvlib's Bird model, with almost no aerosol and half of Gueymard's water vapour."""
    high = sun.cos_zenith > 0.15
    frame, zenith = frame[high], sun.zenith[high]
    water = pvlib.atmosphere.gueymard94_pw(frame["temp_air"], frame["relative_humidity"])
    mass = pvlib.atmosphere.get_relative_airmass(zenith)
    clean = pvlib.clearsky.bird(
        zenith, mass, 0.02, 0.015, water / 2, 0.3, frame["pressure"], sun.dni_extra[high]
    )
    return np.sum(
        (frame["dni"] > 1.03 * clean["dni"] + 10) | (frame["ghi"] > 1.25 * clean["ghi"] + 20)
    )


def test_zero_days_and_a_wrong_clock_everywhere(data):
    chosen = ["zero-daily-total", "time-offset"]
    findings = [found(source.read(), select=chosen) for source in find_sources([data / "cswd.zip"])]
    zero_days = [each["zero-daily-total"].count for each in findings if "zero-daily-total" in each]
    assert (sum(zero_days), len(zero_days)) == (134, 42)
    assert all("time-offset" in each for each in findings)


@pytest.mark.parametrize(("city", "odd"), [("Hami", (11,)), ("Golmud", (1, 12)), ("Shanghai", ())])
def test_odd_months(cswd, city, odd):
    assert qa.check(cswd(city)).stats.odd_months == odd


@pytest.mark.parametrize("part", range(PARTS))
def test_auto_heals_every_file(data, part):
    too_bright = []
    for source in find_sources([data / "cswd.zip"])[part::PARTS]:
        before = source.read()
        result = qa.repair(before)
        after = result.to_frame()
        sun = sun_over(before.calendar, before.site)
        seen = (after["dni"] * sun.cos_zenith + after["dhi"]).sum() / after["ghi"].sum()
        old, new, top = (
            np.reshape(each, (-1, 24)).sum(axis=1)
            for each in (before.column("ghi"), after["ghi"], sun.ghi_extra)
        )
        measured = old >= 0.01 * top
        assert errors(result.after) == {}, source.name
        assert seen == pytest.approx(1, abs=0.005), source.name
        assert new[measured].sum() == pytest.approx(old[measured].sum(), rel=0.002), source.name
        too_bright.append(hours_over_clean_sky(after, sun))
        assert qa.repair(result.weather).changes.empty, source.name
    assert np.mean(too_bright) <= 1


def test_lhasa_keeps_its_clear_sky(cswd):
    assert qa.repair(cswd("Lhasa")).after.stats.cloud_ratio < 0.36


def test_air_that_is_one_hour_off_all_year_is_a_note_and_stays(cswd):
    result = qa.repair(cswd("Lijiang"))
    (note,) = (each for each in result.after.findings if each.rule == "air-hour-convention")
    assert note.severity == "note"
    assert "temp_air" not in set(result.changes["field"])
