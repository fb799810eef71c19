"""Formats that a publisher defines. A new one is a function under `@published`."""

from qa.formats.published import modelica, networks, nrel, others
from qa.formats.published.registry import read_published, recognise

__all__ = ["modelica", "networks", "nrel", "others", "read_published", "recognise"]
