"""Reading an EPW file into Weather."""

import re

import numpy as np

from qa.core.arrays import Ints
from qa.core.columns import COLUMNS
from qa.core.errors import ReadError
from qa.core.weather import Abilities, Reading, Weather
from qa.formats.cells import Cells
from qa.formats.epw.dialect import Dialect
from qa.formats.epw.document import EpwDocument
from qa.formats.epw.fields import FIELDS, out_of_format, without_missing_codes
from qa.formats.epw.form import file_facts, header_facts, row_facts
from qa.formats.epw.header import is_blank, is_empty_row, read_header
from qa.formats.epw.header_faults import header_faults
from qa.formats.epw.other_readers import header_refusals, row_refusals
from qa.formats.epw.row_faults import row_faults
from qa.formats.epw.rows import read_rows
from qa.formats.epw.times import day_of_month, read_calendar
from qa.formats.format import Format, RawFile
from qa.formats.text import Text, without_mark

_HEADER = re.compile(rb"LOCATION\W.*(DESIGN CONDITIONS|COMMENTS 1|DATA PERIODS)\W", re.I | re.S)
_LONGEST_HEADER = 200  # lines


def _read(file: RawFile) -> Weather:
    text, name = file.text, file.name
    dialect = Dialect.of(text.sample(), len(text.lone_returns) > 0)
    if not dialect.is_quoted and text.content.find(b'"', text.breaks[min(8, len(text))]) >= 0:
        dialect = Dialect.of(text.lines, dialect.has_lone_returns)
    head = [dialect.plain(without_mark(line)) for line in text.head(_LONGEST_HEADER)]
    header = read_header(head, name)
    lines = _record_lines(text, header.length)
    if not len(lines):
        raise ReadError("the header is followed by no records", name, len(text))
    cells = Cells.of(text, *text.spans(lines), dialect.delimiter, len(FIELDS) + 1)
    fields, unusual = read_rows(cells, dialect.point, lines, name)
    written_day = fields["day"]
    fields["day"] = day_of_month(fields["month"], written_day)
    calendar = read_calendar(fields, header.records_per_hour, lines, name)
    columns = {column: without_missing_codes(column, fields[column]) for column in COLUMNS}
    in_header = header_faults(head, header, calendar)
    unparsable, misread = row_faults(cells, unusual, dialect, lines)
    faults = {
        "fatal_header_fields": in_header.fatal,
        "misread_header_fields": in_header.misread,
        "unparsable_fields": unparsable.first,
        "misread_fields": misread.first,
        "other_refusals": [
            *header_refusals(head, header),
            *row_refusals(text, fields, cells.widths, lines),
        ],
    }
    after_records = range(lines[-1] + 1, len(text) + 1)
    last_header_line = max(n for n in range(1, header.length + 1) if not is_blank(text.line(n)))
    facts = (
        file_facts(text, dialect)
        | header_facts(head, header, calendar)
        | row_facts(fields, cells.widths, lines, last_header_line, calendar)
        | {fact: float(len(found)) for fact, found in faults.items()}
        | {"unparsable_fields": unparsable.counts.astype(np.float64)}
        | {"misread_fields": misread.counts.astype(np.float64)}
        | {"day_miscounted": (written_day != fields["day"]).astype(np.float64)}
        | {"empty_rows": float(sum(map(is_empty_row, map(text.line, after_records))))}
    )
    document = EpwDocument(dialect, header, cells, faults, facts)
    unread = {
        column: numbers
        for column, values in columns.items()
        if (numbers := out_of_format(column, fields[column], values)) is not None
    }
    reading = Reading("EPW", air_time=1.0)
    return Weather(
        header.site, calendar, columns, name, lines, document, reading, out_of_format=unread
    )


def _record_lines(text: Text, header_lines: int) -> Ints:
    """The numbers of the lines after the header that are not blank."""
    numbers = np.arange(header_lines + 1, len(text) + 1)
    first_bytes = text.codes[text.breaks[numbers - 1]]
    is_record = (first_bytes == ord("1")) | (first_bytes == ord("2"))
    for place in np.flatnonzero(~is_record):
        is_record[place] = not is_blank(text.line(int(numbers[place])))
    return np.asarray(numbers[is_record])


EPW = Format(
    "EPW",
    _HEADER.search,
    _read,
    suffixes=(".epw",),
    abilities=Abilities(
        has_every_column=True, runs_in_energyplus=True, describes_itself=True, suffix=".epw"
    ),
)
