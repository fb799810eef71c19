"""Whole rows, or the air alone, on another clock."""

import numpy as np
import pytest

import qa
from tests.helpers import GREENSBORO, SOUND, Epw, found

YEAR = qa.read(SOUND).to_frame()
AIR = ["temp_air", "temp_dew", "relative_humidity"]


def on_utc():
    epw = Epw()
    values = [row[6:] for row in epw.rows]
    epw.rows = [
        row[:6] + each for row, each in zip(epw.rows, values[-5:] + values[:-5], strict=True)
    ]
    return epw


def test_rows_on_utc_go_back_exactly_and_can_be_reverted(wxqa, tmp_path):
    path = on_utc().save(tmp_path / "in.epw")
    assert wxqa("repair", path, "-o", tmp_path / "out", "--no-report").status == 0
    assert Epw(tmp_path / "out" / "in.epw").rows == Epw().rows
    assert wxqa("revert", tmp_path / "out" / "in.epw", "-o", tmp_path / "back.epw").status == 0
    assert (tmp_path / "back.epw").read_bytes() == path.read_bytes()


def test_rows_of_a_frame_are_moved_too():
    late = YEAR.copy()
    late[:] = np.roll(YEAR, 3, axis=0)
    assert qa.repair(late, site=GREENSBORO, label="start").to_frame().equals(YEAR)


def test_a_zone_that_cannot_be_the_sites_is_corrected_in_the_header():
    result = qa.repair(Epw().locate(zone=0).weather())
    assert result.weather.site.utc_offset == -5
    assert len(result.changes) == 1


@pytest.mark.parametrize("hours", [-8, 3, 5])
def test_air_alone_is_moved_alone(hours):
    late = YEAR.assign(**{name: np.roll(YEAR[name], hours) for name in [*AIR, "ghi_infrared"]})
    result = qa.repair(late, site=GREENSBORO)
    assert f"{abs(hours)} hours" in result.before.findings[0].message
    assert result.to_frame().equals(YEAR)


def test_a_climate_without_a_daily_cycle_has_no_clock():
    daily = YEAR["temp_air"].rolling(24, min_periods=1).mean()
    noise = np.random.default_rng(0).normal(0, 0.3, len(YEAR))
    frame = YEAR[["ghi"]].assign(temp_air=(daily + noise).round(1))
    assert found(frame, site=GREENSBORO).keys() == {"unlike-climate", "unnatural-column"}
