"""All knowledge of bytes, codes and columns. A format is one reader and one entry in READERS."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from qa.errors import ReadError
from qa.formats.epw import read_epw
from qa.hints import Hints
from qa.weather import Weather


def _read_table(content: bytes, name: str, hints: Hints) -> Weather:
    from qa.formats.table.reader import read_table  # pandas is slow to load

    return read_table(content, name, hints)


READERS: dict[str, Callable[[bytes, str, Hints], Weather]] = {
    ".epw": lambda content, name, _: read_epw(content, name),
    ".csv": _read_table,
    ".tsv": _read_table,
}


def parse(content: bytes, name: str, hints: Hints | None = None) -> Weather:
    """Read the bytes of the file called `name`. An unknown extension is tried as EPW."""
    if not content.strip():
        raise ReadError("the file is empty", name)
    reader = READERS.get(PurePath(name).suffix.lower(), READERS[".epw"])
    weather = reader(content, name, hints or Hints())
    return replace(weather, content=content, reread=partial(parse, name=name, hints=hints))
