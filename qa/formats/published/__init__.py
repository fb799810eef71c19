"""Formats that a publisher defines. A new one is a function under `@published`."""

from qa.formats.published import networks, nrel, others
from qa.formats.published.others import table_hints
from qa.formats.published.registry import read_published, recognise

__all__ = ["networks", "nrel", "others", "read_published", "recognise", "table_hints"]
