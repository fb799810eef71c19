import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from qa.formats.cells import Cells
from qa.formats.text import Text

CELL = st.from_regex(r"-?[0-9]{0,12}\.?[0-9]{0,9}", fullmatch=True) | st.text(
    "0123456789.-+e x", max_size=6
)


@given(
    st.lists(st.lists(CELL, min_size=2, max_size=5), min_size=1, max_size=8),
    st.sampled_from(["\n", "\r\n"]),
)
def test_numbers_are_exactly_pythons_or_are_handed_back(rows, newline):
    content = newline.join(map(",".join, rows)).encode()
    text = Text(content)
    cells = Cells.of(text, *text.spans(np.arange(1, len(rows) + 1)), ",", 5)
    for place in range(5):
        texts = [row[place] if place < len(row) else "" for row in rows]
        values, others = cells.numbers(place)
        assert list(cells.texts(place, np.arange(len(rows)))) == texts
        expected = [
            np.nan if row in others or not cell.strip() else float(cell)
            for row, cell in enumerate(texts)
        ]
        np.testing.assert_array_equal(values, expected)
