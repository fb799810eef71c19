"""Following whole lines through the steps that add, drop, move or rewrite them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qa.core.arrays import Ints, Mask, taken
from qa.core.calendar import Calendar
from qa.core.weather import Line, Lines, Origin, Weather
from qa.repairs.changes import Change
from qa.repairs.step import Rewrite

WHOLE_LINE, WHOLE_RECORD, ENCODING = "(line)", "(record)", "(encoding)"

_Reason = tuple[str, str]  # steps and rules


class Revision:
    def __init__(self, original: Weather) -> None:
        self._original = self._current = original
        self._sources: Ints | None = None  # each current line's number in the input; 0 if new
        self._why: dict[int, _Reason] = {}  # by current line number
        self._dropped: list[tuple[int, _Reason]] = []
        self._others: list[Change] = []  # of records that have no line, and of the encoding

    def in_input(self, lines: Ints) -> Ints:
        """The numbers that lines had before any step, or 0."""
        return lines if self._sources is None else self._sources[lines - 1]

    def apply(self, rewrite: Rewrite, step: str, rules: Sequence[str]) -> tuple[Weather, int]:
        """The rewritten weather, and how many lines or records differ."""
        reason, changed = (step, "+".join(rules)), 0
        if rewrite.lines is not None:
            changed = self._take_lines(rewrite.lines, reason)
        elif rewrite.records is not None and rewrite.calendar is not None:
            changed = self._take_records(rewrite.records, rewrite.calendar, reason)
        return self._current, changed

    def changes(self) -> list[Change]:
        """The changed lines. A dropped one has no output line, an added one no input line."""
        old, new = self._original.origin, self._current.origin
        if old is None or new is None or self._sources is None:
            return self._others
        old_times = _times(self._original, [source for source, _ in self._dropped])
        changes = [
            Change(source, time, WHOLE_LINE, escaped(old.line(source)), "", *why, False, 0)
            for (source, why), time in zip(self._dropped, old_times, strict=True)
        ]
        numbers = sorted(self._why)
        for number, time in zip(numbers, _times(self._current, numbers), strict=True):
            source = int(self._sources[number - 1])
            texts = escaped(old.line(source)) if source else "", escaped(new.line(number))
            changes.append(
                Change(source, time, WHOLE_LINE, *texts, *self._why[number], False, number)
            )
        return self._others + changes

    def _take_lines(self, lines: Lines, reason: _Reason) -> int:
        origin, reread = self._current.origin, self._current.reread
        assert origin
        assert reread
        if (content := origin.assembled(lines)) == self._current.content:
            return 0
        sources, is_rewritten = _line_by_line(lines, origin)
        touched = np.flatnonzero(is_rewritten | ~_in_order(sources))
        is_gone = np.ones(origin.line_count + 1, dtype=bool)
        is_gone[sources], is_gone[0] = False, False
        gone = self.in_input(np.flatnonzero(is_gone))
        self._dropped += [(source, reason) for source in gone.tolist() if source]
        with_past = np.flatnonzero(np.isin(sources, list(self._why))).tolist()
        self._why = {place + 1: self._why[int(sources[place])] for place in with_past}
        for place in touched.tolist():
            self._why[place + 1] = _joined(self._why.get(place + 1), reason)
        self._sources = np.where(sources > 0, self.in_input(sources), 0)
        self._current = reread(content)
        assert self._current.origin
        if is_recoded := self._current.origin.codec != origin.codec:
            self._others.append(
                Change(0, "", ENCODING, str(origin.codec), "utf-8", *reason, False, 0)
            )
        return len(gone) + len(touched) + is_recoded

    def _take_records(self, records: Ints, calendar: Calendar, reason: _Reason) -> int:
        weather = self._current
        dropped = weather.calendar.at(np.setdiff1d(np.arange(len(weather)), records))
        entries = [(time, time, "") for time in dropped.stamps()]
        is_redated = weather.calendar.start[records] != calendar.start
        touched = np.flatnonzero(is_redated | ~_in_order(records + 1))
        before = np.where(records[touched] >= 0, weather.calendar.at(records[touched]).stamps(), "")
        after = calendar.at(touched).stamps()
        entries += zip(after, before, after, strict=True)
        self._others += [
            Change(0, t, WHOLE_RECORD, old, new, *reason, False, 0) for t, old, new in entries
        ]
        columns = {name: taken(values, records) for name, values in weather.columns.items()}
        if entries:
            lines = (
                None if weather.lines is None else np.where(records >= 0, weather.lines[records], 0)
            )
            self._current = replace(weather, calendar=calendar, columns=columns, lines=lines)
        return len(entries)


def escaped(line: bytes) -> str:
    """Any bytes as ASCII text, with backslash escapes that can be undone."""
    return line.decode("latin-1").encode("unicode_escape").decode()


def _joined(past: _Reason | None, now: _Reason) -> _Reason:
    return (f"{past[0]}+{now[0]}", f"{past[1]}+{now[1]}") if past else now


def _times(weather: Weather, lines: Sequence[int]) -> list[str]:
    """The time stamps of the records on these lines; empty for other lines."""
    assert weather.lines is not None
    records = np.minimum(np.searchsorted(weather.lines, lines), len(weather) - 1)
    stamps = weather.calendar.at(records).stamps()
    return list(np.where(weather.lines[records] == lines, stamps, ""))


def _line_by_line(lines: Lines, origin: Origin) -> tuple[Ints, Mask]:
    """For every line, its number before, and whether its text differs."""
    firsts = np.array([each.start if isinstance(each, range) else each.source for each in lines])
    counts = np.array([len(each) if isinstance(each, range) else 1 for each in lines])
    is_rewritten = [
        isinstance(each, Line) and (not each.source or each.text != origin.line(each.source))
        for each in lines
    ]
    sources = np.arange(counts.sum()) + (firsts - (counts.cumsum() - counts)).repeat(counts)
    return sources, np.repeat(is_rewritten, counts)


def _in_order(sources: Ints) -> Mask:
    """The lines that did not move: a longest increasing subsequence of `sources`, ignoring 0."""
    is_old = sources > 0
    old = sources[is_old]
    # A line with only earlier ones above it and later ones below is in every such subsequence.
    stays = (old == np.maximum.accumulate(old)) & (old == np.minimum.accumulate(old[::-1])[::-1])
    stays[~stays] = np.isin(old[~stays], _longest_rising(old[~stays].tolist()))
    found = np.zeros(len(sources), dtype=bool)
    found[is_old] = stays
    return found


def _longest_rising(numbers: list[int]) -> list[int]:
    ends: list[int] = []
    previous: dict[int, int] = {}
    for number in numbers:
        length = bisect_left(ends, number)
        previous[number] = ends[length - 1] if length else 0
        ends[length : length + 1] = [number]
    kept, number = [], ends[-1] if ends else 0
    while number:
        kept.append(number)
        number = previous[number]
    return kept
