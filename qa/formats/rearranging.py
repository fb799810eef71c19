"""Putting the rows of a text in another order, with as few lines rewritten as possible."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from qa.core.arrays import Ints
from qa.core.calendar import Calendar
from qa.core.weather import Line, Lines, Weather
from qa.formats.text import Text, line_end

# Makes a row. Arguments: the record whose style to copy, the start time, whether the row is new.
MakeRow = Callable[[int, int, bool], bytes]


def rearranged_lines(
    text: Text, weather: Weather, next_line: Ints, records: Ints, times: Calendar, row: MakeRow
) -> Lines:
    """The text with these records (-1 for an empty one) at these times.

    `next_line` is the number of the line after each record. Comments and blank lines move with the
    record below them.
    """
    assert weather.lines is not None
    first_line = np.append(weather.lines[0], next_line[:-1])  # of each record with its comments
    is_kept = (records >= 0) & (times.start == weather.calendar.start[records])
    goes_on = np.append(False, is_kept[1:] & is_kept[:-1] & (np.diff(records) == 1))
    newline = line_end(text.line(weather.lines[0]))
    lines: list[Line | range] = [range(1, weather.lines[0])]
    like = int(records[records >= 0][0])
    for start, stop in pairwise([*np.flatnonzero(~goes_on).tolist(), len(records)]):
        record = int(records[start])
        like = int(records[stop - 1]) if record >= 0 else like
        if is_kept[start]:
            lines.append(range(first_line[record], next_line[like]))
            continue
        source = int(weather.lines[record]) if record >= 0 else 0
        if source:
            lines.append(range(first_line[record], source))
        lines.append(Line(source, row(like, int(times.start[start]), not source) + newline))
    lines.append(range(next_line[-1], len(text) + 1))
    return _with_line_ends(text, [each for each in lines if each], newline)


def _with_line_ends(text: Text, lines: list[Line | range], newline: bytes) -> Lines:
    """Add a line end to the file's last line, if it has none and is no longer the last."""
    last = len(text)
    for place, each in enumerate(lines[:-1]):
        if isinstance(each, range) and last in each and not line_end(text.line(last)):
            ended: Lines = [range(each.start, last), Line(last, text.line(last) + newline)]
            return [*lines[:place], *ended, *lines[place + 1 :]]
    return lines
