"""Other formats, as their publishers write them."""

import gzip
import re

import numpy as np
import pandas as pd
import pytest

import qa
from tests.helpers import ROOT

DWD, JMA = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/tables.md").read_text("utf-8"), re.DOTALL)
MIDC = "site: {latitude: 32.23, longitude: -110.955, utc_offset: -7}\ncolumns: {ghi: 8}"
KITAMI = "site: {latitude: 43.82, longitude: 143.9, utc_offset: 9}\ntime: {label: middle}"


@pytest.mark.parametrize(
    ("name", "mapping", "records", "first_start"),
    [
        ("bsrn_qiq0124.dat.gz", "", 44640, "2024-01-01 08:00:00+08:00"),
        ("surfrad-slv16001.dat", "", 1440, "2015-12-31 16:59:00-07:00"),
        ("test_read_psm3.csv", "", 17520, "2016-12-31 23:45:00-07:00"),
        ("chicago.wea", "", 8760, "2001-01-01 00:00:00-06:00"),
        (
            "pvgis_tmy_test.csv",
            "site: {latitude: 45, longitude: 8}",
            8760,
            "2018-01-01 00:30:00+01:00",
        ),
        ("dwd_produkt_st_stunde_Potsdam.txt", DWD, 8760, "2023-01-01 00:10:00+01:00"),
        ("jma_hourly_ghi_2022_EDITED_utf8.csv", JMA, 8760, "2022-01-01 00:00:00+09:00"),
        ("midc_raw_20181018.txt", MIDC, 1440, "2018-10-18 00:00:00-07:00"),
        ("01_kitami.csv", KITAMI, 8760, "2001-01-01 00:30:00+09:00"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_each_is_on_time_before_and_after_conversion(
    data, write, name, mapping, records, first_start
):
    weather = qa.read(data / "formats" / name, mapping=write(mapping) if mapping else None)
    assert (len(weather), str(weather.index[0])) == (records, first_start)
    qa.convert(weather, epw := write("", "out.epw"))
    for source in (weather, epw):
        result = qa.check(source, select=["time-offset", "irradiance-unit", "calendar-gap"])
        assert result.passed
        # The PVGIS sample lacks the header that states its offset of 11 minutes.
        assert result.stats.time_offset_minutes == pytest.approx(-11 * ("pvgis" in name), abs=5)


def test_dwd_gives_what_another_tool_made_of_it(data, write):
    ours = qa.read(data / "formats/dwd_produkt_st_stunde_Potsdam.txt", mapping=write(DWD))
    theirs = qa.read(data / "stations/potsdam.csv")
    assert ours.index.equals(theirs.index)
    np.testing.assert_allclose(ours.column("ghi"), theirs.column("ghi"), atol=0.06)


def test_daily_values_are_refused(data):
    with pytest.raises(qa.ReadError, match="24 hours apart"):
        qa.read(data / "formats/jma_tokyo_DAILY_sjis.csv")


def test_surfrad_values_that_are_flagged_are_missing(data, tmp_path):
    lines = (data / "formats" / "surfrad-slv16001.dat").read_text().splitlines()
    for line, flag in ((1102, "1"), (1103, "2")):
        cells = lines[line].split()
        lines[line] = " ".join([*cells[:9], flag, *cells[10:]])  # the flag of GHI
    (tmp_path / "flagged.dat").write_text("\n".join(lines) + "\n")
    frame = qa.read(tmp_path / "flagged.dat").to_frame()
    assert frame["ghi"].isna().to_numpy().nonzero()[0].tolist() == [1100, 1101]
    assert frame["dni"].notna().all()


@pytest.mark.parametrize(
    ("name", "sound", "faulty"),
    [
        ("bsrn_qiq0124.dat.gz", b"-12.2  73.0  995", b" 52.2 173.0 1995"),
        ("surfrad-slv16001.dat", b"", b""),
        ("test_read_psm3.csv", b"\n2017,1,1,1,0,0,", b"\n2017,1,1,1,0,300,"),
        ("chicago.wea", b"\n1 1 1.500 0 0", b"\n1 1 1.500 0 300"),
    ],
    ids=lambda value: str(value)[:7],
)
def test_each_is_repaired_in_its_own_format(wxqa, data, tmp_path, name, sound, faulty):
    content = (data / "formats" / name).read_bytes()
    content = gzip.decompress(content) if name.endswith(".gz") else content
    assert sound in content
    (file := tmp_path / "x.txt").write_bytes(content.replace(sound, faulty, 1))
    wxqa("repair", file, "--keep-format", "--no-report", "-o", tmp_path / "out")
    repaired = tmp_path / "out" / "x.txt"
    assert repaired.read_bytes() != file.read_bytes()
    assert qa.read(repaired).to_frame().equals(qa.repair(file, keep_format=True).to_frame())
    pd.testing.assert_frame_equal(qa.read(repaired).to_frame(), qa.repair(file).to_frame(), atol=1)
    assert wxqa("revert", repaired, "-o", tmp_path / "back.txt").status == 0
    assert (tmp_path / "back.txt").read_bytes() == file.read_bytes()
