"""Reading an EPW file into Weather."""

import codecs

import numpy as np

from qa.columns import COLUMNS
from qa.errors import ReadError
from qa.formats.cells import Cells
from qa.formats.epw.document import Document
from qa.formats.epw.fields import FIELDS, without_missing_codes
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
    body = enumerate(text[header.length :], start=header.length + 1)
    lines = np.array(
        [n for n, line in body if line[0] in b"12" or not is_blank(line)], dtype=np.int64
    )
    if not len(lines):
        raise ReadError("the header is followed by no records", name, len(text))
    cells = Cells.of(content, text, lines, b",", len(FIELDS))
    fields = read_rows(cells, lines, name)
    calendar = read_calendar(fields, header.records_per_hour, lines, name)
    columns = {column: without_missing_codes(column, fields[column]) for column in COLUMNS}
    facts = header_facts(text, header, calendar) | row_facts(
        fields, cells.widths, lines, header, calendar
    )
    return Weather(
        header.site, calendar, columns, name, lines, Document(text, header, cells, facts)
    )
