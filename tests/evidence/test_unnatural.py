"""The rules on natural weather name the column, the dates and what is odd."""

import re

import numpy as np
import pandas as pd
import pytest

import qa
from tests.helpers import GREENSBORO, Epw, found

YEAR = Epw().weather().to_frame()
SUMMER = (YEAR.index.month >= 6) & (YEAR.index.month <= 8)
NOISE = np.random.default_rng(0).normal(0, 1, len(YEAR))


def alone(column, change, rows=SUMMER):
    """A table of one column, so that no other can show its fault."""
    values = YEAR[column].to_numpy()
    return pd.DataFrame({column: np.where(rows, change(values), values).round(1)}, YEAR.index)


def findings(frame):
    return found(frame, site=GREENSBORO)


def held(values):
    return np.repeat(values[::4], 4)


def smoothed(values):
    return pd.Series(values).rolling(23, center=True, min_periods=1).mean().to_numpy()


@pytest.mark.parametrize(
    ("column", "change", "words"),
    [
        ("temp_air", held, "Dry bulb .*is held"),
        ("temp_air", lambda v: np.minimum(v, 24), "Dry bulb is capped"),
        ("temp_air", lambda v: v + 3 * NOISE, "Dry bulb .*is noisy"),
        ("temp_air", smoothed, "Dry bulb .*(is smoothed|varies too little)"),
        ("temp_air", lambda v: np.roll(v, 12), "Dry bulb .*is out of phase with the sun"),
        ("relative_humidity", lambda v: np.round(v / 10) * 10, "Relative humidity .*is coarse"),
        ("wind_speed", held, "Wind speed .*is held"),
        ("wind_speed", lambda v: np.minimum(v, 2.5), "Wind speed is capped"),
        ("ghi", lambda v: np.minimum(v, 600), "GHI is capped"),
        ("ghi", lambda v: v * 0.6, "GHI is too low at its peaks"),
    ],
)
def test_a_fault_of_one_summer_is_named_with_its_dates(column, change, words):
    finding = findings(alone(column, change))["unnatural-column"]
    assert re.match(words, finding.message), finding.message
    months = [each["month"] for each in finding.records]
    assert len(months) == pytest.approx(92, abs=20)
    assert np.isin(months, (6, 7, 8)).mean() > 0.9
    assert finding.severity == "warning"


def test_a_fault_of_the_whole_year_is_found_without_a_sound_part():
    message = findings(alone("temp_air", held, rows=True))["unnatural-column"].message
    assert message.endswith("throughout.")


def test_three_weeks_are_judged_and_three_days_are_not():
    frame = alone("temp_air", held)[SUMMER]
    assert "unnatural-column" in findings(frame[: 21 * 24])
    result = qa.check(frame[: 3 * 24], site=GREENSBORO, select=["unnatural-column"])
    assert result.to_dict()["rules"]["unnatural-column"] == {"count": 0, "tested": 0, "untested": 3}


def test_gaps_and_quarter_hours_are_natural():
    frame = YEAR[["temp_air", "relative_humidity", "wind_speed"]].resample("15min").interpolate()
    frame = frame.round(2).mask(np.random.default_rng(0).random(frame.shape) < 0.05)
    assert "unnatural-column" not in findings(frame.drop(frame.index[5000:9000]))


def test_air_that_agrees_with_itself_but_not_with_the_infrared():
    epw = Epw()
    for name in ("temp_air", "temp_dew"):
        epw.put(name, epw.column(name) + 2 * SUMMER, decimals=1)
    message = found(epw.weather())["unlike-other-columns"].message
    assert message.startswith("Infrared is too low for dry bulb")
    assert "from 1 Jun to 31 Aug" in message


def test_a_rule_set_can_raise_the_limit(write):
    rules = write("extends: default\nrules:\n  unnatural-column: {let: {limit: 100}}\n")
    frame = alone("wind_speed", held)
    assert "unnatural-column" not in found(frame, site=GREENSBORO, rules=rules)


def test_it_is_a_symptom_of_a_rule_that_names_the_cause():
    epw = Epw()
    epw.put("dni", np.minimum(epw.column("dni"), 600))
    assert found(epw.weather())["unnatural-column"].cause is not None
