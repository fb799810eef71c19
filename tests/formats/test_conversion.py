import gzip

import numpy as np
import pandas as pd
import pvlib
import pytest

import qa
from tests.helpers import GREENSBORO, SOUND, Epw, errors, hours, on
from tests.structural_faults import RESAVED, TOLERATED, without


@pytest.fixture
def convert(tmp_path):
    def to_epw(source, **options):
        notes = qa.convert(source, tmp_path / "out.epw", **options)
        return Epw(tmp_path / "out.epw"), " ".join(notes)

    return to_epw


@pytest.mark.parametrize("form", RESAVED)
def test_a_resaved_epw_reads_as_the_plain_one_and_becomes_it(form, convert, tmp_path):
    (tmp_path / "IN.EPW.gz").write_bytes(gzip.compress(RESAVED[form].damage(Epw())))
    weather = qa.read(tmp_path / "IN.EPW.gz")
    assert weather.site == qa.read(SOUND).site
    assert weather.to_frame().equals(qa.read(SOUND).to_frame())
    epw, notes = convert(weather)
    assert (epw.header[0], epw.rows) == (Epw().header[0], Epw().rows)
    assert RESAVED[form].rule in notes


@pytest.mark.parametrize("form", TOLERATED)
def test_what_energyplus_runs_is_left_alone(form, tmp_path):
    (tmp_path / "in.epw").write_bytes(TOLERATED[form](Epw()))
    result = qa.repair(tmp_path / "in.epw")
    assert result.changes.empty
    assert result.to_frame().equals(qa.read(SOUND).to_frame())


@pytest.mark.parametrize("form", RESAVED)
def test_values_are_written_in_the_files_own_dialect(form, tmp_path):
    (tmp_path / "in.epw").write_bytes(RESAVED[form].damage(Epw().set(100, temp_air=75.5)))
    result = qa.repair(tmp_path / "in.epw", ignore=[RESAVED[form].rule])
    result.write(tmp_path / "out.epw")
    assert result.passed
    assert errors(qa.check(tmp_path / "out.epw")) == {RESAVED[form].rule: 1}


def test_minutes_are_averaged_and_pvlib_reads_the_result(convert, tmp_path):
    columns = {"ghi": [100, 200, 300, 600] * 2, "wind_direction": [350, 30] * 4}
    convert(hours("2005-06-21 12:00", step="15min", liquid_precipitation_depth=[1] * 8, **columns))
    frame, meta = pvlib.iotools.read_epw(tmp_path / "out.epw")
    assert (meta["latitude"], meta["TZ"], len(frame)) == (36.1, -5, 24)
    noon = frame.loc["2005-06-21 12:00-05:00"]
    assert noon[[*columns, "liquid_precipitation_depth"]].tolist() == [300, 10, 4]
    assert frame["ghi"].iloc[[0, 11]].tolist() == [0, 9999]  # night, and a lost hour of the day


def test_hours_off_the_clock_keep_their_sunlight_and_their_time(convert, tmp_path):
    site = qa.Site(36.1, -79.95, -5.25, 273)
    frame = qa.read(SOUND).to_frame()[["ghi", "dni", "dhi"]]
    epw, notes = convert(frame, site=site)
    result = qa.check(tmp_path / "out.epw", ignore=["missing-data"])
    assert "clock hours" in notes
    assert epw.column("ghi").sum() == pytest.approx(frame["ghi"].sum(), rel=1e-3)
    assert (errors(result), result.stats.time_offset_minutes) == ({}, 0)


def test_a_year_in_utc_becomes_january_to_december(convert):
    index = pd.date_range("2021-01-01", periods=8760, freq="h", tz="UTC")
    epw, _ = convert(
        pd.DataFrame({"pressure": 90_000.0 + np.arange(8760)}, index=index), site=GREENSBORO
    )
    assert [row[1:4] for row in epw.rows] == [row[1:4] for row in Epw().rows]
    assert (epw.column("pressure")[[0, -6, -5]] - 90_000).tolist() == [5, 8759, 0]


def test_several_years_keep_their_dates(convert):
    index = pd.date_range("2019-06-01", "2021-03-01", freq="h", tz="Etc/GMT+5", inclusive="left")
    epw, _ = convert(pd.DataFrame({"temp_air": 10.0}, index=index), site=GREENSBORO)
    assert epw.weather().index.tolist() == index.tolist()
    assert epw.header[7] == "DATA PERIODS,1,1,Data,Saturday,6/1/2019,2/28/2021"


def test_a_long_gap_becomes_rows_of_missing_codes(convert, tmp_path):
    (tmp_path / "in.epw").write_bytes(without(set(on(6, 1, days=20)))(Epw()))
    epw, notes = convert(tmp_path / "in.epw")
    assert len(epw.rows) == 8760
    assert "temp_air in 480" in notes


def test_what_is_derived_is_said(convert):
    epw, notes = convert(
        qa.read(SOUND).to_frame()[["ghi", "temp_air", "temp_dew"]], site=GREENSBORO, model="erbs"
    )
    assert "estimates of the model erbs" in notes
    assert "estimates of the model erbs" in epw.header[5]
    assert np.abs(epw.column("relative_humidity") - Epw().column("relative_humidity")).mean() < 1


def test_the_input_is_never_overwritten(wxqa, tmp_path):
    source = Epw().save(tmp_path / "in.epw")
    assert "never overwritten" in wxqa("convert", source, "-o", source).err
    assert "end in .epw or .csv" in wxqa("convert", source, "-o", tmp_path / "x.xlsx").err
