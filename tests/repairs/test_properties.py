"""What must hold for any weather, tried on seeded random damage."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qa
from qa.core.table_options import TableOptions
from qa.formats.registry import parse
from tests.fuzzing import try_case
from tests.helpers import FAULTY, SOUND, Epw, added_errors
from tests.structural_faults import RESAVED, TOLERATED
from tests.tables import SITE, TEXT_FORMS, as_bytes, sample

DAYS = 12
HOURS = DAYS * 24
COLUMNS = ["ghi", "dni", "dhi", "temp_air", "pressure"]
CHANGES = {
    "zero": lambda values: 0 * values,
    "missing": lambda values: np.nan * values,
    "negative": lambda values: -values - 20,
    "half": lambda values: values / 2,
    "triple": lambda values: 3 * values + 100,
    "stuck": lambda values: values[0] + 0 * values,
    "reversed": lambda values: values[::-1],
}
DAMAGE = st.lists(
    st.tuples(
        st.sets(st.sampled_from(COLUMNS), min_size=1, max_size=3),
        st.sampled_from(sorted(CHANGES)),
        st.integers(0, HOURS - 1),
        st.sampled_from([1, 3, 24, 100]),
    ),
    min_size=1,
    max_size=4,
)
ROWS = st.lists(st.tuples(st.integers(1, HOURS - 10), st.integers(0, 2)), max_size=3)


def damage_in(columns, damage):
    for names, change, start, length in damage:
        for name in names:
            part = slice(start, start + length)
            columns[name][part] = np.round(CHANGES[change](columns[name][part]), 1)
    return columns


def with_rows(changes):
    """Each of some rows is dropped, kept or doubled."""
    copies = np.ones(HOURS, dtype=int)
    for row, count in changes:
        copies[row] = count
    return np.repeat(np.arange(HOURS), copies)


@st.composite
def epws(draw):
    first = 24 * draw(st.integers(0, 365 - DAYS))
    epw = Epw(draw(st.sampled_from([SOUND, FAULTY]))).keep(range(first, first + HOURS))
    for name, values in damage_in({n: epw.column(n) for n in COLUMNS}, draw(DAMAGE)).items():
        epw.put(
            name,
            np.nan_to_num(values, nan={"temp_air": 99.9, "pressure": 999999}.get(name, 9999)),
            1,
        )
    epw.rows = [epw.rows[row] for row in with_rows(draw(ROWS))]
    forms = [Epw.bytes, *TOLERATED.values(), *(each.damage for each in RESAVED.values())]
    return parse(draw(st.sampled_from(forms))(epw), "in.epw")


@st.composite
def tables(draw):
    frame = sample(DAYS)
    frame = frame.assign(
        **damage_in({n: frame[n].to_numpy(copy=True) for n in COLUMNS}, draw(DAMAGE))
    )
    content = TEXT_FORMS[draw(st.sampled_from(sorted(TEXT_FORMS)))](
        frame.iloc[with_rows(draw(ROWS))]
    )
    return parse(as_bytes(content), "in.csv", TableOptions(**SITE))


@given(epws() | tables())
def test_reading_then_writing_is_the_identity(weather):
    records = np.arange(len(weather))
    cells = {name: (records, weather.origin.texts(records, name)) for name in COLUMNS}
    assert weather.origin.with_texts(cells) == weather.content


@given(epws() | tables())
def test_a_repair_adds_no_error_and_a_second_changes_nothing(weather):
    result = qa.repair(weather)
    assert not added_errors(result)
    assert qa.repair(result.weather).changes.empty


# After the first few come the cases that once failed.
FUZZED = {
    "epw": [*range(20), 35, 94, 10543],
    "table": [*range(30), 485, 2664, 3242],
    "published": range(10),
    "download": [*range(15), 1471],
    "expression": range(200),
}


@pytest.mark.parametrize("kind", FUZZED)
def test_fuzzed_input_is_refused_or_survives_the_whole_journey(kind, tmp_path):
    for seed in FUZZED[kind]:
        try_case(kind, seed, tmp_path)
