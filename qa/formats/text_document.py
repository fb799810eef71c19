"""What the files that are written back have in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Set

from qa.core.arrays import Floats
from qa.core.weather import Lines, Weather
from qa.formats.text import Text


class TextDocument(ABC):
    """Part of an `Origin`. Unless a format says otherwise, it has no form to check or to mend."""

    @property
    @abstractmethod
    def whole_text(self) -> Text: ...

    @property
    def line_count(self) -> int:
        return len(self.whole_text)

    def line(self, number: int) -> bytes:
        return self.whole_text.line(number)

    @property
    def codec(self) -> str | None:
        return self.whole_text.codec

    def assembled(self, lines: Lines) -> bytes:
        return self.whole_text.encoded(self.whole_text.joined(lines))

    def facts(self, weather: Weather) -> Mapping[str, Floats | float]:
        return {}

    def mended(self, weather: Weather, facts: Set[str]) -> Lines:
        return [range(1, self.line_count + 1)]

    def rezoned(self, utc_offset: float) -> Lines | None:
        return None
