import warnings

import numpy as np
import pandas as pd
import pvlib
import pytest
from pandera.errors import SchemaErrors, SchemaWarning

import qa
from tests.helpers import GREENSBORO, SOUND, Epw, errors, on

WEEK = Epw().keep(on(6, 1, days=7)).weather().to_frame()
NOON = WEEK.index[36]


def at_noon(frame, **values):
    frame = frame.copy()
    frame.loc[NOON, list(values)] = list(values.values())
    return frame


def failure_cases(frame):
    try:
        with warnings.catch_warnings(action="ignore", category=SchemaWarning):
            qa.schema(GREENSBORO).validate(frame, lazy=True)
    except SchemaErrors as failed:
        return failed.failure_cases
    return pd.DataFrame(columns=["check", "index"])


def test_columns_have_a_type_a_unit_and_a_description():
    ghi = qa.schema(GREENSBORO).columns["ghi"]
    assert (str(ghi.dtype), ghi.metadata["unit"]) == ("float64", "W/m²")
    assert ghi.description.startswith("Global horizontal irradiance")


MIDDLES = pd.date_range("2005-06-01 00:05", periods=1000, freq="10min", tz=WEEK.index.tz)
CLEAR = pvlib.location.Location(36.1, -79.95).get_clearsky(MIDDLES, model="haurwitz")
MINUTES = CLEAR.shift(-5, freq="min")
FRAMES = {
    "sound": (WEEK, True),
    "whole numbers": (WEEK[["ghi"]].astype("Int64"), True),
    "one column": (WEEK[["temp_air"]], True),
    "ten minutes": (MINUTES, True),
    "ten minutes, negative": (MINUTES.assign(ghi=MINUTES["ghi"].replace(0, -500)), False),
    "negative": (at_noon(WEEK, ghi=-500), False),
    "upper case": (at_noon(WEEK, ghi=-500).rename(columns=str.upper), False),
    "a gap": (WEEK.assign(temp_air=WEEK["temp_air"].mask(WEEK.index.day == 3)), False),
    "absent rows": (WEEK.drop(WEEK.index[50:60]), False),
    "double rows": (pd.concat([at_noon(WEEK, ghi=-500)[:40], at_noon(WEEK, ghi=-500)[30:]]), False),
}


@pytest.mark.parametrize("name", FRAMES)
def test_the_verdict_is_that_of_check(name):
    frame, passes = FRAMES[name]
    check = qa.check(frame, site=GREENSBORO)
    assert check.passed == passes
    assert set(failure_cases(frame)["check"]) == set(errors(check))


@pytest.mark.parametrize("value", [-500, np.nan])
def test_failure_cases_point_to_the_row(value):
    cases = failure_cases(at_noon(WEEK, ghi=value, temp_air=200 * value))
    assert set(cases["index"]) == {NOON}


@pytest.mark.parametrize(
    ("frame", "cause"),
    [(WEEK.tz_localize(None), "time zone"), (WEEK.add_prefix("x"), "no column has a known name")],
)
def test_a_frame_that_cannot_be_read_fails_once(frame, cause):
    ((check, case),) = failure_cases(frame)[["check", "failure_case"]].to_numpy()
    assert (check, cause in case) == ("readable", True)


def test_a_diagnosed_stretch_fails_at_its_own_first_row():
    frame = qa.read(SOUND).to_frame()
    frame.loc["2005-05-06":"2005-05-10", "temp_air"] *= 10
    cases = failure_cases(frame).query("check == 'temperature-unit'")
    assert [str(each) for each in cases["index"]] == ["2005-05-06 00:00:00-05:00"]
