"""The sheets of an xlsx workbook as CSV text, a line for each row."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta

from qa.core import limits
from qa.core.errors import ReadError, unknown
from qa.core.weather import Weather
from qa.formats.archives import refuse_expansion
from qa.formats.format import RawFile

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_ROWS = 1_048_576  # Excel's own


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(file: RawFile, read_sheet: Callable[[RawFile], Weather]) -> Weather:
    """Read the longest sheet. It is an error if another sheet holds weather too."""
    name, sheets = file.name, _sheets(file.content, file.name, file.options.sheet)
    options = replace(file.options, delimiter=",", encoding=None)  # the sheets are CSV of our own
    found: dict[str, Weather] = {}
    for title in sorted(sheets, key=lambda title: -sheets[title].count(b"\n")):
        try:
            found[title] = read_sheet(RawFile(sheets[title], name, options))
        except ReadError as error:
            if not found:
                raise ReadError(f"in sheet '{title}', {error.cause}", name, error.line) from None
    if not found:
        raise ReadError("the workbook is empty", name)
    if len(found) > 1:
        listed = " and ".join(f"'{title}'" for title in found)
        raise ReadError(f"{listed} hold weather; choose with 'sheet' in a --mapping file", name)
    ((title, weather),) = found.items()
    notes = weather.reading.notes
    if len(sheets) > 1:
        notes = (f"Only the sheet '{title}' was read.", *notes)
    reading = replace(weather.reading, format="xlsx", notes=notes)
    return replace(weather, origin=None, origin_on_request=None, reading=reading)


def _sheets(content: bytes, name: str, wanted: str | None) -> dict[str, bytes]:
    """The `wanted` sheet as CSV, or else all visible ones with content. Formulas give results."""
    import openpyxl  # slow to load

    if content.startswith(_OLD_EXCEL):
        raise ReadError("this is an xls file, or has a password; save it as xlsx or CSV", name)
    try:
        entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
        refuse_expansion(len(content), sum(each.file_size for each in entries), name)
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            if wanted and wanted not in book.sheetnames:
                raise ReadError(unknown("sheet", wanted, book.sheetnames), name)
            texts = {}
            for sheet in book.worksheets:
                if sheet.title == wanted or (not wanted and sheet.sheet_state == "visible"):
                    sheet.reset_dimensions()  # writers often state them wrongly
                    texts[sheet.title] = _as_csv(sheet.iter_rows(values_only=True), name)
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise ReadError(f"not an xlsx workbook that can be read: {error}", name) from None
    return {title: text for title, text in texts.items() if text.strip(b',"\n')}


def _as_csv(rows: Iterator[tuple[object, ...]], name: str) -> bytes:
    table = []
    for number, row in enumerate(rows, start=1):
        cells = _without_empty_end(row)
        if number > _MOST_ROWS or len(cells) > limits.COLUMNS:
            cause = f"a sheet may have {_MOST_ROWS:,} rows and {limits.COLUMNS:,} columns"
            raise ReadError(cause, name, number)
        table.append([_cell_text(cell) for cell in cells])
    width, out = max(map(len, table), default=0), io.StringIO()
    filled = (row + [""] * (width - len(row)) if any(row) else [] for row in table)
    csv.writer(out, lineterminator="\n").writerows(filled)
    return out.getvalue().encode(errors="replace")


def _without_empty_end(row: tuple[object, ...]) -> tuple[object, ...]:
    """Drop trailing empty cells. One formatted cell far to the right would widen every row."""
    width = len(row)
    while width and (row[width - 1] is None or not str(row[width - 1]).strip()):
        width -= 1
    return row[:width]


def _cell_text(cell: object) -> str:
    """A cell as text. Times are rounded to seconds, since Excel stores fractions of a day."""
    match cell:
        case None:
            return ""
        case datetime() if cell.year < 1901:  # 24:00 in a column of times
            return _cell_text(cell - datetime(1899, 12, 31))
        case datetime():
            return f"{cell + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
        case time():
            return _cell_text(datetime.combine(datetime.min, cell) - datetime.min)
        case timedelta():
            minutes, seconds = divmod(round(cell.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
        case float():
            return f"{cell:.14g}"
    return " ".join(str(cell).split())
