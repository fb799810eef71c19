"""Reading an EPW file into Weather."""

import codecs

import numpy as np

from qa.columns import COLUMNS
from qa.errors import ReadError
from qa.formats.epw.document import Document
from qa.formats.epw.fields import without_missing_codes
from qa.formats.epw.form import header_facts, row_facts
from qa.formats.epw.header import is_blank, read_header
from qa.formats.epw.rows import read_rows
from qa.formats.epw.times import read_calendar
from qa.weather import Weather


def read_epw(content: bytes, name: str) -> Weather:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise ReadError("the file is UTF-16, which EnergyPlus cannot read; save it as UTF-8", name)
    text = content.splitlines(keepends=True)
    header = read_header(text, name)
    numbers = [n + 1 for n in range(header.length, len(text)) if not is_blank(text[n])]
    if not numbers:
        raise ReadError("the header is followed by no records", name, len(text))
    lines = np.array(numbers)
    rows = [text[number - 1] for number in numbers]
    widths = np.array([row.count(b",") + 1 for row in rows])
    fields = read_rows(rows, widths, lines, name)
    calendar = read_calendar(fields, header.records_per_hour, lines, name)
    columns = {column: without_missing_codes(column, fields[column]) for column in COLUMNS}
    facts = header_facts(text, header, calendar) | row_facts(
        fields, widths, lines, header, calendar
    )
    return Weather(
        header.site, calendar, columns, name, lines, Document(text, header, columns, facts)
    )
