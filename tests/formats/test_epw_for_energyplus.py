"""Fields that stop or mislead EnergyPlus are named and mended. tests/energyplus runs the engine."""

import pytest

import qa
from qa.formats.registry import parse
from tests.energyplus_faults import FATAL_CELLS, FATAL_LINES, HARMLESS_CELLS, MISREAD_LINES
from tests.helpers import FIELD, Epw, errors, found, on

SOUND_DAYS = Epw().keep(on(6, 13, days=2)).bytes()


def with_line(number, line):
    epw = Epw(SOUND_DAYS)
    epw.header[number - 1] = line
    return epw.bytes(encoding="utf-8")


def with_cell(field, text):
    return Epw(SOUND_DAYS).set(0, **{field: text}).bytes(encoding="utf-8")


def repaired(content):
    result = qa.repair(parse(content, "in.epw"))
    assert result.passed
    assert qa.repair(result.weather).changes.empty
    return result


@pytest.mark.parametrize(
    ("rule", "number", "line", "mended"),
    [("header-field", *each) for each in FATAL_LINES]
    + [("header-misread", *each) for each in MISREAD_LINES],
)
def test_a_header_line_is_named_and_mended(rule, number, line, mended):
    result = repaired(with_line(number, line))
    (finding,) = (f for f in result.before.findings if f.severity == "error" and not f.cause)
    assert finding.rule == rule
    assert f"Line {number}: " in finding.message
    assert result.weather.content.decode().splitlines()[number - 1] == mended
    assert set(result.changes["line"]) == {number}


@pytest.mark.parametrize(("field", "text", "mended"), FATAL_CELLS)
def test_a_cell_is_named_and_mended(field, text, mended):
    result = repaired(with_cell(field, text))
    (finding,) = (each for each in result.before.findings if each.severity == "error")
    if '"' not in text:
        assert f"stops. Line 9: field {FIELD[field] + 1} ({field}) is " in finding.message
    assert Epw(result.weather.content).rows == Epw(with_cell(field, mended)).rows


@pytest.mark.parametrize(("field", "text"), HARMLESS_CELLS)
def test_a_spelling_that_energyplus_reads_stays(field, text):
    assert repaired(with_cell(field, text)).changes.empty


def test_nan_is_misread_and_not_said_to_stop():
    result = repaired(with_cell("visibility", "NaN"))
    assert errors(result.before) == {"misread-row": 1}
    assert Epw(result.weather.content).rows == Epw(SOUND_DAYS).rows


def test_daylight_saving_without_an_end_is_reported_and_stays():
    result = qa.repair(parse(with_line(5, "HOLIDAYS/DAYLIGHT SAVINGS,No,3/31,0,0"), "in.epw"))
    assert errors(result.after) == {"header-misread": 1}
    assert result.changes.empty


def test_periods_that_split_unbroken_records_are_joined():
    result = repaired(with_line(8, "DATA PERIODS,2,1,A,Monday,6/13,6/13,B,Tuesday,6/14,6/14"))
    assert Epw(result.weather.content).header[7] == "DATA PERIODS,1,1,Data,Monday,6/13,6/14"


def test_a_day_that_is_absent_within_one_of_two_periods_is_a_gap():
    epw = Epw().keep([*on(1, 1), *on(1, 3), *on(7, 1)])
    epw.header[7] = "DATA PERIODS,2,1,Winter,Sunday,1/1,1/3,Summer,Sunday,7/1,7/1"
    assert errors(qa.check(epw.weather())) == {"calendar-gap": 1}


def test_a_row_of_titles_is_removed():
    epw = Epw(SOUND_DAYS)
    epw.header.append("Year,Month,Day,Hour")
    result = repaired(epw.bytes())
    assert errors(result.before) == {"header-lines": 1}
    assert Epw(result.weather.content).rows == Epw(SOUND_DAYS).rows


def test_a_line_that_goes_on_in_the_next_is_not_said_to_stop():
    content = with_line(5, "HOLIDAYS/DAYLIGHT SAVINGS,No\n0,0,0")
    assert errors(repaired(content).before) == {"header-lines": 1}


def test_convert_mends_the_same(tmp_path):
    (tmp_path / "in.epw").write_bytes(with_line(8, "DATA PERIODS,1,1,Data,Mon,13.6.,14.6."))
    qa.convert(tmp_path / "in.epw", tmp_path / "out.epw")
    assert Epw(tmp_path / "out.epw").header[7] == "DATA PERIODS,1,1,Data,Monday,6/13,6/14"


@pytest.mark.parametrize(
    ("tool", "content"),
    [
        ("OpenStudio", with_line(5, "HOLIDAYS/DAYLIGHT SAVING,No,0,0,0")),
        ("OpenStudio", with_line(8, "DATA PERIODS,1,1,Data,Monday,6/13,2005/6/14")),
        ("OpenStudio", SOUND_DAYS + b"\n"),
        ("ladybug", with_line(3, "TYPICAL/EXTREME PERIODS,1,Summer,Typical,6-Jul,12-Jul")),
        ("ladybug", with_cell("albedo", "")),
        ("pvlib", Epw(SOUND_DAYS).locate(city="São Paulo").bytes()),
        ("SAM", Epw(SOUND_DAYS).locate(elevation="273,,").bytes()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_only_another_tool_refuses_is_a_note_that_names_it(tool, content):
    finding = found(parse(content, "in.epw"))["other-readers"]
    assert finding.severity == "note"
    assert f"{tool} refuses" in finding.message
    assert repaired(content).changes.empty
