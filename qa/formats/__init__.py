"""All knowledge of bytes, codes and columns. A format is one reader and one entry in READERS."""

from collections.abc import Callable
from pathlib import PurePath

from qa.errors import ReadError
from qa.formats.epw import read_epw
from qa.weather import Weather

READERS: dict[str, Callable[[bytes, str], Weather]] = {".epw": read_epw}


def is_weather_file(name: str) -> bool:
    return PurePath(name).suffix.lower() in READERS


def parse(content: bytes, name: str) -> Weather:
    """Read the bytes of the file called `name`. An unknown extension is tried as EPW."""
    if not content.strip():
        raise ReadError("the file is empty", name)
    return READERS.get(PurePath(name).suffix.lower(), read_epw)(content, name)
