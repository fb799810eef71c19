"""Quantities that say how far a column, or a relation of columns, is from sound weather."""

from collections.abc import Sequence

import numpy as np

from qa.core.arrays import Floats
from qa.core.columns import in_words
from qa.diagnosis.explanation import sentence, when
from qa.engine.quantities.registry import Quantities, quantity
from qa.evidence.evidence import Evidence
from qa.evidence.measure import Source
from qa.evidence.oddities import Oddity

_MOST_SENTENCES = 4
_MOST_ASPECTS = 2  # in one sentence


@quantity(per="day")
def unnaturalness(q: Quantities) -> Floats:
    """How far the oddest column is from [natural weather](evidence.md), as a multiple of the limit
    of sound years; 0 within it."""
    return _sizes(q, "natural")


@quantity(per="day")
def disagreement(q: Quantities) -> Floats:
    """The same for the relations between columns."""
    return _sizes(q, "physics")


def _sizes(q: Quantities, source: Source) -> Floats:
    sizes = np.where(q.evidence.testable_days(source), 0.0, np.nan)
    for each in q.evidence.oddities(source):
        sizes = np.where(each.days, np.fmax(sizes, each.size), sizes)
    return q.evidence.grid.of_records(sizes)


def described(oddities: Sequence[Oddity], evidence: Evidence) -> str:
    """A sentence for each odd column, or each set of columns that do not fit, worst first."""
    by_columns: dict[tuple[str, ...], list[Oddity]] = {}
    for each in oddities:
        by_columns.setdefault(each.measure.columns, []).append(each)
    said = []
    for columns, (worst, *others) in list(by_columns.items())[:_MOST_SENTENCES]:
        alike = [worst, *(each for each in others if each.days[worst.days].mean() > 0.5)]
        # The measures are listed from the most telling to the most general.
        alike.sort(key=lambda each: evidence.measures.index(each.measure))
        aspects = list(dict.fromkeys(each.words for each in alike))
        words = " and ".join(aspects[: _MOST_ASPECTS if len(columns) == 1 else 1])
        span = when(evidence.grid.records_on(worst.days), evidence.grid.calendar)
        said.append(sentence(f"{in_words(columns[0])} {words} {span}"))
    return " ".join(said)
