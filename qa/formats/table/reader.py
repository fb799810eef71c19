"""Reading a station table into Weather."""

import csv
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from qa.columns import COLUMNS
from qa.errors import ReadError
from qa.formats.frame import read_frame
from qa.formats.table.sites import find_site
from qa.hints import Hints, Label
from qa.weather import Weather

_ALIASES = {"pressure_pa": "pressure"}
_LABELS: tuple[Label, ...] = ("start", "middle", "end")


def read_table(content: bytes, name: str, hints: Hints) -> Weather:
    site = find_site(name, hints)
    text = content.decode("utf-8-sig", errors="replace").splitlines()
    headings, *rows = csv.reader(text, delimiter=max("\t,", key=text[0].count))
    lines = np.array([number for number, row in enumerate(rows, start=2) if any(row)])
    for line in lines:
        if len(rows[line - 2]) != len(headings):
            raise ReadError(
                f"the row does not have the header's {len(headings)} fields", name, int(line)
            )
    cells = pd.DataFrame([rows[line - 2] for line in lines], columns=headings)

    def parsed(heading: str, values: "pd.Series[float]", kind: str) -> "pd.Series[float]":
        wrong = np.flatnonzero(values.isna() & (cells[heading] != ""))
        if len(wrong):
            cause = f"'{cells[heading].iloc[wrong[0]]}' under {heading} is not {kind}"
            raise ReadError(cause, name, int(lines[wrong[0]]))
        return values

    clock = headings[0]
    if not cells[clock].str.contains(r"(?:Z|[+-]\d\d:?\d\d)$").all():
        raise ReadError(f"the times under {clock} should end in Z or an offset from UTC", name, 2)
    times = pd.to_datetime(cells[clock], format="ISO8601", utc=True, errors="coerce")
    frame = pd.DataFrame(
        {
            ours: parsed(heading, pd.to_numeric(cells[heading], errors="coerce"), "a number")
            for heading in headings
            if (ours := _ALIASES.get(heading, heading.lower())) in COLUMNS
        }
    ).set_index(pd.DatetimeIndex(parsed(clock, times, "an ISO 8601 time")))  # type: ignore[arg-type]
    label = hints.label or next(
        (each for each in _LABELS if each in re.split(r"[\W_]", clock)), None
    )
    if label is None:
        raise ReadError(
            "say whether a time is its record's start, middle or end, with --label", name
        )
    return replace(read_frame(frame, site, label, name), lines=lines)
