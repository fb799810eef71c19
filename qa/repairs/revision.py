"""Following whole lines through the steps that add, drop, move or rewrite them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from qa.core.arrays import Ints
from qa.core.calendar import Calendar
from qa.core.weather import Line, Weather
from qa.repairs.changes import Change
from qa.repairs.step import Rewrite

WHOLE_LINE, ENCODING = "(line)", "(encoding)"

_Reason = tuple[str, str]  # steps and rules


class Revision:
    def __init__(self, original: Weather) -> None:
        self._original = self._current = original
        self._dropped: list[tuple[int, _Reason]] = []
        self._others: list[Change] = []  # of records that have no line, and of the encoding

    @cached_property
    def _lines(self) -> list[Line]:
        origin = self._original.origin
        return [Line(*item) for item in enumerate(origin.lines if origin else (), start=1)]

    @cached_property
    def _why(self) -> list[_Reason | None]:
        return [None] * len(self._lines)

    @property
    def sources(self) -> Ints:
        """For each line as it now stands, its number in the input; 0 for a new one."""
        if self._current is self._original and self._original.origin:
            return np.arange(1, len(self._original.origin.lines) + 1)
        return np.array([line.source for line in self._lines], dtype=np.int64)

    def apply(self, rewrite: Rewrite, step: str, rules: Sequence[str]) -> tuple[Weather, int]:
        """The rewritten weather, and how many lines or records differ."""
        reason, changed = (step, "+".join(rules)), 0
        if rewrite.lines is not None:
            changed = self._take_lines(rewrite.lines, reason)
        elif rewrite.records is not None and rewrite.calendar is not None:
            changed = self._take_records(rewrite.records, rewrite.calendar, reason)
        return self._current, changed

    def changes(self) -> list[Change]:
        """A line that was dropped has no output line, and one that was added has no input line."""
        origin = self._original.origin
        if origin is None or self._current is self._original:
            return self._others
        old_times, new_times = _times(self._original), _times(self._current)
        changes = [
            Change(
                source,
                old_times.get(source, ""),
                WHOLE_LINE,
                escaped(origin.lines[source - 1]),
                "",
                *why,
                False,
                None,
            )
            for source, why in self._dropped
        ]
        for number, ((source, text), reason) in enumerate(
            zip(self._lines, self._why, strict=True), 1
        ):
            if reason:
                old = escaped(origin.lines[source - 1]) if source else ""
                time = new_times.get(number, "")
                changes.append(
                    Change(
                        source or None, time, WHOLE_LINE, old, escaped(text), *reason, False, number
                    )
                )
        return self._others + changes

    def _take_lines(self, lines: list[Line], reason: _Reason) -> int:
        origin, reread = self._current.origin, self._current.reread
        assert origin
        assert reread
        if (content := origin.assembled(lines)) == self._current.content:
            return 0
        in_place = _in_order([line.source for line in lines])
        touched = [s not in in_place or text != self._lines[s - 1].text for s, text in lines]
        gone = sorted(set(range(1, len(self._lines) + 1)) - {line.source for line in lines})
        self._dropped += [(source, reason) for n in gone if (source := self._lines[n - 1].source)]
        pasts = [self._why[source - 1] if source else None for source, _ in lines]
        self._why = [
            _joined(past, reason) if now else past for past, now in zip(pasts, touched, strict=True)
        ]
        self._lines = [
            Line(source and self._lines[source - 1].source, text) for source, text in lines
        ]
        self._current = reread(content)
        assert self._current.origin
        if is_recoded := self._current.origin.codec != origin.codec:
            self._others.append(
                Change(None, "", ENCODING, str(origin.codec), "utf-8", *reason, False, None)
            )
        return len(gone) + sum(touched) + is_recoded

    def _take_records(self, records: Ints, calendar: Calendar, reason: _Reason) -> int:
        weather = self._current
        before, after = weather.calendar.stamps(), calendar.stamps()
        in_place = _in_order((records + 1).tolist())
        entries = [
            (before[old], before[old], "") for old in np.setdiff1d(range(len(weather)), records)
        ]
        entries += [
            (time, before[old] if old >= 0 else "", time)
            for old, time in zip(records.tolist(), after, strict=True)
            if old + 1 not in in_place or before[old] != time
        ]
        self._others += [
            Change(None, t, "(record)", old, new, *reason, False, None) for t, old, new in entries
        ]
        columns = {
            name: np.where(records >= 0, values[records], np.nan)
            for name, values in weather.columns.items()
        }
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


def _times(weather: Weather) -> dict[int, str]:
    assert weather.lines is not None
    return dict(zip(weather.lines.tolist(), weather.calendar.stamps(), strict=True))


def _in_order(sources: list[int]) -> set[int]:
    """The most lines that can be said not to have moved: a longest rising run. 0 is no line."""
    ends: list[int] = []
    previous: dict[int, int] = {}
    for source in filter(None, sources):
        length = bisect_left(ends, source)
        previous[source] = ends[length - 1] if length else 0
        ends[length : length + 1] = [source]
    kept, source = set(), ends[-1] if ends else 0
    while source:
        kept.add(source)
        source = previous[source]
    return kept
