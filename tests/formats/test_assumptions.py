"""What a table does not state: its label, its zone, and which column holds its sunlight."""

import pandas as pd
import pytest

import qa
from qa.engine.assessment import Assessment
from qa.engine.ruleset import load_rules
from qa.repairs.time_guard import refuse_doubtful_times
from tests.helpers import GREENSBORO, found
from tests.tables import SITE, headed, sample, table

RULE = "irradiance-not-read"


@pytest.fixture
def read(write):
    return lambda text, **more: qa.read(write(text, "a.csv"), mapping={"site": SITE} | more)


def guard(weather):
    refuse_doubtful_times(Assessment(weather, load_rules()))


@pytest.mark.parametrize(("label", "minutes"), [("start", 0), ("middle", 30), ("end", 60)])
@pytest.mark.parametrize("first", [0, 1, 23])
def test_the_sun_tells_the_label_wherever_the_series_begins(label, minutes, first, read):
    frame = sample(7)[first:]
    weather = read(table(frame, minutes=minutes))
    assert weather.index[0].tz_localize(None) == frame.index[0]
    assert f"the {label} of its record, as the sun shows" in " ".join(weather.reading.notes)


def test_without_sunlight_the_label_is_called_an_assumption(read):
    weather = read(table(sample()[["temp_air"]]))
    assert "the end of its record, which is an assumption" in " ".join(weather.reading.notes)


def test_a_stated_label_is_kept_against_the_sun(read):
    weather = read(table(sample(7), heading="time_start"), time={"zone": -5})
    assert weather.reading.label == "start"
    guard(weather)
    assert "time-offset" in found(weather)


def test_a_clock_that_changes_does_not_decide_the_label(read):
    frame = sample(60)
    frame = pd.concat([frame[: 20 * 24], frame[20 * 24 + 1 :].shift(freq="h")])
    assert read(table(frame, minutes=0)).reading.label == "start"


@pytest.mark.parametrize(
    ("minutes", "time", "zone"),
    [(360, {}, "+0"), (120, {"label": "end"}, "-4"), (90, {"label": "end"}, "-4.5")],
)
def test_a_few_days_in_another_zone_are_refused_with_a_cure(minutes, time, zone, read):
    text = table(sample(4), minutes=minutes)
    with pytest.raises(qa.ReadError) as refusal:
        guard(read(text, time=time))
    assert f"give --time-zone {zone}," in refusal.value.cause
    cured = read(text, time=time | {"zone": zone})
    guard(cured)
    assert cured.index[0].tz_localize(None) == sample().index[0]


def test_sunlight_under_an_unknown_heading_is_a_warning(read):
    text = table(headed(sample()[["ghi", "temp_air"]], "Kanal 1", "temp_air").assign(battery=12))
    finding = found(read(text))[RULE]
    assert finding.severity == "warning"
    assert "in 'Kanal 1': name it with --column ghi=HEADING" in finding.message
    for choice in ("Kanal 1", None):
        assert RULE not in found(read(text, columns={"ghi": choice}))


def test_a_table_of_the_air_alone_gets_no_warning(read):
    frame = sample()[["temp_air", "pressure"]].assign(battery=12.5, record=range(120))
    assert RULE not in found(read(table(frame)))
    assert RULE not in found(frame.tz_localize("Etc/GMT+5"), site=GREENSBORO)


def test_a_frame_with_unknown_names_is_told_to_rename_them():
    frame = headed(sample()[["ghi", "dni", "temp_air"]], "Solar", "poa_global", "temp_air")
    message = found(frame.tz_localize("Etc/GMT+5"), site=GREENSBORO)[RULE].message
    assert "'Solar': rename it to ghi. 'poa_global' is irradiance on a tilted plane" in message
