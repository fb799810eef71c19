import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qa.engine.expressions import Compiler, Evaluation, ExpressionError
from qa.engine.quantities import QUANTITIES, Quantities
from tests.helpers import hours

NAN = np.nan
PERIODS = {name: quantity.period for name, quantity in QUANTITIES.items()}


def evaluate(text, per="record", lets=None, **columns):
    term = Compiler(PERIODS, lets or {}, per).compile(text)
    return Evaluation(Quantities(hours(**columns or {"ghi": [0, 0]}))).numbers(term)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ghi * 2 - -1", [1, 9, NAN]),
        ("8 / ghi", [NAN, 2, NAN]),
        ("sqrt(ghi - 1) ** 2", [NAN, 3, NAN]),
        ("10 ** 400 + ghi", [NAN, NAN, NAN]),
        ("0 < ghi <= 4", [0, 1, NAN]),
        ("ghi != 4", [1, 0, NAN]),
        ("not ghi > 1", [1, 0, NAN]),
        ("ghi > 1 or 1 < 2", [1, 1, 1]),
        ("ghi > 1 and 2 < 1", [0, 0, 0]),
        ("ghi > 1 and 1 < 2", [0, 1, NAN]),
        ("7 if ghi > 1 else 8", [8, 7, NAN]),
        ("max(ghi, 1)", [1, 4, NAN]),
        ("highest(ghi, 1)", [1, 4, 1]),
        ("clip(ghi, 1, 3)", [1, 3, NAN]),
        ("missing(ghi)", [0, 0, 1]),
        ("previous(ghi)", [NAN, 0, 4]),
        ("following(ghi)", [4, NAN, NAN]),
        ("sum(ghi, per=day)", [NAN] * 3),
        ("sum(ghi, where=present(ghi), per=day)", [4] * 3),
        ("ghi - mean(ghi, per='file')", [-2, 2, NAN]),
        ("count(ghi >= 0, per=file)", [2] * 3),
        ("share(ghi > 0, per=file)", [0.5] * 3),
        ("max(ghi, where=ghi > 9, per=file)", [NAN] * 3),
    ],
)
def test_values_with_a_zero_and_a_missing_record(text, expected):
    np.testing.assert_allclose(evaluate(text, ghi=[0, 4, NAN]), expected)


def test_total_and_hours_do_not_depend_on_the_interval():
    quarters = {"step": "15min", "ghi": [100] * 8}
    assert evaluate("total(ghi)", "day", **quarters)[0] == 200
    assert evaluate("hours(ghi > 0)", "day", **quarters)[0] == 2
    assert evaluate("run_hours(ghi)", **quarters)[0] == 2


@given(st.lists(st.floats(-50, 50) | st.just(NAN), min_size=2, max_size=100))
def test_aggregates_agree_with_pandas(values):
    by_day = pd.Series(values).groupby(np.arange(len(values)) // 24)
    for name in ("mean", "median", "min", "max"):
        ours = evaluate(f"{name}(ghi)", "day", ghi=values)
        np.testing.assert_allclose(ours, by_day.transform(name), atol=1e-9)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "unknown function"),
        ("ghi.__class__", "not allowed"),
        ("ghi[0]", "not allowed"),
        ("(lambda: 1)()", "not allowed"),
        ("[x for x in ghi]", "not allowed"),
        ("'text'", "not allowed"),
        ("abs(*ghi)", "not allowed"),
        ("(ghi > 1) & (dni > 1)", "write 'and'"),
        ("ghi ^ 2", r"write '\*\*'"),
        ("gih > 0", "did you mean 'ghi'"),
        ("ghi >", "cannot parse"),
        ("ghi and dni", "is a number, not a condition"),
        ("sum(ghi)", "needs a period"),
        ("sum(ghi, per=week)", "unknown period"),
        ("sum(ghi, wher=ghi > 0)", "did you mean 'where'"),
        ("clip(ghi)", "wrong number of arguments"),
        ("-" * 100 + "1", "nested more than"),
        ("1 + " * 1000 + "1", "longer than"),
        ("9" * 400, "too large"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ExpressionError, match=cause):
        evaluate(text)


def test_names_that_double_each_other_are_computed_once():
    lets = {"x0": "ghi"} | {f"x{n + 1}": f"x{n} + x{n}" for n in range(22)}
    assert evaluate("x22", lets=lets, ghi=[1, 1])[0] == 2**22


def test_a_name_cannot_define_itself():
    with pytest.raises(ExpressionError, match="defined by itself"):
        evaluate("a", lets={"a": "b", "b": "a + 1"})
