"""The gate: a change is proved by evidence that it did not use, or it is not made.

Every step's changes pass through `refusal_of`, one cause at a time. See docs/evidence.md.
"""

from collections.abc import Iterable
from typing import NamedTuple

from qa.core.columns import in_words, triad_of
from qa.diagnosis.explanation import sentence
from qa.evidence.weighing import STILL_OFF, BeforeAndAfter, Weighing, cost
from qa.repairs.causes import CauseChange

# These were set on random faults in other years than those of docs/validation.md.
LEAST_SUPPORT = 1.0  # log odds, for overwriting a column over a stretch
LEAST_LEAD = 3.0  # log odds, over deriving another column of the three
MOST_LOSS = 3.0  # log odds, of one column
MOST_LOST_SHARE = 0.25  # of the support, that the measures which become unnatural may lose
NOTABLE = 2.5  # standard deviations, under which a measure is not worth naming


class Refusal(NamedTuple):
    reason: str  # a sentence that names the evidence
    only: str | None = None  # the one column that must stay, if the others may be changed


def refusal_of(change: CauseChange) -> Refusal | None:
    """Why the change must not be made, or None if it may."""
    is_choice = change.method in ("derived", "mended")
    weighing = Weighing.of(change.before, change.after, change.columns, change.days, is_choice)
    if not weighing.comparisons:
        return None  # no measure knows these columns, so the rules alone decide
    for test in (_gets_worse, _is_part_of_a_fault, _stays_unnatural, _lacks_evidence):
        if reason := test(change, weighing):
            return Refusal(sentence(reason))
    for name, without in change.without_one.items():
        if Weighing.of(without, change.after, [name], change.days).support() < LEAST_SUPPORT:
            return Refusal(sentence(_nothing_against(name)), only=name)
    return None


def _gets_worse(change: CauseChange, weighing: Weighing) -> str | None:
    """Evidence that the change did not use must not get worse."""
    # A derived column should be as natural as its sources. A model's estimates are less so.
    least = NOTABLE if change.method == "derived" else STILL_OFF
    lost = (each for each in weighing.independent if each.gain < -cost(NOTABLE))
    spoilt = [each for each in lost if each.becomes_unnatural and abs(each.after.score) > least]
    if spoilt and -sum(each.gain for each in spoilt) > MOST_LOST_SHARE * weighing.support():
        return f"with the new values, {_worst(spoilt).words}"
    if any(weighing.support(name) < -MOST_LOSS for name in change.columns):
        worst = _worst(weighing.independent + weighing.doubted)
        # The clock is fitted to the sun more exactly than these measures can check it.
        if abs(worst.after.score) > (STILL_OFF if change.method == "retimed" else NOTABLE):
            return f"with the new values, {worst.words}"
    return None


def _is_part_of_a_fault(change: CauseChange, weighing: Weighing) -> str | None:
    """Many failures in one stretch are one fault. They are not mended one by one."""
    if change.method not in ("mended", "retimed"):
        return None
    if change.is_often_impossible:
        return (
            "so many values are impossible, each in its own way, that the others are in doubt too"
        )
    left = [
        each
        for each in weighing.used
        if each.after.general.of_reach > 1
        and (abs(each.after.own.score) > STILL_OFF or each.stays_a_finding)
    ]
    if left:
        return f"the failures are a part of one fault: {_oddest(left).words} in other records too"
    if change.method == "retimed" or not any(each.was_a_finding for each in weighing.used):
        return None
    odd = [each for each in weighing.independent if each.measure.source == "natural"]
    if weighing.unmended and (left := [each for each in odd if each.stays_a_finding]):
        return f"the failures are a part of one fault: {_oddest(left).words}"
    # Where three columns disagree, one is computed from two. So two must be sound.
    wrong = dict.fromkeys(each.measure.columns[0] for each in odd if each.was_a_finding)
    if change.without_one and len(wrong) > 1:
        return f"{in_words(*wrong)} are unnatural, so none can be computed from the others"
    return None


def _stays_unnatural(change: CauseChange, weighing: Weighing) -> str | None:
    """The result must be natural, and so must the values from which it was computed."""
    is_sparse = change.method == "mended" and not change.without_one and triad_of(*change.columns)
    if change.method in ("converted", "rows") or is_sparse:
        return None  # a unit, whole rows, or a few records, can be put right beside another fault
    # Illuminance that never fitted says nothing against a move that the sun has proved.
    with_dependents = change.method != "retimed"
    left = weighing.further_faults(change.rivals.values(), with_dependents)
    if change.method == "derived":
        left += weighing.unmended
    return f"even with the new values, {_oddest(left).words}" if left else None


def _lacks_evidence(change: CauseChange, weighing: Weighing) -> str | None:
    """A column is overwritten over a stretch only on evidence against that very column.

    An exact factor is such evidence, and so is the sun. Mended columns are judged one by one.
    """
    support = weighing.support()
    if change.method == "derived":
        for name, after in change.rivals.items():
            rival = Weighing.of(change.before, after, [name], change.days)
            if support - rival.support() < LEAST_LEAD:
                return f"the evidence against {in_words(name)} is about as strong"
    elif change.method not in ("moved", "rows"):
        return None
    elif support > -LEAST_SUPPORT:  # no value comes from the relation, so it is evidence too
        support += sum(each.gain for each in weighing.used)
    return _nothing_against(*change.columns) if support < LEAST_SUPPORT else None


def _nothing_against(*columns: str) -> str:
    sources = "natural weather, the climate and the other columns"
    return f"{sources} show too little that is wrong with {in_words(*columns)}"


def _worst(comparisons: Iterable[BeforeAndAfter]) -> BeforeAndAfter:
    return min(comparisons, key=lambda each: each.gain)


def _oddest(comparisons: Iterable[BeforeAndAfter]) -> BeforeAndAfter:
    return max(comparisons, key=lambda each: abs(each.after.score))
