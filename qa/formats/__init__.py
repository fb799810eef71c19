"""All knowledge of bytes, codes and columns. A format is one reader and one entry in READERS."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from qa.errors import ReadError
from qa.formats.epw import read_epw
from qa.formats.table import read_table
from qa.hints import Hints
from qa.weather import Weather

READERS: dict[str, Callable[[bytes, str, Hints], Weather]] = {
    ".epw": lambda content, name, _: read_epw(content, name),
    ".csv": read_table,
    ".tsv": read_table,
}


def parse(content: bytes, name: str, hints: Hints | None = None) -> Weather:
    """Read the bytes of the file called `name`. An unknown extension is tried as EPW."""
    if not content.strip():
        raise ReadError("the file is empty", name)
    reader = READERS.get(PurePath(name).suffix.lower(), READERS[".epw"])
    weather = reader(content, name, hints or Hints())
    return replace(weather, reread=partial(parse, name=name, hints=hints))
