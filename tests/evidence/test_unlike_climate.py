"""The rule `unlike-climate`, the terrain map, and the climate in comparisons and pages."""

import re
import subprocess
import sys

import numpy as np
import pytest
from pandera.errors import SchemaError, SchemaWarning
from pvlib.location import lookup_altitude

import qa
from qa.evidence.terrain import terrain_at
from tests.helpers import GREENSBORO, ROOT, SOUND, Epw, found, on

RULE = "unlike-climate"
FRAME = qa.read(SOUND).to_frame()[["temp_air", "ghi", "wind_speed"]]
REVERSED = FRAME.assign(temp_air=np.roll(FRAME["temp_air"], 182 * 24))
WARM = FRAME.assign(temp_air=FRAME["temp_air"] + 5)


def finding(frame, site=GREENSBORO, **options):
    return found(frame, site=site, select=[RULE], **options).get(RULE)


def changed(name, months, change):
    inside = FRAME.index.month.isin(months)
    return FRAME.assign(**{name: FRAME[name].mask(inside, change(FRAME[name]))})


def test_a_sound_year_and_each_of_its_months_pass():
    assert finding(FRAME) is None
    assert [finding(month) for _, month in FRAME.groupby(FRAME.index.month)] == [None] * 12


def test_a_dark_year_is_a_warning_that_says_how_dark():
    dark = finding(FRAME.assign(ghi=FRAME["ghi"] * 0.7))
    percent = re.fullmatch(r"GHI is (\d+)% below the usual for this place\.", dark.message)[1]
    assert int(percent) == pytest.approx(30, abs=4)
    assert dark.severity == "warning"


def test_reversed_seasons_are_an_error():
    assert finding(REVERSED).severity == "error"
    assert finding(REVERSED).message.startswith("The seasons are reversed")


def test_one_month_is_judged_but_not_a_few_days():
    july = REVERSED[REVERSED.index.month == 7]
    assert "below the usual for this place and season" in finding(july).message
    assert finding(july[: 5 * 24]) is None


@pytest.mark.parametrize(
    ("frame", "start"),
    [
        (changed("wind_speed", [6, 7, 8], lambda v: v * 2), "From Jun to Aug"),
        (changed("temp_air", [7, 8], lambda v: v + 6), "From Jul to Aug"),
        (changed("ghi", [5], lambda v: v / 2), "In May"),
        (changed("ghi", [12, 1], lambda v: v / 2), "From Dec to Jan"),
    ],
)
def test_a_run_of_months_is_named(frame, start):
    assert finding(frame).message.startswith(f"{start}, unlike the other months")


def test_a_wrong_elevation_is_named_and_is_no_error():
    high = finding(FRAME, qa.Site(36.1, -79.95, -5, 3000))
    assert "the stated elevation, 3,000 m, may be wrong" in high.message
    assert high.severity == "warning"


def test_only_a_measured_pressure_confirms_the_elevation():
    """Boone is at 1,000 m, among land from 300 to 1,500 m. This air is that of the lowest land."""
    boone = qa.Site(36.2, -81.7, -5, 1000)
    constant = FRAME.assign(pressure=89_900)
    measured = FRAME.assign(pressure=89_900 + 500 * np.sin(np.arange(8760) / 24))
    assert "elevation" in finding(constant, boone).message
    assert "elevation" not in finding(measured, boone).message


def test_it_is_a_symptom_of_a_wrong_hemisphere():
    assert found(Epw().locate(latitude=-36.1).weather())[RULE].cause == "wrong-hemisphere"


def test_it_is_a_symptom_of_a_wrong_unit_that_is_still_restored():
    epw = Epw()
    for name in ("temp_air", "temp_dew"):
        epw.put(name, epw.column(name) * 1.8 + 32, 2)
    result = qa.repair(epw.weather())
    assert {each.rule: each.cause for each in result.before.findings}[RULE] == "temperature-unit"
    assert result.weather.column("temp_air") == pytest.approx(FRAME["temp_air"].to_numpy())


def test_nothing_is_scaled_toward_the_climate():
    assert qa.repair(WARM, site=GREENSBORO).changes.empty


@pytest.mark.parametrize(
    ("keys", "of_reversed", "of_warm"),
    [
        ("severity: warning", "warning", "warning"),
        ("severity: note", "note", "note"),
        ("severity: error", "error", "error"),
        ("let: {least_kelvin: 2}", "error", "warning"),
        ("severity: note, error_where: air_differs", "note", "error"),
    ],
)
def test_a_users_severity_holds_for_every_failure(write, keys, of_reversed, of_warm):
    rules = write(f"extends: default\nrules:\n  {RULE}: {{{keys}}}")
    assert [finding(each, rules=rules).severity for each in (REVERSED, WARM)] == [
        of_reversed,
        of_warm,
    ]


def test_error_where_counts_only_at_failures(write):
    rule = "hot: {severity: warning, require: temp_air < 30, error_where: 'temp_air %s'}"
    severities = [
        found(FRAME, site=GREENSBORO, rules=write(f"rules:\n  {rule % test}"))["hot"].severity
        for test in ("> 32", "< 0")
    ]
    assert severities == ["error", "warning"]


def test_the_schema_warns_or_fails_as_the_check_does():
    schema = qa.schema(site=GREENSBORO)
    with pytest.warns(SchemaWarning, match=RULE):
        schema.validate(WARM)
    with pytest.raises(SchemaError, match=RULE):
        schema.validate(REVERSED[["temp_air"]])


@pytest.mark.parametrize("place", [(36.1, -79.95), (-16.51, -68.19), (27.7, 85.36), (-16.8, 179.9)])
def test_the_map_is_read_as_pvlib_reads_it(place):
    assert terrain_at(qa.Site(*place, 0)).elevation == lookup_altitude(*place)


@pytest.mark.parametrize(
    ("elevation", "pressure", "verdict"),
    [
        (273, 90_000, "so the pressure is wrong"),
        (1500, 98_500, "so the elevation is wrong"),
        (1500, 70_000, "cannot tell"),
    ],
)
def test_the_map_says_which_is_wrong(elevation, pressure, verdict):
    epw = Epw().keep(on(6, 1, days=3)).locate(elevation=elevation).fill(pressure=pressure)
    assert verdict in found(epw.weather())["pressure-elevation"].message


def test_a_sound_file_loads_no_map():
    code = (
        "import qa, sys; qa.check(sys.argv[1]).to_dict(); print({'pvlib', 'h5py'} & {*sys.modules})"
    )
    run = subprocess.run([sys.executable, "-c", code, SOUND], capture_output=True, cwd=ROOT)
    assert run.stdout.strip() == b"set()"


def test_compare_chooses_the_file_that_is_like_the_climate():
    comparison = qa.compare(WARM, FRAME, site=GREENSBORO)
    document = comparison.to_dict()
    warm, sound = (each["climate"] for each in document["files"])
    assert warm["departures"]["temp_air"] - sound["departures"]["temp_air"] == pytest.approx(5)
    assert warm["departures"]["temp_dew"] is None
    assert warm["distance"] > 2 * sound["distance"]
    assert document["choice"]["file"] == 1
    reason = "It is like the climate of its place, and A is not."
    assert f"Use B. {reason}" in str(comparison)
    assert reason in comparison.to_html()


def test_compare_says_when_nothing_separates_the_files():
    assert "Use A. B is as good" in str(qa.compare(SOUND, SOUND))


def test_a_files_page_has_a_panel_for_each_variable_that_it_holds():
    page = qa.check(FRAME, site=GREENSBORO).to_html()
    assert "The months against the climate" in page
    assert "Wind speed by month" in page
    assert "Dew point by month" not in page
