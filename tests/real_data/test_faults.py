"""Measured series with real faults get their true causes named."""

import pandas as pd
import pytest

import qa
from qa.batch.search import find_sources
from qa.core.table_options import TableOptions
from tests.helpers import errors, found

TEMIXCO = qa.Site(18.8397, -99.2364, -6, 1250)
HEBEI = qa.Site(39.5155, 114.8677, 8, 1200)
LYNGBY = qa.Site(55.7906, 12.5251, 1, 40)


def of_a_station(data, name):
    options = TableOptions(sites=data / "stations" / "stations.tsv", label="end")
    (source,) = find_sources([data / "faults" / name], options)
    return qa.check(source.read())


def causes(result):
    return {f.rule: f.message for f in result.findings if not f.cause and f.severity != "note"}


def test_golden_changes_its_stamp_convention(data):
    result = of_a_station(data, "golden_15min_stamp_change.csv")
    (finding,) = (each for each in result.findings if each.rule == "time-offset")
    assert [record["month"] for record in finding.records] == [11, 12, 1, 2, 3]
    assert "from 1 Apr 2020" in finding.message


def test_cachoeira_has_a_stalled_tracker_and_then_an_unshaded_sensor(data):
    result = of_a_station(data, "cachoeira_paulista_2017_faulty.csv")
    by_month = result.flags().groupby(lambda time: time.month).mean()
    assert errors(result)["closure"] > 500
    assert "stalled-tracker" in causes(result)
    assert by_month["stalled-tracker"].idxmax() in (1, 2)
    assert "to 11 Jul: its sensor is not properly shaded" in causes(result)["wrong-column"]


def test_temixco_has_clock_jumps_dropouts_and_a_shade_ring(data):
    named = causes(qa.check(data / "faults" / "temixco_2010_2013_clock_jumps.csv", site=TEMIXCO))
    assert "whole rows" in named["time-offset"]
    assert named["sensor-dropout"].startswith("DNI drops to zero")
    assert "shade ring" in named["sensor-drift"]


def test_hebei_is_tilted_and_in_no_other_unit(data):
    result = qa.repair(data / "faults" / "hebei_2018_tilt_shade_ring.csv", site=HEBEI)
    named = causes(result.before)
    assert "tilted 40° to the south" in named["tilted-sensor"]  # the plant's array is at 37°
    assert "shade ring is not adjusted" in named["unshaded-diffuse"]
    assert "irradiance-unit" not in {each.rule for each in result.before.findings}
    assert not result.changes["field"].isin(["ghi", "dhi"]).any()


@pytest.mark.parametrize(
    ("ghi", "dni", "rule", "column"),
    [
        (3, 1, "obstacle-shade", "GHI"),
        (0, 1, "dew-on-sensor", "GHI"),
        (1, 1, "dew-on-sensor", "GHI"),
        (2, 0, "dew-on-sensor", "DNI"),
        (2, 2, "dew-on-sensor", "DNI"),
        (2, 1, None, None),
        (5, 1, None, None),
    ],
)
def test_lyngbys_sensors(data, ghi, dni, rule, column):
    """The labels are those of A. R. Jensen's course notes."""
    path = data / "faults" / "lyngby_2025_dew_shading_1min.csv"
    table = pd.read_csv(path, index_col=0, parse_dates=True)
    frame = pd.DataFrame({"ghi": table[f"GHI_{ghi}_Wm2"], "dni": table[f"DNI_{dni}_Wm2"]})
    named = {r: f.message[:3] for r, f in found(frame, site=LYNGBY).items() if not f.cause}
    assert named == ({rule: column} if rule else {})
