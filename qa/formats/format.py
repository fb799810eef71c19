"""What a format is: how to recognise a file, how to read it, and what the format can do."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from qa.core.table_options import TableOptions
from qa.core.weather import Abilities, Weather
from qa.formats.text import Text, readable_start

START_BYTES = 8192  # enough to recognise a format


@dataclass(frozen=True, eq=False)
class RawFile:
    content: bytes  # unpacked
    name: str
    options: TableOptions

    @cached_property
    def start(self) -> bytes:
        return readable_start(self.content[:START_BYTES])

    @cached_property
    def text(self) -> Text:
        return Text.of(self.content, self.name)


@dataclass(frozen=True)
class Format:
    name: str
    recognises: Callable[[bytes], object]  # by the `start` of a file
    read: Callable[[RawFile], Weather]
    suffixes: tuple[str, ...] = ()  # that mark a file in a folder as weather
    states_site: bool = True
    abilities: Abilities = field(default_factory=Abilities)
