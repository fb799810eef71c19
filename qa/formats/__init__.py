"""All knowledge of bytes, codes and columns. A file is known by what it holds, not by its name."""

import re
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from qa.core.errors import ReadError
from qa.core.hints import Hints
from qa.core.weather import Abilities, Weather
from qa.formats import downloads, published, workbook
from qa.formats.archives import gunzipped, gunzipped_start
from qa.formats.epw import is_epw, read_epw
from qa.formats.text import Text, without_mark
from qa.formats.tidy import is_tidy, read_tidy

START_BYTES = 8192  # enough to know a format by

_NOTHING = re.compile(rb"(\xef\xbb\xbf|\xff\xfe)?\s*")


def parse(content: bytes, name: str, hints: Hints | None = None) -> Weather:
    """Read the bytes of the file called `name`."""
    content, hints = gunzipped(content, name), hints or Hints()
    if _NOTHING.fullmatch(content):
        raise ReadError("the file is empty", name)
    if workbook.is_workbook(content):
        weather = _read_workbook(content, name, hints)
    else:
        weather = _read_text(Text.of(content, name), name, hints)
    return replace(weather, content=content, reread=partial(parse, name=name, hints=hints))


def states_its_site(start: bytes) -> bool:
    """Whether a file that starts so is weather that can be read without options."""
    start = without_mark(gunzipped_start(start))
    return bool(is_tidy(start) or published.recognise(start) or downloads.is_located(start))


def _read_text(text: Text, name: str, hints: Hints) -> Weather:
    start = without_mark(text.content[:START_BYTES])
    if kind := published.recognise(start):  # first, since Modelica's tables quote an EPW header
        return published.read_published(kind, text, name, hints)
    if is_epw(start):
        return read_epw(text, name)
    if ".epw" in PurePath(name.lower()).suffixes[-2:]:
        return read_epw(text, name)  # which says what is wrong with it
    if is_tidy(start):
        return read_tidy(text, name, hints)
    return downloads.read_download(text, name, hints)


def _read_workbook(content: bytes, name: str, hints: Hints) -> Weather:
    """The longest sheet, unless another holds weather too."""
    sheets = workbook.sheets(content, name, hints.sheet)
    found: dict[str, Weather] = {}
    hints = replace(hints, delimiter=",", encoding=None)  # the sheets are CSV of our own
    for title in sorted(sheets, key=lambda title: -len(sheets[title])):
        try:
            found[title] = _read_text(sheets[title], name, hints)
        except ReadError as error:
            if not found:
                raise ReadError(f"in sheet '{title}', {error.cause}", name, error.line) from None
    if not found:
        raise ReadError("the workbook is empty", name)
    if len(found) > 1:
        listed = " and ".join(f"'{title}'" for title in found)
        raise ReadError(f"{listed} hold weather; choose with 'sheet' in a --mapping file", name)
    ((title, weather),) = found.items()
    notes = (f"Only the sheet '{title}' was read.",) * (len(sheets) > 1) + weather.reading.notes
    return replace(
        weather,
        origin=None,
        origin_on_request=None,
        reading=replace(weather.reading, format="xlsx", notes=notes, abilities=Abilities()),
    )
